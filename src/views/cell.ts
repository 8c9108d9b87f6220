// One value of a result, and how it is written for people.
import { roundToDigits } from "../numerics/rounding.js";

/** A simulated value, with its standard error and its 95% interval. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
  readonly interval: readonly [low: number, high: number];
}

/** Null is a value that could not be had; the view's notes say why. */
export type Cell = string | number | Estimate | null;

/** An interval is lopsided if one of its sides is this many times as long as the other. */
const LOPSIDED = 1.5;
const MOST_DECIMALS = 8;

export const isEstimate = (cell: Cell | undefined): cell is Estimate => typeof cell === "object" && !!cell;

/** The cell without its error. */
export const plainOf = <Plain extends Exclude<Cell, Estimate>>(cell: Plain | Estimate) =>
  isEstimate(cell) ? cell.value : cell;

const isOfUsualSize = (value: number) => Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9;
const decadeOf = (value: number) => Number(value.toExponential(1).split("e")[1]);

/** The digits that it takes not to show a number just under 1 as 1. */
export const digitsUnderOne = (value: number) =>
  value > 0.9 && value < 1 ? Math.floor(-Math.log10(1 - value)) + 2 : 0;

/** To so many significant digits, or as many more as it takes not to show 0.9999999 as 1. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e15)) return String(value);
  if (!isOfUsualSize(roundToDigits(value, digits)))
    return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  return String(roundToDigits(value, Math.min(16, Math.max(digits, digitsUnderOne(value)))));
}

/** `value` down to the second digit of `error`, and in the notation of `beside` unless that takes too many zeros. */
export function toPlaceOf(value: number, error: number, beside = value): string {
  if (value === 0 || error === 0 || !Number.isFinite(value + error)) return formatNumber(value);
  const place = decadeOf(error) - 1;
  if (!isOfUsualSize(value) && !(isOfUsualSize(beside) && place >= -MOST_DECIMALS))
    return value.toExponential(Math.min(15, Math.max(0, decadeOf(value) - place)));
  if (place < 0) return value.toFixed(Math.min(16, -place));
  return String(Math.round(value / 10 ** place) * 10 ** place);
}

/** As 37360 ± 120; with its interval where that is lopsided; and as a bound where the trials saw only one outcome. */
export function formatEstimate({ value, error, interval: [low, high] }: Estimate, write = toPlaceOf): string {
  const [below, above] = [value - low, high - value];
  if (value === 0) return `< ${write(high, above, high)}`;
  if (value === 1 && above === 0) return `> ${write(low, below, low)}`;
  const [middle, size, from, to] = [value, error, low, high].map((figure) => write(figure, error, value));
  const isLopsided = Math.max(below, above) > LOPSIDED * Math.min(below, above);
  return isLopsided ? `${middle} (${from} to ${to})` : `${middle} ± ${size}`;
}

export function formatCell(cell: Cell): string {
  if (typeof cell === "number") return formatNumber(cell);
  return isEstimate(cell) ? formatEstimate(cell) : (cell ?? "n/a");
}
