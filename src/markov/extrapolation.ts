// Reduced rank extrapolation: the combination of some iterates whose next change would be least, in relative terms.
// It only proposes a place to go on from; whether an iteration has converged is judged by its plain steps.
import { addScaled, dot } from "../kernels/js/matrix/vectors.js";

/** No entry moves by more than this factor, which keeps all of them positive. */
const MAX_FACTOR = 4;

/** So many entries of every change stay in the cache together. */
const BLOCK = 512;

/** The upper half of the Gram matrix of the changes, which are made relative on the way. */
function gramOf(last: Float64Array, changes: readonly Float64Array[], smallest: number): number[][] {
  const rows = changes.map(() => changes.map(() => 0));
  const inverses = new Float64Array(BLOCK);
  for (let from = 0; from < last.length; from += BLOCK) {
    const to = Math.min(from + BLOCK, last.length);
    for (let i = from; i < to; i++) inverses[i - from] = last[i]! > smallest ? 1 / last[i]! : 0;
    changes.forEach((change, k) => {
      for (let i = from; i < to; i++) change[i]! *= inverses[i - from]!;
      for (let j = 0; j <= k; j++) rows[j]![k]! += dot(changes[j]!, change, from, to);
    });
  }
  return rows;
}

/** Solves G·w = (1, …, 1) for the Gram matrix G, by elimination, and scales w to a sum of 1. */
function weightsOf(gram: readonly number[][]): number[] {
  const n = gram.length;
  const rows = gram.map((row, i) => [...row.with(i, row[i]! * (1 + 1e-14)), 1]);
  for (let k = 0; k < n; k++) {
    for (let i = k + 1; i < n; i++) {
      const factor = rows[k]![i]! / rows[k]![k]!;
      for (let j = i; j <= n; j++) rows[i]![j]! -= factor * rows[k]![j]!;
    }
  }
  const weights = rows.map((row) => row[n]!);
  for (let i = n - 1; i >= 0; i--) {
    for (let j = i + 1; j < n; j++) weights[i]! -= rows[i]![j]! * weights[j]!;
    weights[i]! /= rows[i]![i]!;
  }
  const total = weights.reduce((a, b) => a + b);
  return weights.map((weight) => weight / total);
}

/** Moves `last` towards the limit, given the changes that led to it, which are used up. */
export function extrapolate(last: Float64Array, changes: readonly Float64Array[], smallest: number): void {
  const weights = weightsOf(gramOf(last, changes, smallest));
  if (!weights.every(Number.isFinite)) return;
  // The iterate after change k is `last` less all later changes, so each change is undone by the weights before it.
  const undone = new Float64Array(last.length);
  let before = 0;
  changes.forEach((change, k) => {
    if (k > 0) addScaled(undone, before, change, 0, last.length);
    before += weights[k]!;
  });
  for (let i = 0; i < last.length; i++)
    last[i]! *= Math.min(MAX_FACTOR, Math.max(1 / MAX_FACTOR, 1 - undone[i]!));
}
