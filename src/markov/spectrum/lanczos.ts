// The slowest decay of a closed, reversible class, by the method of Lanczos. With each state weighted by the inverse of
// its long-run probability the generator is symmetric, so a step takes one product and the last two vectors alone.
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { exitRates, fastestRate } from "../chain.js";
import { eliminationWork } from "../elimination-work.js";
import { disturb, normalised, scaled } from "../vectors.js";
import type { DiagonalBlock } from "./blocks.js";

/** With fewer steps to spend, it is not worth trying. */
const [MIN_STEPS, MAX_STEPS] = [200, 2000];
const CHECK_EVERY = 5;
/** A bound on the relative error, which is mostly about the square of it. */
const TOLERANCE = 1e-8;
/** Rounding blurs a decay that is slower than this share of the fastest rate. */
const SLOWEST = 1e-5;
const LEAST_PROBABILITY = 1e-200;

/** The least eigenvalue of the tridiagonal matrix, by bisection, and how far from it one of the operator's can be. */
function leastRitzValue(diagonal: readonly number[], beside: readonly number[]) {
  const allAbove = (shift: number): boolean => {
    let pivot = 1;
    for (let i = 0; i < diagonal.length && pivot > 0; i++)
      pivot = diagonal[i]! - shift - beside[i]! ** 2 / pivot;
    return pivot > 0;
  };
  let value = 0;
  for (let step = 1; step > 1e-20; step /= 2) if (allAbove(value + step)) value += step;
  // The eigenvector from its last entry back, the way in which it grows.
  let [entry, after, squares] = [1, 0, 1];
  for (let i = diagonal.length - 1; i > 0; i--) {
    [entry, after] = [((value - diagonal[i]!) * entry - beside[i + 1]! * after) / beside[i]!, entry];
    squares += entry ** 2;
  }
  return { value, residual: beside.at(-1)! / Math.sqrt(squares) };
}

/** Takes out of x its parts along the last two vectors and the steady state. Returns the first, and the length left. */
function orthogonalise(
  x: Float64Array,
  last: Float64Array,
  before: Float64Array,
  part: number,
  steady: Float64Array,
) {
  let along = 0;
  let total = 0;
  let totalOfLast = 0;
  let squares = 0;
  for (let i = 0; i < x.length; i++) {
    x[i]! -= part * before[i]!;
    along += (x[i]! * last[i]!) / steady[i]!;
    total += x[i]!;
    totalOfLast += last[i]!;
  }
  total -= along * totalOfLast;
  for (let i = 0; i < x.length; i++) {
    x[i]! -= along * last[i]! + total * steady[i]!;
    squares += (x[i]! * x[i]!) / steady[i]!;
  }
  return { along, length: Math.sqrt(squares) };
}

function divide(x: Float64Array, length: number, copy: Float64Array): void {
  for (let i = 0, scale = 1 / length; i < x.length; i++) copy[i] = x[i]! *= scale;
}

/** Undefined unless the class is reversible, and the steps arrive on less work than an elimination would take. */
export function lanczosDecay(
  block: DiagonalBlock,
  kernels: MatrixKernels,
  budget: Budget,
): number | undefined {
  const { states, rowStart, target, rate } = block;
  const work = rate.length / 2 + 6 * states;
  if (!block.reversible || budget.left / 2 < MIN_STEPS * work) return undefined;
  const allowed = Math.min(budget.left / 2, eliminationWork(block, 0, states).likely, MAX_STEPS * work);
  if (allowed < MIN_STEPS * work) return undefined;
  const steady = normalised(block.limit!);
  if (!block.limit!.every((share) => share > LEAST_PROBABILITY)) return undefined;

  const unit = fastestRate(block);
  const start = steady.map(Math.sqrt);
  disturb(start, 1);
  const diagonal = scaled(exitRates(block), 1 / unit);
  const iteration = kernels.iterate({
    start,
    matrix: { rowStarts: rowStart, columns: target, values: rate, scale: -1 / unit, diagonal },
  });
  let [last, before] = [new Float64Array(states), new Float64Array(states)];
  let { length } = orthogonalise(iteration.vector(), last, before, 0, steady);
  const [alongs, lengths]: [number[], number[]] = [[], [0]];
  while (alongs.length * work < allowed) {
    budget.spend(work);
    [last, before] = [before, last];
    divide(iteration.vector(), length, last);
    iteration.step();
    const found = orthogonalise(iteration.vector(), last, before, length, steady);
    alongs.push(found.along);
    length = found.length;
    lengths.push(length);
    if (alongs.length % CHECK_EVERY !== 0 && length > TOLERANCE) continue;
    const { value, residual } = leastRitzValue(alongs, lengths);
    if (!(value > SLOWEST)) break;
    if (residual < TOLERANCE * value) return value * unit;
  }
  return undefined;
}
