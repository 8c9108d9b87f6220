// A density on one stretch of time, as a table of its logarithm. A point of the stretch is given by its distances
// from both ends, so that neither is lost to rounding.
import { integrate } from "../../../numerics/quadrature.js";
import { countAtMost } from "../../../numerics/search.js";
import type { Axis } from "./axis.js";
import { DEGREE, pointIn } from "./chebyshev.js";
import { FLOOR, type Panels } from "./panels.js";

/** Where probability gathers. Sampling starts from these, so that a narrow peak cannot fall between samples. */
export interface Peak {
  readonly time: number;
  /** About a standard deviation. */
  readonly spread: number;
}

export interface Piece {
  readonly from: number;
  readonly to: number;
  /** Whether the logarithm of the density is smooth up to both ends. */
  readonly plain: boolean;
  readonly panels: Panels;
  readonly peaks: readonly Peak[];
  readonly mass: number;
  logDensity(after: number, before: number): number;
  /** The same from the logarithms of the distances, which may be too small for a double. */
  logDensityFromLogs(logAfter: number, logBefore: number): number;
  massBefore(after: number, before: number): number;
  massAfter(after: number, before: number): number;
}

function massOf(logDensity: (x: number) => number, from: number, to: number): number {
  return integrate((x) => Math.exp(logDensity(x)), [from, to], { tolerance: 1e-10, maxSplits: 40 }).value;
}

/** The local maxima among the tabulated values, each with the spread that its curvature gives. */
function localMaximaOf({ list }: Panels): { at: number; spread: number }[] {
  const points = list.flatMap(({ from, to, values }) =>
    Array.from(values.subarray(0, DEGREE), (y, i) => ({ x: pointIn(from, to, i), y })),
  );
  return points.flatMap(({ x, y }, i) => {
    const [left, right] = [points[i - 1], points[i + 1]];
    if (!left || !right || !(y > left.y + 1e-9 && y >= right.y && y > FLOOR)) return [];
    const bend = (y - left.y) / (x - left.x) + (y - right.y) / (right.x - x);
    return [{ at: x, spread: Math.sqrt((right.x - left.x) / (2 * bend)) }];
  });
}

/** Tabulated over the share of the stretch that has passed. */
export class PlainPiece implements Piece {
  readonly plain = true;
  readonly peaks: readonly Peak[];
  readonly mass: number;
  private readonly width: number;

  constructor(
    readonly from: number,
    readonly to: number,
    readonly panels: Panels,
  ) {
    const width = to - from;
    this.width = width;
    this.peaks = localMaximaOf(panels).map(({ at, spread }) => ({
      time: from + width * at,
      spread: width * spread,
    }));
    this.mass = this.massBefore(width);
  }

  logDensity(after: number): number {
    return this.panels.at(after / this.width);
  }

  logDensityFromLogs(logAfter: number): number {
    return this.logDensity(Math.exp(logAfter));
  }

  massBefore(after: number): number {
    const logWidth = Math.log(this.width);
    return massOf((x) => logWidth + this.panels.at(x), 0, after / this.width);
  }

  massAfter(_after: number, before: number): number {
    const logWidth = Math.log(this.width);
    return massOf((x) => logWidth + this.panels.at(1 - x), 0, before / this.width);
  }
}

/** Tabulated as a density over the coordinate u of its axis, which crowds towards the ends. */
export class GradedPiece implements Piece {
  readonly plain = false;
  readonly from: number;
  readonly to: number;
  readonly peaks: readonly Peak[];
  readonly mass: number;
  /** The mass on either side of each edge of the panels. */
  private readonly below: number[];
  private readonly above: number[];

  constructor(
    private readonly axis: Axis,
    readonly panels: Panels,
  ) {
    this.from = axis.from;
    this.to = axis.to;
    this.peaks = localMaximaOf(panels).map(({ at, spread }) => {
      const { anchor, offset } = axis.instantAt(at);
      return { time: anchor + offset, spread: Math.min(spread, 1) * Math.exp(axis.logPaceAt(at)) };
    });
    const masses = panels.list.map(({ from, to }) => this.massBetween(from, to));
    this.below = [this.tailBefore(panels.edges[0]!)];
    for (const mass of masses) this.below.push(this.below.at(-1)! + mass);
    this.above = [this.tailAfter(panels.edges.at(-1)!)];
    for (const mass of masses.reverse()) this.above.unshift(this.above[0]! + mass);
    this.mass = this.below[0]! + this.above[0]!;
  }

  logDensity(after: number, before: number): number {
    return this.logDensityFromLogs(Math.log(after), Math.log(before));
  }

  logDensityFromLogs(logAfter: number, logBefore: number): number {
    return this.panels.at(this.axis.coordinate(logAfter, logBefore)) - this.axis.logPace(logAfter, logBefore);
  }

  massBefore(after: number, before: number): number {
    const { edges } = this.panels;
    const u = this.axis.coordinate(Math.log(after), Math.log(before));
    const i = countAtMost(edges, u);
    if (i === 0) return this.tailBefore(u);
    if (i === edges.length) return this.mass - this.tailAfter(u);
    return this.below[i - 1]! + this.massBetween(edges[i - 1]!, u);
  }

  massAfter(after: number, before: number): number {
    const { edges } = this.panels;
    const u = this.axis.coordinate(Math.log(after), Math.log(before));
    const i = countAtMost(edges, u);
    if (i === 0) return this.mass - this.tailBefore(u);
    if (i === edges.length) return this.tailAfter(u);
    return this.above[i]! + this.massBetween(u, edges[i]!);
  }

  private massBetween(from: number, to: number): number {
    return massOf((u) => this.panels.at(u), from, to);
  }

  private tailBefore(u: number): number {
    return Math.exp(this.panels.at(u)) / this.panels.fallBefore;
  }

  /** What outlasts the whole of an endless axis counts as never failing. */
  private tailAfter(u: number): number {
    if (this.to === Infinity && u >= this.axis.last) return 0;
    return Math.exp(this.panels.at(u)) / this.panels.fallAfter;
  }
}
