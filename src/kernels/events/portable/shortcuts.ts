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

/** Stops after an event that is not quiet, and before one without a shortcut. */
function takePlainEvents(limit: f64, most: i32): i32 {
  let now = firstTime();
  let left = most;
  do {
    const timer = firstTimer();
    const planned = firstShortcut();
    if (planned === null) break;
    left--;
    run.now = now;
    run.batch = firstBatch();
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
      setWorks(process, to.works);
      break;
    }
    vote.workingInputs = working;
    process.works = to.works;
    schedule(timer, due, shortcut.batch);
    now = firstTime();
  } while (left > 0 && now <= limit);
  return most - left;
}

/** The same as `takePlainEvents`, with a second timer, a stock, costs and capacities. */
function takeAnyEvents(limit: f64, most: i32): i32 {
  const ledger = run.ledger;
  let now = firstTime();
  let left = most;
  do {
    const timer = firstTimer();
    const planned = firstShortcut();
    if (planned === null) break;
    const process = timer.process;
    const stocked = planned.stocked;
    if (stocked !== null) {
      if (!isInStock(stocked, now)) break;
      claimStock(stocked, now);
    }
    left--;
    run.now = now;
    run.batch = firstBatch();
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
    if (!staysSettled(vote, working) || lesser(inflow, run.demand) !== vote.carried) {
      scheduleEarlier(first, due, shortcut.batch, second, secondDue, shortcut.secondExit.batch);
      noteCause(process, to);
      switchWorks(process, to, now);
      break;
    }
    vote.workingInputs = working;
    vote.inflow = inflow;
    process.works = to.works;
    process.carried += moved;
    scheduleEarlier(first, due, shortcut.batch, second, secondDue, shortcut.secondExit.batch);
    const next = firstTime();
    // Of events in one instant, each must be known as a cause.
    if (next === now || left === 0) noteSwitch(process, to, now);
    now = next;
  } while (left > 0 && now <= limit);
  return most - left;
}

/** Takes the first event and, while they are quiet, more up to the time `limit`. Returns how many: at most `most`. */
// @inline
export function takeEvents(limit: f64, most: i32): i32 {
  if (firstShortcut() !== null) {
    const taken = run.isPlain ? takePlainEvents(limit, most) : takeAnyEvents(limit, most);
    if (taken > 0) return taken;
  }
  run.now = firstTime();
  run.batch = firstBatch();
  takeTimedExit(firstTimer(), run.now);
  return 1;
}
