// The distribution of a time of failure, tabulated. R and Q are each a sum of positive masses, from its own side.
import type { SolvedCurve } from "../../../distributions/solved-curve.js";
import { LimitError } from "../../../errors.js";
import type { Budget } from "../../../numerics/budget.js";
import { edgesOf, type Instant, instantOf, LEAST_OFFSET, roundedSum, sameTime, since } from "./instant.js";
import type { Atom, Measure } from "./measure.js";
import type { Peak, Piece } from "./piece.js";
import { tabulate } from "./tabulate.js";

const MAX_ATOMS = 20_000;
/** The error of the quadratures, which the tables' own estimates leave out. */
const BASE_ERROR = 1e-10;
/** Past this, a simulation is as good an answer. */
const WORST_ERROR = 1e-4;

function mergedAtoms(atoms: readonly Atom[]): Atom[] {
  const merged: { time: number; mass: number }[] = [];
  for (const { time, mass } of atoms.toSorted((a, b) => a.time - b.time)) {
    const last = merged.at(-1);
    if (last && sameTime(time, last.time)) last.mass += mass;
    else if (mass > 0) merged.push({ time: roundedSum(time), mass });
  }
  if (merged.length > MAX_ATOMS) throw new LimitError(`its curve has more than ${MAX_ATOMS} jumps`);
  return merged;
}

export class LifeTable implements Measure {
  readonly atoms: readonly Atom[];
  readonly breakpoints: readonly number[];
  readonly peaks: readonly Peak[];
  readonly error: number;
  /** The mass at finite times. */
  readonly mass: number;

  constructor(
    readonly pieces: readonly Piece[],
    atoms: readonly Atom[],
    /** The probability of never failing. */
    readonly never: number,
    inheritedError: number,
  ) {
    this.atoms = mergedAtoms(atoms);
    const times = [...pieces.flatMap(({ from, to }) => [from, to]), ...this.atoms.map(({ time }) => time)];
    this.breakpoints = edgesOf(times).slice(1);
    this.peaks = pieces.flatMap(({ peaks }) => peaks);
    this.error = inheritedError + pieces.reduce((worst, { panels }) => Math.max(worst, panels.error()), 0);
    this.mass = [...pieces, ...this.atoms].reduce((sum, { mass }) => sum + mass, 0);
  }

  static of(measure: Measure, budget: Budget, never = 0): LifeTable {
    return new LifeTable(tabulate(measure, budget), measure.atoms, never, measure.error);
  }

  /** Of the time T, or of shift + scale · T. */
  logDensity(at: Instant, shift = 0, scale = 1): number {
    for (const piece of this.pieces) {
      const after = since(at, shift + scale * piece.from) / scale;
      const before = -since(at, shift + scale * piece.to) / scale;
      if (after >= 0 && before > 0) return piece.logDensity(after, before) - Math.log(Math.abs(scale));
    }
    return -Infinity;
  }

  /** The mass up to and at the instant. */
  massBefore(at: Instant): number {
    let sum = 0;
    for (const { time, mass } of this.atoms) if (since(at, time) >= 0) sum += mass;
    for (const piece of this.pieces) {
      const [after, before] = [since(at, piece.from), -since(at, piece.to)];
      if (after > 0) sum += before > 0 ? piece.massBefore(after, before) : piece.mass;
    }
    return sum;
  }

  /** The mass past the instant, with what never fails. */
  massAfter(at: Instant): number {
    let sum = this.never;
    for (const { time, mass } of this.atoms) if (since(at, time) < 0) sum += mass;
    for (const piece of this.pieces) {
      const [after, before] = [since(at, piece.from), -since(at, piece.to)];
      if (before > 0) sum += after > 0 ? piece.massAfter(after, before) : piece.mass;
    }
    return sum;
  }

  /** The logarithm of the density just after t. At the start of a piece, a power of the offset decides the limit. */
  logDensityFromRight(t: number): number {
    const piece = this.pieces.find(({ from }) => from === t);
    if (!piece) return this.logDensity(instantOf(t));
    const [near, nearer] = [1e100, 1].map((times) => piece.logDensity(times * LEAST_OFFSET, piece.to - t));
    const rise = nearer! - near!;
    return Math.abs(rise) < 1e-6 ? near! : rise * Infinity;
  }
}

/** The curve of a life whose masses should add up to 1. How far they miss that is a check on the whole computation. */
export class TabulatedCurve implements SolvedCurve {
  readonly breakpoints: readonly number[];

  constructor(
    readonly life: LifeTable,
    readonly method: string,
  ) {
    this.breakpoints = life.breakpoints;
    if (!(this.accuracy() <= WORST_ERROR)) {
      throw new LimitError(
        `numerical integration of its lives does not reach a relative accuracy of ${WORST_ERROR}`,
      );
    }
  }

  at(t: number): ReturnType<SolvedCurve["at"]> {
    const { life } = this;
    const failed = life.massBefore(instantOf(t));
    const reliability = failed < 0.5 ? 1 - failed : life.massAfter(instantOf(t));
    return {
      reliability,
      unreliability: failed < 0.5 ? failed : 1 - reliability,
      hazard: reliability > 0 ? Math.exp(life.logDensityFromRight(t) - Math.log(reliability)) : Number.NaN,
    };
  }

  accuracy(): number {
    const { error, mass, never } = this.life;
    return BASE_ERROR + error + 2 * Math.abs(mass + never - 1);
  }
}
