// Removes every point that another equals or beats in all coordinates, by Bentley's multidimensional divide
// and conquer: O(n logᵈ⁻¹ n) for n points in d dimensions.
import type { SearchBudget } from "./budget.js";

export interface Point {
  /** Less is better in each. */
  readonly totals: readonly number[];
}

/** Up to this many pairs, comparing them all is quicker than dividing. */
const MAX_DIRECT_PAIRS = 256;

export function compareTotals({ totals: a }: Point, { totals: b }: Point): number {
  for (let axis = 0; axis < a.length; axis++) {
    if (a[axis] !== b[axis]) return a[axis]! < b[axis]! ? -1 : 1;
  }
  return 0;
}

function dominates({ totals: a }: Point, { totals: b }: Point, from: number): boolean {
  for (let axis = from; axis < a.length; axis++) if (a[axis]! > b[axis]!) return false;
  return true;
}

/** The `points` that none of `others` dominates, given that those are all at least as good before `axis`. */
function undominatedBy<P extends Point>(others: P[], points: P[], axis: number, budget: SearchBudget): P[] {
  if (others.length === 0 || points.length === 0) return points;
  const axes = points[0]!.totals.length;
  if (axis === axes) return [];
  budget.spend(4 * (others.length + points.length));
  if (axis === axes - 1) {
    const least = others.reduce((low, { totals }) => Math.min(low, totals[axis]!), Infinity);
    return points.filter(({ totals }) => totals[axis]! < least);
  }
  const pairs = others.length * points.length;
  if (pairs <= MAX_DIRECT_PAIRS || Math.min(others.length, points.length) < axes - axis) {
    budget.spend(pairs * (axes - axis));
    return points.filter((point) => !others.some((other) => dominates(other, point, axis)));
  }

  const pivot = others[others.length >> 1]!.totals[axis]!;
  const isBelow = ({ totals }: P) => totals[axis]! < pivot;
  const isAbove = ({ totals }: P) => totals[axis]! > pivot;
  const low = undominatedBy(others.filter(isBelow), points.filter(isBelow), axis, budget);
  const leading = others.filter((other) => !isAbove(other));
  const trailing = points.filter((point) => !isBelow(point));
  return low.concat(
    undominatedBy(others.filter(isAbove), undominatedBy(leading, trailing, axis + 1, budget), axis, budget),
  );
}

/** The points that are not dominated, one of each set of equals, in no particular order. */
export function paretoSet<P extends Point>(points: readonly P[], budget: SearchBudget): P[] {
  const sorted = points.toSorted(compareTotals);
  const undominated = (from: number, to: number): P[] => {
    if (to - from <= 1) return sorted.slice(from, to);
    budget.spend(8 * (to - from));
    const middle = (from + to) >> 1;
    const better = undominated(from, middle);
    return better.concat(undominatedBy(better, undominated(middle, to), 1, budget));
  };
  return undominated(0, sorted.length);
}
