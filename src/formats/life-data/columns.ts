// Which column holds what: by the user's word, else by its heading, else by its cells. Where two readings
// remain, the file is refused with the flag that settles it.
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { unitOfHeading } from "./age-cells.js";
import { namesNoAge, refuseDates } from "./ages.js";
import { isNumber } from "./numbers.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import { askForSpan, findSpan, type SpanColumns } from "./span-columns.js";
import { type Column, headingOf, listNames, namesOf } from "./table.js";
import { truthOf } from "./words.js";

export type AgeColumns =
  | { readonly kind: "ages"; readonly time: Column }
  | { readonly kind: "bounds"; readonly lower: Column; readonly upper: Column }
  /** The ages of failures, and those of survivors. */
  | { readonly kind: "lists"; readonly time: Column; readonly suspended: Column }
  /** For each age, the number of failures and that of survivors. */
  | { readonly kind: "tallies"; readonly time: Column; readonly failed: Column; readonly suspended: Column }
  | SpanColumns;

const FAILURES = /(?<!\b(no|not|non) )\b(fail\w*|ttf|ausf[a-z]+)\b/;
const SUSPENSIONS = /\b(susp\w*|cens\w*|surviv(ors?|ed|ing)|zensiert|unfailed|(not|non) failed|run ?outs?)\b/;
const STILL_RUNNING = new RegExp(
  `${SUSPENSIONS.source}|\\b(running|working|operating|survival|in service|current|so far|to date)\\b`,
);

const isWhole = (cell: string) => /^\d+([.,]0*)?$/.test(cell);

function byHeading(reading: Reading, role: "time" | "lower" | "upper" | "count"): Column | undefined {
  if (reading.named.has(role)) return reading.named.get(role);
  const headed = reading.free().filter((column) => column.role === role);
  const isOpenBound = (column: Column) =>
    role !== "time" && reading.holdsAll(column, (cell) => /inf|∞/i.test(cell), true);
  const numeric = headed.filter((column) => reading.holdsAges(column) || isOpenBound(column));
  const likely = reading.likelyAges().filter((column) => column.role === role);
  const plain = likely.filter((column) => reading.valuesOf(column).some(isNumber));
  const only = role === "time" && [likely, plain].find(({ length }) => length === 1);
  if (only) return reading.take(only[0]!);
  if (numeric.length > 1) {
    const others =
      role === "time"
        ? ", or name bounds with --lower and --upper, or meter readings with --start and --end"
        : "";
    const reason = `${listNames(numeric)} could each be the ${role} column; choose with --${role}${others}`;
    throw question(reason, { [role]: namesOf(numeric) });
  }
  // One without numbers is taken so as to name its first bad cell, unless it could be the time of a date.
  const isTaken =
    role === "count" || (role === "time" && !reading.columns.some((column) => reading.holdsDates(column)));
  const found = numeric[0] ?? (isTaken ? headed[0] : undefined);
  return found && reading.take(found);
}

/** The only column that could hold ages. */
function onlyNumbers(reading: Reading): Column {
  const { columns, table } = reading;
  const free = reading.free();
  const candidates = reading.unnamedAges();
  const isClear = candidates.length === 1 || (columns.length === 1 && free[0] && free[0].role !== "censored");
  const found = candidates[0] ?? free[0]!;
  const hasDates = free.some((column) => reading.holdsDates(column));
  if (isClear && !(hasDates && (candidates.length === 0 || namesNoAge(found)))) return reading.take(found);
  if (hasDates) throw askForSpan(reading);
  const commas =
    table.delimiter === "comma" && !table.header ? "; for decimal commas, give --delimiter none" : "";
  const names = namesOf(reading.numeric());
  throw question(
    `it is not clear which of ${listNames(columns)} holds the ages; name it with --time, or name bounds with --lower and --upper, or meter readings with --start and --end${commas}`,
    {
      time: names,
      lower: names,
      upper: names,
      start: names,
      end: names,
      ...(commas && { delimiter: ["none"] }),
    },
  );
}

/** The one column whose heading names failures, and the one that names survivors. */
function findPair(
  { named, options }: Reading,
  among: Column[],
  survivors: RegExp,
): [Column, Column] | undefined {
  if (named.has("status") || named.has("suspended") || options.failed) return undefined;
  const headed = (words: RegExp, others: RegExp) =>
    among.filter((column) => words.test(headingOf(column)) && !others.test(headingOf(column)));
  const [failed, suspended] = [headed(FAILURES, SUSPENSIONS), headed(survivors, FAILURES)];
  return failed.length === 1 && suspended.length === 1 ? [failed[0]!, suspended[0]!] : undefined;
}

