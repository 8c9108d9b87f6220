// Finds the columns in which lives begin and end, as dates or as readings of a meter. The start and the end of a repair
// look much the same, so only headings that speak of a unit's life are taken unasked.
import type { InputError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { unitOfHeading } from "./age-cells.js";
import { namesNoAge } from "./ages.js";
import { isCompactDate, isSerialDate } from "./dates.js";
import { question } from "./options.js";
import type { Reading } from "./reading.js";
import { OTHER_END } from "./survivors.js";
import { type Column, headingOf, listNames, namesOf } from "./table.js";
import { isDate, isNoDate, namesDate } from "./words.js";

export interface SpanColumns {
  readonly kind: "span";
  /** None where one date is given for all. */
  readonly start: Column | undefined;
  readonly end: Column;
  /** A row without an end is a survivor, at the first of these that it has. */
  readonly suspended: readonly Column[];
  readonly isDated: boolean;
}

/** The words that say what kind of thing a cell is, and not of which event. */
const KIND =
  /\b(time(stamp)?|day|year|of|at|when|the|(odo|hour ?)?meter|counter|reading|hours|hrs|h|km|miles|mileage|cycles|utc)\b|(date(time)?|datum)\b|\b(fecha|de|dt)\b|(?<=\w) on$/g;
const INSTALLED =
  /\b(install\w*|instala\w+|commission\w*|fitt(ed|ing)|fitment|mounted|deploy\w+|start ?up|einbau\w*|inbetriebnahme\w*|mise en service|in(to)? ?service|(service|operation|run|life) start|start (service|operation|run|life))\b/;
const BEGUN = /^(start(ed)?|begin(ning)?|in|on|from)$/;
const FAILED =
  /\b(fail(ed|ure)?|fault|broke|breakdown|malfunct\w* start|ausfall|ausgefallen|panne|defaillance|fall[ao]|death|died)\b/;
const REMOVED =
  /\b(remov\w+|replace\w*|decommission\w*|retire\w+|scrapped|ausbau|depose|out service|(service|operation|run|life) end|end (service|operation|run|life))\b|^(end(ed)?|stop(ped)?|finish(ed)?|out|off|to)$/;
const LAST_SEEN =
  /^(last( seen| observed| checked| inspect\w+)?|current|latest|today|now|as|suspen\w+|censor\w*)$/;
/** "Hours to failure" and "hours in service" are no readings. */
const DURATION = /\b(to|from|since|between|before|until|age|in service)\b/;
const WORK = /\b(orders?|wo|wonum|notification|work ?type|down ?time|outage)\b/;
/** Under these, the only numbers in a file are likely to be ages. */
const USAGE =
  /\b(ts[inor]|usage|operating|service|run\w*|survival|elapsed|exposure|starts|landings|tage|jours|dias|jahre|monate|\w*leistung|kilometr\w+|ore|giorni|uren|dagen)\b/;

/** Times that describe a unit or its duty, and not how long it has lasted. */
const DUTY =
  /\b(per (day|week|month|year|shift)|(design|rated|expected|target) (life|hours)|response time|(service|pm|maintenance|inspection) interval)\b|^warranty( \w+)?$/;
const PROPERTY =
  /\b(power|kw|hp|rpm|speed|pressure|temp(erature)?|volt(age|s)|size|diameter|capacity|site|plant|line|area|batch|lot|model|type)$/;

const eventOf = (column: Column) => headingOf(column).replace(KIND, " ").replace(/\s+/g, " ").trim();

export const namesFailure = (column: Column) =>
  FAILED.test(eventOf(column)) && !/\bend\b/.test(eventOf(column));

/** Also as 20200105, or under a heading that names a date, as a spreadsheet's number for one. */
function isDated(reading: Reading, column: Column): boolean {
  const given = reading.valuesOf(column).filter((cell) => !isNoDate(cell));
  const heading = headingOf(column);
  const isOfDates = /^(installed|failed|removed)$/.test(heading)
    ? reading.columns.some((other) => reading.holdsDates(other))
    : /date|datum|ed on$/.test(heading) && namesDate(column.name);
  const isSerial = isOfDates && given.every(isSerialDate);
  // Dates in a form that is not read are taken, so as to name the form that is.
  const isNamed = [reading.named.get("start"), reading.named.get("end")].includes(column);
  const isUnread = !reading.holdsAges(column) && given.length > 0 && (isNamed || given.every(isDate));
  return (
    reading.holdsDates(column) || isUnread || (given.length > 0 && (isSerial || given.every(isCompactDate)))
  );
}

/** A meter may well read 0. */
export function hasPoint(reading: Reading, { isDated }: SpanColumns, row: number, column: Column): boolean {
  const cell = reading.table.rows.cell(row, column.index);
  return !isNoDate(cell) || (!isDated && /\d/.test(cell));
}

export function askForSpan(reading: Reading): InputError {
  const dated = reading.columns.filter((column) => isDated(reading, column));
  const names = namesOf(
    reading.columns.filter((column) => dated.includes(column) || reading.holdsAges(column)),
  );
  const others = reading.free().filter((column) => !dated.includes(column));
  return question(
    `it is not clear when each life began and ended${dated.length > 0 ? ` (there are dates in ${listNames(dated)})` : ""}; give --start the column of when each unit went into service, or one date for all, and --end that of when it failed. If units were repaired and failed again, give --recurrent the column that names them. If a column holds the ages, give --time`,
    {
      start: names,
      end: names,
      recurrent: namesOf(others),
      time: namesOf(others.filter((column) => reading.holdsAges(column))),
    },
  );
}

/** The spans of one kind that the headings allow. */
function spansOf(reading: Reading, inDates: boolean): SpanColumns[] {
  const { named, options } = reading;
  const isOfKind = (column: Column) =>
    inDates ? isDated(reading, column) : !isDated(reading, column) && reading.holdsAges(column);
  const [start, end] = [named.get("start"), named.get("end")];
  if (start ? !isOfKind(start) : named.has("start") && !inDates) return [];
  if (end && !named.has("start") && !isOfKind(end)) return [];
  const free = reading
    .free()
    .filter(
      (column) =>
        isOfKind(column) && (inDates || !(DURATION.test(headingOf(column)) || reading.holdsCodes(column))),
    );
  const own = free.filter((column) => !OTHER_END.test(eventOf(column)));
  const headed = (words: RegExp, among = own) => among.filter((column) => words.test(eventOf(column)));
  const isLogOfWork = reading.columns.some((column) => WORK.test(headingOf(column)));
  const firstOf = (...lists: Column[][]) => lists.find(({ length }) => length > 0) ?? [];

  const starts = named.has("start") ? [start] : firstOf(headed(INSTALLED), isLogOfWork ? [] : headed(BEGUN));
  const removals = headed(REMOVED).filter((column) => !namesFailure(column) && !starts.includes(column));
  const rest = free.filter((column) => !starts.includes(column));
  const isAskedFor = inDates && rest.length === 1 && (named.has("start") || named.get("recurrent"));
  const ends = end ? [end] : firstOf(own.filter(namesFailure), removals, isAskedFor ? rest : []);
  const isAlike = (a: Column | undefined, b: Column) =>
    inDates ||
    start ||
    end ||
    (unitOfHeading(a!.name) === unitOfHeading(b.name) && (a!.role === "time") === (b.role === "time"));
  const suspendedFor = (end: Column) =>
    named.has("suspended")
      ? [named.get("suspended") ?? []].flat()
      : [...removals, ...(options.asOf === undefined ? headed(LAST_SEEN, free) : [])].filter(
          (column) => column !== end,
        );
  return starts.flatMap((start) =>
    ends
      .filter((end) => end !== start && isAlike(start, end))
      .map((end) => ({ kind: "span", start, end, suspended: suspendedFor(end), isDated: inDates })),
  );
}

/** The column that holds the ages in place of these spans, and else one that might. */
function rivalsOf(reading: Reading, spans: readonly SpanColumns[]): { sure?: Column; possible?: Column } {
  const inSpans = spans.flatMap(({ start, end, suspended }) => [start, end, ...suspended]);
  const isSerialNumber = (column: Column) =>
    reading.valuesOf(column).every((cell, i, [first]) => Number(cell) === Number(first) + i) &&
    reading.valuesOf(column).length > 1;
  const free = reading
    .likelyAges()
    .filter((column) => !isDated(reading, column) && !inSpans.includes(column))
    .filter((column) => spans.length === 0 || !(column.role ? DUTY : PROPERTY).test(headingOf(column)));
  const headed = free.filter((column) =>
    column.role
      ? ["time", "lower", "upper"].includes(column.role)
      : USAGE.test(headingOf(column)) && !namesNoAge(column),
  );
  const [lone, other] = reading.unnamedAges();
  const isLone =
    free.includes(lone!) &&
    !other &&
    !namesNoAge(lone!) &&
    !reading.holdsCodes(lone!) &&
    !isSerialNumber(lone!);
  // The only numbers are ages, as in a file without dates, unless a flag or a heading such as "failed" speaks for the dates.
  const { asOf, dates, recurrent } = reading.options;
  const isGuessed =
    isLone &&
    !(asOf ?? dates ?? recurrent) &&
    spans.every(({ end, isDated }) => isDated && end.role !== "failed");
  const isFull = (column: Column) =>
    spans.length === 0 || column.role === "lower" || column.role === "upper" || !reading.hasBlanks(column);
  return {
    sure: [...headed, ...(isGuessed ? [lone!] : [])].find(isFull),
    possible: headed[0] ?? (isLone ? lone : undefined),
  };
}

/** The start and the end, if they are asked for, or if they are clear and no column holds the age of every unit. */
export function findSpan(reading: Reading): SpanColumns | undefined {
  const { named, options, doubts } = reading;
  const isAskedFor = named.has("start") || named.has("end");
  const namesStart = (column: Column) => INSTALLED.test(eventOf(column)) || BEGUN.test(eventOf(column));
  if (!isAskedFor && !named.get("recurrent") && !reading.columns.some(namesStart)) return undefined;
  const spans = [...spansOf(reading, true), ...spansOf(reading, false)];
  const span = spans.length === 1 ? spans[0] : undefined;
  const { sure, possible } = isAskedFor ? {} : rivalsOf(reading, spans);
  if (sure) {
    if (span && options.asOf === undefined) {
      const flags = `--start ${quote(span.start!.name)} --end ${quote(span.end.name)}`;
      doubts.push(`The ages are those in ${quote(sure.name)}. To count from start to end, give ${flags}.`);
    }
    return undefined;
  }
  if (span && possible)
    doubts.push(
      `The ages were counted from start to end. If ${quote(possible.name)} holds them, give --time.`,
    );
  // Times to repair are not what recurs.
  const needsDates = named.get("recurrent") && reading.free().some((column) => reading.holdsDates(column));
  if (!span && (isAskedFor || needsDates || spans.length > 1)) throw askForSpan(reading);
  return span;
}
