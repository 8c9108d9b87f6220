// The columns that name a row's group, its mode of failure or its repairable unit, and the signs of failures that recur.
import { getOrMake } from "../../collections/maps.js";
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { EQUIPMENT } from "./ages.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import type { SpanColumns } from "./span-columns.js";
import { type Column, headingOf } from "./table.js";
import { isMissing } from "./words.js";

const USES = { by: "group", mode: "failure mode", recurrent: "repairable unit" };
const GAPS = /\b(tbf|between|since (last|prev\w*|repair)|inter ?arrival|gaps?)\b/;
/** Repeated units are looked for in this many rows. */
const COMPARED = 10_000;

/** The name in each row. Names that differ only in case are one. */
export function readLabels(reading: Reading, option: keyof typeof USES): string[] | undefined {
  const column = reading.named.get(option);
  if (!column) return undefined;
  const { rows } = reading.table;
  reading.take(column, [USES[option], reading.uses.get(column)].filter(Boolean).join("; "));
  const spellings = new Map<string, string>();
  const nameOf = (cell: string, row: number) => {
    if (!/^[-–—?]?$/.test(cell)) return getOrMake(spellings, cell.toLowerCase(), () => cell);
    if (option === "mode") return "";
    const line = rows.lineOf(row);
    if (option === "recurrent")
      throw new InputError(`${quote(column.name)} must name the unit in every row`, { line });
    reading.doubts.push(
      `Rows with no name in ${quote(column.name)}, such as line ${line}, form the group "(blank)".`,
    );
    return "(blank)";
  };
  const names = new Map<string, string>();
  return Array.from({ length: rows.length }, (_, row) =>
    getOrMake(names, reading.cell(row, column), (cell) => nameOf(cell, row)),
  );
}

/** The columns that name equipment, and a key for each row that is equal for rows of the same piece. */
function findEquipment(reading: Reading, also: readonly (Column | undefined)[]) {
  const { rows } = reading.table;
  const columns = reading
    .free()
    .filter((column) => EQUIPMENT.test(headingOf(column)) && reading.valuesOf(column).length > 1);
  const keyed = [...columns, ...also].filter((column) => column !== undefined);
  const length = columns.length > 0 && !reading.named.has("recurrent") ? Math.min(rows.length, COMPARED) : 0;
  const keyOf = (row: number) =>
    isMissing(reading.cell(row, columns[0]!))
      ? `\n${row}`
      : keyed.map((column) => reading.cell(row, column)).join("\n");
  return { column: columns[0]!, keys: Array.from({ length }, (_, row) => keyOf(row)) };
}

/** Two failures of one unit since the same start are not two lives. */
export function refuseRecurrence(reading: Reading, { start }: SpanColumns): void {
  const { column, keys } = findEquipment(reading, [start, reading.named.get("by")]);
  const seen = new Set<string>();
  const again = keys.findIndex((key) => seen.has(key) || !seen.add(key));
  if (again < 0) return;
  throw question(
    `${quote(reading.cell(again, column))} has several rows with the same start; if it was repaired and failed again, give --recurrent ${quote(column.name)}, and if each row is another part, give --recurrent none`,
    { recurrent: [column.name, "none"] },
    reading.table.rows.lineOf(again),
  );
}

/** How many rows follow another of their unit, and whether each of those has the greater age. */
function repeatsOf(units: readonly string[], ages: Float64Array): { repeats: number; isRising: boolean } {
  const last = new Map<string, number>();
  let isRising = true;
  units.forEach((unit, row) => {
    isRising &&= !(ages[row]! < last.get(unit)!);
    last.set(unit, ages[row]!);
  });
  return { repeats: units.length - last.size, isRising };
}

/** For one age in each row: where units recur, makes sure that each age counts from the unit's start, or says that it may not. */
export function settleRecurrence(
  reading: Reading,
  time: Column,
  units: readonly string[] | undefined,
  lower: Float64Array,
  upper: Float64Array,
): void {
  const name = quote(time.name);
  const areGaps = GAPS.test(headingOf(time));
  if (!units) {
    const { column, keys } = findEquipment(reading, [reading.named.get("by")]);
    const { repeats, isRising } = repeatsOf(keys, lower);
    if (repeats > 2 && isRising && !areGaps) {
      reading.doubts.push(
        `Each row was read as a life of its own. If ${name} is the age of a unit that was repaired and failed again, give --recurrent ${quote(column.name)}.`,
      );
    }
  } else if (areGaps) {
    const ages = new Map<string, number>();
    units.forEach((unit, row) => {
      const before = ages.get(unit) ?? 0;
      lower[row] = lower[row]! + before;
      ages.set(unit, lower[row]);
      upper[row] = upper[row]! + before;
    });
    reading.doubts.push(
      `${name} was read as the times between failures, and added up for each unit in the order of the rows.`,
    );
  } else if (
    !repeatsOf(units, lower).isRising &&
    !repeatsOf(units.toReversed(), lower.toReversed()).isRising
  ) {
    reading.doubts.push(
      `${name} was read as the age of the unit at each failure. If it is the time since the failure before, head it "time between failures".`,
    );
  }
}