function findLists(reading: Reading): AgeColumns | undefined {
  const { rows } = reading.table;
  const named = reading.named.get("time");
  const numeric = [named ?? [], reading.numeric()].flat().filter((column) => !reading.holdsCodes(column));
  const pair = findPair(reading, numeric, STILL_RUNNING);
  if (!pair) return undefined;
  const [time, suspended] = pair;
  const isOther = (column: Column) => !pair.includes(column);
  const hasGaps = reading.hasBlanks(time);
  const hasAges = reading.likelyAges().some((column) => column.role === "time" && isOther(column));
  if (named ? named !== time || !hasGaps : hasAges) return undefined;
  const both = rows.findIndex((row) => pair.every(({ index }) => /[1-9]/.test(rows.cell(row, index))));
  const others = reading.free().filter(isOther);
  const isNamed = SUSPENSIONS.test(headingOf(suspended));
  if (both < 0 || (isNamed && others.length === 0)) return { kind: "lists", time, suspended };
  // Beside other figures, or a status, these may be counts or loads.
  const isFigure = (column: Column) => column.role !== "label" && (column.role || reading.holdsAges(column));
  const isAlike =
    isNamed ||
    (!named && unitOfHeading(time.name) && unitOfHeading(time.name) === unitOfHeading(suspended.name));
  if (!hasGaps && (!isAlike || others.some(isFigure))) return undefined;
  throw question(
    `this row has both a failure's age and a survivor's; if they are two units, give --time ${quote(time.name)} --suspended ${quote(suspended.name)}, and otherwise leave one age in each row`,
    { suspended: [suspended.name] },
    rows.lineOf(both),
  );
}

function findTallies(reading: Reading, time: Column): AgeColumns | undefined {
  const counts = reading
    .numeric()
    .filter((column) => column.role !== "time" && reading.holdsAll(column, isWhole));
  const pair = reading.named.get("count") ? undefined : findPair(reading, counts, SUSPENSIONS);
  const isCounted = pair?.some((column) => !reading.holdsAll(column, (cell) => truthOf(cell) !== undefined));
  if (!pair || !isCounted) return undefined;
  const [failed, suspended] = pair;
  const { rows } = reading.table;
  const countIn = (row: number, { index }: Column) => Number(rows.cell(row, index));
  const rises = (row: number) =>
    row > 0 && !(countIn(row, suspended) + countIn(row, failed) <= countIn(row - 1, suspended));
  if (!/susp|cens|zens|run ?out/.test(headingOf(suspended)) && !rows.some(rises) && rows.length > 1) {
    throw new InputError(
      `${quote(suspended.name)} seems to count all the units that are left at each age; give only those that were last seen at that age, under the heading "suspended"`,
    );
  }
  return { kind: "tallies", time, failed, suspended };
}

export function chooseAges(reading: Reading): AgeColumns {
  const { named } = reading;
  const ways = [["time"], ["lower", "upper"], ["start", "end"]];
  const given = ways.flatMap((way) => [...named.keys()].find((option) => way.includes(option)) ?? []);
  if (given.length > 1) throw new InputError(`cannot be given with --${given[1]}`, { option: given[0] });
  const span = ["time", "lower", "upper"].includes(given[0]!) ? undefined : findSpan(reading);
  if (span) return span;

  const suspended = named.get("suspended");
  if (!named.has("time") && !suspended) {
    const [lower, upper] = [byHeading(reading, "lower"), byHeading(reading, "upper")];
    if (lower && upper) return { kind: "bounds", lower, upper };
    if (lower || upper) {
      const names = namesOf(reading.columns.filter((column) => reading.holdsAges(column)));
      const reason = `${quote((lower ?? upper)!.name)} is one bound of two; name both with --lower and --upper, or one age with --time`;
      throw question(reason, { lower: names, upper: names, time: names });
    }
  } else if (given[0] === "lower" || given[0] === "upper") {
    throw new InputError(`cannot be given with --${given[0]}`, { option: "suspended" });
  }
  const lists = findLists(reading);
  if (lists) return lists;
  const [failed, ...more] = reading.numeric().filter((column) => FAILURES.test(headingOf(column)));
  const time =
    byHeading(reading, "time") ??
    (suspended && more.length === 0 ? failed : undefined) ??
    onlyNumbers(reading);
  if (!named.has("time")) refuseDates(time, reading.valuesOf(time));
  return suspended
    ? { kind: "lists", time, suspended }
    : (findTallies(reading, time) ?? { kind: "ages", time });
}

export function chooseCount(reading: Reading): Column | undefined {
  const count = byHeading(reading, "count");
  if (count || reading.named.has("count")) return count;
  const doubtful = reading
    .free()
    .filter(
      (column) => (!reading.table.header || column.role === "amount") && reading.holdsAll(column, isWhole),
    );
  if (doubtful.length === 0) return undefined;
  throw question(
    `${listNames(doubtful)} could be counts of units; say so with --count, or give --count none`,
    {
      count: [...namesOf(doubtful), "none"],
    },
  );
}
