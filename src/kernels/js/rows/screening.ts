// The twins of assembly/rows/screening.ts. Rows are given by their index in `words` or `halves`. A code has 15 bits,
// so one subtraction compares both codes of a word, each under a guard bit. `| 0` spares V8 its overflow checks.
import { CELLS, DECIDED, LAST_CODE, RECORD_BYTES, UNDECIDED } from "../../rows/types.js";

const GUARDS = 0x80008000 | 0;
const FLIP = LAST_CODE << 16;
/** An exclusive or with this reverses the order of both codes. */
export const REVERSED = LAST_CODE * 0x10001;
const ONE_CANDIDATE = 0x10000;

/** a − b in each half of the word where that is positive, and 0 in the other. */
function excess(a: number, b: number): number {
  const difference = ((a | GUARDS) - b) | 0;
  const guards = difference & GUARDS;
  return difference & (guards - (guards >>> 15));
}

/** All ones if the bounds overlap the window, and otherwise 0. */
function overlaps(bounds: number, window: number): number {
  const difference = ((window | GUARDS) - (bounds ^ FLIP)) | 0;
  return (difference & (difference << 16)) >> 31;
}

/** Addresses in `bytes` are in bytes. The codes of a cell's two ends lie side by side, so one load takes both. */
export function lookUpBounds(
  words: Int32Array,
  bytes: DataView,
  out: number,
  cells: number,
  codes: number,
  length: number,
): void {
  for (const end = out + length; out < end; out += 2, cells++) {
    const pair = words[cells]!;
    words[out] = bytes.getInt32((codes + ((pair & 0xffff) << 1)) | 0, true);
    words[out + 1] = bytes.getInt32((codes + ((pair >>> 16) << 1)) | 0, true);
  }
}

const larger = (a: number, b: number) => (b + excess(a, b)) | 0;

/** The maximum of four rows, or their minimum if the order is REVERSED. */
export function foldBounds(
  words: Int32Array,
  out: number,
  a: number,
  b: number,
  c: number,
  d: number,
  length: number,
  order: number,
): void {
  for (let i = 0; i < length; i++) {
    let most = larger(words[(a + i) | 0]! ^ order, words[(b + i) | 0]! ^ order);
    if (c !== b || d !== b)
      most = larger(most, larger(words[(c + i) | 0]! ^ order, words[(d + i) | 0]! ^ order));
    words[(out + i) | 0] = most ^ order;
  }
}

export function widenBounds(
  words: Int32Array,
  to: number,
  from: number,
  edge: number,
  length: number,
): boolean {
  let changed = 0;
  for (let i = 0; i < length; i++) {
    const known = words[(to + i) | 0]!;
    const before = words[(from + i) | 0]!;
    const gain = excess((before - excess(before, words[(edge + i) | 0]!)) | 0, known);
    words[(to + i) | 0] = known + gain;
    changed |= gain;
  }
  return changed !== 0;
}

export function openWindow(words: Int32Array, bounds: number, length: number): void {
  for (let i = bounds; i < bounds + length; i++) words[i] = ((words[i]! << 16) | (words[i]! >>> 16)) ^ FLIP;
}

export function passWindow(words: Int32Array, bounds: number, window: number, length: number): void {
  for (let i = 0; i < length; i++) {
    const open = words[(window + i) | 0]!;
    words[(bounds + i) | 0] = open & overlaps(words[(bounds + i) | 0]!, open);
  }
}

export function addCandidate(
  words: Int32Array,
  candidates: number,
  bounds: number,
  window: number,
  unit: number,
  length: number,
): void {
  const mark = ONE_CANDIDATE + unit;
  for (let i = 0; i < length; i++) {
    const open = words[(window + i) | 0]!;
    if (open !== 0 && overlaps(words[(bounds + i) | 0]!, open)) words[candidates + i]! += mark;
  }
}

export function queueTrials(
  words: Int32Array,
  halves: Uint16Array,
  counts: number,
  records: number,
  candidates: number,
  length: number,
  units: number,
): void {
  const stride = RECORD_BYTES >> 1;
  for (let trial = 0; trial < length; trial++) {
    const unit = words[candidates + trial]! - ONE_CANDIDATE;
    if (unit >= 0 && unit < units) {
      const record = records + unit * stride;
      halves[record + (DECIDED >> 1) + words[counts + unit]!++] = halves[record + trial]!;
    } else {
      const place = (UNDECIDED >> 1) + words[counts + units]!++;
      for (let record = records; record < records + units * stride; record += stride) {
        halves[record + place] = halves[record + trial]!;
      }
    }
  }
}

export function placeInCells(
  m: Float64Array,
  halves: Uint16Array,
  tails: number,
  cells: number,
  length: number,
): void {
  for (let i = 0; i < length; i++) {
    const signedCell = (halves[cells + i]! << 22) >> 22;
    m[tails + i] = (signedCell + 0.5 + m[tails + i]!) * (1 / CELLS);
  }
}
