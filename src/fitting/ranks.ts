// Estimates that assume no distribution, for failures at known ages among survivors and late entries.
import type { Observations } from "../model/life-data.js";
import { countAtMost } from "../numerics/search.js";

/** An estimate that rises in steps, at ascending times. */
export interface Steps {
  readonly times: ArrayLike<number>;
  readonly values: ArrayLike<number>;
}

/** Each age of failure, with the units that failed then and those that were being watched. */
interface RiskSets {
  readonly times: Float64Array;
  readonly failed: Float64Array;
  readonly atRisk: Float64Array;
}

/** The wanted ages in ascending order, with the units at each. */
function inOrder(all: Float64Array, count: Float64Array, isWanted: (row: number) => boolean) {
  const wanted = new Float64Array(all.length);
  let size = 0;
  for (let row = 0; row < all.length; row++) if (isWanted(row)) wanted[size++] = all[row]!;
  // A typed array sorts many times faster alone than with its counts, so those above 1 are put in afterwards.
  const ages = wanted.subarray(0, size).sort();
  const units = new Float64Array(size).fill(1);
  for (let row = 0; row < all.length; row++) {
    if (count[row]! > 1 && isWanted(row)) units[countAtMost(ages, all[row]!) - 1]! += count[row]! - 1;
  }
  return { ages, units };
}

/** Counts the units before each of some ascending ages. */
function counter({ ages, units }: ReturnType<typeof inOrder>): (age: number) => number {
  let [next, sum] = [0, 0];
  return (age) => {
    while (next < ages.length && ages[next]! < age) sum += units[next++]!;
    return sum;
  };
}

/** A survivor outlives the failures of its own age, and a unit that enters at that age comes after them. */
export function riskSetsOf({ lower, upper, count, entry }: Observations, total: number): RiskSets {
  const failures = inOrder(lower, count, (row) => upper[row]! < Infinity);
  const leftBefore = counter(inOrder(lower, count, (row) => upper[row] === Infinity));
  const enteredBefore = entry ? counter(inOrder(entry, count, () => true)) : () => total;
  const size = failures.ages.length;
  const [times, failed, atRisk] = [new Float64Array(size), new Float64Array(size), new Float64Array(size)];
  let points = 0;
  for (let next = 0, gone = 0; next < size; gone += failed[points++]!) {
    const age = failures.ages[next]!;
    while (next < size && failures.ages[next] === age) failed[points]! += failures.units[next++]!;
    times[points] = age;
    atRisk[points] = enteredBefore(age || Number.MIN_VALUE) - leftBefore(age) - gone;
  }
  return { times: times.subarray(0, points), failed, atRisk };
}

function stepsOf(
  { times, failed, atRisk }: RiskSets,
  next: (failed: number, atRisk: number) => number,
): Steps {
  return { times, values: times.map((_, i) => next(failed[i]!, atRisk[i]!)) };
}

/** Shares failed: Johnson's adjusted ranks in Benard's formula. Failures at one age share their middle rank. */
export function medianRanks(sets: RiskSets, total: number): Steps {
  let rank = 0;
  return stepsOf(sets, (tied, atRisk) => {
    const step = (total + 1 - rank) / (Math.max(atRisk, tied) + 1);
    const share = (rank + (step * (tied + 1)) / 2 - 0.3) / (total + 0.4);
    rank += step * tied;
    return share;
  });
}

/** Shares failed, by the product limit. */
export function kaplanMeier(sets: RiskSets): Steps {
  let left = 1;
  return stepsOf(sets, (failed, atRisk) => {
    left *= 1 - failed / Math.max(atRisk, failed);
    return 1 - left;
  });
}

/** The mean number of failures of a repairable unit, by Nelson's estimate. */
export function meanCumulative(sets: RiskSets): Steps {
  let sum = 0;
  return stepsOf(sets, (failed, atRisk) => {
    sum += failed / Math.max(atRisk, 1);
    return sum;
  });
}
