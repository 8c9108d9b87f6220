// The point fit of one family, or the reason why it has none.
import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import { InputError } from "../errors.js";
import { distributionSchema } from "../model/distribution-schema.js";
import { roundToDigits } from "../numerics/rounding.js";
import { condense } from "./condense.js";
import { type Family, type FamilyName, familyOf, type Quantity } from "./families.js";
import { logLikelihoodOf } from "./likelihood.js";
import { type Estimate, type Member, Ridge } from "./ridge.js";
import type { Sample, Terms } from "./sample.js";

interface PointFit {
  readonly distribution: Distribution;
  /** The likelihood and its peak, in the family's own terms. */
  readonly ridge: Ridge;
}

export interface FitSettings {
  readonly shape?: number;
  readonly confidence: number;
}

/** Cells of condensed data may be as wide as the distribution. They start at this share, to serve the next too. */
const FIRST_CELL = 0.7;

export const noEstimate = (cause: string) => new InputError(`no finite estimate exists: ${cause}`);

const hasFreeSpread = (family: Family, shape?: number) =>
  Boolean(family.spreadParameter) && shape === undefined;

/** Where nothing has failed, the least Weibull scale of a known shape that makes this likely enough. */
function leastScale({ terms, reference }: Sample, shape: number, confidence: number): number {
  const exposure = -logLikelihoodOf(familyOf("weibull").distribution(0, -Math.log(shape)), terms);
  return reference * (exposure / -Math.log1p(-confidence)) ** (1 / shape);
}

/** Refuses the data in which the likelihood plainly has no peak. */
function checkEstimable(name: FamilyName, family: Family, sample: Sample, settings: FitSettings): void {
  const { counts, latestSurvival, earliestFailure } = sample;
  if (counts.failures === 0) {
    const shape = name === "exponential" ? 1 : name === "weibull" ? settings.shape : undefined;
    const least = shape && roundToDigits(leastScale(sample, shape, settings.confidence), 4);
    const bound = least
      ? `; at confidence ${settings.confidence} the ${shape === 1 ? "mean life" : "scale"} is above ${least}`
      : "";
    throw noEstimate(`no unit failed, so the likelihood rises as the life grows without bound${bound}`);
  }
  if (latestSurvival === 0) {
    const start = sample.terms.entered.weights.length > 0 ? "the age at which it entered" : "age 0";
    throw noEstimate(`no unit is known to have worked past ${start}`);
  }
  if (earliestFailure === 0 && !family.admitsZero) {
    throw noEstimate(`a ${name} life cannot end at age 0; give such a failure an upper bound instead`);
  }
  if (hasFreeSpread(family, settings.shape) && latestSurvival <= earliestFailure) {
    throw noEstimate(
      `every unit could have a life of ${earliestFailure}, so nothing shows a spread; two distinct ages of failure are needed, or a fixed shape (--shape)`,
    );
  }
}

export function valueAt(quantity: Quantity, { position, spread }: Member, reference: number): number {
  return quantity.value(quantity.level(position, spread), reference);
}

/** Fits families to one sample, which it condenses no more often than their widths require. */
export class Fitter {
  private cellWidth = Infinity;
  private terms: Terms;

  constructor(
    readonly sample: Sample,
    private readonly settings: FitSettings,
  ) {
    this.terms = sample.terms;
  }

  fit(name: FamilyName): PointFit {
    const family = familyOf(name);
    checkEstimable(name, family, this.sample, this.settings);
    const ridge = this.search(family);
    return { distribution: this.distributionAt(name, family, ridge.estimate), ridge };
  }

  /** The log-likelihood of a family that has been fitted, and its peak. */
  likelihoodOf(name: FamilyName) {
    const family = familyOf(name);
    const { estimate } = this.search(family);
    const logLikelihood = (position: number, spread: number) =>
      logLikelihoodOf(family.distribution(position, spread), this.terms);
    return { estimate, logLikelihood };
  }

  /** The estimate as a model writes it. Refuses one that no model could hold. */
  private distributionAt(type: FamilyName, family: Family, estimate: Estimate): Distribution {
    const { reference } = this.sample;
    const { spreadParameter, positionParameter } = family;
    const spread = this.settings.shape ?? spreadParameter?.value(estimate.spread, reference);
    if (estimate.atLimit) {
      const limit = `${spreadParameter!.name} ${roundToDigits(spread!, 2)}`;
      const advice =
        this.terms.recurred.weights.length > 0
          ? "; a constant rate (--distribution exponential) has an estimate, and the test of trend"
          : "";
      throw noEstimate(`the likelihood still rises at ${limit}, where the search ends${advice}`);
    }
    const distribution = {
      type,
      // A shape is written first, and any other spread last.
      ...(family.spreadOfShape && { shape: spread }),
      [positionParameter.name]: valueAt(positionParameter, estimate, reference),
      ...(spreadParameter && { [spreadParameter.name]: spread }),
    };
    if (v.is(distributionSchema, distribution)) return distribution as Distribution;
    throw noEstimate(`${positionParameter.name} is past the range of floating-point numbers`);
  }

  /** Without the checks that a peak exists. */
  search(family: Family): Ridge {
    const { sample, settings } = this;
    const fixed = settings.shape === undefined ? undefined : family.spreadOfShape!(settings.shape);
    const isFree = hasFreeSpread(family, settings.shape);
    const spreads = isFree ? family.spreadRange(sample.latest / sample.reference) : undefined;
    let spread = isFree ? Math.log(sample.scatter) : (fixed ?? 0);
    let width = Math.min(family.width(0, spread), 1);
    for (;;) {
      if (this.cellWidth > width) {
        this.cellWidth = FIRST_CELL * width;
        this.terms = condense(sample.terms, this.cellWidth);
      }
      const ridge = new Ridge(family, this.terms, spread, spreads);
      spread = ridge.estimate.spread;
      width = family.width(ridge.estimate.position, spread);
      if (!(this.cellWidth > width)) return ridge;
    }
  }
}
