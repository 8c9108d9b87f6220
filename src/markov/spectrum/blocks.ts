// A generator is block triangular, so its eigenvalues are those of its classes taken one at a time.
import { ConvergenceError, LimitError } from "../../errors.js";
import type { Eigensystem, MatrixKernels } from "../../kernels/matrix.js";
import type { Chain, StateClass } from "../chain.js";
import type { Limit } from "../solved-chain.js";

/** A class as a chain of its own. If it is open, one more state takes all that leaves it. */
export interface DiagonalBlock extends Chain {
  /** How many states the class has. */
  readonly states: number;
  readonly closed: boolean;
  /** Its states' share of the chain's limit, if that is known. */
  readonly limit?: Float64Array;
  /** Whether detailed balance is known to hold in that limit. */
  readonly reversible?: boolean;
}

export function blockOf(chain: Chain, { from, to, closed }: StateClass, limit?: Limit): DiagonalBlock {
  const states = to - from;
  const size = closed ? states : states + 1;
  const [first, last] = [chain.rowStart[from]!, chain.rowStart[to]!];
  const target = chain.target.subarray(first, last);
  return {
    states,
    closed,
    limit: limit?.probabilities.subarray(from, to),
    reversible: limit?.reversible.has(from),
    size,
    rowStart: new Int32Array(size + 1).map((_, i) => chain.rowStart[Math.min(from + i, to)]! - first),
    target: from === 0 && closed ? target : target.map((state) => Math.min(state, to) - from),
    rate: chain.rate.subarray(first, last),
    ageing: undefined,
    initial: new Float64Array(size).fill(1, states - 1, states),
    down: new Uint8Array(size).fill(1, states),
    classStart: Int32Array.from(closed ? [0, states] : [0, states, size]),
    source: chain.source.subarray(from, to),
  };
}

/** The generator among the first n states, by rows. */
export function generatorOf({ rowStart, target, rate }: Chain, n: number): Float64Array {
  const matrix = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
      matrix[i * n + i]! -= rate[edge]!;
      if (target[edge]! < n) matrix[i * n + target[edge]!]! += rate[edge]!;
    }
  }
  return matrix;
}

/** A failure to converge costs the measures that need eigenvalues, not the whole analysis. */
export function eigensystemOf(
  kernels: MatrixKernels,
  ...given: Parameters<MatrixKernels["eigen"]>
): Eigensystem {
  try {
    return kernels.eigen(...given);
  } catch (error) {
    throw error instanceof ConvergenceError ? new LimitError(error.message) : error;
  }
}
