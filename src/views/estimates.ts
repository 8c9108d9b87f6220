// From the values and standard errors of a result to cells. A value without an error is exact, and stays a number.
import { meanInterval, proportionInterval } from "../simulation/statistics.js";
import type { Estimate } from "./cell.js";
import type { Column } from "./view.js";

type Given = number | null | undefined;
type Series = readonly Given[] | undefined;
export type Reading = number | Estimate | null;
type Reader = (value: Given, error?: Given) => Reading;

/** Where trials saw nothing, the error is that of one exception, and the 95% bound is this many times that. */
const UNSEEN = -Math.log(0.025);

/** A smaller relative error is lost in the rounding of the value, as in the complement of a rare event. */
const UNRESOLVED = 1e-15;

/** A mean of amounts from 0 to `most`. */
export function estimateOf(value: Given, error?: Given, most = Infinity): Reading {
  if (typeof value !== "number" || !error || error < value * UNRESOLVED) return value ?? null;
  const isAtEnd = value === 0 || value === most;
  const unseen = [Math.max(value - UNSEEN * error, 0), Math.min(value + UNSEEN * error, most)] as const;
  return { value, error, interval: isAtEnd ? unseen : meanInterval(value, error, Math.max(value, most)) };
}

export const fractionOf = (value: Given, error?: Given) => estimateOf(value, error, 1);

/** A probability with the method's interval, or else with that of a count in as many trials as its error stands for. */
export function proportionOf(value: Given, error?: Given, interval?: Estimate["interval"]): Reading {
  if (typeof value === "number" && interval && interval[1] - interval[0] > value * UNRESOLVED)
    return { value, error: error ?? 0, interval };
  if (!value || !error || value >= 1) return fractionOf(value, error);
  const trials = (value * (1 - value)) / error / error;
  const [events, others] = [value, 1 - value].map((share) => Math.round(share * trials)) as [number, number];
  const isCount = Math.min(events, others) >= 1 && Math.abs(value * trials - events) < 1e-3 && trials < 1e15;
  return isCount
    ? { value, error, interval: proportionInterval(events, events + others) }
    : fractionOf(value, error);
}

export const estimates = (values: Series, errors: Series, read: Reader = estimateOf) =>
  values?.map((value, i) => read(value, errors?.[i]));

/** A column of standard errors, which only CSV has. It is left out where none is given. */
export const errorColumn = (errors: Series, heading = "Standard error"): Column => [
  null,
  errors?.some((error) => error !== undefined) ? errors : undefined,
  heading,
];

/** Errors are of no use where all the values were computed. */
export const ifSimulated = (errors: Series) => (errors?.some(Boolean) ? errors : undefined);

/** A column of estimates, and for CSV that of their errors. */
export const withError = (
  heading: string,
  values: Series,
  errors: Series,
  read: Reader = estimateOf,
  errorHeading?: string,
): [values: Column, errors: Column] => [
  [heading, estimates(values, errors, read)],
  errorColumn(errors, errorHeading),
];
