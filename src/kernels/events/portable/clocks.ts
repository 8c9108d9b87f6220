// When the timed exits of a process come due.
import { draw, drawHazard, lookUp } from "../../js/events/draws.js";
import { schedule } from "../../js/events/event-list.js";
import { unknownCode } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import {
  type Clock,
  ClockKind,
  Effect,
  type Influence,
  type Process,
  type TimedExit,
  type Timer,
} from "./records.js";

/** The age at which a clock runs out that has reached `age`, while its hazard is multiplied by `factor`. */
function drawLastAge(clock: Clock, age: f64, factor: f64): f64 {
  const gathered: f64 = age > 0 ? lookUp(clock.hazardAt, age) : 0;
  return lookUp(clock.ageAt, gathered + drawHazard() / factor);
}

function updateAge(timer: Timer, now: f64): void {
  timer.age += timer.pace * (now - timer.since);
  timer.since = now;
}

/** Gives a paced clock its process's present pace, and returns when it would run out at that. */
function dueAtPace(timer: Timer): f64 {
  const process = timer.process;
  timer.pace = (process.idling ? process.state.idlePace : process.state.pace) * process.ageingFactor;
  const left = timer.lastAge - timer.age;
  return left > 0 ? timer.since + left / timer.pace : timer.since;
}

function startPaced(timer: Timer, clock: Clock, now: f64): f64 {
  const factor = timer.process.hazardFactor;
  timer.age = 0;
  timer.since = now;
  timer.lastAge = clock.ageAt >= 0 && factor !== 1 ? drawLastAge(clock, 0, factor) : draw(clock.source!);
  return dueAtPace(timer);
}

function nextDate(clock: Clock, now: f64): f64 {
  if (now < clock.first) return clock.first;
  const passed = Math.floor((now - clock.first) / clock.every);
  const date = clock.first + (passed + 1) * clock.every;
  return date > now ? date : clock.first + (passed + 2) * clock.every;
}

// @inline
function start(timer: Timer, clock: Clock, now: f64): f64 {
  const kind = clock.kind;
  if (kind === ClockKind.Delay) return now + draw(clock.source!);
  if (kind === ClockKind.PacedDelay) return startPaced(timer, clock, now);
  if (kind === ClockKind.Calendar) return nextDate(clock, now);
  return unknownCode(kind);
}

function goOn(timer: Timer, clock: Clock, now: f64): f64 {
  if (clock.kind !== ClockKind.PacedDelay) return timer.due;
  updateAge(timer, now);
  return dueAtPace(timer);
}

/** Sets a timer to an exit of the state that its process has just entered, and returns when that is due. */
// @inline
export function setTimer(timer: Timer, exit: TimedExit, now: f64, anew: boolean): f64 {
  const clock = exit.clock;
  let due: f64 = Infinity;
  if (clock !== null)
    due = anew || clock !== timer.exit.clock ? start(timer, clock, now) : goOn(timer, clock, now);
  timer.exit = exit;
  timer.due = due;
  return due;
}

/** Sums up the influences on a process, and returns how many there are. */
function sumInfluences(process: Process): i32 {
  let count = 0;
  process.idling = false;
  process.ageingFactor = 1;
  process.hazardFactor = 1;
  let link = process.influences;
  while (link !== null) {
    const factor = (link.node as Influence).factor;
    const effect = (link.node as Influence).effect;
    if (effect === Effect.Ageing) process.ageingFactor *= factor;
    else if (effect === Effect.Hazard) process.hazardFactor *= factor;
    else if (effect === Effect.Idling) process.idling = process.idling || factor !== 0;
    else unknownCode(effect);
    link = link.next;
    count++;
  }
  return count;
}

/** Under a new factor on its hazard, the rest of a delay is drawn anew. Returns the steps that it took. */
function retune(process: Process, now: f64): i32 {
  const hazardFactor = process.hazardFactor;
  const steps = sumInfluences(process);
  let next = process.timers;
  while (next !== null) {
    const timer = next;
    next = timer.next;
    const clock = timer.exit.clock;
    if (clock === null || clock.kind !== ClockKind.PacedDelay) continue;
    updateAge(timer, now);
    if (clock.ageAt >= 0 && process.hazardFactor !== hazardFactor) {
      timer.lastAge = drawLastAge(clock, timer.age, process.hazardFactor);
    }
    timer.due = dueAtPace(timer);
    schedule(timer, timer.due, timer.exit.batch);
  }
  return steps;
}

/** Takes an influence off its processes, as at the start of a trial, before their clocks are set. */
export function resetInfluence(influence: Influence): void {
  influence.factor = influence.effect === Effect.Idling ? 0 : 1;
  for (let i = 0; i < influence.processes.length; i++) {
    const process = influence.processes[i]!;
    process.idling = false;
    process.ageingFactor = 1;
    process.hazardFactor = 1;
  }
}

/** Returns the steps that it took. */
export function applyInfluence(influence: Influence, now: f64): i32 {
  const factor = influence.factors[influence.inputs - influence.workingInputs]!;
  if (factor === influence.factor) return 0;
  influence.factor = factor;
  let steps = 0;
  for (let i = 0; i < influence.processes.length; i++) steps += retune(influence.processes[i]!, now);
  return steps;
}
