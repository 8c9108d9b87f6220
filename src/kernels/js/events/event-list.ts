// The twin of assembly/events/event-list.ts. An event's rank is its timer's index, plus `leaves` in the second batch.
import type { Shortcut, Timer } from "../../events/portable/records.js";

let leaves = 1;
let times = /* @__PURE__ */ new Float64Array(0);
let ranks = /* @__PURE__ */ new Int32Array(0);
let timers: Timer[] = [];

export function openEventList(size: number): void {
  for (leaves = 1; leaves < size; ) leaves *= 2;
  times = new Float64Array(2 * leaves).fill(Infinity);
  ranks = new Int32Array(2 * leaves).fill(2 * leaves - 1);
  timers = [];
}

export const firstTime = (): number => times[1]!;
export const firstBatch = (): number => (ranks[1]! < leaves ? 0 : 1);
export const firstTimer = (): Timer => timers[ranks[1]! & (leaves - 1)]!;
export const firstShortcut = (): Shortcut | null => firstTimer().exit.shortcut;
export const isFirst = (time: number, batch: number): boolean =>
  firstTime() === time && firstBatch() === batch;

export function enlist(timer: Timer, time: number, batch: number): void {
  timers[timer.index] = timer;
  times[leaves + timer.index] = time;
  ranks[leaves + timer.index] = batch * leaves + timer.index;
}

/** Plays the match of an entry and the next. Only a tie takes a branch. */
function play(left: number, times: Float64Array, ranks: Int32Array): void {
  let winner = left + +(times[left + 1]! < times[left]!);
  if (times[left + 1] === times[left] && ranks[left + 1]! < ranks[left]!) winner = left + 1;
  times[left >> 1] = times[winner]!;
  ranks[left >> 1] = ranks[winner]!;
}

export function orderEvents(): void {
  for (let left = 2 * leaves - 2; left > 0; left -= 2) play(left, times, ranks);
}

export function schedule(timer: Timer, time: number, batch: number): void {
  const { index } = timer;
  if (timers[index] !== timer) timers[index] = timer;
  const allTimes = times;
  const allRanks = ranks;
  allTimes[leaves + index] = time;
  allRanks[leaves + index] = batch * leaves + index;
  for (let at = leaves + index; at > 1; at >>= 1) play(at & -2, allTimes, allRanks);
}

export function scheduleEarlier(
  a: Timer,
  timeA: number,
  batchA: number,
  b: Timer,
  timeB: number,
  batchB: number,
): void {
  const isB = timeB < timeA || (timeB === timeA && batchB < batchA);
  schedule(isB ? b : a, isB ? timeB : timeA, isB ? batchB : batchA);
}

export function earlier(a: Timer, b: Timer): Timer {
  return b.due < a.due || (b.due === a.due && b.exit.batch < a.exit.batch) ? b : a;
}
