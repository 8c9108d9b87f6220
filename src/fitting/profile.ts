// Maximum likelihood and likelihood-ratio intervals for one family, both from profiles: the likelihood is
// maximised over one parameter for each value of the other. Each search is in one dimension, so no start
// values are needed, and a ridge as flat as that of heavily censored data does no harm.
import { getOrMake } from "../collections/maps.js";
import { once } from "../collections/remembering.js";
import { findRoot } from "../numerics/roots.js";
import type { Family, Quantity } from "./families.js";
import { logLikelihoodOf } from "./likelihood.js";
import { highestPeak, maximise, type Peak } from "./maximise.js";
import type { Terms } from "./sample.js";

/** A quantity's level is searched at least this far from its estimate. Most are logarithms, which overflow there. */
const FARTHEST = 700;
/** In strides. */
const NEAR = 0.1;

const unitStride = () => 1;

export interface Estimate {
  readonly position: number;
  readonly spread: number;
  /** With ages measured in references. */
  readonly logLikelihood: number;
  /** Whether the likelihood still rises at an end of the range of spreads. */
  readonly atLimit: boolean;
}

/** Where a profile has fallen by `drop` on one side of its peak. Infinite if it has not by `limit`. */
function crossing(profile: (x: number) => number, peak: Peak, drop: number, limit: number): number {
  const direction = Math.sign(limit - peak.at);
  const known = new Map([[0, -1]]);
  // The root of the fall is nearly linear in the distance, so that few steps are needed.
  const excess = (distance: number) =>
    getOrMake(known, distance, () => {
      const fall = peak.value - profile(peak.at + direction * distance);
      return Math.min(Math.sqrt(Math.max(fall, 0) / drop) - 1, 1e6);
    });
  const room = Math.abs(limit - peak.at);
  let inside = 0;
  let outside = Math.min(peak.curvature > 0 ? 1.1 * Math.sqrt((2 * drop) / peak.curvature) : 1, room);
  while (excess(outside) < 0) {
    if (outside === room) return direction * Infinity;
    [inside, outside] = [outside, Math.min(2 * outside, room)];
  }
  // The fall is a difference of two large sums, and has only so many digits.
  const tolerance = Math.max(1e-9, (100 * Number.EPSILON * Math.abs(peak.value)) / drop);
  const settled = (distance: number) => (Math.abs(excess(distance)) < tolerance ? 0 : excess(distance));
  return peak.at + direction * findRoot(settled, inside, outside, 1e-9);
}

/** Follows a ridge. Each climb starts where the last ended or, if that is near, on the line through the last two. */
function continuation(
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

export class Profiles {
  readonly estimate: Estimate;
  private readonly spreadPeak: Peak | undefined;
  private readonly positionPeak: Peak;
  /** The spreads at which the profile has fallen by `drop`. An open end is infinite. */
  readonly spreadInterval = once(() =>
    this.spreads!.map((limit) => {
      const profile = this.spreadProfile(this.estimate);
      return crossing((spread) => profile(spread).value, this.spreadPeak!, this.drop, limit);
    }),
  );

  /**
   * Intervals end where the log-likelihood has fallen by `drop`. `spreads` is the range to search from `start`;
   * with none, the spread is held at `start`.
   */
  constructor(
    private readonly family: Family,
    private readonly terms: Terms,
    private readonly drop: number,
    start: number,
    private readonly spreads?: readonly [number, number],
  ) {
    const profile = this.spreadProfile({ position: 0, spread: start });
    const heightAt = (spread: number) => profile(spread).value;
    this.spreadPeak = spreads && maximise(heightAt, start, unitStride, spreads);
    const spread = this.spreadPeak?.at ?? start;
    this.positionPeak = profile(spread);
    const { at: position, value: logLikelihood } = this.positionPeak;
    this.estimate = { position, spread, logLikelihood, atLimit: this.spreadPeak?.atLimit ?? false };
  }

  /** As `spreadInterval`, for the levels of a quantity. */
  levelInterval(quantity: Quantity): number[] {
    const { position, spread, logLikelihood } = this.estimate;
    const at = quantity.level(position, spread);
    const peak = { at, value: logLikelihood, curvature: 1 / this.varianceOf(quantity), atLimit: false };
    const farthest = FARTHEST * (1 + Math.abs(at) + this.family.stride(position, spread));
    const [low, high] = this.spreads ? this.spreadInterval() : [];
    return [-1, 1].map((direction) => {
      if (direction < 0 && high === Infinity && quantity.fallsWithSpread) return -Infinity;
      const profile = this.levelProfile(quantity);
      const level = crossing((x) => profile(x).value, peak, this.drop, at + direction * farthest);
      const mayBeOpen = (low === -Infinity || high === Infinity) && Number.isFinite(level);
      if (!mayBeOpen || quantity === this.family.b10) return level;
      // A parameter's bound that is set only by the end of the search is no bound.
      const reached = profile(level).at;
      return this.spreads!.some((limit) => Math.abs(reached - limit) < 1e-9) ? direction * Infinity : level;
    });
  }

  private logLikelihood(position: number, spread: number): number {
    return logLikelihoodOf(this.family.distribution(position, spread), this.terms);
  }

  /** The best position for each spread. */
  private spreadProfile(from: Pick<Estimate, "position" | "spread">): (spread: number) => Peak {
    const strideAt = (spread: number, at: number) => this.family.stride(at, spread);
    const climb = (spread: number, start: number) =>
      maximise(
        (at) => this.logLikelihood(at, spread),
        start,
        (at) => strideAt(spread, at),
      );
    return continuation(climb, strideAt, { x: from.spread, at: from.position });
  }

  /** The best spread for each level, among those that a likelihood within `drop` of the peak allows. */
  private levelProfile(quantity: Quantity): (level: number) => Pick<Peak, "at" | "value"> {
    const { spreads, estimate } = this;
    const along = (level: number) => (at: number) => this.logLikelihood(quantity.position(level, at), at);
    if (!spreads) return (level) => ({ at: estimate.spread, value: along(level)(estimate.spread) });
    const [low, high] = this.spreadInterval() as [number, number];
    const range = [Math.max(low, spreads[0]), Math.min(high, spreads[1])] as const;
    const stride = quantity.spreadStride ?? unitStride;
    // Under heavy censoring, a normal life of one mean can fit well at two spreads far apart.
    if (high - low > 1) return (level) => highestPeak(along(level), stride, range);
    return continuation(
      (level, start) => maximise(along(level), start, stride, range),
      (_, at) => stride(at),
      { x: quantity.level(estimate.position, estimate.spread), at: estimate.spread },
    );
  }

  /** By the delta method; only a first guess at the width of an interval. */
  private varianceOf(quantity: Quantity): number {
    const { position, spread } = this.estimate;
    const level = quantity.level(position, spread);
    const error = 1 / Math.sqrt(this.positionPeak.curvature);
    const own = (quantity.level(position + error, spread) - level) ** 2;
    if (!this.spreadPeak) return own;
    const moved = spread + Math.min(1 / Math.sqrt(Math.abs(this.spreadPeak.curvature)), 0.5);
    return own + (quantity.level(this.spreadProfile(this.estimate)(moved).at, moved) - level) ** 2;
  }
}
