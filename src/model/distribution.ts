import * as v from "valibot";
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import { distributionSchema } from "./distribution-schema.js";
import { fields, isMapping, probability, text } from "./fields.js";
import type { Figure, Quoted } from "./quoted.js";
import { timeOption, validate, validateOptions } from "./validate.js";

/** The functions of one distribution. Each keeps its relative accuracy in both tails. */
export interface DistributionFunctions {
  /** P(T > t). */
  survival(t: Figure): number;
  /** P(T ≤ t). */
  cdf(t: Figure): number;
  density(t: Figure): number;
  hazard(t: Figure): number;
  /** The time by which the share p has failed. */
  quantile(p: number): number;
  mean(): number;
}

/** Evaluates a distribution that is written as in a model. Figures with units are converted to `timeUnit`. */
export function distribution(
  spec: Quoted<Distribution>,
  options?: { timeUnit?: string },
): DistributionFunctions {
  // As the callback of `map`, it gets an index here.
  const header = validateOptions(fields({ timeUnit: v.optional(text) }), isMapping(options) ? options : {});
  const life = createLifetime(validate(distributionSchema, spec, [], header));
  const time = (t: Figure) => validate(timeOption, t, ["t"], header);
  return {
    survival: (t) => life.at(time(t)).reliability,
    cdf: (t) => life.at(time(t)).unreliability,
    density: (t) => {
      const { reliability, hazard } = life.at(time(t));
      return reliability > 0 ? reliability * hazard : 0;
    },
    hazard: (t) => life.hazard(time(t)),
    quantile: (p) => life.timeAt(-Math.log1p(-validate(probability, p, ["p"]))),
    mean: () => life.mean(),
  };
}
