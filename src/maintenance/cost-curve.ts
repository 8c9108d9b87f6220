// The cost rate over all intervals, and its global minimum. A cycle's failure costs and length grow with the
// interval while its chance of a planned replacement falls, which bounds the cost rate on any stretch from its
// two ends. Stretches that might undercut the best known rate are halved. The curve falls where the marginal
// cost is below it and rises where it is above, so each minimum is then found as a root.
import { findRoot } from "../numerics/roots.js";
import { type Cycle, type Cycles, failureCost, justBefore, type Process } from "./process.js";

/** Stretches are halved until none could be cheaper than the best by this share. */
const RESOLUTION = 0.01;
/** Cost rates that differ by less than this share are equal, as far as the integrals can tell. */
const NOISE = 1e-11;
/** With free planned replacements nothing bounds the curve near 0, so halving stops at this depth. */
const MAX_HALVINGS = 60;

interface Policy {
  readonly interval: number;
  readonly costRate: number;
}

interface Point extends Policy {
  readonly cycle: Cycle;
}

export class CostCurve {
  private readonly points: Point[] = [];
  /** The least cost rate among the points. */
  private least: number;

  /** `runToFailureRate` is the cost rate with no planned replacement. Intervals run up to `longest`. */
  constructor(
    private readonly process: Process,
    private readonly cycles: Cycles,
    private readonly runToFailureRate: number,
    private readonly longest: number,
  ) {
    const knots = cycles.knots().filter(({ interval }) => interval < justBefore(longest));
    const ends = longest < Infinity ? [cycles.at(justBefore(longest))] : [];
    const coarse = [...knots, ...ends].map((cycle) => this.pointOf(cycle));
    this.least = coarse.reduce(
      (least, { costRate }) => Math.min(least, costRate),
      longest < Infinity ? Infinity : runToFailureRate,
    );
    this.points.push(coarse[0]!);
    for (const point of coarse.slice(1)) this.refineUpTo(point, 0);
  }

  /** A planned replacement forestalls a failure that is due at the same age. */
  costRateAt(interval: number): number {
    return this.pointOf(this.cycles.at(justBefore(interval))).costRate;
  }

  optimum(): Policy {
    const { points, longest, runToFailureRate } = this;
    const last = points.at(-1)!;
    const end = { interval: longest, costRate: longest < Infinity ? last.costRate : runToFailureRate };
    const minima = this.localMinima();
    const best = minima.reduce((a, b) => (b.costRate < a.costRate * (1 + NOISE) ? b : a), minima[0] ?? end);
    if (best.costRate < end.costRate * (1 - NOISE)) return best;
    // A minimum at an age that is hardly ever reached ties with the end in all digits; the slope tells them apart.
    const risesToEnd = points.every((point) => point.interval <= best.interval || this.slopeAt(point) >= 0);
    return best.costRate <= end.costRate * (1 + NOISE) && risesToEnd && this.rises(last) ? best : end;
  }

  /** The unbroken range of intervals around `optimum` that cost at most `ceiling`. */
  rangeAround({ interval }: Policy, ceiling: number): [number, number] {
    const { points } = this;
    const crossing = (outside: Point, inside: number) =>
      findRoot((t) => Math.atan(this.costRateAt(t) / ceiling - 1), outside.interval, inside, 1e-10);
    const edge = (side: Point[], end: number) => {
      const out = side.findIndex(({ costRate }) => costRate > ceiling * (1 + NOISE));
      if (out < 0) return end;
      const inside = side[out - 1]?.interval ?? interval;
      if (inside === Infinity) return inside;
      const isBracket = this.costRateAt(inside) < ceiling && this.costRateAt(side[out]!.interval) > ceiling;
      return isBracket && ceiling > 0 ? crossing(side[out]!, inside) : inside;
    };
    const shorter = points.filter((point) => point.interval < interval).reverse();
    const longer = points.filter((point) => point.interval > interval);
    return [edge(shorter, 0), edge(longer, this.longest)];
  }

  private pointOf(cycle: Cycle): Point {
    const { interval } = cycle;
    if (interval > 0) return { interval, cycle, costRate: this.lowerBound(cycle, cycle) };
    const costRate = this.process.plannedCost > 0 ? Infinity : Math.max(this.cycles.marginalCost(0), 0);
    return { interval, cycle, costRate };
  }

  private lowerBound(from: Cycle, to: Cycle): number {
    const failures = failureCost(this.process, from.minorFailures, from.majorFailures);
    return (failures + this.process.plannedCost * to.plannedReplacements) / to.length;
  }

  private refineUpTo(end: Point, depth: number): void {
    const start = this.points.at(-1)!;
    const middle = (start.interval + end.interval) / 2;
    const isOpen = this.lowerBound(start.cycle, end.cycle) < this.least * (1 - RESOLUTION);
    if (!isOpen || depth >= MAX_HALVINGS || middle <= start.interval || middle >= end.interval) {
      this.points.push(end);
      return;
    }
    const point = this.pointOf(this.cycles.at(middle));
    this.least = Math.min(this.least, point.costRate);
    this.refineUpTo(point, depth + 1);
    this.refineUpTo(end, depth + 1);
  }

  /** Has the sign of the curve's slope. */
  private slopeAt({ interval, costRate }: Policy): number {
    if (costRate === Infinity) return interval > 0 ? Infinity : -Infinity;
    return this.cycles.marginalCost(interval) - costRate;
  }

  private rises(point: Point): boolean {
    return this.slopeAt(point) > NOISE * point.costRate || this.slopeAt(point) === Infinity;
  }

  /** Those that could be the global one, in order of interval. */
  private localMinima(): Policy[] {
    const { points } = this;
    const minima: Policy[] = this.process.plannedCost === 0 ? [points[0]!] : [];
    for (let i = 1; i < points.length; i++) {
      const [start, end] = [points[i - 1]!, points[i]!];
      if (this.lowerBound(start.cycle, end.cycle) > this.least * (1 + NOISE) || this.rises(start)) continue;
      if (start.interval >= justBefore(end.interval)) {
        const turns = this.rises(end) || end.costRate > start.costRate * (1 + NOISE);
        if (turns) minima.push({ interval: end.interval, costRate: start.costRate });
      } else if (this.rises(end)) {
        minima.push(this.slopeAt(start) < 0 ? this.minimumBetween(start, end) : start);
      }
    }
    return minima;
  }

  private minimumBetween(start: Point, end: Point): Policy {
    const pointAt = (interval: number) => this.pointOf(this.cycles.at(interval));
    // The arc tangent keeps an infinite slope from spoiling the interpolation.
    const slope = (t: number) => Math.atan(this.slopeAt(pointAt(t)) / (this.least || 1));
    return pointAt(findRoot(slope, start.interval, end.interval, 1e-13));
  }
}
