// The maximum likelihood of one family, from its profile: the likelihood is maximised over the position for each
// spread. Each search is in one dimension, so no start values are needed, and a ridge as flat as that of heavily
// censored data does no harm.
import type { Family } from "./families.js";
import { logLikelihoodOf } from "./likelihood.js";
import { maximise, type Peak } from "./maximise.js";
import type { Terms } from "./sample.js";

/** In strides. */
const NEAR = 0.1;
/** A peak of the log-likelihood that stands no higher than this above the end of the search is not one. */
const LEAST_HEIGHT = 1e-6;

export const unitStride = () => 1;

/** One distribution of a family. */
export interface Member {
  readonly position: number;
  readonly spread: number;
}

export interface Estimate extends Member {
  /** With ages measured in references. */
  readonly logLikelihood: number;
  /** Whether the likelihood still rises at an end of the range of spreads. */
  readonly atLimit: boolean;
}

/** Follows a ridge. Each climb starts where the last ended or, if that is near, on the line through the last two. */
export function continuation(
  climb: (x: number, start: number) => Peak,
  strideAt: (x: number, at: number) => number,
  first: { x: number; at: number },
): (x: number) => Peak {
  let last = first;
  let slope = 0;
  return (x) => {
    const shift = slope * (x - last.x);
    const peak = climb(x, last.at + (Math.abs(shift) < NEAR * strideAt(x, last.at) ? shift : 0));
    slope = (peak.at - last.at) / (x - last.x);
    last = { x, at: peak.at };
    return peak;
  };
}

export class Ridge {
  readonly estimate: Estimate;
  readonly spreadPeak: Peak | undefined;
  readonly positionPeak: Peak;

  /** `spreads` is the range to search from `start`; with none, the spread is held at `start`. */
  constructor(
    readonly family: Family,
    readonly terms: Terms,
    start: number,
    readonly spreads?: readonly [number, number],
  ) {
    const profile = this.spreadProfile({ position: 0, spread: start });
    const heightAt = (spread: number) => profile(spread).value;
    this.spreadPeak = spreads && maximise(heightAt, start, unitStride, spreads);
    const spread = this.spreadPeak?.at ?? start;
    this.positionPeak = profile(spread);
    const { at: position, value: logLikelihood } = this.positionPeak;
    this.estimate = { position, spread, logLikelihood, atLimit: this.spreadPeak?.atLimit ?? false };
    // With late entries the profile levels off as the spread grows, and a search may come to rest on that plateau.
    if (spreads && terms.entered.weights.length > 0 && heightAt(spreads[1]) > logLikelihood - LEAST_HEIGHT) {
      this.estimate = { ...this.estimate, spread: spreads[1], atLimit: true };
    }
  }

  logLikelihood(position: number, spread: number): number {
    return logLikelihoodOf(this.family.distribution(position, spread), this.terms);
  }

  /** The best position for each spread. */
  spreadProfile(from: Member, leastRise = 0): (spread: number) => Peak {
    const strideAt = (spread: number, at: number) => this.family.stride(at, spread);
    const climb = (spread: number, start: number) =>
      maximise(
        (at) => this.logLikelihood(at, spread),
        start,
        (at) => strideAt(spread, at),
        undefined,
        leastRise,
      );
    return continuation(climb, strideAt, { x: from.spread, at: from.position });
  }
}
