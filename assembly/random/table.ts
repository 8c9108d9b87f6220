// Reads the piecewise polynomials that src/kernels/random/table.ts lays out and fills.
// The twin is src/kernels/js/random/table.ts.
import { FIRST_KEY_AT, HALF_PIECE, PIECE_SHIFT, SLOTS } from "../../src/kernels/random/constants";
import { both } from "./lanes";

/** The bits of a number that tell its place within a piece. */
const WITHIN_PIECE: i64 = 0x0000ffffffffffff;
const ONE: i64 = 0x3ff0000000000000;
const PIECE_MIDDLE: f64 = 1 + HALF_PIECE;

/** The exponent, four bits of the mantissa and then the sign, from a number's top 16 bits. */
function keyOf(top: u32): u32 {
  return ((top * 0x10001) >>> 15) & 0xffff;
}

function firstKey(table: usize): u32 {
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
function evenAndOdd(piece: usize, square: v128): v128 {
  let sum = f64x2.add(f64x2.mul(v128.load(piece, 48), square), v128.load(piece, 32));
  sum = f64x2.add(f64x2.mul(sum, square), v128.load(piece, 16));
  return f64x2.add(f64x2.mul(sum, square), v128.load(piece));
}

/** The values of two pieces, each at its lane of d. */
function evaluate(pieceA: usize, pieceB: usize, d: v128): v128 {
  const squares = f64x2.mul(d, d);
  const a = inline.always(evenAndOdd(pieceA, f64x2.shuffle(squares, squares, 0, 0)));
  const b = inline.always(evenAndOdd(pieceB, f64x2.shuffle(squares, squares, 1, 1)));
  return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.mul(d, f64x2.shuffle(a, b, 1, 3)));
}

/** `offset` plus `slope` times `tableValue`, for so many bytes of numbers. Tells whether any is NaN. */
export function tableValues(out: usize, x: usize, bytes: usize, table: usize, offset: f64, slope: f64): bool {
  const first = firstKey(table);
  const withinPiece = both(reinterpret<f64>(WITHIN_PIECE));
  const one = both(1);
  const middle = both(PIECE_MIDDLE);
  const offsets = both(offset);
  const slopes = both(slope);
  let sum = f64x2.splat(0);
  for (const end = x + bytes; x < end; x += 16, out += 16) {
    const slotA = inline.always(keyOf(load<u16>(x, 6))) - first;
    const slotB = inline.always(keyOf(load<u16>(x, 14))) - first;
    const d = f64x2.sub(v128.or(v128.and(v128.load(x), withinPiece), one), middle);
    const pieceA = table + (slotA << PIECE_SHIFT);
    const pieceB = table + (slotB << PIECE_SHIFT);
    const y = (slotA | slotB) < <u32>SLOTS ? inline.always(evaluate(pieceA, pieceB, d)) : f64x2.splat(NaN);
    v128.store(out, f64x2.add(offsets, f64x2.mul(slopes, y)));
    sum = f64x2.add(sum, y);
  }
  return v128.any_true(f64x2.ne(sum, sum));
}
