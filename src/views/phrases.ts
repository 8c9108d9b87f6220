// Figures as a sentence has them: short, with their units, and with no risk rounded away.
import { hoursIn, yearIn } from "../model/time-units.js";
import { roundToDigits } from "../numerics/rounding.js";
import { digitsUnderOne, type Estimate, formatEstimate, formatNumber, plainOf, toPlaceOf } from "./cell.js";

const DIGITS = 3;
/** A smaller chance is easier to read as a probability than as a percentage. */
const LEAST_PERCENTAGE = 1e-4;

const inWords = (estimate: string) =>
  estimate.replace(
    /^([<>]) (.*)/,
    (_, side, bound) => `probably ${side === "<" ? "under" : "over"} ${bound}`,
  );

const withUnit = (figure: string, unit?: string) => (unit ? `${figure} ${unit}` : figure);

export function amount(value: number | Estimate, unit?: string): string {
  if (typeof value !== "number") return withUnit(inWords(formatEstimate(value)), unit);
  return withUnit(formatNumber(value, value < 1000 ? DIGITS : DIGITS + 1), unit);
}

/** A time of months or years is hard to picture in hours or days: " (7.8 months)". */
export function inCalendar(time: number, unit?: string): string {
  const year = yearIn(unit) ?? 0;
  const months = (12 * time) / year;
  if (year <= 12 || months < 2 || months > 12e3) return "";
  const [count, name] = months < 24 && months !== 12 ? [months, "month"] : [months / 12, "year"];
  return ` (${formatNumber(count, count < 10 ? 2 : DIGITS)} ${name}${count === 1 ? "" : "s"})`;
}

/** A figure with all its six digits. */
export const inFull = (value: number, unit?: string) => withUnit(formatNumber(value), unit);

/** A time that was asked for, and so keeps its digits. Whole years are named as such. */
export function moment(time: number, unit?: string): string {
  if (!unit) return `time ${formatNumber(time)}`;
  return inFull(time, unit) + (time % yearIn(unit)! === 0 ? inCalendar(time, unit) : "");
}

export const atMoment = (time: number, unit?: string) =>
  time === Infinity ? "in the long run" : `at ${moment(time, unit)}`;

/** `complement` tells a value of 1 from one that only rounds to it. */
export function percent(value: number | Estimate, complement?: number | null): string {
  if (typeof value !== "number")
    return inWords(
      formatEstimate(
        value,
        (figure, error, beside) => `${toPlaceOf(100 * figure, 100 * error, 100 * beside!)}%`,
      ),
    );
  const digits = Math.max(value > 0.9 ? DIGITS + 1 : DIGITS, digitsUnderOne(value));
  if (digits > 13 || (value === 1 && complement)) return "over 99.999999999%";
  return `${formatNumber(roundToDigits(100 * value, digits), digits)}%`;
}

export const chance = (value: number | Estimate, complement?: number | null) =>
  plainOf(value) < LEAST_PERCENTAGE ? amount(value) : percent(value, complement);

/** The downtime of a year, in hours whatever the unit of the model. */
export function hoursAYear(downtime: number | Estimate, timeUnit?: string): string {
  const hours = (time: number) => time * hoursIn(timeUnit)!;
  if (typeof downtime === "number") return amount(hours(downtime), "h a year");
  const { value, error, interval } = downtime;
  const [low, high] = interval.map(hours) as [number, number];
  return amount({ value: hours(value), error: hours(error), interval: [low, high] }, "h a year");
}

/** "a, b and c", or the first few and how many more. */
export function listed(names: readonly string[], most = 3): string {
  const all = names.length > most + 1 ? [...names.slice(0, most), `${names.length - most} more`] : names;
  return [all.slice(0, -1).join(", "), all.at(-1)].filter(Boolean).join(" and ");
}

export const capitalised = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
