// The kernel's inner loops. They take one event after another by its shortcut, with no choice that is hard to foresee,
// for as long as the events are quiet: they change nothing but the counts of one vote.
import { draw } from "../../js/events/draws.js";
import {
  firstBatch,
  firstShortcut,
  firstTime,
  firstTimer,
  schedule,
  scheduleEarlier,
} from "../../js/events/event-list.js";
import { lesser } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { setWorks, staysSettled } from "./changes.js";
import { grantQuietly, noteCause, noteSwitch, switchWorks, takeTimedExit } from "./processes.js";
import { joinQueue } from "./queues.js";
import type { Process, Shortcut, TimedExit, Timer } from "./records.js";
import { run } from "./run.js";
import { claimStock, isInStock } from "./stocks.js";

function passThroughQueue(process: Process, shortcut: Shortcut, now: f64): Shortcut {
  const resource = shortcut.resource;
  const afterQueue = shortcut.afterQueue!;
  if (shortcut.freed < 0) joinQueue(resource, process, afterQueue.to.rank!);
  else grantQuietly(resource, resource.head!, now);
  return afterQueue;
}

/** Takes or gives back what a shortcut does, and returns that by which the exit ends. */
// @inline
function useResource(timer: Timer, shortcut: Shortcut, now: f64): Shortcut {
  const resource = shortcut.resource;
  const free = resource.free + shortcut.freed;
  if (free < 0 || resource.head !== null) return passThroughQueue(timer.process, shortcut, now);
  resource.free = free;
  return shortcut;
}

// @inline
function startTimer(timer: Timer, exit: TimedExit, due: f64): void {
  timer.exit = exit;
  timer.clock = exit.held;
  timer.due = due;
}

// @inline
function takeFirstInFull(): void {
  const timer = firstTimer();
  run.now = firstTime();
  run.batch = firstBatch();
  takeTimedExit(timer, run.now);
}

function takePlainEvents(limit: f64, most: i32): i32 {
  let now = firstTime();
  let left = most;
  while (true) {
    const timer = firstTimer();
    const planned = firstShortcut();
    left--;
    if (planned === null) break;
    const shortcut = useResource(timer, planned, now);
    const due = now + draw(shortcut.source);
    startTimer(timer, shortcut.exit, due);

    const process = timer.process;
    const vote = process.vote!;
    const working = vote.workingInputs + shortcut.change;
    const to = shortcut.to;
    process.state = to;
    if (!staysSettled(vote, working)) {
      schedule(timer, due, shortcut.batch);
      run.now = now;
      run.batch = to.works ? 0 : 1;
      setWorks(process, to.works);
      return most - left;
    }
    vote.workingInputs = working;
    process.works = to.works;
    schedule(timer, due, shortcut.batch);
    run.now = now;
    now = firstTime();
    if (now > limit || left === 0) return most - left;
  }
  takeFirstInFull();
  return most - left;
}

/** The same as `takePlainEvents`, with a second timer, a stock, costs and capacities. */
function takeAnyEvents(limit: f64, most: i32): i32 {
  const ledger = run.ledger;
  let now = firstTime();
  let left = most;
  while (true) {
    const timer = firstTimer();
    const planned = firstShortcut();
    left--;
    if (planned === null) break;
    const process = timer.process;
    const stocked = planned.stocked;
    if (stocked !== null) {
      if (!isInStock(stocked, now)) break;
      claimStock(stocked, now);
    }
    if (ledger !== null) ledger.spend(process, planned.cost, now);
    const shortcut = useResource(timer, planned, now);
    const due = now + draw(shortcut.source);
    const secondDue = now + draw(shortcut.secondSource);
    const first = process.timers!;
    const second = process.secondTimer!;
    startTimer(first, shortcut.exit, due);
    startTimer(second, shortcut.secondExit, secondDue);

    const vote = process.vote!;
    const working = vote.workingInputs + shortcut.change;
    const moved = process.capacity * shortcut.change;
    const inflow = vote.inflow + moved;
    const to = shortcut.to;
    process.state = to;
    run.now = now;
    if (!staysSettled(vote, working) || lesser(inflow, run.demand) !== vote.carried) {
      scheduleEarlier(first, due, shortcut.batch, second, secondDue, shortcut.secondExit.batch);
      run.batch = to.works ? 0 : 1;
      noteCause(process, to);
      switchWorks(process, to, now);
      return most - left;
    }
    vote.workingInputs = working;
    vote.inflow = inflow;
    process.works = to.works;
    process.carried += moved;
    scheduleEarlier(first, due, shortcut.batch, second, secondDue, shortcut.secondExit.batch);
    const next = firstTime();
    // Of events in one instant, each must be known as a cause.
    if (next === now || left === 0) noteSwitch(process, to, now);
    if (next > limit || left === 0) return most - left;
    now = next;
  }
  takeFirstInFull();
  return most - left;
}

/** Takes the first event and, while they are quiet, more up to the time `limit`. Returns how many: at most `most`. */
// @inline
export function takeEvents(limit: f64, most: i32): i32 {
  if (firstShortcut() === null) {
    takeFirstInFull();
    return 1;
  }
  return run.isPlain ? takePlainEvents(limit, most) : takeAnyEvents(limit, most);
}
