// What units, groups and whole systems have in common: a curve of survival over time.
import { Inversion } from "../numerics/roots.js";

/** R and Q are carried apart, so that each keeps its relative accuracy when the other is near 1. */
export interface SurvivalPoint {
  readonly reliability: number;
  readonly unreliability: number;
  /** −R′/R from the right. NaN where the arithmetic leaves it open, as at R = 0 or for 0 · ∞ at t = 0. */
  readonly hazard: number;
}

/** A curve at many times. */
export interface SurvivalTable {
  readonly reliability: ArrayLike<number>;
  readonly unreliability: ArrayLike<number>;
  /** At the time with this index. Where digits were lost, it is only now worked out. */
  hazard(index: number): number;
}

export interface SurvivalCurve {
  /** Answers promptly for any t from 0 to FOREVER, in any order. Failure at exactly t counts as failed. */
  at(t: number): SurvivalPoint;
  /** Many times at once, where that is much less work. */
  table?(times: readonly number[]): SurvivalTable;
  /** Likewise, R alone. */
  reliabilities?(times: readonly number[]): ArrayLike<number>;
  /** The times after 0, ascending, at which the curve may have a jump or a kink. */
  readonly breakpoints: readonly number[];
}

/** A time past any that matters, even at the lowest rate, which leaves room for arithmetic. */
export const FOREVER = 1e304;

/** −ln R, from whichever of R and Q holds the digits. */
export function cumulativeHazardOf({ reliability, unreliability }: Omit<SurvivalPoint, "hazard">): number {
  return unreliability < 0.5 ? -Math.log1p(-unreliability) : -Math.log(reliability);
}

/** The point at which −ln R is `cumulativeHazard`. */
export function pointOf(cumulativeHazard: number, hazard: number): SurvivalPoint {
  if (cumulativeHazard < Math.LN2) {
    const unreliability = -Math.expm1(-cumulativeHazard);
    return { reliability: 1 - unreliability, unreliability, hazard };
  }
  const reliability = Math.exp(-cumulativeHazard);
  return { reliability, unreliability: 1 - reliability, hazard };
}

export function tableOf(curve: SurvivalCurve, times: readonly number[]): SurvivalTable {
  return curve.table?.(times) ?? tableOfPoints(times.map((t) => curve.at(t)));
}

export function tableOfPoints(points: readonly SurvivalPoint[]): SurvivalTable {
  return {
    reliability: points.map((point) => point.reliability),
    unreliability: points.map((point) => point.unreliability),
    hazard: (index) => points[index]!.hazard,
  };
}

/** Where −ln R reaches a level. The hazard is that at the last step of the search, and NaN if there was none. */
export interface Crossing {
  time: number;
  hazard: number;
}

/** The first time at which −ln R reaches each target, or Infinity. A `guess` near them saves evaluations. */
export function crossingsOf(curve: SurvivalCurve, targets: readonly number[], guess = 1): Crossing[] {
  const start = cumulativeHazardOf(curve.at(0));
  const crossings = targets.map(() => ({ time: 0, hazard: Number.NaN }));
  const searches = targets.map((target) => new Inversion(target, guess));
  let open = [...targets.keys()].filter((index) => !(start >= targets[index]!));
  while (open.length > 0) {
    const times = open.map((index) => Math.min(searches[index]!.x, FOREVER));
    const table = tableOf(curve, times);
    open = open.filter((index, lane) => {
      const [reliability, unreliability] = [table.reliability[lane]!, table.unreliability[lane]!];
      const hazard = reliability > 0 && unreliability > 0 ? table.hazard(lane) : Number.NaN;
      const search = searches[index]!;
      const hasEnded = search.take(cumulativeHazardOf({ reliability, unreliability }), hazard);
      crossings[index] = { time: search.x, hazard };
      return !hasEnded;
    });
  }
  return crossings;
}

export function timeToCumulativeHazard(curve: SurvivalCurve, target: number, guess = 1): number {
  return crossingsOf(curve, [target], guess)[0]!.time;
}
