// A function of one variable as polynomials side by side, and the rule for when one polynomial is good enough.
import { countAtMost } from "../../../numerics/search.js";
import type { Axis } from "./axis.js";
import { coefficientsOf, evaluate, powersOf, roughnessOf, slopeAtEnd } from "./chebyshev.js";

/** The error allowed in the logarithm of a density, and so its relative error. */
export const TOLERANCE = 2e-10;
/** The logarithm of the least normal double. A probability below it counts as 0. */
export const FLOOR = -708;
/** The logarithm of the density over u at which R or Q passes 1e-300. Below it, the tolerance widens. */
const NEAR_FLOOR = -686;

export interface Panel {
  readonly from: number;
  readonly to: number;
  /** At the Chebyshev points. */
  readonly values: Float64Array;
}

/** The roughness allowed to a logarithm of probability that reaches `top` between two values of u. */
export function allowanceOf(axis: Axis, from: number, to: number, top: number): number {
  // A hazard may underflow before the probability does, which leaves a cliff that no polynomial follows.
  if (top < FLOOR + 70 && to - from < 0.01) return Infinity;
  // Rounding excuses only as much as it does where the panel is furthest from a breakpoint.
  const { anchor, offset } = axis.instantAt(axis.to < Infinity ? Math.min(Math.max(from, 0), to) : to);
  const rounding = Math.min((16 * Number.EPSILON * anchor) / Math.abs(offset), 1e-12 * Math.exp(-top), 1);
  return TOLERANCE * (1 + Math.exp((NEAR_FLOOR - top) / 1.5)) + rounding;
}

/** What rounding a logarithm of time does to a steep panel, as under a life whose spread is a millionth of its mean. */
export function noiseOf({ from, to, values }: Panel): number {
  const slope = (Math.max(...values) - Math.min(...values)) / (to - from);
  return Math.min(2 * Number.EPSILON * (20 + Math.abs(from)) * slope, 1e-4);
}

/** Past its ends the function goes on as a falling straight line. */
export class Panels {
  readonly edges: Float64Array;
  /** How fast the lines fall away from the ends. */
  readonly fallBefore: number;
  readonly fallAfter: number;
  private readonly powers: Float64Array[];
  private readonly ends: readonly [number, number];

  constructor(readonly list: readonly Panel[]) {
    const [first, last] = [list[0]!, list.at(-1)!];
    this.edges = Float64Array.from([...list.map(({ from }) => from), last.to]);
    const coefficients = list.map(({ values }) => coefficientsOf(values));
    this.powers = coefficients.map(powersOf);
    this.ends = [first.values[0]!, last.values.at(-1)!];
    const falling = (slope: number) => (slope > 0 ? slope : 1);
    this.fallBefore = falling((2 * slopeAtEnd(coefficients[0]!, -1)) / (first.to - first.from));
    this.fallAfter = falling((-2 * slopeAtEnd(coefficients.at(-1)!, 1)) / (last.to - last.from));
  }

  at(x: number): number {
    const { edges } = this;
    const i = countAtMost(edges, x);
    if (i === 0) return this.ends[0] - this.fallBefore * (edges[0]! - x);
    const from = edges[i - 1]!;
    if (i === edges.length) return this.ends[1] - this.fallAfter * (x - from);
    return evaluate(this.powers[i - 1]!, (2 * (x - from)) / (edges[i]! - from) - 1);
  }

  /** The worst error of a panel. One at the floor or within rounding of a breakpoint counts by its probability. */
  error(): number {
    return this.list.reduce((worst, panel) => {
      const roughness = roughnessOf(panel.values);
      const top = Math.min(Math.max(...panel.values), 0);
      const excused = roughness > TOLERANCE + (top > NEAR_FLOOR ? noiseOf(panel) : 0);
      return Math.max(worst, excused ? Math.exp(top) * roughness : roughness);
    }, 0);
  }
}
