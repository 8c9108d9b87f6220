import { Chance } from "./chance.js";
import { Exponential } from "./exponential.js";
import { Fixed } from "./fixed.js";
import { Gamma } from "./gamma.js";
import { HazardFunction } from "./hazard-function.js";
import { HazardPoints } from "./hazard-points.js";
import type { Lifetime } from "./lifetime.js";
import { Lognormal } from "./lognormal.js";
import { Mixture } from "./mixture.js";
import { UnboundedNormal } from "./normal.js";
import { RemainingLife } from "./remaining-life.js";
import type { Distribution } from "./types.js";
import { Uniform } from "./uniform.js";
import { Weibull } from "./weibull.js";

/** Evaluates a valid distribution. Any way of writing a constant hazard gives an Exponential. */
export function createLifetime(spec: Distribution): Lifetime {
  switch (spec.type) {
    case "exponential":
      return new Exponential(spec.rate ?? 1 / spec.mean);
    case "weibull":
      if (spec.shape === 1 && !spec.location) return new Exponential(1 / spec.scale);
      return new Weibull(spec.shape, spec.scale, spec.location);
    case "mixture":
      return new Mixture(
        spec.share,
        new Weibull(spec.shape1, spec.scale1),
        new Weibull(spec.shape2, spec.scale2),
      );
    case "lognormal":
      return new Lognormal(spec.mu, spec.sigma);
    case "gamma":
      return spec.shape === 1 ? new Exponential(1 / spec.scale) : new Gamma(spec.shape, spec.scale);
    case "normal":
      // To be conditioned on being positive is to have survived to age 0.
      return new RemainingLife(new UnboundedNormal(spec.mean, spec.sd), 0, 1);
    case "uniform":
      return new Uniform(spec.min, spec.max);
    case "fixed":
      return new Fixed(spec.value);
    case "hazard": {
      if (spec.rate) return new HazardFunction(spec.rate);
      const rate = spec.points[0]![1];
      return spec.points.every((point) => point[1] === rate)
        ? new Exponential(rate)
        : new HazardPoints(spec.points);
    }
  }
}

/** A key for a map, the same for distributions that are written alike. A hazard function is its own key. */
export function identityOf(spec: Distribution): unknown {
  return spec.type === "hazard" && spec.rate ? spec.rate : JSON.stringify(spec);
}

/** The life that is left after `age`, with the hazard multiplied by `factor`: R(t) becomes R(t)^factor. */
export function adjustLifetime(life: Lifetime, age: number, factor: number): Lifetime {
  if (age === 0 && factor === 1) return life;
  if (life.timeless) {
    const hazard = factor === 0 ? 0 : factor * life.cumulativeHazard(0);
    return factor === 1 ? life : new Chance(Math.exp(-hazard), -Math.expm1(-hazard));
  }
  if (factor === 0) return new Exponential(0);
  if (life.constantRate !== undefined) return new Exponential(factor * life.constantRate);
  if (life instanceof Fixed) return new Fixed(life.durationFor(age));
  return new RemainingLife(life, age, factor);
}
