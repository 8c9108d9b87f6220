// The log-likelihood of life data: exact ages, survivors, and failures before an age or between two.
// A unit that came under observation late counts on the condition that it had survived until then.
import { logComplement } from "../numerics/logarithms.js";
import type { LogDistribution } from "./families.js";
import type { Points, Terms } from "./sample.js";

/** Where the logarithm of a tail changes by less than this share across an interval, a difference loses digits. */
const NARROW = 3e-3;
const GAUSS_OFFSET = /* @__PURE__ */ 0.5 / Math.sqrt(3);

/** ln P(start < u ≤ start + width), from the tail that holds the digits. */
function logChanceWithin(
  life: LogDistribution,
  start: number,
  width: number,
  logSurvivalAtStart: number,
): number {
  let near = logSurvivalAtStart;
  let far = life.logSurvival(start + width);
  if (far > -1e-3) {
    near = life.logCdf(start + width);
    far = life.logCdf(start);
  }
  if (near - far > NARROW * Math.min(1, -near)) return near + logComplement(far - near);
  const [left, right] = [start + (0.5 - GAUSS_OFFSET) * width, start + (0.5 + GAUSS_OFFSET) * width];
  const [a, b] = [life.logDensity(left) + left, life.logDensity(right) + right];
  return Math.max(a, b) + Math.log((width / 2) * (1 + Math.exp(-Math.abs(a - b))));
}

function sumOver({ coordinates: [ages], weights }: Points, term: (u: number) => number): number {
  let sum = 0;
  for (let i = 0; i < weights.length; i++) sum += weights[i]! * term(ages![i]!);
  return sum;
}

/** Condensed intervals come in runs with one start. */
function sumOverIntervals({ coordinates: [starts, widths], weights }: Points, life: LogDistribution): number {
  let sum = 0;
  for (let i = 0, atStart = 0; i < weights.length; i++) {
    if (i === 0 || starts![i] !== starts![i - 1]) atStart = life.logSurvival(starts![i]!);
    sum += weights[i]! * logChanceWithin(life, starts![i]!, widths![i]!, atStart);
  }
  return sum;
}

/** With ages measured in references. */
export function logLikelihoodOf(life: LogDistribution, terms: Terms): number {
  return (
    sumOver(terms.exact, life.logDensity) +
    sumOver(terms.recurred, life.logHazard!) +
    sumOver(terms.survived, life.logSurvival) +
    sumOver(terms.failedBy, life.logCdf) +
    sumOverIntervals(terms.failedWithin, life) -
    sumOver(terms.entered, life.logSurvival)
  );
}
