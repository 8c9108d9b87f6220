// Rough sizes of a random time, by which a run is planned.
import type { Lifetime } from "../../distributions/lifetime.js";
import { FOREVER } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";

/** The cumulative hazard past which a life has no chance of ending that a number can hold. */
const LATEST = 745;
/** A tail index is measured over this ratio of times, and is good to INDEX_ERROR. */
const SPAN = 1e10;
export const INDEX_ERROR = 1e-6;

export const latestEnd = (life: Lifetime) => ifPossible(() => life.timeAt(LATEST)) ?? 0;

/** The power of 1 / t by which R falls in the end: 0 if some lives never end, and at most 1 if their mean is infinite. */
export function tailIndex(life: Lifetime): number {
  if (latestEnd(life) < Infinity) return Infinity;
  return (life.cumulativeHazard(FOREVER) - life.cumulativeHazard(FOREVER / SPAN)) / Math.log(SPAN);
}

export function mayNeverEnd(life: Lifetime): boolean {
  return tailIndex(life) < INDEX_ERROR;
}

/** The time by which this fraction of the lives that end at all have ended. */
function timeBy(life: Lifetime, fraction: number): number {
  const ending = life.at(FOREVER).unreliability;
  return ending === 0 ? 0 : life.timeAt(-Math.log1p(-fraction * ending));
}

/** The time that one life in a thousand passes, or a later one where a long tail carries much of the mean. */
export function reachOf(life: Lifetime): number {
  for (let left = 0.5, peak = 0; ; left /= 2) {
    const time = timeBy(life, 1 - left);
    peak = Math.max(peak, time * left);
    if (left < 1e-12 || (left < 1e-3 && time * left <= 0.05 * peak)) return time;
  }
}

/** These are 0 for a time that is not given. The spread is the standard deviation, were the time normal. */
export const medianOf = (life: Lifetime | undefined) => (life ? timeBy(life, 0.5) : 0);
export const spreadOf = (life: Lifetime | undefined) =>
  life ? (timeBy(life, 0.84) - timeBy(life, 0.16)) / 2 : 0;
