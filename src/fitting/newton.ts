// A maximum of a smooth function of a few variables, from its values alone, by Newton's method with damping.

type Vector = readonly number[];
type Surface = (at: Vector) => number;

/** In strides. */
const PROBE = 1e-4;
const CONVERGED = 1e-6;
const MAX_STEPS = 80;

export interface Summit {
  readonly at: Vector;
  readonly value: number;
  /** The product with the inverse of the matrix of curvatures. */
  covarianceTimes(vector: Vector): number[];
}

export const dot = (a: Vector, b: Vector) => a.reduce((sum, value, i) => sum + value * b[i]!, 0);

/** Solves (matrix + damping) x = right by elimination. Undefined unless that matrix is positive definite. */
function solve(matrix: readonly Vector[], right: Vector, damping = 0): number[] | undefined {
  const rows = matrix.map((row, i) => [...row.map((value, j) => value + (i === j ? damping : 0)), right[i]!]);
  for (const [i, pivot] of rows.entries()) {
    if (!(pivot[i]! > 0)) return undefined;
    for (const row of rows) {
      const factor = row === pivot ? 0 : row[i]! / pivot[i]!;
      for (let j = i; j < row.length; j++) row[j]! -= factor * pivot[j]!;
    }
  }
  return rows.map((row, i) => row.at(-1)! / row[i]!);
}

/** `f` a probe away from a point, along each of some axes. */
const probing =
  (f: Surface, at: Vector, strides: Vector) =>
  (sign: number, ...axes: number[]) =>
    f(at.map((value, i) => (axes.includes(i) ? value + sign * PROBE * strides[i]! : value)));

export function slopesOf(f: Surface, at: Vector, strides: Vector): number[] {
  const probe = probing(f, at, strides);
  return strides.map((stride, i) => (probe(1, i) - probe(-1, i)) / (2 * PROBE * stride));
}

/**
 * The peak above `start`. Undefined if the way there leaves what `isAllowed`, or comes to no peak.
 * `surfaceNear` gives a function that is accurate within a stride of a point.
 */
export function climb(
  surfaceNear: (at: Vector) => Surface,
  start: Vector,
  stridesAt: (at: Vector) => Vector,
  isAllowed: (at: Vector) => boolean,
): Summit | undefined {
  for (let at = start, damping = 1, steps = 0; steps < MAX_STEPS && isAllowed(at); steps++) {
    const [f, strides] = [surfaceNear(at), stridesAt(at)];
    const [value, probe] = [f(at), probing(f, at, strides)];
    const sides = at.map((_, i) => [probe(1, i), probe(-1, i)] as const);
    const slopes = sides.map(([after, before]) => (after - before) / (2 * PROBE));
    const own = sides.map(([after, before]) => (2 * value - after - before) / PROBE ** 2);
    const curvatures = own.map((_, i) => own.map((curvature, j) => (i === j ? curvature : 0)));
    for (let i = 0; i < at.length; i++) {
      for (let j = 0; j < i; j++) {
        const both = (2 * value - probe(1, i, j) - probe(-1, i, j)) / PROBE ** 2;
        curvatures[i]![j] = curvatures[j]![i] = (both - own[i]! - own[j]!) / 2;
      }
    }
    const scaled = (vector: Vector) => vector.map((item, i) => item * strides[i]!);
    const moved = (step: Vector) => scaled(step).map((item, i) => at[i]! + item);
    const newton = solve(curvatures, slopes);
    if (newton && Math.hypot(...newton) < CONVERGED) {
      return {
        at: moved(newton),
        value,
        covarianceTimes: (vector) => scaled(solve(curvatures, scaled(vector))!),
      };
    }
    // So near the peak, the rise of a step is lost in rounding.
    let step = newton && Math.hypot(...newton) < PROBE ? newton : undefined;
    for (damping /= 10; !step; damping *= step ? 1 : 4) {
      if (!(damping < 1e20)) return undefined;
      const tried = solve(curvatures, slopes, damping);
      if (tried && Math.hypot(...tried) < 1 && f(moved(tried)) > value) step = tried;
    }
    at = moved(step);
  }
  return undefined;
}
