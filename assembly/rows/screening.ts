// The kernels of screened trials. A row of bounds holds two 16-bit codes for each trial, the lower one first.
// The twin is src/kernels/js/rows/screening.ts.
import {
  CELLS,
  DECIDED_QUEUE,
  LAST_CODE,
  ONE_CANDIDATE,
  RECORD_BYTES,
  UNDECIDED_QUEUE,
} from "../../src/kernels/rows/constants";
import { both } from "../random/lanes";
import { fill } from "../random/stream";
import { rowBytes } from "./arithmetic";

/** A word in all four lanes, as `both` gives a number. */
function allFour(word: u32): v128 {
  return both(reinterpret<f64>(<u64>word * 0x100000001));
}

export function drawCells(cells: usize, state: usize): void {
  inline.always(fill(state, cells, <i32>(rowBytes >> 5), true));
}

/** The codes of a cell's two ends lie side by side, so one load takes both. */
function fourBounds(cells: usize, codes: usize): v128 {
  let bounds = v128.load32_zero(codes + 2 * load<u16>(cells));
  bounds = v128.load32_lane(codes + 2 * load<u16>(cells, 2), bounds, 1);
  bounds = v128.load32_lane(codes + 2 * load<u16>(cells, 4), bounds, 2);
  return v128.load32_lane(codes + 2 * load<u16>(cells, 6), bounds, 3);
}

export function lookUpBounds(out: usize, cells: usize, codes: usize): void {
  for (const end = cells + (rowBytes >> 2); cells < end; cells += 16, out += 32) {
    v128.store(out, inline.always(fourBounds(cells, codes)));
    v128.store(out, inline.always(fourBounds(cells + 8, codes)), 16);
  }
}

export function minimumBounds(out: usize, a: usize, b: usize, c: usize, d: usize): void {
  for (let i: usize = 0, end = rowBytes >> 1; i < end; i += 16) {
    const first = i16x8.min_s(v128.load(a + i), v128.load(b + i));
    v128.store(out + i, i16x8.min_s(first, i16x8.min_s(v128.load(c + i), v128.load(d + i))));
  }
}

export function maximumBounds(out: usize, a: usize, b: usize, c: usize, d: usize): void {
  for (let i: usize = 0, end = rowBytes >> 1; i < end; i += 16) {
    const first = i16x8.max_s(v128.load(a + i), v128.load(b + i));
    v128.store(out + i, i16x8.max_s(first, i16x8.max_s(v128.load(c + i), v128.load(d + i))));
  }
}

export function widenBounds(to: usize, from: usize, edge: usize): bool {
  let changed = i64x2.splat(0);
  for (let i: usize = 0, end = rowBytes >> 1; i < end; i += 16) {
    const known = v128.load(to + i);
    const widest = i16x8.max_s(known, i16x8.min_s(v128.load(from + i), v128.load(edge + i)));
    changed = v128.or(changed, v128.xor(widest, known));
    v128.store(to + i, widest);
  }
  return v128.any_true(changed);
}

/**
 * A window holds an upper code, and then a lower code counted down from the last. Bounds whose second code is
 * counted down too overlap it if neither of theirs is the larger, and none overlap a window of 0.
 */
function overlaps(bounds: v128, window: v128, flip: v128): v128 {
  return i32x4.eq(i16x8.sub_sat_u(v128.xor(bounds, flip), window), i32x4.splat(0));
}

export function openWindow(bounds: usize): void {
  const flip = allFour(LAST_CODE << 16);
  for (const end = bounds + (rowBytes >> 1); bounds < end; bounds += 16) {
    const pairs = v128.load(bounds);
    v128.store(bounds, v128.xor(i16x8.shuffle(pairs, pairs, 1, 0, 3, 2, 5, 4, 7, 6), flip));
  }
}

export function passWindow(bounds: usize, window: usize): void {
  const flip = allFour(LAST_CODE << 16);
  for (let i: usize = 0, end = rowBytes >> 1; i < end; i += 16) {
    const open = v128.load(window + i);
    v128.store(bounds + i, v128.and(open, overlaps(v128.load(bounds + i), open, flip)));
  }
}

export function addCandidate(candidates: usize, bounds: usize, window: usize, unit: u32): void {
  const flip = allFour(LAST_CODE << 16);
  const mark = allFour(ONE_CANDIDATE + unit);
  for (const end = bounds + (rowBytes >> 1); bounds < end; candidates += 32, bounds += 32, window += 32) {
    const first = v128.and(mark, overlaps(v128.load(bounds), v128.load(window), flip));
    const second = v128.and(mark, overlaps(v128.load(bounds, 16), v128.load(window, 16), flip));
    v128.store(candidates, i32x4.add(v128.load(candidates), first));
    v128.store(candidates, i32x4.add(v128.load(candidates, 16), second), 16);
  }
}

/** Adds 1 to a count, and returns what it was. */
function countUp(count: usize): u32 {
  const before = load<u32>(count);
  store<u32>(count, before + 1);
  return before;
}

export function queueTrials(counts: usize, records: usize, candidates: usize, length: i32, units: u32): void {
  for (let trial = 0; trial < length; trial++) {
    const unit = load<u32>(candidates + 4 * trial) - ONE_CANDIDATE;
    if (unit < units) {
      const record = records + unit * RECORD_BYTES;
      store<u16>(record + 2 * countUp(counts + 4 * unit), load<u16>(record + 2 * trial), DECIDED_QUEUE);
    } else {
      const place = 2 * countUp(counts + 4 * units);
      for (let record = records, end = records + units * RECORD_BYTES; record < end; record += RECORD_BYTES) {
        store<u16>(record + place, load<u16>(record + 2 * trial), UNDECIDED_QUEUE);
      }
    }
  }
}

export function placeInCells(tails: usize, cells: usize): void {
  const half = both(0.5);
  const width = both(1.0 / CELLS);
  for (const end = tails + rowBytes; tails < end; tails += 16, cells += 4) {
    // Cells of the upper half count back from 0, as tail probabilities do.
    const signedCells = i32x4.shr_s(i32x4.shl(v128.load16x4_u(cells), 22), 22);
    const middles = f64x2.add(f64x2.convert_low_i32x4_s(signedCells), half);
    v128.store(tails, f64x2.mul(f64x2.add(middles, v128.load(tails)), width));
  }
}
