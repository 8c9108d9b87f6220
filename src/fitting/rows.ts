// Parts of a set of records, and the same records at other ages.
import { append } from "../collections/maps.js";
import type { Observations, Records } from "../model/life-data.js";

/** The rows that have each name, in the order in which the names first come. */
export function rowsByName(
  names: readonly string[],
  isWanted = (_row: number) => true,
): Map<string, number[]> {
  const rows = new Map<string, number[]>();
  for (let row = 0; row < names.length; row++) if (isWanted(row)) append(rows, names[row]!, row);
  return rows;
}

export function pickRows(
  { lower, upper, count, entry, group, mode, unit }: Records,
  rows: readonly number[],
): Records {
  const numbers = (column: Float64Array) => new Float64Array(rows.length).map((_, i) => column[rows[i]!]!);
  const names = (column?: readonly string[]) => column && rows.map((row) => column[row]!);
  return {
    lower: numbers(lower),
    upper: numbers(upper),
    count: numbers(count),
    entry: entry && numbers(entry),
    group: names(group),
    mode: names(mode),
    unit: names(unit),
  };
}

export function mapAges(
  { lower, upper, count, entry }: Observations,
  change: (age: number) => number,
): Observations {
  return { lower: lower.map(change), upper: upper.map(change), count, entry: entry?.map(change) };
}
