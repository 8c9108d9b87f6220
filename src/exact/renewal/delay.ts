// The time that a unit stays in a state, as the renewal equation takes it: its law, and tables of that.
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { Budget } from "../../numerics/budget.js";
import { SAME_TIME } from "../../numerics/lateness.js";
import { countAtMost } from "../../numerics/search.js";
import { integralOf, offsetOf, roughnessOf, sizeOf, TERMS, valuesOf, zeros } from "./polynomial.js";
import { Table } from "./table.js";
import { FITTING_WORK } from "./work.js";

const TOLERANCE = 3e-9;
/** A share of the probability that no result depends on. */
const NEGLIGIBLE = 1e-15;

/** A density, with an atom at either end. */
export interface Law {
  readonly atOnce: number;
  /** Infinity, or the time of a fixed delay, or that at which something else ends the stay. */
  readonly end: number;
  readonly atEnd: number;
  readonly breakpoints: readonly number[];
  /** The density, and the chance that the delay is longer. Neither counts the end. */
  at(t: number): { density: number; left: number };
  /** The integral of the density. */
  mass(from: number, to: number): number;
  /** About the time by which so much of the density has passed. */
  timeAt(mass: number): number;
}

export const leftAtEnd = (law: Law): number => law.at(law.end).left - law.atEnd;

const NO_DENSITY = { breakpoints: [], mass: () => 0, timeAt: () => Infinity };

/** Cut short at `limit`. A fixed delay of just that length still runs out. */
export function lawOf(delay: Lifetime, limit = Infinity): Law {
  if (delay instanceof Fixed) {
    const { value } = delay;
    const at = () => ({ density: 0, left: value > 0 ? 1 : 0 });
    const atEnd = value > 0 && value <= limit * (1 + SAME_TIME) ? 1 : 0;
    return { ...NO_DENSITY, at, atOnce: value > 0 ? 0 : 1, end: Math.min(value, limit), atEnd };
  }
  return {
    atOnce: delay.at(0).unreliability,
    end: limit,
    atEnd: 0,
    breakpoints: delay.breakpoints.filter((t) => t < limit),
    at(t) {
      const left = Math.exp(-delay.cumulativeHazard(t));
      return { density: left > 0 ? left * delay.hazard(t) : 0, left };
    },
    mass(from, to) {
      const before = delay.cumulativeHazard(from);
      return before < Infinity ? -Math.exp(-before) * Math.expm1(before - delay.cumulativeHazard(to)) : 0;
    },
    timeAt: (mass) => (delay.timeless ? Infinity : delay.timeAt(mass)),
  };
}

/** Under minimal repair the hazard takes the place of the density, and what is left falls from 1 without bound. */
export function hazardLawOf(life: Lifetime, end: number): Law {
  return {
    ...lawOf(life, end),
    at: (t) => ({ density: life.hazard(t), left: 1 - life.cumulativeHazard(t) }),
    mass: (from, to) => life.cumulativeHazard(to) - life.cumulativeHazard(from),
  };
}

/** A lag at which a delay makes a kink of what enters it, and by how many derivatives it smooths that. */
export interface Corner {
  readonly lag: number;
  readonly smoothing: number;
}

export function cornersOf(law: Law): Corner[] {
  const corners = [0, ...law.breakpoints].map((lag, i, lags) => {
    const step = 1e-7 * Math.min((lags[i + 1] ?? Infinity) - lag, lag || law.timeAt(0.5), law.end, 1e300);
    const [before, after] = [lag > 0 ? law.at(lag - step).density : 0, law.at(lag + step).density];
    if (before > 0) return { lag, smoothing: Math.abs(after - before) > 1e-4 * before ? 1 : 2 };
    const power = Math.log2(law.mass(lag, lag + 2 * step) / law.mass(lag, lag + step));
    return { lag, smoothing: power > 0 ? power : Infinity };
  });
  return law.end < Infinity && law.mass(0, law.end) > 0
    ? [...corners, { lag: law.end, smoothing: 1 }]
    : corners;
}

/** How much wider than the last panel the next should be, where that had so many times the error allowed. */
export const growthAfter = (excess: number): number => Math.min(Math.max(0.85 * excess ** -0.11, 0.2), 4);

/** The tables grow as they are needed, and end where next to nothing is left. */
export class Delay {
  readonly density = new Table();
  readonly left = new Table();
  private readonly hasDensity: boolean;
  private readonly scale: number;
  private width: number;
  private isComplete: boolean;

  /** `chance` is that beside which an error in the law's early mass must be small. */
  constructor(
    readonly law: Law,
    private readonly budget: Budget,
    chance: number,
  ) {
    const mass = law.mass(0, Math.min(law.end, 1e300));
    this.hasDensity = mass > 0;
    this.scale = Math.max(Math.min(mass, chance), 1e-25);
    this.width = Math.max(law.timeAt(NEGLIGIBLE * this.scale), 1e-290);
    this.isComplete = law.end === 0;
  }

  reach(lag: number): void {
    while (!this.isComplete && this.left.end <= lag) this.extend(lag);
  }

  private extend(lag: number): void {
    const { law } = this;
    const from = this.left.end;
    const passed = countAtMost(law.breakpoints, from);
    const origin = law.breakpoints[passed - 1] ?? 0;
    const stop = Math.min(law.breakpoints[passed] ?? Infinity, law.end);
    const to = Math.min(from + this.width, stop, Math.max(1024 * lag, 1e-290));
    const width = to - from;
    this.budget.spend(FITTING_WORK);
    const [density, left] = [zeros(), zeros()];
    for (let i = 0; i < TERMS; i++) {
      const point = law.at(from + offsetOf(i, width));
      density[i] = point.density;
      left[i] = point.left;
    }
    const mass = law.mass(from, to);
    const missing = mass - integralOf(density, width);
    const negligible = NEGLIGIBLE * Math.max(this.scale, Math.min(this.density.before.at(-1)!, 1));
    const rounding = (64 * Number.EPSILON * to) / width;
    const size = sizeOf(left);
    // A mass is a difference of two cumulative hazards, and has their rounding.
    const noise = 1e-14 * Math.abs(left[0]!) * Math.min(Math.abs(1 - left[TERMS - 1]!), 1);
    const excess = Math.max(
      roughnessOf(density) /
        ((TOLERANCE + rounding) * sizeOf(density) + negligible / width + Number.MIN_VALUE),
      roughnessOf(left) / ((TOLERANCE + rounding) * size + NEGLIGIBLE),
      Math.abs(missing) / ((TOLERANCE + rounding) * mass + negligible + noise),
    );
    const isResolved = excess <= 1;
    if (!isResolved && width > 4 * SAME_TIME * to && to > 1e-289) {
      this.width = width * (from === origin ? 0.1 : Math.min(growthAfter(excess) || 0, 0.7) || 0.2);
      return;
    }
    // Each panel gets its exact mass, as an error in that would grow with every renewal.
    const shift = Math.abs(missing) > noise ? missing / width : 0;
    if (this.hasDensity)
      this.density.push(to, isResolved ? valuesOf((i) => density[i]! + shift) : valuesOf(() => mass / width));
    this.left.push(to, left);
    const spread = from > origin ? Math.min((to - origin) / (from - origin), 3) : 1;
    this.width = to === stop ? to : width * spread * (isResolved ? growthAfter(excess) : 1);
    this.isComplete = to === law.end || (left[0]! >= 0 && left[0]! < NEGLIGIBLE / 1000);
  }
}
