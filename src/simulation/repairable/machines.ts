// Puts the states and exits of a machine into the event kernel.
import type { Calendar, Clock, Exit, Machine, Resource, State } from "../../behaviour/types.js";
import { LimitError } from "../../errors.js";
import type * as Records from "../../kernels/events/portable/records.js";
import type { Kernel } from "../../kernels/events/types.js";
import type { Sources } from "./sources.js";

/** What can change for the paced clocks of a process. Each is slower to run than the one before. */
export type Pacing = "none" | "pace" | "hazard";

export interface Target {
  readonly kernel: Kernel;
  readonly sources: Sources;
  resourceOf(resource: Resource): Records.Resource;
}

type Timing = Clock | Calendar;

function timingOf(exit: Exit): Timing | undefined {
  switch (exit.on) {
    case "delay":
      return exit.clock;
    case "date":
      return exit.calendar;
    case "grant":
    case "input":
    case "chance":
      return undefined;
  }
}

const exitOn = (timing: Timing, { exits }: State) => exits.find((exit) => timingOf(exit) === timing);

/** The clocks and calendars of each timer. Those that never run in the same state share one. */
function shareTimers(states: readonly State[]): Timing[][] {
  const timers: Timing[][] = [];
  for (const { exits } of states) {
    for (const timing of exits.map(timingOf)) {
      if (!timing || timers.some((timer) => timer.includes(timing))) continue;
      const clashes = (other: Timing) =>
        states.some((state) => exitOn(timing, state) && exitOn(other, state));
      const timer = timers.find((timings) => !timings.some(clashes));
      if (timer) timer.push(timing);
      else timers.push([timing]);
    }
  }
  return timers;
}

/** The source of a clock's delay, and the curves that a factor on its hazard needs, or −1. */
export function drawsOf({ delay, measures }: Clock, pacing: Pacing, sources: Sources) {
  const curves = measures === "age" && pacing === "hazard" ? sources.hazardCurvesOf(delay) : undefined;
  return { source: sources.of(delay), hazardAt: curves?.hazardAt ?? -1, ageAt: curves?.ageAt ?? -1 };
}

function addClock({ kernel, sources }: Target, timing: Timing, pacing: Pacing): Records.Clock {
  if (!("delay" in timing)) {
    if (timing.first > 0 && timing.every > 0) return kernel.newCalendar(timing.first, timing.every);
    throw new LimitError("a calendar's first date and its interval must be above 0");
  }
  const { source, hazardAt, ageAt } = drawsOf(timing, pacing, sources);
  return kernel.newDelay(source, timing.measures !== "time" && pacing !== "none", hazardAt, ageAt);
}

/** Returns its states by their names. Exits are added last first, as the kernel asks. */
export function addMachine(target: Target, machine: Machine, pacing: Pacing): Record<string, Records.State> {
  const { kernel, resourceOf } = target;
  const { states, idlePace } = machine;
  const records: Record<string, Records.State> = {};
  for (const name in states) {
    const { works, holds, idle } = states[name]!;
    records[name] = kernel.newState(works, holds ? resourceOf(holds) : null, idle ? idlePace : 1, idlePace);
  }
  for (const timings of shareTimers(Object.values(states)).reverse()) {
    const clocks = timings.map((timing) => addClock(target, timing, pacing));
    for (const name in states) {
      const running = timings.findIndex((timing) => exitOn(timing, states[name]!));
      const to = running < 0 ? name : exitOn(timings[running]!, states[name]!)!.to;
      kernel.addTimedExit(records[name]!, clocks[running] ?? null, records[to]!);
    }
  }
  for (const name in states) {
    for (const exit of states[name]!.exits.toReversed()) {
      if (exit.on === "input") kernel.addInputExit(records[name]!, exit.input, exit.works, records[exit.to]!);
      else if (exit.on === "grant")
        kernel.addGrantExit(records[name]!, resourceOf(exit.resource), records[exit.to]!);
      else if (exit.on === "chance") throw new LimitError("the event kernel cannot branch");
      else exit.on satisfies "delay" | "date";
    }
  }
  return records;
}
