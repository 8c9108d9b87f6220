// A result laid out for people. The command prints a view as text or CSV, and the report and the playground
// draw the same view as HTML. All strings are plain text.
import type { Cell } from "./cell.js";

export { type Cell, formatCell } from "./cell.js";

export interface Table {
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** A page shows all its rows, however many. */
  readonly whole?: boolean;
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

/** A table from its columns. Those that are undefined are left out. */
export function tableOf(
  columns: readonly (readonly [string, readonly Cell[] | undefined])[],
  title?: string,
): Table {
  const present = columns.filter(([, cells]) => cells !== undefined);
  const rows = (present[0]?.[1] ?? []).map((_, row) => present.map(([, cells]) => cells![row] ?? null));
  return { title, columns: present.map(([heading]) => heading), rows };
}

/** The view of a result. Facts without a value are left out, and so are tables that do not apply. */
export function viewOf(
  title: string,
  { method, notes }: Pick<View, "method" | "notes">,
  facts: readonly (readonly [string, Cell | undefined])[],
  tables: readonly (Table | false | null | undefined)[],
): View {
  const given = facts.filter((fact): fact is Fact => fact[1] !== undefined);
  return { title, facts: given, tables: tables.filter((table) => !!table), method, notes };
}

export function timeFact(time: number, timeUnit: string | undefined): Fact {
  return time === Infinity ? ["Time", "long run"] : [inUnit("Time", timeUnit), time];
}

/** A label with the unit of what it labels: "Time (h)". */
export function inUnit(label: string, timeUnit: string | undefined): string {
  return timeUnit ? `${label} (${timeUnit})` : label;
}

/** A label for a rate: "Hazard (1/h)". */
export function perUnit(label: string, timeUnit: string | undefined): string {
  return inUnit(label, timeUnit && `1/${timeUnit}`);
}
