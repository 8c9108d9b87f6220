// The Taylor polynomial of e^(A/2^s) − I of degree 18, in five products and no solve (Bader, Blanes and Casas,
// 2019). With P, Q, R, S and T sums of A, A², A³ and A⁶, it is T + (S + Y + γ·I)·Y, where Y = P·Q + R. That is
// the paper's scheme with the identity taken out, so that entries far under 1 keep their digits.
import type { DenseLoops } from "./loops.js";

const DEGREE = 18;
const EXPONENTS = [1, 2, 3, 6];
const P = [-0.10036558103014462, -0.00802924648241157, -0.00089213849804573, 0];
const Q = [0, -0.09233646193671186, -0.016936493900208172, -0.00001400867981820361];
const R = [-0.06764045190713819, 0.06759613017704597, 0.029555257042931552, -0.00001391802575160607];
const S = [1.680158138789062, 0.05717798464788655, -0.006982101224880521, 0.00003349750170860705];
const T = [0.24591022090110864, 1.3626670832081904, 0.4989210256916943, -0.0006409274300585366];
const GAMMA = -11.148502971774368;

/** The size of A up to which the backward error is under 2⁻⁵³ (the paper's θ). */
const REACH = 1.09;
/** A matrix of this size needs no halving, whatever is asked. */
const NEGLIGIBLE = 2 ** -100;
const PROBES = 4;
const SMALLEST_LENGTH = 1e-300;
/** With fewer rows, probing costs as much as the product that it may save. */
const MIN_PROBED_ROWS = 48;

type Matrices = readonly Float64Array[];

/** The sixth power of a matrix with a greater norm might overflow. */
export const MAX_TAYLOR_NORM = 2 ** 60;

/** The halvings that make the truncation error smaller by this factor. */
export const halvingsToGain = (factor: number): number => Math.log2(factor) / DEGREE;

/**
 * The 18th root of how much A¹⁸ lengthens a few mixtures of the rows of A. Their weights are fixed, in no pattern
 * that a matrix is likely to share.
 */
function probedSize(loops: DenseLoops, n: number, powers: Matrices, space: Matrices): number {
  const [rows, product] = space.map((matrix) => matrix.subarray(0, PROBES * n)) as [
    Float64Array,
    Float64Array,
  ];
  const multiplyBy = (matrix: Float64Array): number => {
    loops.addProduct(product.fill(0), rows, matrix, PROBES, n, n);
    let length = SMALLEST_LENGTH;
    for (let i = 0; i < product.length; i++) length += Math.abs(product[i]!);
    loops.combine(rows, [1 / length], [product]);
    return length ** (1 / DEGREE);
  };
  for (let i = 0; i < rows.length; i++) rows[i] = ((Math.SQRT2 * (i + 1) ** 2) % 1) - 0.5;
  multiplyBy(powers[0]!);
  return multiplyBy(powers[3]!) * multiplyBy(powers[3]!) * multiplyBy(powers[3]!);
}

/**
 * The size of A, judged by the norms of its powers, which can lie far under the powers of its norm (Al-Mohy and
 * Higham, 2009). Each term of the error has A⁶ three times or more, and A² and A³ at most twice together. That
 * bound is loose for a large full matrix, so an estimate may take up to half off it.
 */
function sizeOf(loops: DenseLoops, n: number, powers: Matrices, space: Matrices): number {
  const [first, second, third, sixth] = powers.map((power) => loops.norm(power, n));
  // Powers that are small through cancellation leave the rounding errors large. Random signs explain a factor √n.
  const floor = Math.max(first! / (2 * Math.sqrt(n)), NEGLIGIBLE);
  const size = Math.max(sixth! ** (1 / 6), floor);
  const bound = size * Math.max(1, second! / size ** 2, third! / size ** 3) ** (2 / DEGREE);
  if (n < MIN_PROBED_ROWS || bound <= REACH) return bound;
  return Math.min(bound, Math.max(probedSize(loops, n, powers, space), bound / 2, floor));
}

/**
 * A ← e^(A/2^s) − I, and returns s: the least whole number that is `surplus` more than is needed. `space` holds
 * six more matrices.
 */
export function taylorIncrement(
  loops: DenseLoops,
  a: Float64Array,
  n: number,
  space: Matrices,
  surplus: number,
): number {
  const [square, cube, sixth] = space as [Float64Array, Float64Array, Float64Array];
  const [left, right, y] = space.slice(3) as [Float64Array, Float64Array, Float64Array];
  const powers = [a, square, cube, sixth];
  loops.addProduct(square.fill(0), a, a, n, n, n);
  loops.addProduct(cube.fill(0), square, a, n, n, n);
  loops.addProduct(sixth.fill(0), cube, cube, n, n, n);

  const size = sizeOf(loops, n, powers, [left, right]);
  const squarings = Math.ceil(Math.max(0, Math.log2(size / REACH) + surplus));
  const scales = EXPONENTS.map((exponent) => 2 ** (-squarings * exponent));
  /** sum ← a polynomial in A/2^s, plus `more`. */
  const evaluate = (sum: Float64Array, coefficients: readonly number[], more?: Float64Array): void => {
    const factors = coefficients.map((coefficient, k) => coefficient * scales[k]!);
    loops.combine(sum, factors.slice(0, 3), [a, square, cube]);
    loops.combine(sum, [1, factors[3]!, more ? 1 : 0], [sum, sixth, more ?? sum]);
  };

  evaluate(left, P);
  evaluate(right, Q);
  evaluate(y, R);
  loops.addProduct(y, left, right, n, n, n);
  evaluate(left, S, y);
  for (let i = 0; i < n; i++) left[i * n + i]! += GAMMA;
  evaluate(a, T);
  loops.addProduct(a, left, y, n, n, n);
  return squarings;
}
