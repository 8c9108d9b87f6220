// The slowest decay of a large or stiff class, by Arnoldi's method on an operator whose leading eigenvalue it
// sets: the inverse of the generator where GTH can factor that, else a power of the matrix of jumps, and else the
// exponential. States are weighted by
// their long-run probability, which makes the operator symmetric for a reversible class and near enough for most.
import { attempt, ifPossible, LimitError } from "../../errors.js";
import { addScaled } from "../../kernels/js/matrix/vectors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { Elimination } from "../elimination.js";
import { longRun } from "../long-run.js";
import { Jumps, SCALE } from "../transient/jumps.js";
import { disturb, dot, scaled, sum } from "../vectors.js";

import { type Block, eigensystemOf } from "./blocks.js";
import type { Eigenvalue } from "./dense.js";

const NO_CONVERGENCE = "the search for the slowest eigenvalue does not converge";
const MAX_VECTORS = 120;
const CHECK_EVERY = 6;
const TOLERANCE = 1e-10;
/** In a tight cluster of eigenvalues the search only creeps, and ends with an error of up to this. */
const ROUGH = 1e-2;
/** The exponential is taken over this many jumps, on average, which takes some fifty products. */
const JUMPS = 12;
const PRODUCTS = 50;
/** Odd, so that a negative eigenvalue stays negative. */
const POWER = 13;

export interface Decay {
  readonly rate: number;
  /** Relative; an estimate, and 0 where it is no more than rounding. */
  readonly error: number;
}

interface Operator {
  /** May overwrite its argument. */
  apply(x: Float64Array): Float64Array;
  readonly work: number;
  /** The decay rate that belongs to an eigenvalue of the operator. */
  decayOf(value: Eigenvalue): number;
}

function inverse(block: Block, shift: number, kernels: MatrixKernels, budget: Budget): Operator {
  const elimination = new Elimination(block, kernels);
  elimination.factor(0, block.states, shift, budget.share(0.3 * budget.left));
  // Scaled by the longest time in the class, so that its squares stay in range.
  const times = new Float64Array(block.states).fill(1 / block.states);
  elimination.solve(times, 0, block.states);
  const longest = sum(times);
  return {
    work: elimination.solveWork,
    apply(x) {
      elimination.solve(x, 0, block.states);
      return scaled(x, 1 / longest);
    },
    decayOf: ({ real, imaginary }) => real / (real ** 2 + imaginary ** 2) / longest - shift,
  };
}

function exponential(block: Block, kernels: MatrixKernels): Operator {
  const jumps = new Jumps(block, kernels);
  const duration = JUMPS / jumps.rate;
  return {
    work: PRODUCTS * jumps.work,
    apply(x) {
      const probabilities = new Float64Array(block.size);
      probabilities.set(x);
      return jumps
        .advance({ probabilities, upTime: 0, downTime: 0 }, duration, 1e-15)
        .probabilities.subarray(0, x.length);
    },
    decayOf: ({ real, imaginary }) => -Math.log(Math.hypot(real, imaginary)) / duration,
  };
}

/** Takes a quarter of the products. Its leading eigenvalue is that of the slowest decay only if it is real and positive. */
function power(block: Block, kernels: MatrixKernels): Operator {
  const jumps = new Jumps(block, kernels);
  const iteration = jumps.load({ start: block.initial });
  return {
    work: POWER * jumps.work,
    apply(x) {
      iteration.vector().fill(0).set(scaled(x, SCALE));
      for (let i = 0; i < POWER; i++) iteration.step();
      return scaled(iteration.vector().subarray(0, x.length), 1 / SCALE);
    },
    decayOf: ({ real, imaginary }) =>
      imaginary === 0 ? -Math.expm1(Math.log(real) / POWER) * jumps.rate : Number.NaN,
  };
}

/** The eigenvalue of greatest size of the Hessenberg matrix with these columns. */
function leadingValue(columns: readonly number[][], kernels: MatrixKernels): Eigenvalue {
  const m = columns.length;
  const matrix = new Float64Array(m * m).map((_, at) => columns[at % m]![Math.floor(at / m)] ?? 0);
  const { real, imaginary } = eigensystemOf(kernels, matrix, m, { valuesOnly: true });
  const sizes = Array.from(real, (part, i) => Math.hypot(part, imaginary[i]!));
  const leading = sizes.indexOf(Math.max(...sizes));
  return { real: real[leading]!, imaginary: imaginary[leading]! };
}

