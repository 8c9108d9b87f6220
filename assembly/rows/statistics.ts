import { GUIDE_ENTRIES } from "../../src/kernels/rows/constants";
import { keepInHeaps } from "../../src/kernels/rows/heaps";
import { Vector } from "../linear/storage";
import { both } from "../random/lanes";
import { rowBytes } from "./arithmetic";

/** Up to this size, a sorted list without branches is faster than a heap. */
const SORTED_SIZE = 48;
const ALL_MEMORY = changetype<Vector>(0);

function keepInSortedLists(out: usize, x: usize, kept: usize, size: i32): void {
  for (let i: usize = 0, end = rowBytes; i < end; i += 16, kept += 16 * size) {
    let carried = f64x2.pmax(v128.load(x + i), v128.load(kept));
    let at = kept;
    for (const last = kept + 16 * (size - 1); at < last; at += 16) {
      const next = v128.load(at, 16);
      v128.store(at, f64x2.pmin(carried, next));
      carried = f64x2.pmax(carried, next);
    }
    v128.store(at, carried);
    v128.store(out + i, v128.load(kept));
  }
}

export function keepLargest(out: usize, x: usize, kept: usize, size: i32): void {
  const length = <i32>(rowBytes >> 3);
  if (size <= SORTED_SIZE) keepInSortedLists(out, x, kept, size);
  else keepInHeaps(ALL_MEMORY, <i32>(out >> 3), <i32>(x >> 3), length, <i32>(kept >> 3), size);
}

/** One step of a binary search, without a branch to mispredict. */
function descend(at: usize, step: usize, value: f64): usize {
  return at + (step & -(<i32>(load<f64>(at + step - 8) < value)));
}

function countAt(counts: usize, edgeOffset: usize): void {
  const at = counts + (edgeOffset >> 1);
  store<i32>(at, load<i32>(at) + 1);
}

/** The last entry of a guide table, and 2^52, which leaves a whole number in the low bits of a sum. */
const GUIDE_CONSTANTS = memory.data<f64>([GUIDE_ENTRIES - 1, 4503599627370496]);

/** The twin of `guideEntry`, in the low half of each lane. */
function guideEntries(x: v128, lows: v128, slopes: v128): v128 {
  const places = f64x2.pmax(f64x2.mul(f64x2.sub(x, lows), slopes), f64x2.splat(0));
  const entries = f64x2.floor(f64x2.pmin(places, v128.load64_splat(GUIDE_CONSTANTS)));
  return f64x2.add(entries, v128.load64_splat(GUIDE_CONSTANTS, 8));
}

function firstEdge(edges: usize, guide: usize, entry: u32): usize {
  return edges + 8 * load<u32>(guide + 4 * entry);
}

export function histogram(
  counts: usize,
  x: usize,
  length: i32,
  edges: usize,
  guide: usize,
  span: i32,
  low: f64,
  slope: f64,
): void {
  const end = x + 8 * length;
  const lows = both(low);
  const slopes = both(slope);
  // Each step waits for the one before, so four searches run side by side.
  for (; x + 32 <= end; x += 32) {
    const ab = inline.always(guideEntries(v128.load(x), lows, slopes));
    const cd = inline.always(guideEntries(v128.load(x, 16), lows, slopes));
    let a = inline.always(firstEdge(edges, guide, i32x4.extract_lane(ab, 0)));
    let b = inline.always(firstEdge(edges, guide, i32x4.extract_lane(ab, 2)));
    let c = inline.always(firstEdge(edges, guide, i32x4.extract_lane(cd, 0)));
    let d = inline.always(firstEdge(edges, guide, i32x4.extract_lane(cd, 2)));
    for (let step: usize = 4 * span; step >= 8; step >>= 1) {
      a = inline.always(descend(a, step, load<f64>(x)));
      b = inline.always(descend(b, step, load<f64>(x, 8)));
      c = inline.always(descend(c, step, load<f64>(x, 16)));
      d = inline.always(descend(d, step, load<f64>(x, 24)));
    }
    inline.always(countAt(counts, a - edges));
    inline.always(countAt(counts, b - edges));
    inline.always(countAt(counts, c - edges));
    inline.always(countAt(counts, d - edges));
  }
  for (; x < end; x += 8) {
    let at = firstEdge(edges, guide, i32x4.extract_lane(guideEntries(v128.load64_splat(x), lows, slopes), 0));
    for (let step: usize = 4 * span; step >= 8; step >>= 1) at = descend(at, step, load<f64>(x));
    countAt(counts, at - edges);
  }
}

export function moments(out: usize, x: usize, centre: f64, most: f64): void {
  const centres = both(centre);
  const inverse = both(1 / centre);
  const mosts = both(most);
  let sums = f64x2.splat(0);
  let squares = f64x2.splat(0);
  for (const end = x + rowBytes; x < end; x += 16) {
    const d = f64x2.mul(f64x2.sub(f64x2.pmin(v128.load(x), mosts), centres), inverse);
    sums = f64x2.add(sums, d);
    squares = f64x2.add(squares, f64x2.mul(d, d));
  }
  v128.store(out, f64x2.add(f64x2.shuffle(sums, squares, 0, 2), f64x2.shuffle(sums, squares, 1, 3)));
}
