// Gauss–Seidel iteration for a class that is too large to eliminate. What leaves the class is sent back to where
// it came in, so that a rare exit does not slow convergence. A sweep subtracts nothing, and convergence is judged
// state by state, so small probabilities keep their relative accuracy.
import type { MatrixKernels, SparseIteration } from "../kernels/matrix.js";
import type { Budget } from "../numerics/budget.js";
import { balancedWeights } from "./balance.js";
import type { Chain, StateClass } from "./chain.js";
import { extrapolate } from "./extrapolation.js";
import { disturb, dot, normalised, scaled, sum } from "./vectors.js";

/** A round is so many legs of so many sweeps, and ends in an extrapolation. */
const LEGS = 7;
const SWEEPS = 4;
/** How much of each sweep is taken back, since plain sweeps can cycle for ever. */
const DAMPING = 0.03;
/** Loading a class costs as much as so many sweeps. */
const LOAD_SWEEPS = 20;
const TOLERANCE = 2e-11;
/** An iteration that has not come this close on a quarter of its budget will not arrive on the rest. */
const PROMISING = 1e-2;
const DISTURBANCE = 1e-5;
const AGREEMENT = 3e-10;
/** The flows start this large, so that the kernel drops only what is far below 1e-300. */
const SCALE = 1e30;
const JUDGED = 1e-270;
/** A class that is entered where it has this share of its balanced weights comes near them before it is left. */
const LIKELY_ENTRY = 1e-4;

/** A class of a chain, with the rate at which each state of the chain is left, and what enters each of the class. */
interface ClassProblem extends StateClass {
  readonly chain: Chain;
  readonly exits: Float64Array;
  readonly entering: Float64Array;
}

/** The greatest relative difference between two vectors, once they have the same sum; or any that passes `enough`. */
function shapeDifference(a: Float64Array, b: Float64Array, enough: number): number {
  const ratio = sum(b) / sum(a);
  let worst = 0;
  for (let i = 0; i < a.length && worst <= enough; i++) {
    if (a[i]! > JUDGED || b[i]! > JUDGED) worst = Math.max(worst, Math.abs((a[i]! / b[i]!) * ratio - 1));
  }
  return worst;
}

/** The first flows: those of detailed balance if they are likely to be near, and else what enters. */
function firstGuess({ chain, exits, entering, ...stateClass }: ClassProblem): Float64Array {
  const shares = normalised(entering);
  const weights = !stateClass.closed && balancedWeights(chain, stateClass);
  if (!weights || !(dot(shares, weights) > LIKELY_ENTRY * sum(weights))) return shares;
  return normalised(normalised(weights).map((weight, i) => weight * exits[stateClass.from + i]!));
}

/** The chances of each next state within the class. A last state takes what leaves, and sends it back in. */
function loadFlows(problem: ClassProblem, kernels: MatrixKernels) {
  const { chain, exits, entering, from, to } = problem;
  const { rowStart, target, rate } = chain;
  const n = to - from;
  const rowStarts = new Int32Array(n + 2);
  const columns = new Int32Array(rowStart[to]! - rowStart[from]! + n);
  const values = new Float64Array(columns.length);
  let count = 0;
  for (let i = from; i < to; i++) {
    for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
      columns[count] = Math.min(target[edge]!, to) - from;
      values[count++] = rate[edge]! / exits[i]!;
    }
    rowStarts[i - from + 1] = count;
  }
  for (let i = 0, total = sum(entering); i < n; i++) {
    if (entering[i] === 0) continue;
    columns[count] = i;
    values[count++] = entering[i]! / total;
  }
  rowStarts[n + 1] = count;
  const start = new Float64Array(n + 1);
  start.set(scaled(firstGuess(problem), SCALE));
  const diagonal = new Float64Array(n + 1).fill(DAMPING);
  return kernels.iterate({ start, matrix: { rowStarts, columns, values, scale: 1 - DAMPING, diagonal } });
}

/** The flow through each state, once a whole round no longer changes it, or it has come back to `known`. */
function converge(
  flows: SparseIteration,
  kernels: MatrixKernels,
  work: number,
  budget: Budget,
  known?: Float64Array,
): Float64Array {
  const x = flows.vector();
  const deadline = 0.75 * budget.left;
  const changes = Array.from({ length: LEGS }, () => new Float64Array(x.length));
  for (;;) {
    let before = x;
    for (const change of changes) {
      budget.spend(SWEEPS * work);
      change.set(x);
      for (let i = 0; i < SWEEPS; i++) flows.sweep();
      for (let i = 0; i < x.length; i++) change[i] = x[i]! - change[i]!;
      if (known && shapeDifference(known, x, AGREEMENT) < AGREEMENT) return known;
      if (change === changes[0]) before = x.slice();
    }
    const difference = shapeDifference(before, x, PROMISING);
    if (difference < TOLERANCE) return x.slice();
    if (budget.left < deadline && !(difference < PROMISING)) budget.require(Infinity);
    extrapolate(x, changes, JUDGED, kernels);
  }
}

/** A multiple of the time that is spent in each state of the class. */
export function sweepClass(problem: ClassProblem, kernels: MatrixKernels, budget: Budget): Float64Array {
  const { chain, exits, entering, from, to } = problem;
  const work = chain.rowStart[to]! - chain.rowStart[from]! + 6 * (to - from);
  budget.spend(LOAD_SWEEPS * work);
  const flows = loadFlows(problem, kernels);
  const found = converge(flows, kernels, work, budget);
  // Between parts of the class that barely touch, a wrong split looks converged, but a disturbance changes it.
  disturb(flows.vector(), DISTURBANCE);
  if (converge(flows, kernels, work, budget, found) !== found) budget.require(Infinity);
  return entering.map((_, i) => found[i]! / SCALE / exits[from + i]!);
}
