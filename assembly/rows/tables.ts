import { PIECE_SHIFT, SLOTS } from "../../src/kernels/random/constants";
import { both } from "../random/lanes";
import { nextTails, ODD_ONE, rotated } from "../random/stream";
import { evenAndOdd, firstKey, keyOf, PIECE_MIDDLE, WITHIN_PIECE } from "../random/table";
import { rowBytes } from "./arithmetic";

/** The values of two pieces, each at its lane of d, whose squares come in both lanes. */
function evaluate(pieceA: usize, pieceB: usize, d: v128, squareA: v128, squareB: v128): v128 {
  const a = inline.always(evenAndOdd(pieceA, squareA));
  const b = inline.always(evenAndOdd(pieceB, squareB));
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
    const squares = f64x2.mul(d, d);
    const squareA = f64x2.shuffle(squares, squares, 0, 0);
    const squareB = f64x2.shuffle(squares, squares, 1, 1);
    const pieceA = table + (slotA << PIECE_SHIFT);
    const pieceB = table + (slotB << PIECE_SHIFT);
    const y =
      (slotA | slotB) < <u32>SLOTS
        ? inline.always(evaluate(pieceA, pieceB, d, squareA, squareB))
        : f64x2.splat(NaN);
    v128.store(out, f64x2.add(offsets, f64x2.mul(slopes, y)));
    sum = f64x2.add(sum, y);
  }
  return v128.any_true(f64x2.ne(sum, sum));
}

/** Draws are made in batches of this many bytes, in two short loops, whose passes overlap better than a long one's. */
const BATCH: usize = 1024;
const TAILS = memory.data(<i32>BATCH, 64);
/** The place of each tail probability in its piece. */
const PLACES = memory.data(<i32>BATCH, 64);
const SQUARES = memory.data(<i32>BATCH, 64);

/** `keyOf` and the shift in one. A table of tail probabilities starts on a multiple of SLOTS, and holds them all. */
function pieceOf(table: usize, top: u32): usize {
  return table + (((top * 0x10001) >>> (15 - PIECE_SHIFT)) & ((SLOTS - 1) << PIECE_SHIFT));
}

function startBatch(state: usize, bytes: usize): void {
  let s0 = v128.load(state);
  let s1 = v128.load(state, 16);
  let s2 = v128.load(state, 32);
  let s3 = v128.load(state, 48);
  const oddOne = both(ODD_ONE);
  const centre = both(1.5);
  const withinPiece = both(reinterpret<f64>(WITHIN_PIECE));
  const one = both(1);
  const middle = both(PIECE_MIDDLE);
  for (let i: usize = 0; i < bytes; i += 16) {
    const tails = inline.always(nextTails(s0, s3, oddOne, centre));
    const d = f64x2.sub(v128.or(v128.and(tails, withinPiece), one), middle);
    v128.store(i, tails, TAILS);
    v128.store(i, d, PLACES);
    v128.store(i, f64x2.mul(d, d), SQUARES);
    const t = i64x2.shl(s1, 17);
    s2 = v128.xor(s2, s0);
    s3 = v128.xor(s3, s1);
    s1 = v128.xor(s1, s2);
    s0 = v128.xor(s0, s3);
    s2 = v128.xor(s2, t);
    s3 = inline.always(rotated(s3));
  }
  v128.store(state, s0);
  v128.store(state, s1, 16);
  v128.store(state, s2, 32);
  v128.store(state, s3, 48);
}

export function draw(out: usize, state: usize, table: usize, offset: f64, slope: f64): bool {
  let sum = f64x2.splat(0);
  for (const end = out + rowBytes; out < end; out += BATCH) {
    const bytes = min(BATCH, end - out);
    startBatch(state, bytes);
    const offsets = both(offset);
    const slopes = both(slope);
    for (let i: usize = 0; i < bytes; i += 16) {
      const pieceA = inline.always(pieceOf(table, load<u16>(i, TAILS + 6)));
      const pieceB = inline.always(pieceOf(table, load<u16>(i, TAILS + 14)));
      const squareA = v128.load64_splat(i, SQUARES);
      const squareB = v128.load64_splat(i, SQUARES + 8);
      const y = inline.always(evaluate(pieceA, pieceB, v128.load(i, PLACES), squareA, squareB));
      v128.store(out + i, f64x2.add(offsets, f64x2.mul(slopes, y)));
      sum = f64x2.add(sum, y);
    }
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
