// Reads the piecewise polynomials that src/kernels/random/table.ts lays out and fills.
// The twin is src/kernels/js/random/table.ts.
import { FIRST_KEY_AT, HALF_PIECE, PIECE_SHIFT, SLOTS } from "../../src/kernels/random/constants";

/** The bits of a number that tell its place within a piece. */
export const WITHIN_PIECE: i64 = 0x0000ffffffffffff;
const ONE: i64 = 0x3ff0000000000000;
export const PIECE_MIDDLE: f64 = 1 + HALF_PIECE;

/** The exponent, four bits of the mantissa and then the sign, from a number's top 16 bits. */
export function keyOf(top: u32): u32 {
  return ((top * 0x10001) >>> 15) & 0xffff;
}

export function firstKey(table: usize): u32 {
  return load<u32>(table + FIRST_KEY_AT);
}

/** The table's value at x, or NaN where it has none yet: then `Table.resolve` has the answer. */
export function tableValue(table: usize, x: f64): f64 {
  const bits = reinterpret<i64>(x);
  const slot = inline.always(keyOf(<u32>(bits >>> 48))) - firstKey(table);
  if (slot >= <u32>SLOTS) return NaN;
  const piece = table + (slot << PIECE_SHIFT);
  const d = reinterpret<f64>((bits & WITHIN_PIECE) | ONE) - PIECE_MIDDLE;
  const halves = inline.always(evenAndOdd(piece, f64x2.splat(d * d)));
  return f64x2.extract_lane(halves, 0) + d * f64x2.extract_lane(halves, 1);
}

/** Horner's rule in d², on the even coefficients in one lane and the odd in the other. */
export function evenAndOdd(piece: usize, square: v128): v128 {
  let sum = f64x2.add(f64x2.mul(v128.load(piece, 48), square), v128.load(piece, 32));
  sum = f64x2.add(f64x2.mul(sum, square), v128.load(piece, 16));
  return f64x2.add(f64x2.mul(sum, square), v128.load(piece));
}
