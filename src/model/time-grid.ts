import { InputError, LimitError } from "../errors.js";
import { roundStep, roundToDigits } from "../numerics/rounding.js";
import { MAX_TIMES } from "./limits.js";

/** start, start + step, … up to stop, without the last-digit noise that steps such as 0.1 leave. */
export function evenTimes(start: number, stop: number, step: number): number[] {
  if (!(step > 0 && stop >= start)) throw new InputError("needs start ≤ stop and a step above 0");
  const length = Math.floor((stop - start) / step + 1e-9) + 1;
  if (length > MAX_TIMES) throw new LimitError(`passes the limit of ${MAX_TIMES} values`);
  return Array.from({ length }, (_, i) => roundToDigits(start + i * step, 15));
}

/** About a dozen round times from 0 to just past `horizon`; time 0 alone if there is no finite horizon. */
export function roundTimes(horizon: number): number[] {
  if (!(horizon > 1e-300 && horizon < 1e300)) return [0];
  const step = roundStep(horizon, 14);
  return evenTimes(0, Math.ceil(horizon / step) * step, step);
}

/** The latest of these times, which may be in any order. */
export const lastOf = (times: readonly number[]) => times.reduce((last, time) => Math.max(last, time), 0);
