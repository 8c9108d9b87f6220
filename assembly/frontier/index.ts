// One level of a network's frontier, four slots at a time. src/kernels/frontier/constants.ts describes the states.
import { CUT, JOINED, SINK, SOURCE, STEP_ROW_BYTES } from "../../src/kernels/frontier/constants";

/** 2^64 over the golden ratio. */
const GOLDEN: u64 = ((<u64>0x9e3779b9) << 32) | 0x7f4a7c15;

/** By slot, its bit and an odd multiplier for the hash. */
const BITS = memory.data(STEP_ROW_BYTES, 16);
const MULTIPLIERS = memory.data(STEP_ROW_BYTES, 16);

/** Three rows: the step's `entering`, its `kept`, and the state in hand. */
let step: usize = 0;
let stateBytes: usize = 0;
let tailSlot = 0;
let headSlot = 0;
let isTwoWay = false;
let neededEnds = 0;

/** The next level, with its open hash table. */
let level: usize = 0;
let levelSize = 0;
let levelCapacity = 0;
let buckets: usize = 0;
let bucketCount = 0;

export function setStep(words: usize, bytes: usize, tail: i32, head: i32, twoWay: bool, needed: i32): void {
  step = words;
  stateBytes = bytes;
  tailSlot = tail;
  headSlot = head;
  isTwoWay = twoWay;
  neededEnds = needed;
  for (let slot = 0, multiplier = 1; 4 * slot < STEP_ROW_BYTES; slot++) {
    multiplier *= 0x2c1b3c6d;
    store<i32>(BITS + 4 * slot, 1 << slot);
    store<i32>(MULTIPLIERS + 4 * slot, multiplier);
  }
}

export function setLevel(states: usize, capacity: i32, table: usize, count: i32): void {
  level = states;
  levelSize = 0;
  levelCapacity = capacity;
  buckets = table;
  bucketCount = count;
  memory.fill(table, 0, 4 * count);
}

/** Adds a working link to the state, and tells whether it joins the terminals. */
function connect(state: usize, bytes: usize, tail: i32, head: i32): bool {
  const behind = load<i32>(state + 4 * tail);
  const ahead = load<i32>(state + 4 * head);
  if (behind === SINK || ahead === SOURCE) return false;
  if (behind === SOURCE && ahead === SINK) return true;
  const reached = i32x4.splat(ahead);
  if (behind === SOURCE) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const bits = v128.load(BITS + at);
      const isReached = i32x4.eq(v128.and(reached, bits), bits);
      v128.store(
        state + at,
        v128.bitselect(i32x4.splat(behind), v128.andnot(v128.load(state + at), reached), isReached),
      );
    }
  } else {
    const tailBit = i32x4.splat(1 << tail);
    const remembered = i32x4.splat(ahead === SINK ? 0 : -1);
    for (let at: usize = 0; at < bytes; at += 16) {
      const words = v128.load(state + at);
      const leadsThere = i32x4.eq(v128.and(words, tailBit), tailBit);
      v128.store(
        state + at,
        v128.bitselect(v128.or(v128.and(words, remembered), reached), words, leadsThere),
      );
    }
  }
  return false;
}

function isSame(a: usize, b: usize, bytes: usize): bool {
  let difference = v128.xor(v128.load(a), v128.load(b));
  for (let at: usize = 16; at < bytes; at += 16) {
    difference = v128.or(difference, v128.xor(v128.load(a + at), v128.load(b + at)));
  }
  return !v128.any_true(difference);
}

/** The node for a state after the step, once what no later link can use is forgotten. */
function nodeFor(state: usize, bytes: usize): i32 {
  const own = level + levelSize * bytes;
  const kept = step + STEP_ROW_BYTES;
  let hashes = i32x4.splat(0);
  let present = hashes;
  for (let at: usize = 0; at < bytes; at += 16) {
    const words = v128.and(v128.load(state + at), v128.load(kept + at));
    v128.store(own + at, words);
    present = v128.or(present, words);
    hashes = i32x4.add(
      hashes,
      i32x4.mul(v128.xor(words, i32x4.shr_u(words, 15)), v128.load(MULTIPLIERS + at)),
    );
  }
  const halves = i64x2.extract_lane(present, 0) | i64x2.extract_lane(present, 1);
  if ((<i32>(halves | (halves >> 32)) & neededEnds) !== neededEnds) return CUT;

  const hash = <u64>(i64x2.extract_lane(hashes, 0) + i64x2.extract_lane(hashes, 1)) * GOLDEN;
  let bucket = <i32>(hash >> (33 + clz(bucketCount)));
  for (let node = load<i32>(buckets + 4 * bucket); node !== 0; node = load<i32>(buckets + 4 * bucket)) {
    if (inline.always(isSame(own, level + (node - 2) * bytes, bytes))) return node;
    bucket = (bucket + 1) & (bucketCount - 1);
  }
  store<i32>(buckets + 4 * bucket, 2 + levelSize);
  return 2 + levelSize++;
}

/** Returns the size of the next level, which is past its capacity if that did not suffice. */
export function expand(states: usize, size: usize, children: usize): i32 {
  const state = step + 2 * STEP_ROW_BYTES;
  const bytes = stateBytes;
  for (const end = children + 8 * size; children < end; children += 8, states += bytes) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(state + at, v128.or(v128.load(states + at), v128.load(step + at)));
    }
    store<i32>(children, inline.always(nodeFor(state, bytes)), 4);
    if (levelSize > levelCapacity) break;
    const joined =
      inline.always(connect(state, bytes, tailSlot, headSlot)) ||
      (isTwoWay && inline.always(connect(state, bytes, headSlot, tailSlot)));
    store<i32>(children, joined ? JOINED : inline.always(nodeFor(state, bytes)));
    if (levelSize > levelCapacity) break;
  }
  return levelSize;
}
