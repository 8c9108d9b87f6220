// Order statistics across rows, for all trials at once. The life of a k-out-of-n vote is its k-th largest.
import type { Row } from "../../kernels/rows.js";
import type { Workspace } from "../workspace.js";

/** For each trial, the `size` largest of the values that it has been offered. */
export class Ranking {
  /** The least of them, or `floor` while there are fewer than `size`. */
  readonly least: Row;
  private readonly kept: number;

  constructor(
    private readonly space: Workspace,
    private readonly size: number,
    floor: number,
  ) {
    this.least = space.filled(floor);
    this.kept = space.buffer(size * space.width);
    space.view(this.kept, size * space.length).fill(floor);
  }

  offer(values: Row): void {
    this.space.operations.keepLargest(this.least, values, this.kept, this.size);
  }

  /** Ends the ranking, and hands `least` to the caller. */
  close(): Row {
    this.space.releaseBuffer(this.kept, this.size * this.space.width);
    return this.least;
  }
}

/** Gives one of n rows, which its caller then owns. */
type RowOf = (index: number) => Row;

/** Ranks n rows, each times `sign`. */
export function rank(space: Workspace, size: number, n: number, rowOf: RowOf, sign: 1 | -1): Ranking {
  const ranking = new Ranking(space, size, -Infinity);
  for (let i = 0; i < n; i++) {
    const row = rowOf(i);
    if (sign < 0) space.operations.scale(row, row, sign);
    ranking.offer(row);
    space.release(row);
  }
  return ranking;
}

export function kthLargest(space: Workspace, k: number, n: number, rowOf: RowOf): Row {
  const { operations } = space;
  if (k === 1 || k === n) {
    const result = rowOf(0);
    for (let i = 1; i < n; i++) {
      const row = rowOf(i);
      if (k === 1) operations.maximum(result, result, row);
      else operations.minimum(result, result, row);
      space.release(row);
    }
    return result;
  }
  // The k-th largest is the (n − k + 1)-th smallest, and the shorter list is the cheaper to keep.
  if (k <= n - k + 1) return rank(space, k, n, rowOf, 1).close();
  const result = rank(space, n - k + 1, n, rowOf, -1).close();
  operations.scale(result, result, -1);
  return result;
}

/** Shows `visit` the k smallest of n rows: from the k-th down, or as they come if they are all wanted. */
export function forSmallest(
  space: Workspace,
  k: number,
  n: number,
  rowOf: RowOf,
  visit: (row: Row) => void,
): void {
  const ranking = k < n ? rank(space, k, n, rowOf, -1) : undefined;
  for (let i = 0; i < k; i++) {
    const row = ranking ? space.row() : rowOf(i);
    if (ranking) space.operations.scale(row, ranking.least, -1);
    ranking?.offer(space.constant(Infinity));
    visit(row);
    space.release(row);
  }
  if (ranking) space.release(ranking.close());
}
