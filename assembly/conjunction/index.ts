// The AND of two binary decision diagrams with complement edges. The twin of src/kernels/js/conjunction.ts and
// src/kernels/diagram/node-table.ts. When the host must make room, a call returns FULL.
import {
  ENTRY_WORDS,
  FALSE,
  FRAME_WORDS,
  FULL,
  HIGH,
  LOW,
  NEXT,
  NODE_WORDS,
  PENDING,
  TRUE,
} from "../../src/kernels/diagram/constants";

const ENTRY_BYTES = 4 * ENTRY_WORDS;
const FRAME_BYTES = 4 * FRAME_WORDS;

let stack: usize = 0;
let nodes: usize = 0;
let buckets: usize = 0;
let cache: usize = 0;
let bucketMask = 0;
let cacheMask = 0;
let stoppedAt: usize = 0;
let stoppedWith = 0;

let size = 1;
let maxSize = 0;
let steps = 0;
let maxSteps = 0;

export function nodesMade(): i32 {
  return size;
}

export function stepsTaken(): i32 {
  return steps;
}

export function limit(nodeCount: i32, stepCount: i32): void {
  maxSize = nodeCount;
  maxSteps = stepCount;
}

function hash(a: i32, b: i32, c: i32): i32 {
  const mixed = a * <i32>0x9e3779b1 + b * <i32>0x85ebca6b + c * <i32>0xc2b2ae35;
  return mixed ^ (mixed >>> 15);
}

function nodeAt(node: i32): usize {
  return nodes + 4 * NODE_WORDS * node;
}

function cacheEntry(f: i32, g: i32): usize {
  return cache + <usize>(inline.always(hash(f, g, 0)) & cacheMask) * ENTRY_BYTES;
}

/** Moves to larger tables, which must be zeroed and clear of the old cache. The nodes stay where they are. */
export function place(
  stackAt: usize,
  nodesAt: usize,
  bucketsAt: usize,
  capacity: i32,
  cacheAt: usize,
  entries: i32,
): void {
  const oldCache = cache;
  const oldEnd = oldCache ? oldCache + <usize>(cacheMask + 1) * ENTRY_BYTES : 0;
  stack = stackAt;
  nodes = nodesAt;
  buckets = bucketsAt;
  cache = cacheAt;
  bucketMask = capacity - 1;
  cacheMask = entries - 1;
  for (let old = oldCache; old < oldEnd; old += ENTRY_BYTES) {
    if (!load<i32>(old)) continue;
    const entry = cacheEntry(load<i32>(old), load<i32>(old, 4));
    store<i64>(entry, load<i64>(old));
    store<i32>(entry, load<i32>(old, 8), 8);
  }
  for (let node = 1; node < size; node++) {
    const at = nodeAt(node);
    const key = hash(load<i32>(at), load<i32>(at, 4 * LOW), load<i32>(at, 4 * HIGH));
    const bucket = buckets + ((key & bucketMask) << 2);
    store<i32>(at, load<i32>(bucket), 4 * NEXT);
    store<i32>(bucket, node);
  }
}

export function branch(variable: i32, low: i32, high: i32): i32 {
  if (low === high) return low;
  const negated = low & 1;
  low ^= negated;
  high ^= negated;
  const bucket = buckets + ((inline.always(hash(variable, low, high)) & bucketMask) << 2);
  const first = load<i32>(bucket);
  // A bucket runs from its newest node to its oldest, and no node is older than its children.
  const newestChild = max(low, high) >> 1;
  for (let node = first; node > newestChild; node = load<i32>(nodeAt(node), 4 * NEXT)) {
    const at = nodeAt(node);
    if (load<i32>(at, 4 * LOW) === low && load<i32>(at, 4 * HIGH) === high && load<i32>(at) === variable)
      return 2 * node + negated;
  }
  if (size >= maxSize) return FULL;
  v128.store(nodeAt(size), i32x4(variable, low, high, first));
  store<i32>(bucket, size);
  return 2 * size++ + negated;
}

export function and(first: i32, second: i32): i32 {
  return conjoin(first, second, stack);
}

/** Goes on with the `and` that last returned FULL. */
export function resume(): i32 {
  return conjoin(TRUE, stoppedWith, stoppedAt);
}

function conjoin(first: i32, second: i32, top: usize): i32 {
  while (true) {
    const f = min(first, second);
    const g = max(first, second);
    let result = g;
    if (f === FALSE || (f ^ g) === 1) result = FALSE;
    else if (f !== TRUE && f !== g) {
      // The nodes are fetched before the cache is asked, so that the waits for memory overlap.
      const atF = nodeAt(f >> 1);
      const atG = nodeAt(g >> 1);
      const ofF = load<i32>(atF);
      const ofG = load<i32>(atG);
      const entry = inline.always(cacheEntry(f, g));
      if (load<i32>(entry) !== f || load<i32>(entry, 4) !== g) {
        store<i32>(top, f);
        store<i32>(top, g, 4);
        store<i32>(top, min(ofF, ofG), 8);
        store<i32>(top, select(load<i32>(atF, 4 * HIGH) ^ (f & 1), f, ofF <= ofG), 12);
        store<i32>(top, select(load<i32>(atG, 4 * HIGH) ^ (g & 1), g, ofG <= ofF), 16);
        store<i32>(top, PENDING, 20);
        first = select(load<i32>(atF, 4 * LOW) ^ (f & 1), f, ofF <= ofG);
        second = select(load<i32>(atG, 4 * LOW) ^ (g & 1), g, ofG <= ofF);
        top += FRAME_BYTES;
        continue;
      }
      result = load<i32>(entry, 8);
    }
    while (top > stack && load<i32>(top - 4) !== PENDING) {
      if (size >= maxSize || steps >= maxSteps) {
        stoppedAt = top;
        stoppedWith = result;
        return FULL;
      }
      steps++;
      top -= FRAME_BYTES;
      result = inline.always(branch(load<i32>(top, 8), load<i32>(top, 20), result));
      const entry = inline.always(cacheEntry(load<i32>(top), load<i32>(top, 4)));
      store<i64>(entry, load<i64>(top));
      store<i32>(entry, result, 8);
    }
    if (top === stack) return result;
    store<i32>(top - 4, result);
    first = load<i32>(top - 12);
    second = load<i32>(top - 8);
  }
}
