// All eigenvalues of a small class. A reversible class is similar to a symmetric matrix, whose eigenvalues are
// perfectly conditioned. Any other is solved twice, the second time reflected, to see which digits are real.
import type { MatrixKernels } from "../../kernels/matrix.js";
import { balancedWeights } from "../balance.js";
import { fastestRate } from "../chain.js";
import { type DiagonalBlock, eigensystemOf, generatorOf } from "./blocks.js";

export interface Eigenvalue {
  real: number;
  imaginary: number;
}

export interface Estimate extends Eigenvalue {
  /** Absolute. */
  error: number;
}

export const slowestFirst = (a: Eigenvalue, b: Eigenvalue) => b.real - a.real || b.imaginary - a.imaginary;

/** The symmetric matrix that is similar to q, where detailed balance holds. */
function symmetrised(q: Float64Array, n: number): Float64Array {
  return q.map((entry, at) =>
    entry > 0 ? Math.sqrt(entry) * Math.sqrt(q[(at % n) * n + Math.floor(at / n)]!) : entry,
  );
}

/** Slowest first, without the 0 of a closed class. */
export function denseEigenvalues(block: DiagonalBlock, kernels: MatrixKernels): Estimate[] {
  const n = block.states;
  const unit = fastestRate(block);
  const q = generatorOf(block, n).map((entry) => entry / unit);
  if (n === 1) return block.closed ? [] : [{ real: q[0]! * unit, imaginary: 0, error: 0 }];
  const valuesOf = (matrix: Float64Array): Eigenvalue[] => {
    const { real, imaginary } = eigensystemOf(kernels, matrix, n, { valuesOnly: true });
    const values = Array.from(real, (part, i) => ({ real: part * unit, imaginary: imaginary[i]! * unit }));
    return values.sort(slowestFirst).slice(block.closed ? 1 : 0);
  };
  const rounding = 10 * Number.EPSILON * unit;
  if (balancedWeights(block, { from: 0, to: n }))
    return valuesOf(symmetrised(q, n)).map((value) => ({ ...value, error: rounding }));

  const others = valuesOf(q.map((_, at) => q[(n - 1 - (at % n)) * n + n - 1 - Math.floor(at / n)]! * 0.75));
  return valuesOf(q).map((value) => {
    const distanceTo = ({ real, imaginary }: Eigenvalue) =>
      Math.hypot(real / 0.75 - value.real, imaginary / 0.75 - value.imaginary);
    return { ...value, error: rounding + Math.min(...others.map(distanceTo)) };
  });
}
