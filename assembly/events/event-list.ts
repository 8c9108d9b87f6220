// The future event list: each timer's next event, in a tournament tree. An entry's key is the bit pattern of its time,
// shifted to make room for a last bit, its batch. Times are not negative, so keys order as integers,
// and a change climbs to the root without a branch. Among equal keys the first timer wins.
// The twin is src/kernels/js/events/event-list.ts.
import { Shortcut, Timer } from "../../src/kernels/events/portable/records";

/** An entry is a key and, 8 bytes on, its event. Entry 1 is the root, and the children of i are 2i and 2i + 1. */
const ENTRY_SHIFT: usize = 4;
const ENTRY: usize = 1 << ENTRY_SHIFT;
const CACHE_LINE: usize = 64;

let tree: usize = 0;
let leaves: usize = 2;

// @inline
function keyOf(time: f64, batch: i32): u64 {
  return (reinterpret<u64>(time) << 1) | u64(u32(batch));
}

/** A timer and, in the high word, the shortcut of its exit, which is so at hand two loads sooner. */
// @inline
function eventOf(timer: Timer): u64 {
  return u64(changetype<u32>(timer)) | (u64(changetype<u32>(timer.exit.shortcut)) << 32);
}

export function openEventList(size: i32): void {
  for (leaves = 2; leaves < usize(size); ) leaves *= 2;
  tree = (heap.alloc(2 * leaves * ENTRY + CACHE_LINE) + CACHE_LINE) & -CACHE_LINE;
  for (let at = ENTRY; at < 2 * leaves * ENTRY; at += ENTRY) store<u64>(tree + at, keyOf(Infinity, 1));
}

// @inline
export function firstTime(): f64 {
  return reinterpret<f64>(load<u64>(tree, ENTRY) >> 1);
}

// @inline
export function firstBatch(): i32 {
  return i32(load<u64>(tree, ENTRY)) & 1;
}

// @inline
export function firstTimer(): Timer {
  return load<Timer>(tree, ENTRY + 8);
}

// @inline
export function firstShortcut(): Shortcut | null {
  return load<Shortcut | null>(tree, ENTRY + 12);
}

// @inline
export function isFirst(time: f64, batch: i32): bool {
  return load<u64>(tree, ENTRY) === keyOf(time, batch);
}

/** Enters an event without ordering the tree. */
// @inline
export function enlist(timer: Timer, time: f64, batch: i32): void {
  const entry = tree + ((leaves + timer.index) << ENTRY_SHIFT);
  store<u64>(entry, keyOf(time, batch));
  store<u64>(entry, eventOf(timer), 8);
}

/** Orders a tree whose leaves have all been entered. */
export function orderEvents(): void {
  const base = tree;
  for (let at = (leaves - 1) << ENTRY_SHIFT; at > 0; at -= ENTRY) {
    const left = base + 2 * at;
    const winner = left + (usize(load<u64>(left, ENTRY) < load<u64>(left)) << ENTRY_SHIFT);
    store<u64>(base + at, load<u64>(winner));
    store<u64>(base + at, load<u64>(winner, 8), 8);
  }
}

// @inline
function climb(index: i32, key: u64, winner: u64): void {
  const base = tree;
  let at = (leaves + index) << ENTRY_SHIFT;
  store<u64>(base + at, key);
  store<u64>(base + at, winner, 8);
  do {
    const rival = base + (at ^ ENTRY);
    const rivalKey = load<u64>(rival);
    winner = select<u64>(load<u64>(rival, 8), winner, rivalKey < key + u64((at >> ENTRY_SHIFT) & 1));
    key = select<u64>(rivalKey, key, rivalKey < key);
    at = (at >> 1) & -ENTRY;
    store<u64>(base + at, key);
    store<u64>(base + at, winner, 8);
  } while (at > ENTRY);
}

// @inline
export function schedule(timer: Timer, time: f64, batch: i32): void {
  climb(timer.index, keyOf(time, batch), eventOf(timer));
}

/** Of two timers of one process. */
// @inline
export function scheduleEarlier(a: Timer, timeA: f64, batchA: i32, b: Timer, timeB: f64, batchB: i32): void {
  const keyA = keyOf(timeA, batchA);
  const keyB = keyOf(timeB, batchB);
  climb(a.index, select<u64>(keyB, keyA, keyB < keyA), select<u64>(eventOf(b), eventOf(a), keyB < keyA));
}

/** That whose exit comes first, and `a` in a tie. */
// @inline
export function earlier(a: Timer, b: Timer): Timer {
  return select<Timer>(b, a, keyOf(b.due, b.exit.batch) < keyOf(a.due, a.exit.batch));
}
