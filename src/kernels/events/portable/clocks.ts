// When the timed exits of a process come due. Only the first of them is in the event list.
import { draw, drawHazard, exactRest, lookUp } from "../../js/events/draws.js";
import { enlist, schedule } from "../../js/events/event-list.js";
import { unknownCode } from "../../js/intrinsics.js";
import type { f64 } from "../../numbers.js";
import { type Clock, ClockKind, type Process, type Rewind, type TimedExit, type Timer } from "./records.js";

/** A difference that is less than this share of its terms has too few of the tables' digits left. */
const CANCELLATION: f64 = 1e-6;

/** The rest of a delay that has lasted until `age`, while its hazard is multiplied by `factor`. */
function drawRest(clock: Clock, age: f64, factor: f64): f64 {
  if (clock.ageAt < 0 || (age === 0 && factor === 1)) return draw(clock.source!) - age;
  const from = age / clock.scale;
  const gathered: f64 = from > 0 ? lookUp(clock.hazardAt, from) : 0;
  if (gathered === Infinity) return 0;
  const hazard = drawHazard() / factor;
  const rest = lookUp(clock.ageAt, gathered + hazard) - from;
  const isSharp = hazard >= CANCELLATION * gathered && rest >= CANCELLATION * from;
  return clock.scale * (isSharp ? rest : exactRest(clock.ageAt, from, hazard));
}

// @inline
function updateAge(timer: Timer, now: f64): void {
  const gained = timer.pace * (now - timer.since);
  timer.age += gained;
  timer.rest -= gained;
  timer.since = now;
}

/** Gives a paced clock its process's present pace, and returns when it would run out at that. */
function dueAtPace(timer: Timer, clock: Clock, now: f64): f64 {
  const process = timer.process;
  const state = process.state;
  updateAge(timer, now);
  if (!timer.isDrawn) timer.rest = drawRest(clock, timer.age, clock.ages ? process.hazardFactor : 1);
  timer.isDrawn = true;
  if (clock.ages) timer.pace = (process.idling ? state.idlePace : state.pace) * process.ageingFactor;
  else timer.pace = clock.pauses && (state.idle || process.idling || process.ageingFactor === 0) ? 0 : 1;
  return timer.rest > 0 ? now + timer.rest / timer.pace : now;
}

// @inline
function setReading(timer: Timer, age: f64): void {
  timer.age = age;
  timer.pace = 0;
  timer.isDrawn = false;
}

function nextDate(clock: Clock, now: f64): f64 {
  if (now < clock.first) return clock.first;
  const passed = Math.floor((now - clock.first) / clock.every);
  const date = clock.first + (passed + 1) * clock.every;
  return date > now ? date : clock.first + (passed + 2) * clock.every;
}

/** Sets a timer to an exit of the state that its process has just entered. */
// @inline
function setTimer(timer: Timer, exit: TimedExit, now: f64): void {
  const clock = exit.clock;
  const last = timer.clock;
  timer.exit = exit;
  if (clock === null) {
    timer.due = Infinity;
    if (last === null || !last.kept) timer.clock = null;
    else {
      updateAge(timer, now);
      timer.pace = 0;
    }
    return;
  }
  const kind = clock.kind;
  timer.clock = clock;
  if (kind === ClockKind.Delay) {
    if (clock !== last) {
      // Importance sampling reads when a plain delay began.
      timer.since = now;
      timer.due = now + draw(clock.source!);
    }
  } else if (kind === ClockKind.PacedDelay) {
    if (clock !== last) setReading(timer, 0);
    timer.due = dueAtPace(timer, clock, now);
  } else if (kind === ClockKind.Calendar) {
    if (clock !== last) timer.due = nextDate(clock, now);
  } else unknownCode(kind);
}

/** Sets the timers of a process to the exits of its state, and enters the first that is due without ordering the list. */
// @inline
function enlistTimers(process: Process, timers: Timer, now: f64): Timer {
  let first = timers;
  let exit = process.state.timedExits!;
  setTimer(first, exit, now);
  let timer = first.next;
  while (timer !== null) {
    exit = exit.next!;
    setTimer(timer, exit, now);
    if (timer.due < first.due || (timer.due === first.due && exit.batch < first.exit.batch)) first = timer;
    timer = timer.next;
  }
  enlist(first, first.due, first.exit.batch);
  return first;
}

export function setTimers(process: Process, now: f64): void {
  const timers = process.timers;
  if (timers === null) return;
  const first = enlistTimers(process, timers, now);
  schedule(first, first.due, first.exit.batch);
}

/** Under a new factor on its hazard, the rest of a delay is drawn anew. */
export function retuneTimers(process: Process, now: f64, hasNewHazard: boolean): void {
  let timer = hasNewHazard ? process.timers : null;
  while (timer !== null) {
    const clock = timer.clock;
    if (clock !== null && clock.ageAt >= 0 && clock.ages) timer.isDrawn = false;
    timer = timer.next;
  }
  setTimers(process, now);
}

/** For a new trial. It leaves the event list to be ordered. */
// @inline
export function resetTimers(process: Process): void {
  const timers = process.timers;
  if (timers === null) return;
  let timer: Timer | null = timers;
  let exit = process.state.timedExits;
  while (timer !== null) {
    const clock = exit!.preset;
    timer.clock = clock;
    if (clock !== null) setReading(timer, clock.start);
    timer = timer.next;
    exit = exit!.next;
  }
  enlistTimers(process, timers, 0);
}

// @inline
export function runOut(timer: Timer, now: f64): void {
  if (!timer.exit.clock!.kept) {
    timer.clock = null;
    return;
  }
  timer.age += Math.max(timer.rest, 0);
  timer.rest = 0;
  timer.since = now;
}

// @inline
export function rewind(process: Process, order: Rewind, now: f64): void {
  let timer = process.timers;
  while (timer !== null && timer.clock !== order.clock) timer = timer.next;
  if (timer === null) return;
  if (order.share === 0) timer.clock = null;
  else {
    updateAge(timer, now);
    setReading(timer, timer.age * order.share);
  }
}