/** Takes out of x its parts along the basis, and returns their sizes. */
function orthogonalise(x: Float64Array, basis: readonly Float64Array[]): number[] {
  const parts = basis.map(() => 0);
  // The last two hold nearly all where the operator is symmetric. A pass that takes much leaves rounding behind.
  for (let pass = 0, before = Infinity; pass < 3; pass++) {
    for (let j = pass > 0 ? 0 : Math.max(0, basis.length - 2); j < basis.length; j++) {
      const vector = basis[j]!;
      const part = dot(x, vector);
      addScaled(x, -part, vector, 0, x.length);
      parts[j]! += part;
    }
    const left = dot(x, x);
    if (pass > 0 && left > before / 4) break;
    before = left;
  }
  return parts;
}

/** `steady` is positive. For a closed class it is the stationary distribution, whose eigenvalue is left out. */
function iterate(
  operator: Operator,
  steady: Float64Array,
  closed: boolean,
  kernels: MatrixKernels,
  budget: Budget,
): Decay {
  const weights = steady.map((share) => Math.sqrt(Math.max(share, 1e-280)));
  const basis: Float64Array[] = closed ? [weights] : [];
  const columns: number[][] = [];
  let x: Float64Array = closed ? weights.map(() => 1) : weights.slice();
  disturb(x, 0.5);
  orthogonalise(x, basis);
  const rates: number[] = [];
  for (let length = Math.sqrt(dot(x, x)); columns.length < MAX_VECTORS; ) {
    const work = operator.work + (10 * basis.length + 100) * x.length;
    if (work > budget.left) break;
    budget.spend(work);
    basis.push(scaled(x, 1 / length));
    x = operator
      .apply(basis.at(-1)!.map((entry, i) => entry * weights[i]!))
      .map((entry, i) => entry / weights[i]!);
    const parts = orthogonalise(x, basis).slice(closed ? 1 : 0);
    length = Math.sqrt(dot(x, x));
    if (!Number.isFinite(length)) break;
    columns.push([...parts, length]);
    const exhausted = length <= 1e-13 * Math.hypot(...parts) || basis.length === x.length;
    if (!exhausted && columns.length % CHECK_EVERY !== 0) continue;
    const rate = operator.decayOf(leadingValue(columns, kernels));
    if (Number.isNaN(rate)) throw new LimitError(NO_CONVERGENCE);
    if (exhausted || Math.abs(rate / rates.at(-1)! - 1) < TOLERANCE) return { rate, error: 0 };
    rates.push(rate);
  }
  const rate = rates.at(-1)!;
  const error =
    3 * Math.max(...rates.slice(rates.length >> 1).map((earlier) => Math.abs(earlier / rate - 1)));
  if (rates.length > 3 && error < ROUGH) return { rate, error };
  throw new LimitError(NO_CONVERGENCE);
}

/** For an open class: the long run if all that left it came back at the start. */
function renewedLimit(block: Block, kernels: MatrixKernels): Float64Array {
  const { states } = block;
  const target = block.target.map((state) => Math.min(state, states - 1));
  const initial = block.initial.subarray(0, states);
  return longRun({ ...block, size: states, classStart: Int32Array.of(0, states), target, initial }, kernels)
    .limit;
}

export function arnoldiDecay(block: Block, kernels: MatrixKernels, budget: Budget): Decay {
  const { closed, states } = block;
  budget.require(3 * CHECK_EVERY * Math.min(PRODUCTS * block.rate.length, states ** 2));
  const total = block.limit ? sum(block.limit) : 0;
  const steady = total > 0 ? block.limit!.map((share) => share / total) : renewedLimit(block, kernels);

  // A closed class is singular, so it is shifted, by less and less until the decay stands out from the shift.
  for (let shift = closed ? 0.01 * block.rate.reduce((a, b) => Math.min(a, b)) : 0; ; shift *= 1e-4) {
    const operator = attempt(() => inverse(block, shift, kernels, budget));
    if (operator instanceof LimitError) break;
    const decay = iterate(operator, steady, closed, kernels, budget);
    if (decay.rate >= 1e-3 * shift) return decay;
  }
  const decay =
    ifPossible(() => iterate(power(block, kernels), steady, closed, kernels, budget)) ??
    iterate(exponential(block, kernels), steady, closed, kernels, budget);
  if (decay.rate > 1e-7 * new Jumps(block, kernels).rate) return decay;
  throw new LimitError("the chain is too large to find an eigenvalue so near 0");
}
