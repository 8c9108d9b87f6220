// Without a status, every row is a failure. Yet records often show their survivors in another way: by a date of
// failure that is left blank, or by a reason for removal that is no failure.
import { quote } from "../../model/suggest.js";
import type { Rows } from "./cells.js";
import { question } from "./options.js";
import { type Column, headingOf } from "./table.js";
import { isDate, isMissing, isNoDate, namesDate } from "./words.js";

const END_OF_LIFE =
  /\b(fail\w*|faults?|defects?|broke\w*|breakdown|remov\w+|replace\w*|end(ed)?|death|died|ausfall\w*|ausbau\w*|panne|defaillance|fall[ao])\b/;
/** The end of something else, or one that is yet to come. */
export const OTHER_END =
  /\b(next|due|planned|expected|estimated|predicted|target|last|previous|warranty|contract|lease|shift|repair\w*|outage|downtime|work|job|order|report\w*|closed?|fixed|cleared)\b/;
const REASON =
  /\b(reasons?|why|remov\w+|replace\w*|activity|work|job|order|wo|work ?type|maintenance|event|disposition|\w*grund|motif|motivo)\b|^(type|kind|category)$/;
/** Here a failure can be put down to maintenance, as in "missed overhaul". */
const CAUSE = /\bcauses?\b|^(failure )?mode$/;
/** How a failure came to light, such as by a routine inspection. */
const DETECTION = /\b(detect\w+|found|discover\w+|next|last|previous)\b/;
const REMOVED_FOR = /^(removed|replaced|changed) (for|at|in|during|as|due to) (an? |the )?/i;
/** At the start of a cell, these are plain under any heading. */
const PLAINLY_NO_FAILURE =
  /^((removed|replaced|changed)( \w+){1,2} )?(planned|scheduled|prevent|no (fault|failure)|not failed|did not fail|still )/i;
const NO_FAILURE =
  /\b((?<!\b(un|non|not)[- ])(planned|scheduled)|prevent(at)?ive|precaution\w*|proactive|opportun\w+|routine|overhaul\w*|upgrade\w*|retrofit\w*|modification|obsole\w+|decommission\w*|retired|sold|cannibali[sz]\w+|time[- ]expired|life[- ]limit\w*|end of (test|study)|test (ended|stopped)|no (fault|failure|defect)|not failed|did not fail|nff|(?<!\d ?)p?pm|still (running|working|in \w+)|suspended$|censored|surviv\w+|geplant\w*|vorbeugend\w*|pr[eé]venti[fv][oa]?)\b|^(running|operating|in service)$/i;
const FAILURE = /\b(unplanned|unscheduled|(?<!\b(no|not) )(fail\w*|broke\w*))\b/i;

export const isNoFailure = (cell: string) => NO_FAILURE.test(cell) && !FAILURE.test(cell);

const namesEndOfLife = (column: Column) => END_OF_LIFE.test(headingOf(column));

function datesEnds(rows: Rows, column: Column): boolean {
  if (!namesEndOfLife(column) || OTHER_END.test(headingOf(column))) return false;
  const first = rows.findIndex((row) => !isNoDate(rows.cell(row, column.index)));
  return first >= 0 && (namesDate(column.name) || isDate(rows.cell(first, column.index)));
}

/** Whether a column gives the date on which a life ended, for some rows and not for others. */
export function datesFailures(rows: Rows, column: Column): boolean {
  return datesEnds(rows, column) && rows.some((row) => isNoDate(rows.cell(row, column.index)));
}

/** The column whose missing dates mark the survivors. None where the ages' heading, or another cell, says that they failed. */
export function findDatedStatus(rows: Rows, unused: readonly Column[], ages: Column): Column | undefined {
  if (/\b(ttf|tbf|(to|at|between) fail\w*)\b/.test(headingOf(ages))) return undefined;
  const tellsOfFailure = (column: Column) =>
    /\b(fail\w*|fault)\b/.test(headingOf(column)) &&
    (datesEnds(rows, column) || /\b(mode|cause|code)\b/.test(headingOf(column)));
  const witnesses = unused.filter(tellsOfFailure);
  const hasFailed = (row: number) =>
    witnesses
      .map(({ index }) => rows.cell(row, index))
      .some((cell) => !isNoDate(cell) && !NO_FAILURE.test(cell));
  return unused.find(
    (column) =>
      datesFailures(rows, column) &&
      !rows.some((row) => isNoDate(rows.cell(row, column.index)) && hasFailed(row)),
  );
}

