// Simulates a mission in the event kernel, and counts the trials that are lost by each time and around each boundary.
import type { Behaviour, Machine } from "../behaviour/types.js";
import { remembering } from "../collections/remembering.js";
import { justAfterStart, missionTimes, noteLateTimes, withinMission } from "../model/phases.js";
import { phasesOf, type System } from "../model/system.js";
import { type Engine, type Job, runJob, type Tally, trialsIn } from "./job.js";
import { DEFAULT_SEED, type SimulateSettings } from "./options.js";
import { compileSystem } from "./repairable/compile.js";
import { planEvents, type Settings } from "./repairable/plan.js";
import { FOLLOW_NONE, loadProgram } from "./repairable/program.js";
import { sumsAt } from "./repairable/sums.js";
import { type Estimates, withoutMean } from "./result.js";
import { curveFromCounts, proportionError, relativeErrorOf } from "./statistics.js";

/** Planned work that takes the system down loses a mission as a failure does. */
function unplan(behaviour: Behaviour): void {
  const revised = remembering((machine: Machine): Machine => {
    const states = Object.entries(machine.states).map(([name, { outage, ...state }]) => [name, state]);
    return { ...machine, states: Object.fromEntries(states) };
  });
  for (const element of behaviour) if (element.kind === "process") element.machine = revised(element.machine);
}

export function planMission(system: System, settings: Settings): Job {
  const mission = phasesOf(system)!;
  const times = missionTimes(mission, system.model, settings.times);
  const { end } = mission.phases.at(-1)!;
  return { ...planEvents(system, { ...settings, times: [...times.filter((t) => t < end), end] }).job, times };
}

export function missionEngine(job: Job, system: System): Engine<Estimates> {
  const { seed } = job;
  const mission = phasesOf(system)!;
  const { phases } = mission;
  const times = job.times.map((t) => withinMission(mission, t));
  const { program, backend, run } = loadProgram(
    system,
    compileSystem(system, undefined, { adjust: unplan }),
    {
      times: [...times, ...phases.flatMap((phase) => [justAfterStart(phase), phase.end])],
      backend: job.backend,
    },
  );
  const lossesIn = (total: Tally) => {
    const at = sumsAt(program, total);
    return (t: number) => at(t).firstFailures;
  };

  return {
    run(share) {
      const trials = trialsIn(job, share);
      return { trials, sums: run({ seed, share, trials, ...FOLLOW_NONE }) };
    },

    /** But for time 0, if no trial is lost then. */
    relativeError(total) {
      const counts = times.map(lossesIn(total)).filter((lost, i) => lost > 0 || times[i]! > 0);
      return counts.reduce((worst, lost) => Math.max(worst, relativeErrorOf(lost, total.trials)), 0);
    },

    estimate(total) {
      const { trials } = total;
      const lostBy = lossesIn(total);
      const all = lostBy(Infinity);
      const unseen =
        "No trial was lost, so the estimates of 0 mean little. Read the intervals, or run more trials.";
      return {
        times: [...job.times],
        ...curveFromCounts(times.map(lostBy), trials),
        ...withoutMean(
          null,
          ...system.notes,
          ...noteLateTimes(mission, job.times),
          ...(all === 0 ? [unseen] : []),
        ),
        phases: phases.map((phase) => {
          const { name, start, end } = phase;
          const before = start > 0 ? lostBy(start) : 0;
          const [lost, atStart] = [lostBy(end) - before, lostBy(justAfterStart(phase)) - before];
          return {
            name,
            start,
            end,
            probability: lost / trials,
            share: all > 0 ? lost / all : null,
            atStart: atStart / trials,
            standardError: proportionError(lost, trials),
            shareStandardError: all > 0 ? proportionError(lost, all) : null,
            atStartStandardError: proportionError(atStart, trials),
          };
        }),
        trials,
        seed,
        backend,
        method: `Discrete-event simulation of ${trials} missions. Each estimate has a standard error, and the intervals are 95% confidence intervals.`,
      };
    },
  };
}

/** Runs the missions, or that share of them, on this thread. */
export function estimateMission(
  system: System,
  { times, trials, seed = DEFAULT_SEED, backend }: Partial<SimulateSettings>,
  share = 1,
): Estimates {
  const plan = planMission(system, { times, trials, seed, backend });
  const job = { ...plan, trials: Math.ceil(share * plan.trials) };
  return runJob(job, missionEngine(job, system));
}
