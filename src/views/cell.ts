// One value of a result, and how it is written for people.
import { roundToDigits } from "../numerics/rounding.js";

/** A simulated value, with its standard error and, where the method gives one, its 95% interval. */
export interface Estimate {
  readonly value: number;
  readonly error: number;
  readonly interval?: readonly [low: number, high: number] | undefined;
}

/** Null is a value that could not be had; the view's notes say why. */
export type Cell = string | number | Estimate | null;

/** An interval is lopsided if one of its sides is this many times as long as the other. */
const LOPSIDED = 1.5;

export const isEstimate = (cell: Cell | undefined): cell is Estimate => typeof cell === "object" && !!cell;

/** The cell without its error. */
export const plainOf = (cell: Cell) => (isEstimate(cell) ? cell.value : cell);

/** A value that has neither an error nor an interval is exact, and stays a number. */
export function estimateOf(
  value: number | null,
  error?: number | null,
  interval?: Estimate["interval"] | null,
): number | Estimate | null {
  const isUncertain = error || (interval && interval[0] < interval[1]);
  return value !== null && isUncertain
    ? { value, error: error ?? 0, interval: interval ?? undefined }
    : value;
}

const isOfUsualSize = (value: number) => Math.abs(value) >= 1e-4 && Math.abs(value) < 1e9;
const decadeOf = (value: number) => Number(value.toExponential(1).split("e")[1]);

/** To so many significant digits, or as many more as it takes not to show 0.9999999 as 1. */
export function formatNumber(value: number, digits = 6): string {
  if (!Number.isFinite(value) || (Number.isInteger(value) && Math.abs(value) < 1e15)) return String(value);
  if (!isOfUsualSize(value)) return value.toExponential(digits - 1).replace(/\.?0+e/, "e");
  const nines = value > 0.9 && value < 1 ? Math.floor(-Math.log10(1 - value)) : 0;
  return String(roundToDigits(value, Math.min(16, Math.max(digits, nines + 2))));
}

/** `value` down to the second digit of `error`. */
function toPlaceOf(value: number, error: number): string {
  if (value === 0 || !Number.isFinite(value + error)) return formatNumber(value);
  const place = decadeOf(error) - 1;
  if (!isOfUsualSize(value)) return value.toExponential(Math.min(15, Math.max(0, decadeOf(value) - place)));
  return place < 0
    ? value.toFixed(Math.min(16, -place))
    : String(Math.round(value / 10 ** place) * 10 ** place);
}

/** As 37360 ± 120; with its interval where that is lopsided; and as a bound where the trials saw only one outcome. */
function formatEstimate({ value, error, interval }: Estimate): string {
  const [low, high] = interval ?? [value - error, value + error];
  const [below, above] = [value - low, high - value];
  const scale = Math.min(...[below, above].filter((side) => side > 0));
  if (interval && value === 0) return `< ${toPlaceOf(high, scale)}`;
  if (interval && value === 1 && above === 0) return `> ${toPlaceOf(low, scale)}`;
  if (interval && (error === 0 || Math.max(below, above) > LOPSIDED * Math.min(below, above)))
    return `${toPlaceOf(value, scale)} (${toPlaceOf(low, scale)} to ${toPlaceOf(high, scale)})`;
  return `${toPlaceOf(value, error)} ± ${toPlaceOf(error, error)}`;
}

/** `digits` are those of an exact number. An estimate has those that its error allows. */
export function formatCell(cell: Cell): string {
  if (typeof cell === "number") return formatNumber(cell);
  return isEstimate(cell) ? formatEstimate(cell) : (cell ?? "n/a");
}
