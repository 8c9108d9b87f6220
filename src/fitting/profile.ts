// Likelihood-ratio intervals for one family: where the likelihood, maximised over the other parameter, has fallen
// by `drop` from its peak.
import { getOrMake } from "../collections/maps.js";
import { range } from "../collections/range.js";
import { once } from "../collections/remembering.js";
import { findRoot } from "../numerics/roots.js";
import type { Quantity } from "./families.js";
import { highestPeak, maximise, type Peak } from "./maximise.js";
import { continuation, type Member, type Ridge, unitStride } from "./ridge.js";

/** A quantity's level is searched at least this far from its estimate. Most are logarithms, which overflow there. */
const FARTHEST = 700;
/** With so many steps across it, an ellipse's outline falls short of its extent by less than 1%. */
const OUTLINE_STEPS = 12;
const OUTLINE_ACCURACY = 2e-3;
/** A last step that promises this leaves an error of about 1e-9 in the height of a profile. */
const LEAST_RISE = 1e-6;

/** Where a profile has fallen by `drop` on one side of its peak. Infinite if it has not by `limit`. */
export function crossing(
  profile: (x: number) => number,
  peak: Peak,
  drop: number,
  limit: number,
  accuracy = 1e-9,
): number {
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
  const tolerance = Math.max(accuracy, (100 * Number.EPSILON * Math.abs(peak.value)) / drop);
  const settled = (distance: number) => (Math.abs(excess(distance)) < tolerance ? 0 : excess(distance));
  return peak.at + direction * findRoot(settled, inside, outside, 1e-9);
}

/** Values across a range, so spaced that on an ellipse they would lie at equal angles. */
export function across(low: number, high: number, steps = OUTLINE_STEPS): number[] {
  return range(0, steps + 1).map((i) => low + ((high - low) * (1 - Math.cos((Math.PI * i) / steps))) / 2);
}

export class Profiles {
  /** The spreads at which the profile has fallen by `drop`. An open end is infinite. */
  readonly spreadInterval = once(() =>
    this.ridge.spreads!.map((limit) => {
      const profile = this.ridge.spreadProfile(this.ridge.estimate, LEAST_RISE);
      return crossing((spread) => profile(spread).value, this.ridge.spreadPeak!, this.drop, limit);
    }),
  );

  constructor(
    private readonly ridge: Ridge,
    private readonly drop: number,
  ) {}

  /** Members all round the edge of the region. The extremes of any quantity over them are its interval. */
  outline(steps?: number): Member[] {
    const { ridge } = this;
    const { estimate, family } = ridge;
    const profile = ridge.spreadProfile(estimate, 10 * OUTLINE_ACCURACY);
    return (ridge.spreads ? across(...this.spreadRange(), steps) : [estimate.spread]).flatMap((spread) => {
      const peak = profile(spread);
      const left = this.drop - (estimate.logLikelihood - peak.value);
      if (!(left > 1e-6)) return { position: peak.at, spread };
      const farthest = FARTHEST * family.stride(peak.at, spread);
      return [peak.at - farthest, peak.at + farthest].map((limit) => {
        const edge = crossing((at) => ridge.logLikelihood(at, spread), peak, left, limit, OUTLINE_ACCURACY);
        return { position: Number.isFinite(edge) ? edge : limit, spread };
      });
    });
  }

  /** As `spreadInterval`, for the levels of a quantity. */
  levelInterval(quantity: Quantity): number[] {
    const { position, spread, logLikelihood } = this.ridge.estimate;
    const at = quantity.level(position, spread);
    const peak = { at, value: logLikelihood, curvature: 1 / this.varianceOf(quantity), atLimit: false };
    const farthest = FARTHEST * (1 + Math.abs(at) + this.ridge.family.stride(position, spread));
    const [low, high] = this.ridge.spreads ? this.spreadInterval() : [];
    return [-1, 1].map((direction) => {
      if (direction < 0 && high === Infinity && quantity.fallsWithSpread) return -Infinity;
      const profile = this.levelProfile(quantity);
      const level = crossing((x) => profile(x).value, peak, this.drop, at + direction * farthest);
      const mayBeOpen = (low === -Infinity || high === Infinity) && Number.isFinite(level);
      if (!mayBeOpen || quantity === this.ridge.family.b10) return level;
      // A parameter's bound that is set only by the end of the search is no bound.
      const reached = profile(level).at;
      return this.ridge.spreads!.some((limit) => Math.abs(reached - limit) < 1e-9)
        ? direction * Infinity
        : level;
    });
  }

  /** The interval of the spread, as far as the search goes. */
  private spreadRange(): [number, number] {
    const [[low, high], [least, most]] = [this.spreadInterval(), this.ridge.spreads!];
    return [Math.max(low!, least), Math.min(high!, most)];
  }

  /** The best spread for each level, among those that a likelihood within `drop` of the peak allows. */
  private levelProfile(quantity: Quantity): (level: number) => Pick<Peak, "at" | "value"> {
    const { spreads, estimate } = this.ridge;
    const along = (level: number) => (at: number) =>
      this.ridge.logLikelihood(quantity.position(level, at), at);
    if (!spreads) return (level) => ({ at: estimate.spread, value: along(level)(estimate.spread) });
    const [low, high] = this.spreadInterval() as [number, number];
    const range = this.spreadRange();
    const stride = quantity.spreadStride ?? unitStride;
    // Under heavy censoring, a normal life of one mean can fit well at two spreads far apart.
    if (high - low > 1) return (level) => highestPeak(along(level), stride, range);
    return continuation(
      (level, start) => maximise(along(level), start, stride, range, LEAST_RISE),
      (_, at) => stride(at),
      { x: quantity.level(estimate.position, estimate.spread), at: estimate.spread },
    );
  }

  /** By the delta method; only a first guess at the width of an interval. */
  private varianceOf(quantity: Quantity): number {
    const { position, spread } = this.ridge.estimate;
    const level = quantity.level(position, spread);
    const error = 1 / Math.sqrt(this.ridge.positionPeak.curvature);
    const own = (quantity.level(position + error, spread) - level) ** 2;
    if (!this.ridge.spreadPeak) return own;
    const moved = spread + Math.min(1 / Math.sqrt(Math.abs(this.ridge.spreadPeak.curvature)), 0.5);
    return (
      own + (quantity.level(this.ridge.spreadProfile(this.ridge.estimate)(moved).at, moved) - level) ** 2
    );
  }
}
