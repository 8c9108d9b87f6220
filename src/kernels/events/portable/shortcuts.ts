// The kernel's inner loops. They take one event after another by its shortcut, with no choice that is hard to foresee,
// for as long as the events are quiet: they change nothing but the counts of one vote.
import { draw } from "../../js/events/draws.js";
import { firstBatch, firstTime, firstTimer, schedule, scheduleEarlier } from "../../js/events/event-list.js";
import { lesser } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { setWorks, staysSettled } from "./changes.js";
import { noteCause, switchWorks, takeTimedExit } from "./processes.js";
import type { Shortcut, TimedExit, Timer } from "./records.js";
import { run } from "./run.js";
import { hasInStock, reorder } from "./stocks.js";

// @inline
function isShort(shortcut: Shortcut): boolean {
  return shortcut.resource.free + shortcut.freed < 0 || shortcut.resource.head !== null;
}

// @inline
function startTimer(timer: Timer, exit: TimedExit, due: f64): void {
  timer.exit = exit;
  timer.clock = exit.held;
  timer.due = due;
}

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
    const shortcut = timer.exit.shortcut;
    left--;
    if (shortcut === null) break;
    if (isShort(shortcut)) break;
    shortcut.resource.free += shortcut.freed;
    const due = now + draw(shortcut.source);
    schedule(timer, due, shortcut.batch);
    startTimer(timer, shortcut.exit, due);

    const process = timer.process;
    const vote = process.vote!;
    const working = vote.workingInputs + shortcut.change;
    process.state = shortcut.to;
    if (!staysSettled(vote, working)) {
      run.now = now;
      run.batch = shortcut.to.works ? 0 : 1;
      setWorks(process, shortcut.to.works);
      return most - left;
    }
    vote.workingInputs = working;
    process.works = shortcut.to.works;
    if (left === 0 || firstTime() > limit) {
      run.now = now;
      return most - left;
    }
    now = firstTime();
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
    const process = firstTimer().process;
    const shortcut = firstTimer().exit.shortcut;
    left--;
    if (shortcut === null) break;
    if (isShort(shortcut)) break;
    const stocked = shortcut.stocked;
    if (stocked !== null) {
      if (!hasInStock(stocked, now)) break;
      stocked.free--;
      reorder(stocked.stock!, true, now);
    }
    if (ledger !== null) ledger.spend(process, shortcut.cost, now);
    shortcut.resource.free += shortcut.freed;
    const due = now + draw(shortcut.source);
    const secondDue = now + draw(shortcut.secondSource);
    const first = process.timers!;
    const second = process.secondTimer!;
    scheduleEarlier(first, due, shortcut.batch, second, secondDue, shortcut.secondExit.batch);
    startTimer(first, shortcut.exit, due);
    startTimer(second, shortcut.secondExit, secondDue);

    const vote = process.vote!;
    const working = vote.workingInputs + shortcut.change;
    const moved = process.capacity * shortcut.change;
    const inflow = vote.inflow + moved;
    const next = firstTime();
    process.state = shortcut.to;
    // Of events in one instant, each must be known as a cause.
    if (!staysSettled(vote, working) || lesser(inflow, run.demand) !== vote.carried || next === now) {
      run.now = now;
      run.batch = shortcut.to.works ? 0 : 1;
      noteCause(process, shortcut.to);
      switchWorks(process, shortcut.to, now);
      return most - left;
    }
    vote.workingInputs = working;
    vote.inflow = inflow;
    process.works = shortcut.to.works;
    process.carried += moved;
    if (left === 0 || next > limit) {
      run.now = now;
      return most - left;
    }
    now = next;
  }
  takeFirstInFull();
  return most - left;
}

/** Takes the first event and, while they are quiet, more up to the time `limit`. Returns how many: at most `most`. */
// @inline
export function takeEvents(limit: f64, most: i32): i32 {
  return run.isPlain ? takePlainEvents(limit, most) : takeAnyEvents(limit, most);
}
