// Standard errors and 95% intervals, from counts and sums over independent trials.
import { Z_95 } from "../numerics/normal.js";
import type { Interval } from "./result.js";

const TAIL = 0.025;
/** With fewer events than this, an estimated error is itself too rough to stop a run by. */
const FEW_EVENTS = 30;

/** Wilson's score interval with a continuity correction, and Clopper and Pearson's where nothing was seen. */
export function proportionInterval(events: number, trials: number): Interval {
  if (events === 0) return [0, -Math.expm1(Math.log(TAIL) / trials)];
  if (events === trials) return [TAIL ** (1 / trials), 1];
  const bound = (side: number) => {
    const count = events + side / 2;
    const spread = Z_95 * Math.sqrt(count * (1 - count / trials) + (Z_95 * Z_95) / 4);
    return (count + (Z_95 * Z_95) / 2 + side * spread) / (trials + Z_95 * Z_95);
  };
  return [events === 1 ? -Math.expm1(Math.log1p(-TAIL) / trials) : bound(-1), bound(1)];
}

/** Where all trials ended alike it is that of one exception: 0 would claim a certainty that no sample gives. */
export function proportionError(events: number, trials: number): number {
  if (events === 0 || events === trials) return 1 / (trials + 1);
  return Math.sqrt(events * (1 - events / trials)) / trials;
}

/** The standard error of a proportion over the proportion itself. */
export function relativeErrorOf(events: number, trials: number): number {
  return events < FEW_EVENTS ? Infinity : (proportionError(events, trials) * trials) / events;
}

/** The curve, from the number of trials that had failed by each time. */
export function curveFromCounts(failures: readonly number[], trials: number) {
  return {
    reliability: failures.map((failed) => (trials - failed) / trials),
    unreliability: failures.map((failed) => failed / trials),
    standardError: failures.map((failed) => proportionError(failed, trials)),
    reliabilityInterval: failures.map((failed) => proportionInterval(trials - failed, trials)),
    unreliabilityInterval: failures.map((failed) => proportionInterval(failed, trials)),
  };
}

/** The standard error of a mean, from the sum of at least two values and the sum of their squares. */
export function meanError(sum: number, squares: number, trials: number): number {
  return Math.sqrt(Math.max(squares - sum * (sum / trials), 0) / (trials - 1) / trials);
}

/** The normal interval for a mean that lies between 0 and `most`. */
export function meanInterval(mean: number, error: number, most = Infinity): Interval {
  return [Math.max(mean - Z_95 * error, 0), Math.min(mean + Z_95 * error, most)];
}
