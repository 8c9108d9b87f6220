// When the timed exits of a process come due. Only the first of them is in the event list.
import { draw, drawHazard, exactRest, lookUp } from "../../js/events/draws.js";
import { earlier, enlist, schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { type Clock, ClockKind, type Process, type Rewind, type TimedExit, type Timer } from "./records.js";

/** A difference that is less than this share of its terms has too few of the tables' digits left. */
const CANCELLATION: f64 = 1e-6;
/** No date is earlier than this share of its interval, so that adding a delay does not round it away. */
const EARLIEST_DATE: f64 = 4e-15;

/** The rest of a delay that has lasted until `age`, while its hazard is multiplied by `factor`. */
function drawRest(clock: Clock, age: f64, factor: f64): f64 {
  if (factor === 0 && clock.ageAt >= 0) return Infinity;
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
// @inline
function dueAtPace(timer: Timer, clock: Clock, now: f64): f64 {
  const process = timer.process;
  const state = process.state;
  const gained = timer.pace * (now - timer.since);
  const age = timer.age + gained;
  const rest = timer.isDrawn
    ? timer.rest - gained
    : drawRest(clock, age, clock.ages ? process.hazardFactor : 1);
  let pace = (process.idling ? state.idlePace : state.pace) * process.ageingFactor;
  if (!clock.ages)
    pace = clock.pauses && (state.idle || process.idling || process.ageingFactor === 0) ? 0 : 1;
  timer.isDrawn = true;
  timer.age = age;
  timer.rest = rest;
  timer.since = now;
  timer.pace = pace;
  return rest > 0 ? now + rest / pace : now;
}

// @inline
function setReading(timer: Timer, age: f64): void {
  timer.age = age;
  timer.pace = 0;
  timer.isDrawn = false;
}

function nextDate(clock: Clock, now: f64): f64 {
  if (now < clock.first) return Math.max(clock.first, EARLIEST_DATE * clock.every);
  const passed = Math.floor((now - clock.first) / clock.every);
  const date = clock.first + (passed + 1) * clock.every;
  return date > now ? date : clock.first + (passed + 2) * clock.every;
}

/** When a clock that is no plain delay is due. */
function dueOf(timer: Timer, clock: Clock, isNew: boolean, now: f64): f64 {
  if (clock.kind === ClockKind.Calendar)
    return isNew ? Math.max(nextDate(clock, now - clock.grace * now), now) : timer.due;
  if (isNew) setReading(timer, 0);
  if (timer.exit.clock !== null) return dueAtPace(timer, clock, now);
  updateAge(timer, now);
  timer.pace = 0;
  return Infinity;
}

/** Sets a timer to an exit of the state that its process has just entered. */
// @inline
function setTimer(timer: Timer, exit: TimedExit, now: f64): void {
  const source = exit.source;
  const isNew = exit.held !== timer.clock;
  timer.exit = exit;
  timer.clock = exit.held;
  if (source === null) timer.due = dueOf(timer, exit.held, isNew, now);
  else if (isNew) {
    // Importance sampling reads when a plain delay began.
    timer.since = now;
    timer.due = now + draw(source);
  }
}

/** Sets the timers of a process to the exits of its state. */
// @inline
function setToExits(process: Process, now: f64): void {
  let timer = process.timers;
  let exit = process.state.timedExits;
  while (timer !== null) {
    setTimer(timer, exit!, now);
    timer = timer.next;
    exit = exit!.next;
  }
}

// @inline
function firstDue(timers: Timer): Timer {
  let first = timers;
  let timer = timers.next;
  while (timer !== null) {
    first = earlier(first, timer);
    timer = timer.next;
  }
  return first;
}

// @inline
function scheduleFirst(timers: Timer): void {
  const first = firstDue(timers);
  schedule(first, first.due, first.exit.batch);
}

// @inline
export function setTimers(process: Process, now: f64): void {
  if (process.timers === null) return;
  setToExits(process, now);
  scheduleFirst(process.timers!);
}

/** Under a new factor on its hazard, the rest of a delay is drawn anew. */
export function retuneTimers(process: Process, now: f64, hasNewHazard: boolean): void {
  let hasChanged = false;
  let timer = process.timers;
  while (timer !== null) {
    const clock = timer.exit.held;
    if (clock.kind === ClockKind.PacedDelay) {
      if (hasNewHazard && clock.ages && clock.ageAt >= 0) timer.isDrawn = false;
      if (timer.exit.clock !== null) timer.due = dueAtPace(timer, clock, now);
      hasChanged = true;
    }
    timer = timer.next;
  }
  if (hasChanged) scheduleFirst(process.timers!);
}

/** For a new trial. It leaves the event list to be ordered. */
// @inline
export function resetTimers(process: Process): void {
  const timers = process.timers;
  if (timers === null) return;
  let timer: Timer | null = timers;
  let exit = process.state.timedExits;
  while (timer !== null) {
    const clock = exit!.held;
    timer.clock = clock.start > 0 ? clock : null;
    if (clock.start > 0) setReading(timer, clock.start);
    timer = timer.next;
    exit = exit!.next;
  }
  setToExits(process, 0);
  const first = firstDue(timers);
  enlist(first, first.due, first.exit.batch);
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
