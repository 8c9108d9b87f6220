// From the cells of a row to the bounds of its units' lives, for each way in which a file can hold ages.
import { InputError } from "../../errors.js";
import { isCount, MAX_COUNT, REPAIR_TIME } from "../../model/life-data.js";
import { quote } from "../../model/suggest.js";
import { unitNamed } from "./age-cells.js";
import { AgeReader } from "./age-reader.js";
import { doubtsOnAges, doubtsOnEntry, namesRepairTime } from "./ages.js";
import type { AgeColumns } from "./columns.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import type { Column } from "./table.js";
import { isMissing, type Outcome } from "./words.js";

type PlainAges = Exclude<AgeColumns, { kind: "span" }>;

/** Without `units`, as many as the row stands for. */
export type Add = (row: number, lower: number, upper: number, units?: number) => void;

export interface Layout {
  readonly numbers: AgeReader;
  readonly timeUnit: string | undefined;
  /** `outcome` is what the row's status says, if it has one. */
  read(row: number, outcome: Outcome | undefined, add: Add): void;
  /** The age at which the row's unit came under observation. */
  entryAt(row: number): number;
  /** After the last row. */
  finish?(add: Add): void;
}

export function countAt(reading: Reading, numbers: AgeReader, row: number, column: Column): number {
  const count = numbers.numberOf(reading.cell(row, column), column);
  if (isCount(count)) return count;
  throw question(
    `${quote(column.name)} must be a whole number up to ${MAX_COUNT}, not ${count}; if it is no count of units, give --count none`,
    { count: ["none"] },
  );
}

export function addAge(add: Add, row: number, age: number, outcome: Outcome | undefined): void {
  add(row, outcome === "failedBefore" ? 0 : age, outcome === "survived" ? Infinity : age);
}

/** What the status and a sign such as that of 2800+ say together. */
export function withSign(numbers: AgeReader, row: number, column: Column, outcome: Outcome | undefined) {
  const signed = numbers.outcomeAt(row, column);
  if (!signed || !outcome || (signed === "survived") === (outcome === "survived")) return signed ?? outcome;
  throw new InputError(`the sign beside the age in ${quote(column.name)} and the status disagree`);
}

function readBounds(reading: Reading, numbers: AgeReader, from: Column, to: Column): Layout["read"] {
  const bound = (row: number, column: Column, open: RegExp) => {
    const cell = reading.cell(row, column);
    if (numbers.outcomeAt(row, column))
      throw new InputError(`a bound has no sign, but this is ${quote(cell)}; leave an open bound blank`);
    return (cell[0]! < "0" || cell[0]! > "9" || cell === "") && (isMissing(cell) || open.test(cell))
      ? undefined
      : numbers.ageAt(row, column);
  };
  return (row, outcome, add) => {
    const [lower, upper] = [
      bound(row, from, /^-(inf|infinity|∞)$/i),
      bound(row, to, /^\+?(inf|infinity|∞)$/i),
    ];
    if (lower === undefined && upper === undefined) throw new InputError("both bounds are missing");
    if (lower! > upper!) throw new InputError(`the lower bound ${lower} is above the upper bound ${upper}`);
    if (lower === upper) return addAge(add, row, lower!, outcome);
    if (outcome && (outcome === "survived") !== (upper === undefined)) {
      throw question("the status and the bounds disagree; to go by the bounds alone, give --status none", {
        status: ["none"],
      });
    }
    add(row, lower ?? 0, upper ?? Infinity);
  };
}

function readLists(reading: Reading, numbers: AgeReader, failed: Column, suspended: Column): Layout["read"] {
  return (row, outcome, add) => {
    const given = [failed, suspended].filter((column) => !isMissing(reading.cell(row, column)));
    // A 0 beside an age only fills the gap.
    const aged = given.filter((column) => given.length === 1 || numbers.ageAt(row, column) > 0);
    if (aged.length === 0)
      throw new InputError(`there is no age in ${quote(failed.name)} or in ${quote(suspended.name)}`);
    for (const column of aged) {
      if (outcome && (outcome === "survived") !== (column === suspended)) {
        throw question(
          `the status disagrees with the age in ${quote(column.name)}; to go by the ages alone, give --status none`,
          { status: ["none"] },
        );
      }
      addAge(
        add,
        row,
        numbers.ageAt(row, column),
        withSign(numbers, row, column, column === suspended ? "survived" : "failed"),
      );
    }
  };
}

