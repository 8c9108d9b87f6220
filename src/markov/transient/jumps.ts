// A chain seen as jumps that come at one fast rate Λ, most of which change nothing: the matrix I + Q/Λ, which has
// no negative entry. The number of jumps in a time t is Poisson with mean Λt.
import type { MatrixKernels, SparseIteration, SparseJob } from "../../kernels/matrix.js";
import { type Chain, exitRates, failureRates, fastestRate } from "../chain.js";
import { scaled } from "../vectors.js";
import { earnedAfter, type Position, upAndDown } from "./moment.js";

/** Probabilities are carried this much larger, so that the kernel drops only what is far below 1e-300. */
export const SCALE = 2 ** 100;
/** A Poisson weight, relative to the largest, below which it affects no result. */
export const LEAST_WEIGHT = 1e-315;
/** What a call into the kernel costs, in multiply-adds. */
export const CALL_WORK = 200;

/** The Poisson probabilities of `first`, `first` + 1, …, as far as they exceed `least` times the largest. */
export function poissonWeights(mean: number, least: number): { first: number; weights: number[] } {
  const weights = [1];
  let first = Math.floor(mean);
  for (; first > 0 && weights.at(-1)! > least; first--) weights.push((weights.at(-1)! * first) / mean);
  weights.reverse();
  while (weights.at(-1)! > least) weights.push((weights.at(-1)! * mean) / (first + weights.length));
  const total = weights.reduce((sum, weight) => sum + weight);
  return { first, weights: weights.map((weight) => weight / total) };
}

export class UniformizedChain {
  readonly rate: number;
  /** What one jump costs, in multiply-adds. */
  readonly work: number;
  readonly failureRates: Float64Array;
  private scratch: SparseIteration | undefined;

  constructor(
    readonly chain: Chain,
    readonly kernels: MatrixKernels,
  ) {
    this.rate = fastestRate(chain);
    this.failureRates = failureRates(chain);
    this.work = chain.target.length + 3 * chain.size + CALL_WORK;
  }

  load(job: Omit<SparseJob, "matrix">): SparseIteration {
    const { rowStart: rowStarts, target: columns, rate: values } = this.chain;
    const diagonal = exitRates(this.chain);
    for (let i = 0; i < diagonal.length; i++) diagonal[i] = 1 - diagonal[i]! / this.rate;
    return this.kernels.iterate({
      ...job,
      matrix: { rowStarts, columns, values, scale: 1 / this.rate, diagonal },
    });
  }

  /** Where the chain is after so much more time. Numbers of jumps less likely than `least` are left out. */
  advance(from: Position, duration: number, least = LEAST_WEIGHT): Position {
    const { first, weights } = poissonWeights(this.rate * duration, least);
    // The time spent before jump k + 1 is the chance that it comes at all, over Λ.
    const later = new Float64Array(weights.length);
    for (let i = weights.length - 1; i > 0; i--) later[i - 1] = later[i]! + weights[i]!;

    this.scratch ??= this.load({ start: from.probabilities, sums: 2 });
    const iteration = this.scratch;
    iteration.vector().set(scaled(from.probabilities, SCALE));
    for (const index of [0, 1]) iteration.sum(index).fill(0);
    for (let i = -first; i < weights.length; i++) {
      if (i > -first) iteration.step();
      if (i >= 0) iteration.accumulate(0, weights[i]!);
      iteration.accumulate(1, i < 0 ? 1 : later[i]!);
    }
    const [up, down] = upAndDown(iteration.sum(1), this.chain.down);
    return {
      probabilities: scaled(iteration.sum(0), 1 / SCALE),
      upTime: from.upTime + up / SCALE / this.rate,
      downTime: from.downTime + down / SCALE / this.rate,
      earned: earnedAfter(this.chain, from, iteration.sum(1), 1 / SCALE / this.rate),
    };
  }
}
