// How a process moves from one state to the next, and takes and gives back resources on the way.
import { drawChance } from "../../js/events/draws.js";
import { enlist, schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { markStale, setWorks } from "./changes.js";
import { setTimer } from "./clocks.js";
import { joinQueue, leaveQueue } from "./queues.js";
import type { Process, Resource, State, Timer } from "./records.js";

/** Passes what has been given back to the head of the queue, or else leaves it free. */
export function handOver(resource: Resource, now: f64): void {
  while (resource.returned > 0) {
    const head = resource.head;
    resource.returned--;
    if (head === null || (resource.handOver < 1 && drawChance() >= resource.handOver)) resource.free++;
    else enter(head, head.state.granted!, now, null);
  }
}

/** For a resource that stands for a block, whose state may now have changed. */
function noteUse(resource: Resource, process: Process): void {
  resource.cause = process.cause;
  markStale(resource);
}

// @inline
function giveBack(process: Process, from: State, to: State, now: f64): void {
  const held = from.holds;
  if (held === null || held === to.holds) return;
  if (held.order < 0 && held.head === null) {
    held.free++;
    return;
  }
  held.returned++;
  if (held.order < 0) handOver(held, now);
  else noteUse(held, process);
}

/** `expired` is the timer whose exit this is, if any. */
export function enter(process: Process, state: State, now: f64, expired: Timer | null): void {
  const last = process.state;
  giveBack(process, last, state, now);
  let awaited = state.awaits;
  if (awaited !== last.awaits) {
    if (last.awaits !== null) leaveQueue(last.awaits!, process);
    while (awaited !== null && awaited.free > 0) {
      const granted = state.granted!;
      awaited.free--;
      if (awaited.order >= 0) noteUse(awaited, process);
      giveBack(process, state, granted, now);
      state = granted;
      awaited = state.awaits;
    }
    if (awaited !== null) joinQueue(awaited, process);
  }

  process.state = state;
  let exit = state.timedExits;
  let timer = process.timers;
  while (timer !== null) {
    schedule(timer, setTimer(timer, exit!, now, timer === expired), exit!.batch);
    timer = timer.next;
    exit = exit!.next;
  }
  if (state.works !== process.works) setWorks(process, state.works);
  if (state.inputExits !== null) markStale(process);
}

/** Takes the first exit that the process's inputs now call for, if there is one. */
export function takeInputExit(process: Process, now: f64): void {
  let exit = process.state.inputExits;
  while (exit !== null && process.watched![exit.input]!.works !== exit.works) exit = exit.next;
  if (exit !== null) enter(process, exit.to, now, null);
  process.cause = process.component;
}

export function resetResource(resource: Resource): void {
  resource.free = resource.size;
  resource.returned = 0;
  resource.head = null;
  resource.tail = null;
  for (let i = 0; i < resource.firstQueue.length; i++) joinQueue(resource, resource.firstQueue[i]!);
}

/** Comes after the other nodes have been reset, and leaves the event list to be ordered. */
// @inline
export function resetProcess(process: Process): void {
  const state = process.start;
  const held = state.holds;
  process.state = state;
  process.works = true;
  process.cause = process.component;
  if (held !== null) held.free--;
  let exit = state.timedExits;
  let timer = process.timers;
  while (timer !== null) {
    enlist(timer, setTimer(timer, exit!, 0, true), exit!.batch);
    timer = timer.next;
    exit = exit!.next;
  }
  if (!state.works) setWorks(process, false);
}