/** Takes the columns, and gives those of ages, the main one first, and those of counts. */
function takeColumns(reading: Reading, chosen: PlainAges): [Column[], Column[]] {
  if (chosen.kind === "bounds") {
    const upper = reading.takeWhole(chosen.upper, "first age seen failed (none: a survivor)");
    return [[upper, reading.takeWhole(chosen.lower, "last age seen working")], []];
  }
  const { time } = chosen;
  reading.takeWhole(
    time,
    namesRepairTime(time) ? REPAIR_TIME : chosen.kind === "lists" ? "age at failure" : "age",
  );
  if (chosen.kind === "ages") return [[time], []];
  if (chosen.kind === "lists") return [[time, reading.takeWhole(chosen.suspended, "age of a survivor")], []];
  const failed = reading.take(chosen.failed, "number of failures");
  return [[time], [failed, reading.take(chosen.suspended, "number of survivors")]];
}

/** Ages in days and in hours must not be fitted as if they were in one unit. */
function doubtsOnUnits(reading: Reading): string[] {
  const isMixed = (column: Column) =>
    reading.holdsAll(column, unitNamed) && new Set(reading.valuesOf(column).map(unitNamed)).size > 1;
  const column = reading.free().find(isMixed);
  return column
    ? [
        `${quote(column.name)} was not used. If it holds the ages' units, write those after the ages, as in "50 d".`,
      ]
    : [];
}

/** Takes its columns at once, and is made once the column of counts is known. */
export function layoutOfAges(reading: Reading, chosen: PlainAges): (count?: Column) => Layout {
  const [ages, counts] = takeColumns(reading, chosen);
  const { named, table, columns, options } = reading;
  const entry = named.get("entry");
  if (named.has("entry") && (!entry || reading.holdsDates(entry))) {
    throw new InputError(
      "can be a date only where lives have a start and an end; give --start and --end, or a column of ages",
      { option: "entry" },
    );
  }
  const idle = (["asOf", "dates"] as const).find((option) => options[option] !== undefined);
  if (idle)
    reading.doubts.push(
      `--${idle === "asOf" ? "as-of" : idle} was not used, as ${quote(ages[0]!.name)} holds the ages. To go by dates, give --start and --end.`,
    );

  return (count) => {
    const numbers = new AgeReader(
      reading,
      [...ages, ...(entry ? [entry] : [])],
      count ? [...counts, count] : counts,
    );
    const isGuess =
      chosen.kind === "ages" &&
      Boolean(table.header) &&
      columns.length > 1 &&
      !named.has("time") &&
      chosen.time.role === undefined;
    reading.doubts.push(
      ...doubtsOnAges(ages[0]!, reading.valuesOf(ages[0]!), isGuess),
      ...doubtsOnUnits(reading),
      ...(entry ? [] : doubtsOnEntry(reading.numeric())),
    );
    const entryAt = (row: number) => (isMissing(reading.cell(row, entry!)) ? 0 : numbers.ageAt(row, entry!));
    return { numbers, timeUnit: numbers.unit?.name, entryAt, read: readerOf(reading, numbers, chosen) };
  };
}

function readerOf(reading: Reading, numbers: AgeReader, chosen: PlainAges): Layout["read"] {
  switch (chosen.kind) {
    case "ages":
      return (row, outcome, add) =>
        addAge(add, row, numbers.ageAt(row, chosen.time), withSign(numbers, row, chosen.time, outcome));
    case "bounds":
      return readBounds(reading, numbers, chosen.lower, chosen.upper);
    case "lists":
      return readLists(reading, numbers, chosen.time, chosen.suspended);
    case "tallies":
      return (row, _, add) => {
        const age = numbers.ageAt(row, chosen.time);
        for (const column of [chosen.failed, chosen.suspended]) {
          if (isMissing(reading.cell(row, column))) continue;
          add(row, age, column === chosen.failed ? age : Infinity, countAt(reading, numbers, row, column));
        }
      };
  }
}
