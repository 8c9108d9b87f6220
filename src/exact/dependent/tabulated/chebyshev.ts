// Polynomials on [−1, 1] through their values at the Chebyshev points, ends included.

export const DEGREE = 16;
export const POINTS = DEGREE + 1;

let cosines: Float64Array | undefined;

/** T_k at the i-th point, counted from −1. */
export function basisAt(k: number, i: number): number {
  cosines ??= Float64Array.from({ length: 2 * DEGREE }, (_, j) => Math.sin(Math.PI * (0.5 - j / DEGREE)));
  return cosines[(k * (DEGREE - i)) % (2 * DEGREE)]!;
}

/** The i-th point of the interval. */
export function pointIn(from: number, to: number, i: number): number {
  return i === DEGREE ? to : from + ((to - from) * (1 + basisAt(1, i))) / 2;
}

function coefficientOf(values: ArrayLike<number>, k: number): number {
  let sum = (values[0]! * basisAt(k, 0) + values[DEGREE]!) / 2;
  for (let i = 1; i < DEGREE; i++) sum += values[i]! * basisAt(k, i);
  return ((k === 0 || k === DEGREE ? 1 : 2) * sum) / DEGREE;
}

export function coefficientsOf(values: ArrayLike<number>): Float64Array {
  return new Float64Array(POINTS).map((_, k) => coefficientOf(values, k));
}

/** The size of the last two coefficients, which estimates the error of interpolation. Infinity if a value is not finite. */
export function roughnessOf(values: ArrayLike<number>): number {
  const size = Math.abs(coefficientOf(values, DEGREE - 1)) + Math.abs(coefficientOf(values, DEGREE));
  return Number.isNaN(size) ? Infinity : size;
}

/**
 * The coefficients of 1, x, x², … in Σ c_k T_k, by Clenshaw's recurrence on polynomials. Rounding grows as 2.4^k in
 * this form, which is harmless where c_k falls fast enough for the series to have converged.
 */
export function powersOf(c: Float64Array): Float64Array {
  let [b, later] = [new Float64Array(POINTS), new Float64Array(POINTS)];
  for (let k = DEGREE; k >= 0; k--) {
    for (let j = 0; j < POINTS; j++) later[j] = (j === 0 ? c[k]! : (k === 0 ? 1 : 2) * b[j - 1]!) - later[j]!;
    [b, later] = [later, b];
  }
  return b;
}

/** Σ p_k xᵏ, as four chains of Horner's rule that the processor runs side by side. */
export function evaluate(p: Float64Array, x: number): number {
  const square = x * x;
  const y = square * square;
  const a = p[0]! + y * (p[4]! + y * (p[8]! + y * (p[12]! + y * p[16]!)));
  const b = p[1]! + y * (p[5]! + y * (p[9]! + y * p[13]!));
  const c = p[2]! + y * (p[6]! + y * (p[10]! + y * p[14]!));
  const d = p[3]! + y * (p[7]! + y * (p[11]! + y * p[15]!));
  return a + x * b + square * (c + x * d);
}

/** The derivative of Σ c_k T_k at the end −1 or 1. */
export function slopeAtEnd(c: Float64Array, end: -1 | 1): number {
  return c.reduce((sum, coefficient, k) => sum + coefficient * k * k * (k % 2 === 0 ? end : 1), 0);
}
