// Solves K(t) = k(t) + ∫₀ᵗ K(t − u) dG(u) for several k at once, by collocation with Chebyshev series on panels.
// Panels are halved until their last coefficients vanish, so they crowd in on kinks and on the power law at 0,
// and stretch where K has settled. The integral is cut at the edges of both K's panels and G's.
import { LuDecomposition, Matrix } from "ml-matrix";
import { LimitError } from "../errors.js";
import { countAtMost } from "../numerics/search.js";

const TERMS = 14;
const TOLERANCE = 1e-11;
/** Values of K below this are held to an absolute tolerance. */
const SMALL = 1e-2;
/** A panel is not halved below this share of its end. */
const NARROWEST = 1e-7;
/** Pieces of the integral in all, which is some seconds of work. The tolerance is eased as they run out. */
const MAX_PIECES = 4e6;

export interface RenewalEquation {
  /** The values of each k. */
  forcing(t: number): number[];
  /** Visits the nodes and masses of a rule for dG on a stretch with none of `edges` inside. */
  visitKernel(from: number, to: number, visit: (u: number, mass: number) => void): void;
  /** Ascending from 0. G has no mass past the last. */
  readonly edges: readonly number[];
  /** Ascending ages at which a panel must end. The solution runs to the last. */
  readonly stops: readonly number[];
}

/** Σ cⱼ Tⱼ(x), by Clenshaw's recurrence. */
function sumSeries(coefficients: readonly number[], x: number): number {
  let next = 0;
  let afterNext = 0;
  for (let j = coefficients.length - 1; j > 0; j--) {
    const term = coefficients[j]! + 2 * x * next - afterNext;
    afterNext = next;
    next = term;
  }
  return coefficients[0]! + x * next - afterNext;
}

function differentiate(coefficients: readonly number[]): number[] {
  const slopes = coefficients.map(() => 0);
  for (let j = coefficients.length - 1; j > 0; j--)
    slopes[j - 1] = (slopes[j + 1] ?? 0) + 2 * j * coefficients[j]!;
  return slopes.with(0, slopes[0]! / 2);
}

/** Adds `weight` · Tⱼ(x) to each `row[j]`. */
function addBasis(row: number[], x: number, weight: number): void {
  for (let j = 0, term = 1, before = x; j < row.length; j++) {
    row[j]! += weight * term;
    const next = 2 * x * term - before;
    before = term;
    term = next;
  }
}

const truncationError = (c: readonly number[]): number =>
  (Math.abs(c[TERMS - 1]!) + Math.abs(c[TERMS - 2]!)) / (Math.abs(c[0]!) + SMALL);

/** The place of t in a panel, from −1 to 1. */
const placeIn = (from: number, to: number, t: number): number => (2 * (t - from)) / (to - from) - 1;

export class RenewalSolution {
  /** Of the panels. */
  readonly edges = [0];
  /** For each panel, the largest relative error estimated up to its end. */
  private readonly errors: number[] = [];
  /** For each panel, one series for each k. */
  private readonly series: number[][][] = [];
  private pieces = 0;

  constructor(private readonly equation: RenewalEquation) {
    for (const stop of equation.stops) this.cover(stop);
  }

  valuesAt(t: number): number[] {
    const { series, x } = this.locate(t);
    return series.map((coefficients) => Math.max(sumSeries(coefficients, x), 0));
  }

  slopesAt(t: number): number[] {
    const { series, x, width } = this.locate(t);
    return series.map((coefficients) => (2 * sumSeries(differentiate(coefficients), x)) / width);
  }

  errorUpTo(t: number): number {
    return this.errors[this.panelAt(t)]!;
  }

  private panelAt(t: number): number {
    return Math.min(countAtMost(this.edges, t), this.series.length) - 1;
  }

  private locate(t: number): { series: number[][]; x: number; width: number } {
    const panel = this.panelAt(t);
    const [from, to] = [this.edges[panel]!, this.edges[panel + 1]!];
    return { series: this.series[panel]!, x: placeIn(from, to, t), width: to - from };
  }

  private cover(to: number): void {
    const from = this.edges.at(-1)!;
    const series = this.solvePanel(from, to);
    const error = Math.max(...series.map(truncationError));
    if (this.pieces > MAX_PIECES || Number.isNaN(error)) {
      const reason = "these hazards take the renewal equation past its limit of work; give smoother ones";
      throw new LimitError(reason, { path: ["replacement", "schedule"] });
    }
    const tolerance = TOLERANCE * 1e6 ** Math.min((4 * this.pieces) / MAX_PIECES, 1);
    if (error > tolerance && to - from > NARROWEST * to) {
      this.cover(from === 0 ? to / 4 : (from + to) / 2);
      this.cover(to);
    } else {
      this.errors.push(Math.max(this.errors.at(-1) ?? TOLERANCE, error));
      this.series.push(series);
      this.edges.push(to);
    }
  }

  private solvePanel(from: number, to: number): number[][] {
    const rows: number[][] = [];
    const known: number[][] = [];
    for (let i = 0; i < TERMS; i++) {
      const x = Math.cos((Math.PI * (i + 0.5)) / TERMS);
      const t = from + ((x + 1) / 2) * (to - from);
      const row = new Array<number>(TERMS).fill(0);
      addBasis(row, x, 1);
      this.integrate(0, t - from, (u, mass) => addBasis(row, placeIn(from, to, t - u), -mass));
      rows.push(row);
      known.push(this.history(t));
    }
    return new LuDecomposition(rows).solve(new Matrix(known)).transpose().to2DArray();
  }

  /** k(t), and the part of the integral that reaches back to the panels already solved. */
  private history(t: number): number[] {
    const sums = this.equation.forcing(t);
    this.series.forEach((series, panel) => {
      const [from, to] = [this.edges[panel]!, this.edges[panel + 1]!];
      this.integrate(t - to, t - from, (u, mass) => {
        const x = Math.max(-1, Math.min(placeIn(from, to, t - u), 1));
        for (let k = 0; k < series.length; k++) sums[k]! += mass * sumSeries(series[k]!, x);
      });
    });
    return sums;
  }

  private integrate(from: number, to: number, visit: (u: number, mass: number) => void): void {
    const { edges } = this.equation;
    for (let i = countAtMost(edges, from); i < edges.length && edges[i - 1]! < to; i++) {
      this.equation.visitKernel(Math.max(from, edges[i - 1]!), Math.min(to, edges[i]!), visit);
      this.pieces++;
    }
  }
}
