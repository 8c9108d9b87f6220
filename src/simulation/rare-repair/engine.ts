import { InputError } from "../../errors.js";
import { Goal } from "../../kernels/events/rare/layout.js";
import type { System } from "../../model/system.js";
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import type { Engine, Tally } from "../job.js";
import { NOT_COHERENT } from "../lifetime/grid.js";
import type { SimulateSettings } from "../options.js";
import { timesOfLives } from "../repairable/lives.js";
import { timesOf } from "../repairable/plan.js";
import type { AvailabilityEstimates } from "../repairable/result.js";
import { firstAtRisk } from "../repairable/worst-case.js";
import { type Estimates, meanLeftOut } from "../result.js";
import {
  curveOf,
  doubtsOf,
  orderNotes,
  type Point,
  relativeErrorOf,
  sumOfPoints,
  warningsOf,
} from "./estimates.js";
import { goesDownUnforced } from "./planned.js";
import { loadRareProgram, type RareProgram, type Stratum } from "./program.js";
import { firstFailureStratum } from "./proposal.js";
import { describeTrials, MAX_TIMES, planStrata, type RareRepairJob, runStrata } from "./strata.js";

/**
 * Those of the unreliability add up to its value at each time. Without repair it has none, and is the chance of being down.
 * A stratum that is sure to give 0 is left out.
 */
function strataOf(system: System, { kinds }: RareProgram, times: readonly number[]) {
  const atRisk = firstAtRisk(system, [0, ...times]);
  const startsUp =
    system.coherent && system.units.every(({ component }) => component.life.cumulativeHazard(0) === 0);
  const isPlanned = (time: number) =>
    time > 0 && kinds.some(({ types }) => types.some((type) => goesDownUnforced(type, time)));
  const failures = [0, ...times].map((time, i): Stratum | undefined => {
    const from = times[i - 2] ?? 0;
    if (!system.repairable || i < atRisk.failed || (time === 0 && (i > 0 || startsUp))) return undefined;
    return i === 0 ? { goal: Goal.FailedAtStart, edges: [0] } : firstFailureStratum(kinds, from, time);
  });
  const down = times.map((time, i): Stratum | undefined =>
    (i + 1 < atRisk.down && !isPlanned(time)) || (time === 0 && startsUp)
      ? undefined
      : { goal: Goal.Down, edges: [time] },
  );
  return { failures, down, all: [...failures, ...down].filter((stratum) => stratum !== undefined) };
}

export function planRareRepair(system: System, settings: SimulateSettings): RareRepairJob {
  const times = system.repairable ? timesOf(system, settings) : timesOfLives(system, settings);
  const ascending = sortedDistinct(times);
  if (ascending.length > MAX_TIMES)
    throw new InputError(`must be at most ${MAX_TIMES} different ones for \`rare\``, { option: "times" });
  const program = loadRareProgram(system, ascending, settings.backend);
  const { length: count } = strataOf(system, program, ascending).all;
  return planStrata(system, { ...settings, times }, { program, horizon: ascending.at(-1)!, count });
}

export function rareRepairEngine(
  job: RareRepairJob,
  system: System,
): Engine<Estimates | AvailabilityEstimates> {
  const times = sortedDistinct(job.times);
  const program = loadRareProgram(system, times, job.backend);
  const strata = strataOf(system, program, times);
  const { run, pointsIn } = runStrata(job, system, new Map(strata.all.map((stratum) => [stratum, program])));
  const doubted = doubtsOf(system);

  function pointsOf(total: Tally) {
    const pointFor = pointsIn(total);
    const gains = strata.failures.map(pointFor);
    return {
      failed: times.map((_, i) => sumOfPoints(gains.slice(0, i + 2))).map(doubted),
      down: strata.down.map(pointFor).map(doubted),
    };
  }

  return {
    run,

    relativeError(total) {
      const { failed, down } = pointsOf(total);
      return Math.max(...[...failed, ...down].map(relativeErrorOf));
    },

    estimate(total) {
      const { failed, down } = pointsOf(total);
      const asked = (points: readonly Point[]) =>
        job.times.map((time) => points[countAtMost(times, time) - 1]!);
      const point = curveOf(asked(down));
      const { repairable, coherent } = system;
      const { notes, ...life } = meanLeftOut(
        `\`rare\` estimates only the unreliability${repairable ? " and the unavailability" : " of a dynamic fault tree"}`,
      );
      return {
        times: [...job.times],
        ...(repairable ? curveOf(asked(failed)) : point),
        ...(repairable && {
          availability: point.reliability,
          unavailability: point.unreliability,
          availabilityStandardError: point.standardError,
          availabilityInterval: point.reliabilityInterval,
          unavailabilityInterval: point.unreliabilityInterval,
        }),
        ...life,
        trials: total.trials,
        seed: job.seed,
        backend: program.backend,
        method: describeTrials(total),
        notes: [
          ...system.notes,
          ...warningsOf("unreliability", times, failed),
          ...warningsOf(repairable ? "unavailability" : "unreliability", times, down),
          ...orderNotes(system),
          ...(repairable || coherent ? notes : [NOT_COHERENT]),
        ],
      };
    },
  };
}
