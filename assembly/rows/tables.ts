import { PIECE_SHIFT, SLOTS } from "../../src/kernels/random/constants";
import { both } from "../random/lanes";
import { evenAndOdd, firstKey, keyOf, PIECE_MIDDLE, WITHIN_PIECE } from "../random/table";
import { rowBytes } from "./arithmetic";

/** The values of two pieces, each at its lane of d. */
function evaluate(pieceA: usize, pieceB: usize, d: v128): v128 {
  const squares = f64x2.mul(d, d);
  const a = inline.always(evenAndOdd(pieceA, f64x2.shuffle(squares, squares, 0, 0)));
  const b = inline.always(evenAndOdd(pieceB, f64x2.shuffle(squares, squares, 1, 1)));
  return f64x2.add(f64x2.shuffle(a, b, 0, 2), f64x2.mul(d, f64x2.shuffle(a, b, 1, 3)));
}

export function lookUp(out: usize, x: usize, table: usize, offset: f64, slope: f64): bool {
  const first = firstKey(table);
  const withinPiece = both(reinterpret<f64>(WITHIN_PIECE));
  const one = both(1);
  const middle = both(PIECE_MIDDLE);
  const offsets = both(offset);
  const slopes = both(slope);
  let sum = f64x2.splat(0);
  for (const end = x + rowBytes; x < end; x += 16, out += 16) {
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

export function nextGap(x: usize, from: i32): i32 {
  let i: usize = 8 * (from & ~1);
  for (let wanted = 3 << (from & 1), end = rowBytes; i < end; i += 16, wanted = 3) {
    const pair = v128.load(x + i);
    const gaps = i64x2.bitmask(f64x2.ne(pair, pair)) & wanted;
    if (gaps) return <i32>(i >> 3) + ctz(gaps);
  }
  return <i32>(i >> 3);
}
