// A result laid out for people. The command prints a view as text or CSV, and the report and the playground
// draw the same view as HTML. All strings are plain text.
import { roundToDigits } from "../numerics/rounding.js";

/** Null is a value that could not be had; the view's notes say why. */
export type Cell = string | number | null;

export interface Table {
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  /** A page shows all its rows, however many. */
  readonly whole?: boolean;
}

/** A single figure, with its label. */
export type Fact = readonly [label: string, value: Cell];

export interface View {
  readonly title: string;
  /** The figures to check first, and then the doubts. Both stand above all else. */
  readonly lead?: readonly Fact[];
  readonly doubts?: readonly string[];
  readonly facts: readonly Fact[];
  /** The first is the main one, which `--csv` prints. */
  readonly tables: readonly Table[];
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

/** A number has six significant digits, or as many more as it takes not to show 0.9999999 as 1. */
export function formatCell(cell: Cell): string {
  if (typeof cell !== "number") return cell ?? "n/a";
  if (!Number.isFinite(cell) || (Number.isInteger(cell) && Math.abs(cell) < 1e15)) return String(cell);
  const size = Math.abs(cell);
  if (size < 1e-4 || size >= 1e9) return cell.toExponential(5).replace(/\.?0+e/, "e");
  const nines = cell > 0.9999 && cell < 1 ? Math.floor(-Math.log10(1 - cell)) : 0;
  return String(roundToDigits(cell, Math.min(16, Math.max(6, nines + 2))));
}
