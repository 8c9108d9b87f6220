// Finds the columns that say which units failed.
import { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { Rows } from "./cells.js";
import type { AgeColumns } from "./columns.js";
import { isWholeDate } from "./dates.js";
import { isNumber } from "./numbers.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import { hasPoint, namesFailure } from "./span-columns.js";
import { readStatus, type Status } from "./status.js";
import { datesFailures, doubtsOnFailures, findDatedStatus, findPlanned, givesReasons } from "./survivors.js";
import { type Column, headingOf } from "./table.js";
import { hintsAtStatus, isCross, isNoDate, outcomeOf, stateOf, stateOfHeading, truthOf } from "./words.js";

const RUNNING = /operat|service|running|working|active|in use|installed|line|betrieb/i;

/** `ended` are the rows that are failures unless a status says otherwise. `dated` may show that by their dates. */
function chooseStatuses(reading: Reading, ages: Column, ended: Rows, dated: readonly Column[]): Column[] {
  if (reading.named.has("status")) return [reading.named.get("status") ?? []].flat();
  const isAllDates = (column: Column) =>
    reading.holdsAll(column, isWholeDate) && !datesFailures(reading.table.rows, column);
  const [mode, by] = [reading.named.get("mode"), reading.named.get("by")];
  const isHeaded = (column: Column) =>
    ["failed", "censored", "status"].includes(column.role!) && !isAllDates(column);
  const headed = reading.free().filter(isHeaded);
  if (headed.length > 0) return headed;

  const unknown = reading.free().filter(({ role }) => role !== "label");
  const valuesOf = (column: Column) => reading.valuesOf(column);
  // One letter, or a side, could be a value of anything.
  const isPlain = (cell: string) => cell.length > 1 && !/^(left|right)$/i.test(cell) && outcomeOf(cell);
  const isLetter = (cell: string) => cell.length === 1 && outcomeOf(cell);
  const isTruth = (cell: string) => truthOf(cell) !== undefined;
  const isWorded = (column: Column) => valuesOf(column).some(isPlain) || reading.holdsAll(column, isLetter);
  const isStated = (column: Column) => {
    const states = new Set(valuesOf(column).map(stateOf));
    return states.has("survived") && (states.has("failed") || /status$/.test(headingOf(column)));
  };
  // "In service" in every row may say where the failures happened.
  const isOfFailures = reading.columns.some((column) => /\b(fail\w*|ttf)\b/.test(headingOf(column)));
  const isTicked = (column: Column) =>
    stateOfHeading(column.name) &&
    (valuesOf(column).length > 1 ||
      reading.hasBlanks(column) ||
      (/service/i.test(column.name) && !isOfFailures)) &&
    reading.holdsAll(column, (cell) => isTruth(cell) || isCross(cell));
  const isBinary = (column: Column) => valuesOf(column).length > 1 && reading.holdsAll(column, isTruth);
  // Its words are not known, so that to take it is to ask for them, rather than count survivors as failures.
  const mayBeStatus = (column: Column) => {
    if (!hintsAtStatus(column.name, true) || valuesOf(column).some(isNumber)) return false;
    const hasBlanks = reading.hasBlanks(column, ended);
    return hintsAtStatus(column.name, hasBlanks) && valuesOf(column).length + Number(hasBlanks) > 1;
  };
  const first = (tests: ((column: Column) => unknown)[], among = unknown) =>
    tests.map((test) => among.filter(test)).find(({ length }) => length > 0);
  // Where missing dates of failure show the survivors, a Y or an N is about something else.
  if (namesFailure(ages) && ended.length < reading.table.rows.length)
    return first([(column) => valuesOf(column).some(isPlain), isStated, isTicked]) ?? (mode ? [mode] : []);
  const taken =
    first([isWorded, isStated, isTicked, isBinary]) ??
    findDatedStatus(reading.table.rows, dated, ages) ??
    mode ??
    first([mayBeStatus]) ??
    first([isHeaded, mayBeStatus, (column) => valuesOf(column).some(isPlain)], by ? [by] : []);
  return [taken ?? []].flat();
}

/** A register may give a unit's present state, which says nothing against a failure in its past. */
function checkRepaired(reading: Reading, { column, outcomes }: Status, end: Column | undefined): void {
  const { rows } = reading.table;
  const isOfFailure = (other: Column) => namesFailure(other) && reading.holdsDates(other);
  const failure = end ?? reading.free().find(isOfFailure);
  if (!failure || !namesFailure(failure)) return;
  const isRunning = (cell: string) =>
    outcomes.get(cell) === "survived" && RUNNING.test(stateOf(cell) ? cell : column.name);
  const row = rows.findIndex(
    (row) => !isNoDate(rows.cell(row, failure.index)) && isRunning(rows.cell(row, column.index)),
  );
  if (row < 0) return;
  const [name, line] = [quote(column.name), rows.lineOf(row)];
  const conflict = `has ${quote(failure.name)}, but ${name} says that its unit is running`;
  if (end) {
    const advice = `if it failed and was repaired, give --status none, and if it never failed, give --status ${name}`;
    throw question(`this row ${conflict}; ${advice}`, { status: ["none", column.name] }, line);
  }
  reading.doubts.push(`Line ${line} ${conflict}. If it was repaired, it is no survivor: change its status.`);
}

/** The statuses, and a look through the other columns for survivors that they do not show. */
export function readStatuses(reading: Reading, chosen: AgeColumns): Status[] {
  const { named, options, table } = reading;
  const span = chosen.kind === "span" ? chosen : undefined;
  const ages = chosen.kind === "span" ? chosen.end : chosen.kind === "bounds" ? chosen.upper : chosen.time;
  const ended = span ? table.rows.where((row) => hasPoint(reading, span, row, ages)) : table.rows;
  const dated = reading.free().filter((column) => !span || (namesFailure(column) && !namesFailure(ages)));
  const isTold = chosen.kind === "tallies" || (chosen.kind === "lists" && !named.has("status"));
  const columns = isTold ? [] : chooseStatuses(reading, ages, ended, dated);
  if (options.failed && columns.length !== 1) {
    const values = (columns.length > 0 ? columns : reading.free()).map(({ name }) => name);
    throw new InputError("needs one status column; name it with --status", { option: "failed" }, [
      { option: "status", values },
    ]);
  }
  for (const column of columns) reading.take(column);
  const statuses = columns.map((column) => readStatus(reading, column, span !== undefined));
  if (!span && chosen.kind !== "ages") return statuses;
  if (!named.has("status") && !options.failed)
    for (const status of statuses) checkRepaired(reading, status, span?.end);

  const others = [...reading.free(), named.get("by") ?? []].flat();
  if (!named.has("status") && columns.every((column) => datesFailures(table.rows, column))) {
    reading.doubts.push(...doubtsOnFailures(ended, others, columns.length > 0 || span !== undefined));
  } else if (others.some(givesReasons)) {
    const survives = (row: number) =>
      statuses.some(({ column, outcomes }) => outcomes.get(ended.cell(row, column.index)) === "survived");
    const failures = ended.where((row) => !survives(row));
    const planned = findPlanned(failures, others);
    if (planned) reading.doubts.push(`Line ${planned.line} was read as a failure, though ${planned.advice}.`);
  }
  return statuses;
}
