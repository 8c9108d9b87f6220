// A sparse iteration that works only on the window of its vector that is not 0. Where states are numbered by their
// distance from the start, as in a fleet, that is often a small part. An absorbing last state stands apart from it.
import type { SparseIteration, SparseJob, SparseMatrix } from "./types.js";

/** What a back end gives: a resident matrix, and loops over the entries from `from` up to `to`. */
interface SparseLoops {
  /** Zeros at first: two for the iteration, then one for each reward and each sum. */
  readonly vectors: Float64Array[];
  /** y ← x·matrix, last entry first. It may take in one more entry at each end. */
  product(y: Float64Array, x: Float64Array, from: number, to: number): void;
  dot(x: Float64Array, y: Float64Array, from: number, to: number): number;
  addScaled(y: Float64Array, factor: number, x: Float64Array, from: number, to: number): void;
}

type Range = readonly [from: number, to: number];

export const vectorCount = ({ rewards = [], sums = 0 }: SparseJob) => 2 + rewards.length + sums;

function trimmed(x: Float64Array, [from, to]: Range): Range {
  while (from < to && x[to - 1] === 0) to--;
  while (from < to && x[from] === 0) from++;
  return [from, to];
}

/** Among the first n columns: the lowest that rows i and later reach, and the end of what earlier rows reach. */
function reachOf({ rowStarts, columns }: SparseMatrix, n: number) {
  const [lowest, ends] = [new Int32Array(n + 1).fill(n), new Int32Array(n + 1)];
  for (let i = 0; i < n; i++) {
    let low = i;
    let high = i;
    for (let p = rowStarts[i]!; p < rowStarts[i + 1]!; p++) {
      if (columns[p]! < low) low = columns[p]!;
      else if (columns[p]! > high && columns[p]! < n) high = columns[p]!;
    }
    lowest[i] = low;
    ends[i + 1] = Math.max(ends[i]!, high + 1);
  }
  for (let i = n - 1; i >= 0; i--) lowest[i] = Math.min(lowest[i]!, lowest[i + 1]!);
  return { lowest, ends };
}

export function iterationOf(job: SparseJob, loops: SparseLoops): SparseIteration {
  const { matrix, start, rewards = [] } = job;
  const { rowStarts } = matrix;
  const size = start.length;
  const n = rowStarts[size - 1] === rowStarts[size] ? size - 1 : size;
  const { lowest, ends } = reachOf(matrix, n);
  let [x, y, ...others] = loops.vectors as [Float64Array, Float64Array, ...Float64Array[]];
  x.set(start);
  for (const [index, reward] of rewards.entries()) others[index]!.set(reward);
  const supports = rewards.map((_, index) => trimmed(others[index]!, [0, n]));
  const sum = (index: number) => others[rewards.length + index]!;
  /** Outside these, x and y are 0. */
  let window: Range = [0, n];
  let stale = window;

  return {
    step() {
      window = trimmed(x, window);
      const from = Math.min(lowest[window[0]]!, stale[0]);
      const to = Math.max(ends[window[1]]!, stale[1]);
      loops.product(y, x, from, to);
      if (n < size) loops.product(y, x, n, size);
      [x, y, stale, window] = [y, x, window, trimmed(y, [from, to])];
      return rowStarts[to]! - rowStarts[from]! + 3 * (to - from);
    },
    sweep() {
      window = [0, n];
      loops.product(x, x, 0, size);
    },
    vector() {
      window = [0, n];
      return x;
    },
    reward(index) {
      const reward = others[index]!;
      const from = Math.max(window[0], supports[index]![0]);
      const to = Math.min(window[1], supports[index]![1]);
      return (from < to ? loops.dot(x, reward, from, to) : 0) + (n < size ? x[n]! * reward[n]! : 0);
    },
    accumulate(index, weight) {
      loops.addScaled(sum(index), weight, x, window[0], window[1]);
      if (n < size) sum(index)[n]! += weight * x[n]!;
    },
    sum,
  };
}
