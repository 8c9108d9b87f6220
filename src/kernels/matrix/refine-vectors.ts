// The scales of a balance make eigenvalues more accurate, but can magnify the errors of eigenvectors beyond
// all use (Watkins, 2006). So each vector is checked against the matrix as given, and found again there if it
// fails.
import { inverseIteration } from "../js/matrix/inverse-iteration.js";
import type { DenseLoops } from "./loops.js";
import { scaleToUnit, setUnitColumns } from "./scaling.js";
import type { Eigensystem } from "./types.js";

/** Residuals, in units of n·ε times the largest entry: for a vector to be kept, and for a new one to be accepted. */
const GOOD_RESIDUAL = 8;
const WORST_RESIDUAL = 100;
/** A starting vector may by chance hold little of the wanted one. Where most fail, it is not chance. */
const ATTEMPTS = 3;

/** The first column of each vector whose residual is over the limit. */
function failures(loops: DenseLoops, a: Float64Array, system: Eigensystem, limit: number): number[] {
  const { real, imaginary, vectors } = system;
  const n = real.length;
  const [matrix, v, images] = loops.arrays([n * n, n * n, n * n]);
  matrix.set(a);
  v.set(vectors);
  const unit = scaleToUnit(matrix);
  loops.addProduct(images.fill(0), matrix, v, n, n, n);
  const failed = new Set<number>();
  for (let j = 0; j < n; j++) {
    const [p, q] = [real[j]! / unit, imaginary[j]! / unit];
    const partner = Math.sign(q);
    for (let at = j; at < n * n; at += n) {
      const residual = images[at]! - p * v[at]! + q * v[at + partner]!;
      if (!(Math.abs(residual) <= limit * n * Number.EPSILON)) failed.add(q < 0 ? j - 1 : j);
    }
  }
  return [...failed];
}

/** False if some vector is still poor. */
export function refineVectors(loops: DenseLoops, a: Float64Array, system: Eigensystem): boolean {
  let failed = failures(loops, a, system, GOOD_RESIDUAL);
  if (failed.length === 0) return true;
  const { real, imaginary, vectors } = system;
  const n = real.length;
  const matrix = a.slice();
  const unit = scaleToUnit(matrix);
  const vectorOf = inverseIteration(matrix, n);
  const order = Array.from(real.keys());
  for (let attempt = 0; attempt < ATTEMPTS && failed.length > 0; attempt++) {
    for (const j of failed) {
      const vector = vectorOf([real[j]! / unit, imaginary[j]! / unit], attempt * n + j);
      setUnitColumns(vectors, j, imaginary[j] === 0 ? vector.subarray(0, n) : vector, order);
    }
    const tried = failed.length;
    failed = failures(loops, a, system, GOOD_RESIDUAL);
    if (failed.length > Math.max(tried / 2, ATTEMPTS)) break;
  }
  return failed.length === 0 || failures(loops, a, system, WORST_RESIDUAL).length === 0;
}
