// The families that can be fitted, each as a position and a spread. A greater position means longer lives; the
// spread is the logarithm of a scale on which the position matters. Ages are u = ln(age / reference).
import { Gamma } from "../distributions/gamma.js";
import { gammaHazards, logGamma, logGammaKernel } from "../numerics/gamma.js";
import { logComplement } from "../numerics/logarithms.js";
import { normalCumulativeHazard, normalHazard, normalQuantile } from "../numerics/normal.js";
import { findRoot } from "../numerics/roots.js";

export const FAMILY_NAMES = ["weibull", "lognormal", "gamma", "normal", "exponential"] as const;
export type FamilyName = (typeof FAMILY_NAMES)[number];

/** One member of a family, in logarithms that stay finite however far out in a tail. */
export interface LogDistribution {
  /** Of age / reference, not of u. */
  logDensity(u: number): number;
  logSurvival(u: number): number;
  logCdf(u: number): number;
  /** Of the families that are fitted to failures that recur. */
  logHazard?(u: number): number;
}

/** A quantity that grows or falls with the position. It is searched on a scale of its own, its `level`. */
export interface Quantity {
  level(position: number, spread: number): number;
  position(level: number, spread: number): number;
  value(level: number, reference: number): number;
  /** The distance in spread over which the likelihood changes markedly at one level, if that is not about 1. */
  spreadStride?(spread: number): number;
  /** Whether it falls without bound as the spread grows without bound. */
  readonly fallsWithSpread?: boolean;
}

export interface Family {
  distribution(position: number, spread: number): LogDistribution;
  /** The parameter that depends on the spread alone. The exponential has none. */
  readonly spreadParameter?: { name: string; value(spread: number, reference: number): number };
  readonly positionParameter: Quantity & { name: string };
  readonly b10: Quantity;
  /** The spread that has this shape, if the family has a shape. */
  spreadOfShape?(shape: number): number;
  /** The spreads that are searched, where the latest age is `latest` references. */
  spreadRange(latest: number): [number, number];
  /** The distance in position over which the likelihood of one unit changes markedly. */
  stride(position: number, spread: number): number;
  /** The same in u. */
  width(position: number, spread: number): number;
  /** Whether a failure at age 0 has a finite, positive density. */
  readonly admitsZero?: boolean;
}

const B10_HAZARD = /* @__PURE__ */ -Math.log(0.9);
const LOG_ROOT_TWO_PI = /* @__PURE__ */ 0.5 * Math.log(2 * Math.PI);
/** Below this, exp(z) is lost beside 1. */
const TINY_LOG = -40;

/** exp, but only linear from where sums of it could overflow, so that a search can find its way back. */
const boundedExp = (z: number) => (z < 300 ? Math.exp(z) : Math.exp(300) * (z - 299));
const extremeLogCdf = (z: number) => (z < TINY_LOG ? z : logComplement(-boundedExp(z)));

/** An age whose logarithm lies `offset` past the position. */
function ageQuantity(offset: (spread: number) => number): Quantity {
  return {
    level: (position, spread) => position + offset(spread),
    position: (level, spread) => level - offset(spread),
    value: (level, reference) => reference * Math.exp(level),
  };
}

const atPosition = /* @__PURE__ */ ageQuantity(() => 0);

/** What the families have in common in which u has a location and a scale. */
const logLocationScale: Pick<Family, "spreadRange" | "stride" | "width"> = {
  spreadRange: () => [Math.log(1e-10), Math.log(1e3)],
  stride: (_, spread) => Math.exp(spread),
  width: (_, spread) => Math.exp(spread),
};

const weibull = (): Family => ({
  ...logLocationScale,
  distribution(position, spread) {
    const shape = Math.exp(-spread);
    const score = (u: number) => shape * (u - position);
    return {
      logDensity: (u) => score(u) - boundedExp(score(u)) - spread - u,
      logSurvival: (u) => -boundedExp(score(u)),
      logCdf: (u) => extremeLogCdf(score(u)),
      logHazard: (u) => score(u) - spread - u,
    };
  },
  spreadParameter: { name: "shape", value: (spread) => Math.exp(-spread) },
  positionParameter: { ...atPosition, name: "scale" },
  b10: ageQuantity((spread) => Math.exp(spread) * Math.log(B10_HAZARD)),
  spreadOfShape: (shape) => -Math.log(shape),
});

const exponential = (): Family => ({
  ...logLocationScale,
  distribution: (position) => ({
    ...weibull().distribution(position, 0),
    logDensity: (u) => -position - boundedExp(u - position),
  }),
  positionParameter: {
    ...atPosition,
    name: "rate",
    value: (level, reference) => Math.exp(-level) / reference,
  },
  b10: weibull().b10,
  admitsZero: true,
});

const lognormal = (): Family => ({
  ...logLocationScale,
  // Units that entered late may lie far in the upper tail, where the likelihood is flatter.
  stride: (position, spread) => Math.max(Math.exp(spread), Math.min(-position, Math.exp(2 * spread))),
  distribution(position, spread) {
    const sigma = Math.exp(spread);
    const score = (u: number) => (u - position) / sigma;
    return {
      logDensity: (u) => -(score(u) ** 2) / 2 - LOG_ROOT_TWO_PI - spread - u,
      logSurvival: (u) => -normalCumulativeHazard(score(u)),
      logCdf: (u) => -normalCumulativeHazard(-score(u)),
    };
  },
  spreadParameter: { name: "sigma", value: Math.exp },
  positionParameter: { ...atPosition, name: "mu", value: (level, reference) => level + Math.log(reference) },
  b10: ageQuantity((spread) => Math.exp(spread) * normalQuantile(0.1)),
});

