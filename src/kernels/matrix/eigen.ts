// What surrounds the eigenvalue iterations on both back ends: balancing and scaling before, and after them
// the order, the length and the layout of the results.
import { ConvergenceError, LimitError } from "../../errors.js";
import { applyBalance, type Balance, isolate, withScales } from "./balance.js";
import type { DenseLoops, EigenJob } from "./loops.js";
import { refineVectors } from "./refine-vectors.js";
import { scaleToUnit, setUnitColumns } from "./scaling.js";
import type { Eigensystem } from "./types.js";

function isSymmetric(a: Float64Array, n: number): boolean {
  for (let i = 1; i < n; i++) {
    for (let j = 0; j < i; j++) if (a[i * n + j] !== a[j * n + i]) return false;
  }
  return true;
}

/** Runs an iteration on the matrix scaled to about 1, and scales its eigenvalues back. */
function iterate(job: EigenJob, iteration: (job: EigenJob) => boolean): void {
  const { matrix, n, real, imaginary } = job;
  const unit = scaleToUnit(matrix);
  imaginary.fill(0);
  if (!iteration(job)) throw new ConvergenceError("the iteration for the eigenvalues did not converge");
  for (let i = 0; i < n; i++) {
    real[i]! *= unit;
    imaginary[i]! *= unit;
    if (!Number.isFinite(real[i]) || !Number.isFinite(imaginary[i])) {
      throw new LimitError("an eigenvalue overflows: it lies past 1.8e308");
    }
  }
}

function asColumns(rows: Float64Array, order: readonly number[]): Float64Array {
  const n = order.length;
  const columns = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++) columns[i * n + j] = rows[order[j]! * n + i]!;
  }
  return columns;
}

function symmetricEigen(loops: DenseLoops, job: EigenJob, a: Float64Array): Eigensystem {
  const { matrix, n, real, wantVectors } = job;
  matrix.set(a);
  iterate(job, loops.symmetricEigen);
  const ascending = Array.from({ length: n }, (_, j) => j).sort((i, j) => real[i]! - real[j]!);
  const vectors = wantVectors ? asColumns(matrix, ascending) : new Float64Array(0);
  return { real: real.slice().sort(), imaginary: new Float64Array(n), vectors };
}

/** The eigenvectors of A as unit columns, from those of the balanced matrix in the rows of the job's matrix. */
function unitColumns({ matrix, n, imaginary }: EigenJob, { order, scales }: Balance): Float64Array {
  const vectors = new Float64Array(n * n);
  for (let first = 0, end = 0; first < n; first = end) {
    end = first + (imaginary[first] === 0 ? 1 : 2);
    const parts = matrix.subarray(first * n, end * n);
    for (let p = 0; p < parts.length; p += n) for (let i = 0; i < n; i++) parts[p + i]! *= scales[i]!;
    setUnitColumns(vectors, first, parts, order);
  }
  return vectors;
}

function balancedEigen(loops: DenseLoops, job: EigenJob, a: Float64Array, balance: Balance): Eigensystem {
  const { n, real, imaginary, wantVectors } = job;
  applyBalance(job.matrix, a, balance);
  iterate(job, loops.generalEigen);
  for (let i = 0; i < n; i++) {
    if (i < balance.start || i >= balance.end) real[i] = a[balance.order[i]! * (n + 1)]!;
  }
  const vectors = wantVectors ? unitColumns(job, balance) : new Float64Array(0);
  return { real: real.slice(), imaginary: imaginary.slice(), vectors };
}

export function eigen(loops: DenseLoops, a: Float64Array, n: number, wantVectors: boolean): Eigensystem {
  const newJob = (): EigenJob => {
    const [matrix, real, imaginary, work] = loops.arrays([n * n, n, n, loops.eigenWorkLength(n)]);
    return { matrix, n, real, imaginary, wantVectors, work };
  };
  if (isSymmetric(a, n)) return symmetricEigen(loops, newJob(), a);
  const plain = isolate(a, n);
  const scaled = withScales(a, plain);
  if (scaled) {
    const system = balancedEigen(loops, newJob(), a, scaled);
    if (!wantVectors || refineVectors(loops, a, system)) return system;
  }
  return balancedEigen(loops, newJob(), a, plain);
}
