// Exponentials and logarithms of pairs, to a unit or two in the last place. Their constants are loaded from
// memory, since V8 builds a literal vector anew at each use. Callers inline them.
import { MAX_LANES } from "../../src/kernels/lanes/constants";
import { LN2_HIGH, LN2_LOW } from "../../src/kernels/rows/constants";
import { add, subtract, times } from "../linear/pair";

// biome-ignore format: one line for each kind of constant
const CONSTANTS = memory.data<f64>([
  LN2_HIGH, LN2_LOW, Math.LOG2E,
  // 1.5 · 2^52 + 1023 + 64. Adding it rounds to a whole number k, and leaves the exponent of 2^(k + 64) in the low bits.
  6755399441056831, 5.421010862427522e-20,
  // The range of exponents: e^x is 0 at the first, and at the second far past what a cumulative hazard needs.
  -750, 300,
  1, Math.SQRT1_2, 6755399441055744,
]);
const LN2_FIRST = 0;
const LN2_REST = 1;
const LOG2_E = 2;
const ROUNDER = 3;
const UNDO_ROUNDER = 4;
const LEAST = 5;
const MOST = 6;
const ONE = 7;
const ROOT_HALF = 8;
const WHOLE = 9;

/** (e^r − 1 − r) / r² */
// biome-ignore format: four terms a line
const EXPONENTIAL = memory.data<f64>([
  1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120,
  1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880,
  1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600,
]);
/** (atanh s − s) / s³, in powers of s². */
// biome-ignore format: four terms a line
const ARTANH = memory.data<f64>([
  1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9,
  1.0 / 11, 1.0 / 13, 1.0 / 15, 1.0 / 17,
  1.0 / 19, 1.0 / 21, 1.0 / 23,
]);

function entry(table: usize, index: usize): v128 {
  return v128.load64_splat(table + 8 * index);
}

function twoTerms(table: usize, first: usize, x: v128): v128 {
  return add(entry(table, first), times(entry(table, first + 1), x));
}

/** A polynomial of eleven terms, in Estrin's order. */
function polynomial(table: usize, x: v128, x2: v128): v128 {
  const x4 = times(x2, x2);
  const low = add(twoTerms(table, 0, x), times(x2, twoTerms(table, 2, x)));
  const middle = add(twoTerms(table, 4, x), times(x2, twoTerms(table, 6, x)));
  const high = add(twoTerms(table, 8, x), times(x2, entry(table, 10)));
  return add(low, times(x4, add(middle, times(x4, high))));
}

export function one(): v128 {
  return entry(CONSTANTS, ONE);
}

/** For each pair of lanes, r and 2^k. */
const REDUCED = memory.data(16 * MAX_LANES, 64);

/**
 * The first half of e^x = 2^k·e^r, for the pair at this offset in a row. The halves go in two loops, since the
 * passes of a short loop overlap better than those of a long one.
 */
export function startExponential(lane: usize, x: v128): void {
  const clamped = f64x2.pmin(f64x2.pmax(x, entry(CONSTANTS, LEAST)), entry(CONSTANTS, MOST));
  const rounded = add(entry(CONSTANTS, ROUNDER), times(entry(CONSTANTS, LOG2_E), clamped));
  const k = subtract(rounded, entry(CONSTANTS, ROUNDER));
  const rough = subtract(clamped, times(k, entry(CONSTANTS, LN2_FIRST)));
  v128.store(2 * lane, subtract(rough, times(k, entry(CONSTANTS, LN2_REST))), REDUCED);
  v128.store(2 * lane + 16, times(i64x2.shl(rounded, 52), entry(CONSTANTS, UNDO_ROUNDER)), REDUCED);
}

/** e^x. Unless `complement` is 0, 1 − e^x is stored there, with all its digits. */
export function finishExponential(lane: usize, complement: usize = 0): v128 {
  const r = v128.load(2 * lane, REDUCED);
  const power = v128.load(2 * lane + 16, REDUCED);
  const r2 = times(r, r);
  const rest = times(power, add(r, times(r2, inline.always(polynomial(EXPONENTIAL, r, r2)))));
  if (complement) v128.store(complement, subtract(subtract(one(), power), rest));
  return add(power, rest);
}

/** ln(x / 2^shift) for a normal x above 0, as k·ln 2 + 2·atanh((m − 1) / (m + 1)) with m from √½ to √2. */
export function logarithm(x: v128, shift: v128): v128 {
  const exponent = i64x2.shr_s(i64x2.sub(x, entry(CONSTANTS, ROOT_HALF)), 52);
  const m = i64x2.sub(x, i64x2.shl(exponent, 52));
  const k = subtract(subtract(i64x2.add(exponent, entry(CONSTANTS, WHOLE)), entry(CONSTANTS, WHOLE)), shift);
  const s = f64x2.div(subtract(m, one()), add(m, one()));
  const s2 = times(s, s);
  const half = add(s, times(times(s, s2), inline.always(polynomial(ARTANH, s2, times(s2, s2)))));
  return add(
    times(k, entry(CONSTANTS, LN2_FIRST)),
    add(times(k, entry(CONSTANTS, LN2_REST)), add(half, half)),
  );
}