const gammaShape = (spread: number) => Math.exp(-2 * spread);

function gammaDistribution(position: number, spread: number): LogDistribution {
  const shape = gammaShape(spread);
  const logNorm = logGamma(shape);
  const logAge = (u: number) => u - position - 2 * spread;
  const logKernel = (y: number) =>
    y < TINY_LOG || shape < 100 ? shape * y - boundedExp(y) - logNorm : logGammaKernel(shape, boundedExp(y));
  /** The first terms of the lower tail's series, for where that tail underflows. */
  const farLogCdf = (y: number) => logKernel(y) + 2 * spread - Math.log1p(-Math.exp(y) / (shape + 1));
  const logSurvival = (y: number) =>
    y < TINY_LOG ? logComplement(farLogCdf(y)) : -gammaHazards(shape, boundedExp(y)).value;
  return {
    logDensity: (u) => logKernel(logAge(u)) - u,
    logSurvival: (u) => logSurvival(logAge(u)),
    logCdf: (u) => {
      const other = logSurvival(logAge(u));
      return other < -1e-300 ? logComplement(other) : farLogCdf(logAge(u));
    },
  };
}

/** The position is the log of the mean, and the spread that of the coefficient of variation. */
const gamma = (): Family => ({
  distribution: gammaDistribution,
  spreadParameter: { name: "shape", value: gammaShape },
  positionParameter: {
    ...ageQuantity((spread) => 2 * spread),
    name: "scale",
    spreadStride: (spread) => Math.min(Math.exp(spread), 1),
  },
  b10: ageQuantity((spread) => {
    const shape = gammaShape(spread);
    const far = (Math.log(0.1) + logGamma(shape + 1)) / shape;
    return 2 * spread + (far < TINY_LOG ? far : Math.log(new Gamma(shape, 1).timeAt(B10_HAZARD)));
  }),
  spreadOfShape: (shape) => -Math.log(shape) / 2,
  spreadRange: () => [-Math.log(1e6) / 2, -Math.log(1.001e-3) / 2],
  stride: (_, spread) => Math.exp(spread),
  width: (_, spread) => Math.min(Math.exp(spread), 1),
});

/** The mean is 1 + position, in references. Like the model's normal life, it is conditioned on being positive. */
function normalDistribution(position: number, spread: number): LogDistribution {
  const sd = Math.exp(spread);
  const start = -(1 + position) / sd;
  const [startHazard, startRate] = [normalCumulativeHazard(start), normalHazard(start)];
  const score = (u: number) => (Math.expm1(Math.min(u, 300)) - position) / sd;
  /** Half the rise of the squared score since age 0. */
  const rise = (u: number) => (boundedExp(u) / sd) * ((start + score(u)) / 2);
  const logSurvival = (u: number) => {
    const span = boundedExp(u) / sd;
    if (span * (1 + Math.abs(start)) < 1e-5) return -span * normalHazard(start + span / 2);
    if (start < 0) return startHazard - normalCumulativeHazard(score(u));
    return -rise(u) - Math.log(normalHazard(score(u)) / startRate);
  };
  return {
    logDensity: (u) =>
      (start < 0 ? startHazard - score(u) ** 2 / 2 - LOG_ROOT_TWO_PI : Math.log(startRate) - rise(u)) -
      spread,
    logSurvival,
    logCdf: (u) => {
      const other = logSurvival(u);
      return other < -1e-300 ? logComplement(other) : -normalCumulativeHazard(-score(u));
    },
  };
}

/** The root of a falling function, wherever it lies. */
function rootOfFalling(f: (x: number) => number, guess: number, stride: number): number {
  const direction = Math.sign(f(guess));
  let reach = stride;
  while (direction * f(guess + direction * reach) > 0 && reach < 1e150) reach *= 4;
  return reach < 1e150 ? findRoot(f, guess, guess + direction * reach) : guess + direction * reach;
}

const normal = (): Family => ({
  distribution: normalDistribution,
  spreadParameter: { name: "sd", value: (spread, reference) => reference * Math.exp(spread) },
  positionParameter: {
    ...atPosition,
    name: "mean",
    fallsWithSpread: true,
    value: (level, reference) => reference * (1 + level),
  },
  b10: {
    ...atPosition,
    level: (position, spread) =>
      rootOfFalling((u) => normalDistribution(position, spread).logSurvival(u) + B10_HAZARD, 0, 1),
    position: (u, spread) =>
      rootOfFalling(
        (position) => -normalDistribution(position, spread).logSurvival(u) - B10_HAZARD,
        0,
        Math.exp(spread),
      ),
  },
  spreadRange: (latest) => [Math.log(1e-10), Math.log(100 * latest)],
  stride: (position, spread) => Math.max(Math.exp(spread), -position),
  width: (position, spread) => Math.exp(spread) / Math.max(1 + position, 1.8 * Math.exp(spread)),
  admitsZero: true,
});

export function familyOf(name: FamilyName): Family {
  return { weibull, lognormal, gamma, normal, exponential }[name]();
}
