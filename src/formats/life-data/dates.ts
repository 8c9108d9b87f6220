// Dates as plants write them. No time zone is consulted: a time is taken as it is written, less any offset that it states.
import { CalendarDate } from "@internationalized/date";
import { DAYS, HOURS, secondsOnClock } from "./age-cells.js";
import { plainWords } from "./words.js";

export type Order = "dmy" | "mdy";
/** With the day first, where either could be. */
export interface Day {
  readonly year: number;
  readonly month: number;
  readonly day: number;
  readonly form?: "eitherOrder" | "monthOnly";
}

/** In English, German, French, Spanish, Italian, Portuguese and Dutch. */
const MONTHS = [
  "jan|ene|gen",
  "fe[bv]",
  "ma?e?r|mrt|maa",
  "a[pvb]r",
  "ma[yig]|mei",
  "jun|juin|giu",
  "jul|juil|lug",
  "aug|aou|ago",
  "se[pt]",
  "o[cktu]t",
  "nov",
  "d[ei][cz]",
].map((names) => new RegExp(`^(${names})[a-z]{0,7}$`));
const WEEKDAY = /^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? /i;
const TIME =
  /(?:,? (?:at )?|T|(?<=\d{4}):)(\d\d?)([:.]\d\d(?:[:.]\d\d(?:[.,]\d+)?)?) ?(?:([ap])\.?m\.?)? ?(?:z|utc|[a-z]{2,3}t)? ?(?:([-+]\d\d):?(\d\d)?)?$/i;
const MAX_LENGTH = 60;
/** Years of two digits are read as POSIX does, so that no result depends on today's date. */
const FIRST_YEAR = 1969;

export function splitDay(text: string): Day | undefined {
  const compact = /^((?:19|20)\d\d)([01]\d)([0-3]\d)?$/.exec(text)?.slice(1).filter(Boolean);
  if (!compact && /^[-+]?\d*[.,]?\d*$/.test(text)) return undefined;
  const words =
    compact ??
    plainWords(text.replace(WEEKDAY, "").replace(/(?<=\d)(st|nd|rd|th)\b/i, "")).match(/\d+|[a-z]+/g) ??
    [];
  const numbers = words.filter((word) => /^\d/.test(word));
  const name = words.find((word) => !/^\d/.test(word));
  const named = name && MONTHS.findIndex((month) => month.test(name)) + 1;
  if (named === 0 || words.length > Math.min(3, numbers.length + 1) || (!name && /^\d+[\s,:]/.test(text)))
    return undefined;

  const isYearFirst = numbers[0]?.length === 4;
  const written = (isYearFirst ? numbers.shift() : numbers.pop()) ?? "";
  const isShort = written.length === 2 && words.length === 3;
  if (!(isShort || /^(1[89]|20)\d\d$/.test(written)) || numbers.some((part) => part.length > 2))
    return undefined;
  const year = isShort ? FIRST_YEAR + ((Number(written) + 2000 - FIRST_YEAR) % 100) : Number(written);
  const [first, second] = numbers.map(Number) as [number, number];
  if (words.length < 3)
    return words.length === 2 ? { year, month: named || first, day: 1, form: "monthOnly" } : undefined;
  if (named) return { year, month: named, day: first };
  return isYearFirst
    ? { year, month: first, day: second }
    : { year, month: second, day: first, form: "eitherOrder" };
}

/** The day as it is written, and the seconds since its start. */
export function splitTime(cell: string): [day: string, seconds: number | undefined] {
  const text = cell.length > MAX_LENGTH ? "" : cell.replace(/\s+/g, " ");
  const found = TIME.exec(text);
  // The end of "15 Nov 11.2017" or "1. 11.17" is no time.
  if (!found || found.index < 6) return [text, undefined];
  const [, hours, rest, half, offset = "0", offsetMinutes = "0"] = found;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : hours;
  const seconds = secondsOnClock(hour + rest!.replace(/^.(\d\d)/, ":$1").replace(/^(:\d\d)\./, "$1:"));
  const ahead = Number(offset) * HOURS.size + (offset.startsWith("-") ? -60 : 60) * Number(offsetMinutes);
  return [text.slice(0, found.index), seconds! <= DAYS.size ? seconds! - ahead : Number.NaN];
}

/** Undefined for a day that the calendar lacks. */
export function julianDay({ year, month, day, form }: Day, order: Order): number | undefined {
  const [m, d] = form === "eitherOrder" && order === "mdy" ? [day, month] : [month, day];
  const date = new CalendarDate(year, m, d);
  return date.month === m && date.day === d ? date.calendar.toJulianDay(date) : undefined;
}

export const ordersOf = (day: Day) => (["dmy", "mdy"] as const).filter((order) => julianDay(day, order));

/** Whether the cell is a date and nothing else. One such as 20200105 could as well be a number, and is not. */
export function isWholeDate(cell: string): boolean {
  const day = /\D/.test(cell) && /\d/.test(cell) && splitDay(splitTime(cell)[0]);
  return Boolean(day && ordersOf(day).length > 0);
}

export function isCompactDate(cell: string): boolean {
  const day = /^\d+$/.test(cell) && splitDay(cell);
  return Boolean(day && ordersOf(day).length > 0);
}

/** As a spreadsheet keeps the dates from 1954 to 2064. */
export const isSerialDate = (cell: string) => /^[2-5]\d{4}([.,]\d+)?$/.test(cell);
