// A result laid out for people. The command prints a view as text or CSV, and the report and the playground
// draw the same view as HTML. All strings are plain text.
import { type Cell, formatEstimate, formatNumber, isEstimate } from "./cell.js";

export { type Cell, formatCell } from "./cell.js";

export interface Table {
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** How many of the first columns tell the rows apart; 1 by default. */
  readonly keys?: number;
  /** How many of its rows a page shows, if more than usual. */
  readonly mostRows?: number;
  /** The table as CSV has it, where that differs: with a column for each error, and with every row. */
  readonly csv?: Table;
}

/** A single figure, with its label. */
export type Fact = readonly [label: string, value: Cell];

export interface View {
  readonly title: string;
  /** One plain sentence that answers the question. It stands first. */
  readonly answer?: string;
  /** The few figures that were asked for, and then the doubts. Both follow the answer. */
  readonly lead?: readonly Fact[];
  readonly doubts?: readonly string[];
  readonly facts: readonly Fact[];
  /** The first is the main one, which `--csv` prints. */
  readonly tables: readonly Table[];
  /** Lines that say how to read the tables, such as what ± means. They follow the tables. */
  readonly legend?: readonly string[];
  readonly method: string;
  readonly notes: readonly string[];
}

/** A column without a heading is only in CSV, and one whose `csvHeading` is null is not there. */
export type Column = readonly [
  heading: string | null,
  cells: readonly (Cell | undefined)[] | undefined,
  csvHeading?: string | null,
  /** Of its numbers as they are shown. CSV has all. */
  digits?: number,
];

type GivenFacts = readonly (readonly [label: string, value: Cell | undefined])[];

interface Parts extends Pick<View, "title" | "answer" | "doubts" | "legend"> {
  readonly lead?: GivenFacts;
  readonly facts?: GivenFacts;
  readonly tables: readonly (Table | false | null | undefined)[];
}

const PLUS_MINUS = "± is one standard error. The true value lies within two of them about 19 times in 20.";
const BOUNDS = "Brackets, < and > give the 95% interval of an estimate where it is lopsided.";

/** One key of each item, as a column. */
export const each = <Item, Key extends keyof Item>(items: readonly Item[], key: Key) =>
  items.map((item) => item[key]);

/** The column with three digits, which are all that is wanted of a share or a percentile. */
export const rough = ([heading, cells, csvHeading]: Column): Column => [heading, cells, csvHeading, 3];

/** A table from its columns. Those that are undefined are left out. */
export function tableOf(columns: readonly Column[], title?: string): Table {
  const gather = (all: readonly Column[]) => {
    const present = all.filter(([heading, cells]) => cells && heading !== null);
    const shown = (cell: Cell = null, digits?: number) =>
      digits && typeof cell === "number" ? Number(formatNumber(cell, digits)) : cell;
    const rows = (present[0]?.[1] ?? []).map((_, row) =>
      present.map(([, cells, , digits]) => shown(cells![row], digits)),
    );
    return { title, columns: present.map(([heading]) => heading!), rows };
  };
  return { ...gather(columns), csv: gather(columns.map(([heading, cells, csv = heading]) => [csv, cells])) };
}

/** For a model of fixed probabilities, which has neither a time nor a hazard. CSV keeps both. */
export function withoutTime(table: Table): Table {
  const kept = <Item>(row: readonly Item[]) =>
    row.filter((_, i) => !/^(Time|Hazard)/.test(table.columns[i]!));
  return { ...table, columns: kept(table.columns), rows: table.rows.slice(0, 1).map(kept) };
}

/** Without the rows and columns that hold no value, and with no heading twice, whatever the user's names. */
function tidy(table: Table): Table {
  const kept = [...table.columns.keys()].filter((i) => i === 0 || table.rows.some((row) => row[i] !== null));
  const counts = new Map<string, number>();
  const columns = kept.map((i) => {
    const heading = table.columns[i]!;
    const count = (counts.get(heading) ?? 0) + 1;
    counts.set(heading, count);
    return count > 1 ? `${heading} (${count})` : heading;
  });
  const rows = table.rows
    .map((row) => kept.map((i) => row[i]!))
    .filter((row) => row.some((cell, i) => i > 0 && cell !== null));
  return { ...table, columns, rows, csv: table.csv ?? table };
}

/** The view of a result. Facts without a value are left out, and so are tables that do not apply. */
export function viewOf(parts: Parts, { method, notes }: Pick<View, "method" | "notes">): View {
  const given = (some: GivenFacts = []) => some.filter((fact): fact is Fact => (fact[1] ?? null) !== null);
  const [lead, facts] = [given(parts.lead), given(parts.facts)];
  const tables = parts.tables.filter((table) => !!table).map(tidy);
  const cells = [lead, facts, ...tables.map(({ rows }) => rows)].flat(2);
  const written = cells.filter(isEstimate).map((estimate) => formatEstimate(estimate));
  const legend = [
    ...(parts.legend ?? []),
    ...(written.some((text) => text.includes("±")) || parts.answer?.includes(" ± ") ? [PLUS_MINUS] : []),
    ...(written.some((text) => !text.includes("±")) ? [BOUNDS] : []),
  ];
  return { ...parts, lead, facts, tables, legend, method, notes };
}

/** A table over time. Its row for time 0 is left to CSV where all that it holds is that trials saw nothing yet. */
export function timeTable(
  times: number[],
  timeUnit: string | undefined,
  columns: Column[],
  title?: string,
): Table {
  const table = tableOf([[inUnit("Time", timeUnit), times], ...columns], title);
  const isUnseen = (cell: Cell) => isEstimate(cell) && (cell.value === 0 || cell.value === 1);
  const isEmpty = ([time, ...cells]: readonly Cell[]) =>
    time === 0 && cells.some(isUnseen) && cells.every((cell) => !cell || cell === 1 || isUnseen(cell));
  return times.length > 1 ? { ...table, rows: table.rows.filter((row) => !isEmpty(row)) } : table;
}

/** An infinite life says no more than that the system may never fail. */
export const ifFinite = (life: number | null | undefined) => (life === Infinity ? null : life);

/** A label with the unit of what it labels: "Time (h)". */
export function inUnit(label: string, timeUnit: string | undefined): string {
  return timeUnit ? `${label} (${timeUnit})` : label;
}

/** A label for a rate: "Hazard (1/h)". */
export function perUnit(label: string, timeUnit: string | undefined): string {
  return inUnit(label, timeUnit && `1/${timeUnit}`);
}
