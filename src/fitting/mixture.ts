// A mixture of two Weibull lives. Its likelihood grows without bound as one population closes in on a single failure,
// so the estimate is the highest proper peak that Newton's method reaches from several starts.
import { remembering } from "../collections/remembering.js";
import { createLifetime } from "../distributions/create.js";
import { InputError } from "../errors.js";
import { logSum } from "../numerics/logarithms.js";
import { condense } from "./condense.js";
import { familyOf, type LogDistribution } from "./families.js";
import { type Fitter, noEstimate } from "./fit-family.js";
import { type Fitted, type FittedDistribution, fitFamily, hazardOf, summaryOf } from "./fitted.js";
import { logLikelihoodOf } from "./likelihood.js";
import { climb, dot, type Summit, slopesOf } from "./newton.js";
import type { Steps } from "./ranks.js";

/** The log odds of the first population, and then the position and the spread of each. */
type Parameters = readonly number[];

/** A peak at which a population has fewer failures, or so much steeper a shape, fits a chance cluster. */
const MIN_FAILURES = 3;
const MAX_SHAPE_RATIO = 50;
/**
 * Over the log-likelihood of one Weibull. Samples of a single population have peaks too, where ages happen to cluster:
 * about one in ten gains the least, and hardly any the sure. Such clusters are mostly steep, so like shapes need less.
 */
const leastGain = (at: Parameters) => (Math.abs(at[2]! - at[4]!) < Math.log(3) ? 4 : 6);
const SURE_GAIN = 10;
/** The shares of the failures that the starts give to the first population. */
const SPLITS = [0.04, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.92];

const logistic = (odds: number) => 1 / (1 + Math.exp(-odds));

function mixtureOf([odds, ...members]: Parameters): LogDistribution {
  const { distribution } = familyOf("weibull");
  const [a, b] = [distribution(members[0]!, members[1]!), distribution(members[2]!, members[3]!)];
  const [logA, logB] = [-logSum(0, -odds!), -logSum(0, odds!)];
  const mixed = (key: "logDensity" | "logSurvival" | "logCdf") => (u: number) =>
    logSum(logA + a[key](u), logB + b[key](u));
  const [logSurvival, logCdf] = [mixed("logSurvival"), mixed("logCdf")];
  return {
    logDensity: mixed("logDensity"),
    logCdf,
    logSurvival(u) {
      const rough = logSurvival(u);
      return rough < -1e-3 ? rough : Math.log1p(-Math.exp(logCdf(u)));
    },
  };
}

/** The distance in each parameter over which the likelihood of one unit changes markedly. */
const stridesOf = (at: Parameters) => [1, Math.exp(at[2]!), 1, Math.exp(at[4]!), 1];
const widthOf = (at: Parameters) => Math.exp(Math.min(at[2]!, at[4]!, 0));

/** Each start cuts the data's own estimate of the share failed in two, and matches a Weibull to each part. */
function startsFrom({ times, values: shares }: Steps, reference: number): Parameters[] {
  const reached = shares[shares.length - 1]!;
  const logAge = (share: number) => {
    const next = Array.prototype.findIndex.call(shares, (other) => other >= share);
    return Math.log(times[next]! / reference);
  };
  const part = (from: number, to: number, end: number) => {
    const [low, high] = [0.15, 0.85].map((place) => from + place * (to - from)) as [number, number];
    const height = (share: number) => Math.log(-Math.log1p(-(share - from) / (end - from)));
    const scale = Math.max(logAge(high) - logAge(low), 0.02) / (height(high) - height(low));
    return [logAge(high) - scale * height(high), Math.log(scale)];
  };
  return SPLITS.flatMap((split) => {
    const cut = split * reached;
    const odds = Math.log(cut / (1 - cut));
    const [early, late, all] = [part(0, cut, cut), part(cut, reached, 1), part(0, reached, 1)];
    const middle = part(0.7 * cut, 0.7 * cut + 0.3 * reached, 0.7 * cut + 0.3 * reached);
    // The populations may also overlap: a narrow one within a wide one.
    return [
      [odds, ...early, ...late],
      [Math.log((0.3 * reached) / (1 - 0.3 * reached)), ...middle, ...all],
    ];
  });
}

