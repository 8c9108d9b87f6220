// Puts the states and exits of a machine into the event kernel.
import type { Calendar, Clock, Exit, Machine, Resource, State } from "../../behaviour/types.js";
import { remembering } from "../../collections/remembering.js";
import { Fixed } from "../../distributions/fixed.js";
import { LimitError } from "../../errors.js";
import type * as Records from "../../kernels/events/portable/records.js";
import { Outage } from "../../kernels/events/portable/records.js";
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
    case "signal":
    case "turn":
      return undefined;
  }
}

const exitOn = (timing: Timing, { exits }: State) => exits.find((exit) => timingOf(exit) === timing);

export const exitsOf = ({ states }: Machine): Exit[] => Object.values(states).flatMap(({ exits }) => exits);

const isKept = (timing: Timing) => "delay" in timing && timing.kept === true;

/** The clocks and calendars of each timer. Those that never run in the same state share one, unless one is kept. */
function shareTimers(states: readonly State[]): Timing[][] {
  const timers: Timing[][] = [];
  for (const { exits } of states) {
    for (const timing of exits.map(timingOf)) {
      if (!timing || timers.some((timer) => timer.includes(timing))) continue;
      const clashes = (other: Timing) =>
        isKept(timing) ||
        isKept(other) ||
        states.some((state) => exitOn(timing, state) && exitOn(other, state));
      const timer = timers.find((timings) => !timings.some(clashes));
      if (timer) timer.push(timing);
      else timers.push([timing]);
    }
  }
  return timers;
}

/** Whether its delay may have to be drawn at a reading above 0. */
function resumes(clock: Clock, machine: Machine): boolean {
  const rewinds = exitsOf(machine).flatMap(({ rewinds = [] }) => rewinds);
  return Boolean(clock.start) || rewinds.some((rewind) => rewind.clock === clock && rewind.share > 0);
}

/** The source of a clock's delay, and the curves that it needs, if any. */
export function drawsOf(clock: Clock, machine: Machine, pacing: Pacing, sources: Sources) {
  const { delay, measures } = clock;
  const isConditional = (measures === "age" && pacing === "hazard") || resumes(clock, machine);
  return {
    curves: isConditional && !(delay instanceof Fixed) ? sources.hazardCurvesOf(delay) : undefined,
    source: sources.of(delay),
  };
}

function addClock(
  { kernel, sources }: Target,
  timing: Timing,
  machine: Machine,
  pacing: Pacing,
): Records.Clock {
  if (!("delay" in timing)) {
    if (timing.first > 0 && timing.every > 0)
      return kernel.newCalendar(timing.first, timing.every, timing.grace ?? 0);
    throw new LimitError("a calendar's first date and its interval must be above 0");
  }
  const { measures, start = 0, kept = false } = timing;
  const { source, curves } = drawsOf(timing, machine, pacing, sources);
  if ((measures === "time" || pacing === "none") && !kept && !resumes(timing, machine))
    return kernel.newDelay(source);
  const clock = kernel.newPacedDelay(source, measures === "age", measures === "running", start, kept);
  if (curves) kernel.setHazardCurves(clock, curves.hazardAt, curves.ageAt, curves.scale);
  return clock;
}

function codeOf({ outage }: State): Outage {
  return outage ? { planned: Outage.Planned, hidden: Outage.Hidden }[outage] : Outage.Failure;
}

/** Returns its states by their names. Exits are added last first, as the kernel asks. */
export function addMachine(target: Target, machine: Machine, pacing: Pacing): Record<string, Records.State> {
  const { kernel, resourceOf } = target;
  const { states, idlePace } = machine;
  const clockOf = remembering((timing: Timing) => addClock(target, timing, machine, pacing));
  const actionOf = ({ cost = 0, rewinds = [], signals = [] }: Partial<Exit> = {}) => {
    if (cost + rewinds.length + signals.length === 0) return null;
    const action = kernel.newAction(cost);
    for (const { clock, share } of rewinds) kernel.addRewind(action, clockOf(clock), share);
    for (const signalled of signals) kernel.addSignal(action, signalled);
    return action;
  };

  const records: Record<string, Records.State> = {};
  for (const [name, state] of Object.entries(states)) {
    const { works, holds, idle = false } = state;
    records[name] = kernel.newState(works, codeOf(state), holds ? resourceOf(holds) : null, idle, idlePace);
  }
  for (const timings of shareTimers(Object.values(states)).reverse()) {
    const kept = timings.find(isKept);
    for (const [name, state] of Object.entries(states)) {
      const running = timings.find((timing) => exitOn(timing, state));
      const exit = running && exitOn(running, state);
      const to = records[exit?.to ?? name]!;
      kernel.addTimedExit(
        records[name]!,
        running ? clockOf(running) : null,
        to,
        actionOf(exit),
        kept ? clockOf(kept) : null,
      );
    }
  }
  for (const name in states) {
    for (const exit of states[name]!.exits.toReversed()) {
      const [from, to] = [records[name]!, records[exit.to]!];
      if (exit.on === "input") kernel.addInputExit(from, exit.input, exit.works, to, actionOf(exit));
      else if (exit.on === "chance") kernel.addChanceExit(from, exit.chance, to, actionOf(exit));
      else if (exit.on === "signal") kernel.addSignalExit(from, to, actionOf(exit));
      else if (exit.on === "turn") kernel.addTurnExit(from, to, actionOf(exit));
      else if (exit.on === "grant") {
        kernel.addGrantExit(from, resourceOf(exit.resource), exit.priority ?? 0, to, actionOf(exit));
      } else exit.on satisfies "delay" | "date";
    }
  }
  return records;
}
