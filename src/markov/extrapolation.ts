// Reduced rank extrapolation: the combination of some iterates whose next change would be least, in relative terms.
// It only proposes a place to go on from; whether an iteration has converged is judged by its plain steps.
import type { MatrixKernels } from "../kernels/matrix.js";
import { addScaled, dot, normalised } from "./vectors.js";

/** No entry moves by more than this factor, which keeps all of them positive. */
const MAX_FACTOR = 4;
/** Keeps the Gram matrix regular where the changes are all but parallel. */
const RIDGE = 1e-14;
/** So many entries of every change stay in the cache together. */
const BLOCK = 512;

/** The Gram matrix of the changes, which are made relative on the way. */
function gramOf(last: Float64Array, changes: readonly Float64Array[], smallest: number): Float64Array {
  const n = changes.length;
  const gram = new Float64Array(n * n);
  const inverses = new Float64Array(BLOCK);
  for (let from = 0; from < last.length; from += BLOCK) {
    const to = Math.min(from + BLOCK, last.length);
    for (let i = from; i < to; i++) inverses[i - from] = last[i]! > smallest ? 1 / last[i]! : 0;
    changes.forEach((change, k) => {
      for (let i = from; i < to; i++) change[i]! *= inverses[i - from]!;
      for (let j = 0; j <= k; j++) gram[k * n + j] = gram[j * n + k]! += dot(changes[j]!, change, from, to);
    });
  }
  for (let k = 0; k < n; k++) gram[k * n + k]! *= 1 + RIDGE;
  return gram;
}

/** Moves `last` towards the limit, given the changes that led to it, which are used up. */
export function extrapolate(
  last: Float64Array,
  changes: readonly Float64Array[],
  smallest: number,
  kernels: MatrixKernels,
): void {
  const ones = new Float64Array(changes.length).fill(1);
  const solution = kernels.solve(gramOf(last, changes, smallest), ones, changes.length);
  const weights = solution && normalised(solution);
  if (!weights?.every(Number.isFinite)) return;
  // The iterate after change k is `last` less all later changes, so each change is undone by the weights before it.
  const undone = new Float64Array(last.length);
  let before = 0;
  changes.forEach((change, k) => {
    if (k > 0) addScaled(undone, before, change);
    before += weights[k]!;
  });
  for (let i = 0; i < last.length; i++)
    last[i]! *= Math.min(MAX_FACTOR, Math.max(1 / MAX_FACTOR, 1 - undone[i]!));
}