export function fitMixture(fitter: Fitter, empirical: Steps, drop: number): Fitted {
  const single = fitFamily(fitter, "weibull", drop).summary;
  const { terms, reference, counts, latest } = fitter.sample;
  if (counts.failures < 2 * MIN_FAILURES || empirical.times.length < 5) {
    throw noEstimate(
      `a mixture has five parameters, and needs ${2 * MIN_FAILURES} failures at five ages or more`,
    );
  }
  const condensed = remembering((power: number) => condense(terms, 2 ** power));
  const likelihoodNear = (at: Parameters) => {
    const near = condensed(Math.floor(Math.log2(widthOf(at))));
    return (parameters: Parameters) => logLikelihoodOf(mixtureOf(parameters), near);
  };
  const isProper = (at: Parameters) =>
    Math.abs(at[2]! - at[4]!) < Math.log(MAX_SHAPE_RATIO) &&
    Math.abs(at[0]!) < Math.log(1e3 * counts.units) &&
    [at[2]!, at[4]!].every((spread) => spread > -12 && spread < 4);
  const hasEnoughFailures = ({ at }: Summit) => {
    const { distribution } = familyOf("weibull");
    const failed = [1, 3].map((i) => distribution(at[i]!, at[i + 1]!).logCdf(Math.log(latest / reference)));
    return counts.failures * logistic(-Math.abs(at[0]! + failed[0]! - failed[1]!)) > MIN_FAILURES - 0.5;
  };
  const singlePeak = single.logLikelihood + counts.exact * Math.log(reference);
  const peaks = startsFrom(empirical, reference)
    .flatMap((start) => climb(likelihoodNear, start, stridesOf, isProper) ?? [])
    .filter(hasEnoughFailures)
    .sort((a, b) => b.value - a.value);
  const peak = peaks.find(({ at, value }) => value > singlePeak + leastGain(at));
  if (!peak) {
    const cause = peaks[0]
      ? "above what chance gives to one"
      : `at all: from every start they merge, or one shrinks to fewer than ${MIN_FAILURES} failures, closes in on one age or is never seen to fail`;
    throw new InputError(
      `the likelihood has no peak with two populations ${cause}; fit a single weibull or, if the records tell the populations apart, one for each (--by)`,
    );
  }

  /** By the curvature at the peak: how far a quantity ranges within a fall, and the step that takes it farthest. */
  const reachOf = (quantity: (at: Parameters) => number, fall: number) => {
    const slopes = slopesOf(quantity, peak.at, stridesOf(peak.at));
    const direction = peak.covarianceTimes(slopes);
    const reach = Math.sqrt(2 * fall * dot(slopes, direction));
    return { reach, step: direction.map((part) => (reach > 0 ? (2 * fall * part) / reach : 0)) };
  };
  const [first, second, sign] = peak.at[1]! < peak.at[3]! ? [1, 3, 1] : [3, 1, -1];
  const figuresOf = (at: Parameters) => ({
    share: logistic(sign * at[0]!),
    shape1: Math.exp(-at[first + 1]!),
    scale1: reference * Math.exp(at[first]!),
    shape2: Math.exp(-at[second + 1]!),
    scale2: reference * Math.exp(at[second]!),
  });
  const b10Of = (at: Parameters) =>
    createLifetime({ type: "mixture", ...figuresOf(at) }).timeAt(-Math.log(0.9));
  const figures = figuresOf(peak.at);
  const intervalOf = (
    value: (at: Parameters) => number,
    to = Math.log,
    from = Math.exp,
  ): [number, number] => {
    const { reach } = reachOf((at) => to(value(at)), drop);
    return [from(to(value(peak.at)) - reach), from(to(value(peak.at)) + reach)];
  };
  const intervals: FittedDistribution["intervals"] = {
    share: intervalOf((at) => sign * at[0]!, Number, logistic),
  };
  for (const key of ["shape1", "scale1", "shape2", "scale2"] as const) {
    intervals[key] = intervalOf((at) => figuresOf(at)[key]);
  }
  intervals.b10 = intervalOf(b10Of);
  const lifeOf = (at: Parameters) => hazardOf(mixtureOf(at), reference);
  const summary = summaryOf(fitter.sample, logLikelihoodOf(mixtureOf(peak.at), terms), {
    distribution: { type: "mixture", ...figures },
    b10: b10Of(peak.at),
    intervals,
  });
  return {
    summary,
    life: lifeOf(peak.at),
    width: widthOf(peak.at),
    region: (fall) => (quantity) => {
      const { step } = reachOf((at) => quantity(lifeOf(at)), fall);
      const moved = (by: number) => lifeOf(peak.at.map((value, i) => value + by * step[i]!));
      return [moved(-1), moved(1)];
    },
    method: `, at the highest peak found from ${2 * SPLITS.length} starts, with intervals from its curvature, which are too narrow where the populations overlap`,
    doubts:
      peak.value < singlePeak + SURE_GAIN
        ? [
            "The two populations may be chance: about one sample in ten of a single Weibull shows two as clearly.",
          ]
        : [],
  };
}
