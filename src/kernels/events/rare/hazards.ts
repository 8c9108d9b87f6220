// The true hazards of units, and the delays that are drawn so as to last.
import { drawHazard, lookUp } from "../../js/events/draws.js";
import type { f64 } from "../../numbers.js";
import { ClockKind, Outage, type Process, type Timer } from "../portable/records.js";
import { type BasicEvent, type Delay, type Failure, sampler } from "./records.js";

/** Describes a failure of a working unit at this time. The first timer of its process is that of its life. */
// @inline
export function describeFailure(failure: Failure, event: BasicEvent, now: f64): void {
  const process = event.process!;
  const timer = process.timers!;
  const isPaced = timer.clock!.kind === ClockKind.PacedDelay;
  failure.kind = event.kind;
  failure.time = now;
  failure.curve =
    timer.clock === process.start.timedExits!.clock ? event.kind.firstHazard : event.kind.laterHazard;
  failure.age = isPaced ? timer.age + timer.pace * (now - timer.since) : now - timer.since;
  failure.factor = isPaced ? timer.pace * process.hazardFactor : 1;
}

/** 0 for a failure that no finite hazard brings about, such as the end of a fixed life. */
export function hazardOf(failure: Failure): f64 {
  const rate = failure.kind!.rate;
  const hazard = failure.factor * (rate >= 0 ? rate : lookUp(failure.curve, failure.age));
  return hazard < Infinity && failure.age > 0 ? hazard : 0;
}

/** Null unless the process is under repair. */
export function repairTimer(process: Process): Timer | null {
  if (process.works || process.state.outage !== Outage.Failure) return null;
  let timer = process.timers;
  while (timer !== null && timer.exit.clock === null) timer = timer.next;
  return timer;
}

/** e^−x, to the same bits on both back ends. */
export function decay(x: f64): f64 {
  return x > 700 ? 0 : x > 0 ? lookUp(sampler.decay, x) : 1;
}

export function chanceToOutlast(delay: Delay, time: f64): f64 {
  return decay(lookUp(delay.hazardAt, time / delay.scale));
}

/** A draw among the delays that are longer than this time. */
export function drawLongerThan(delay: Delay, time: f64): f64 {
  return delay.scale * lookUp(delay.ageAt, lookUp(delay.hazardAt, time / delay.scale) + drawHazard());
}