export const givesReasons = (column: Column) =>
  [REASON, CAUSE].some((words) => words.test(headingOf(column)));

/** The first row whose cell plainly says that it is no failure, or -1. */
function firstPlanned(rows: Rows, column: Column): number {
  const [isReason, isCause] = [REASON, CAUSE].map((words) => words.test(headingOf(column)));
  const isPlain = (cell: string) =>
    isReason ||
    PLAINLY_NO_FAILURE.test(cell) ||
    (isCause && cell.replace(REMOVED_FOR, "").search(NO_FAILURE) === 0);
  const isSurvivor = (row: number) =>
    isNoFailure(rows.cell(row, column.index)) && isPlain(rows.cell(row, column.index));
  // A word that stands in every row tells none from another.
  return DETECTION.test(headingOf(column)) || !rows.some((row) => !isSurvivor(row))
    ? -1
    : rows.findIndex(isSurvivor);
}

/** A removal that is plainly no failure, such as a planned one, and the way to read it so. */
export function findPlanned(rows: Rows, columns: readonly Column[]) {
  for (const column of columns) {
    const row = firstPlanned(rows, column);
    if (row < 0) continue;
    const name = quote(column.name);
    const advice = `${quote(rows.cell(row, column.index))} in ${name} seems to be no failure; give --status ${name} and list the values that mean a failure with --failed`;
    return { column, line: rows.lineOf(row), advice };
  }
}

function checkReasons(rows: Rows, column: Column): string | undefined {
  const isOfState = /\b(status|condition)$/.test(headingOf(column));
  const isSign = (cell: string) =>
    NO_FAILURE.test(cell) ||
    /^in (use|operation)$/i.test(cell) ||
    (isOfState && /^(up|active|installed)$/i.test(cell));
  const first = rows.findIndex((row) => isSign(rows.cell(row, column.index)));
  if (first < 0 || DETECTION.test(headingOf(column))) return undefined;
  return `line ${rows.lineOf(first)} has ${quote(rows.cell(first, column.index))} in ${quote(column.name)}`;
}

function checkBlanks(rows: Rows, column: Column): string | undefined {
  const cellIn = (row: number) => rows.cell(row, column.index);
  const couldTell = namesEndOfLife(column) || namesDate(column.name) || givesReasons(column);
  const blank = couldTell ? rows.findIndex((row) => isMissing(cellIn(row))) : -1;
  return blank < 0 ? undefined : `line ${rows.lineOf(blank)} has nothing in ${quote(column.name)}`;
}

/** No list of words holds every reason to remove a sound unit. */
function checkRemovals(column: Column): string | undefined {
  const isOfRemoval = /\b(reasons?|causes?)\b.*\b(remov|replac)|\b(remov|replac).*\b(reason|cause)/.test(
    headingOf(column),
  );
  return isOfRemoval ? `${quote(column.name)} may hold a reason that is no failure` : undefined;
}

/**
 * Looks through the unused columns for survivors. Refuses where one is plain, and gives a doubt on any other sign.
 * Where missing dates have shown the survivors, blanks in others are no news.
 */
export function doubtsOnFailures(rows: Rows, unused: readonly Column[], isDated: boolean): string[] {
  const planned = findPlanned(
    rows,
    unused.filter((column) => checkReasons(rows, column)),
  );
  if (planned) {
    const reason = `${planned.advice}, or give --status none if it is one`;
    throw question(reason, { status: [planned.column.name, "none"] }, planned.line);
  }
  const signs = unused.flatMap(
    (column) =>
      checkReasons(rows, column) ??
      (isDated ? undefined : checkBlanks(rows, column)) ??
      checkRemovals(column) ??
      [],
  );
  if (signs.length === 0) return [];
  return [
    `The file has no status column, and ${signs[0]}. If that marks a survivor, name its column with --status, and list the values that mean a failure with --failed.`,
  ];
}
