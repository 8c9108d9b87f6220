// Importance sampling of a system with repair, or of a dynamic fault tree.
// A trial picks a target time and a minimal cut set, and forces each unit of
// that set to fail shortly before the target, with a repair that outlasts it. All else runs with its true chances, so
// harmless failures, however many, cost the weight nothing. By Mecke's formula, a forced failure weighs its true hazard
// over the density of its time. A path that several plans can give is weighed by all of them together (the balance
// heuristic of Veach and Guibas, 1995), and plain simulation is one of the plans, so the estimate is unbiased.
import { once } from "../../collections/remembering.js";
import { InputError } from "../../errors.js";
import { FIRST_CHOICE, Goal, SUM } from "../../kernels/events/rare/layout.js";
import type { System } from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import { type Engine, type Job, type Tally, trialsIn } from "../job.js";
import { NOT_COHERENT } from "../lifetime/grid.js";
import type { SimulateSettings } from "../options.js";
import { timesOfLives } from "../repairable/lives.js";
import { timesOf } from "../repairable/plan.js";
import { PILOT_SHARE } from "../repairable/program.js";
import type { AvailabilityEstimates } from "../repairable/result.js";
import { firstAtRisk } from "../repairable/worst-case.js";
import { type Estimates, meanLeftOut } from "../result.js";
import {
  curveOf,
  type Point,
  pointOf,
  relativeErrorOf,
  SURE_ZERO,
  sumOfPoints,
  warningsOf,
} from "./estimates.js";
import { endsFixedLife, goesDownUnforced, strayShare } from "./planned.js";
import { loadRareProgram, type RareProgram, type Stratum } from "./program.js";
import { firstFailureStratum, firstProposal } from "./proposal.js";
import { ROUNDS, tune } from "./tune.js";

export interface RareRepairJob extends Job {
  /** The trials of one round of a stratum's pilot. Each thread runs the pilots itself, to the same bits. */
  readonly pilotTrials: number;
  /** So many trials share the history before their first forced failures. */
  readonly batchSize: number;
}

const MAX_TIMES = 200;
const LEAST_STRATUM_TRIALS = 10;
/** Unless they are given, there are a million trials, or as many as take these steps. */
const DEFAULT = { trials: 1e6, steps: 3e8, stepsForPrecision: 1e10, leastInStratum: 1000 };
/** A batch leaves each trial about so many steps of history, or its overhead, unless a stratum would have too few batches. */
const BATCH = { steps: 16, most: 256, leastInStratum: 400, mostOverhead: 4e5 };
const SHARE = { steps: 1e6, leastBatches: 32 };
/** A round of a pilot has this share of its stratum's trials, within bounds. */
const PILOT = { share: 1 / 32, least: 200, most: 8000 };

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
  const { seed, precision, backend } = settings;
  const { model } = system;
  const times = system.repairable ? timesOf(system, settings) : timesOfLives(system, settings);
  const ascending = sortedDistinct(times);
  if (ascending.length > MAX_TIMES)
    throw new InputError(`must be at most ${MAX_TIMES} different ones for \`rare\``, { option: "times" });
  const program = loadRareProgram(system, ascending, backend);
  const count = Math.max(strataOf(system, program, ascending).all.length, 1);
  if (settings.trials! < LEAST_STRATUM_TRIALS * count) {
    throw new InputError(`must be at least ${LEAST_STRATUM_TRIALS * count} for \`rare\` with these times`, {
      option: "trials",
    });
  }

  const longest = firstProposal(system, program, { goal: Goal.Down, edges: [ascending.at(-1)!] });
  const history =
    program.run(longest, { seed, share: PILOT_SHARE, trials: 16, batchSize: 1 })[SUM.steps]! / 16;
  const { overhead } = program;
  const batchSizeFor = (trials: number) => {
    const wanted = history / Math.max(BATCH.steps, overhead / 4);
    const most = Math.min(BATCH.most, BATCH.mostOverhead / overhead, trials / count / BATCH.leastInStratum);
    return Math.max(Math.floor(Math.min(wanted, most)), 1);
  };
  const stepsFor = (trials: number) => overhead + (2 * history) / batchSizeFor(trials);
  const affordable =
    (precision === undefined ? DEFAULT.steps : DEFAULT.stepsForPrecision) / stepsFor(DEFAULT.trials);
  const enough = roundToDigits(Math.max(affordable, DEFAULT.leastInStratum * count), 1);
  const trials = settings.trials ?? (precision === undefined ? Math.min(enough, DEFAULT.trials) : enough);
  const [batchSize, steps] = [batchSizeFor(trials), stepsFor(trials)];
  // Each share hands every stratum's proposal to the kernel.
  const stratumSteps = Math.max(SHARE.steps / count, 4 * program.firstBin * program.regimes.length);
  const shareTrials =
    count * batchSize * Math.max(Math.ceil(stratumSteps / steps / batchSize), SHARE.leastBatches);
  const pilot = (PILOT.share * Math.min(trials, DEFAULT.steps / steps)) / count;
  const pilotTrials = Math.ceil(Math.min(Math.max(pilot, PILOT.least), PILOT.most));
  return { model, times, seed, trials, shareTrials, precision, backend, pilotTrials, batchSize };
}

/** A tally holds, for each stratum, its trials, the plain ones that are expected among them, and its sums. */
export function rareRepairEngine(
  job: RareRepairJob,
  system: System,
): Engine<Estimates | AvailabilityEstimates> {
  const { seed, pilotTrials, batchSize } = job;
  const times = sortedDistinct(job.times);
  const program = loadRareProgram(system, times, job.backend);
  const strata = strataOf(system, program, times);
  const count = strata.all.length;
  const proposals = once(() =>
    strata.all.map((stratum, i) =>
      tune(program, firstProposal(system, program, stratum), (proposal, round) =>
        program.run(
          proposal,
          { seed, share: PILOT_SHARE + 1 + ROUNDS * i + round, trials: pilotTrials, batchSize },
          true,
        ),
      ),
    ),
  );
  /** Whether the system can fail by that time other than through a hazard, which only plain trials then meet. */
  const isBlind = (time: number) =>
    time > 0 &&
    (!system.coherent || program.kinds.some(({ types }) => types.some((type) => endsFixedLife(type, time))));

  const luckIn = ({ edges }: Stratum) =>
    program.kinds
      .flatMap(({ types }) => types.map((type) => strayShare(type, edges[0]!, edges.at(-1)!)))
      .reduce((least, share) => Math.min(least, share || 1), 1);
  const lucks = strata.all.map(luckIn);

  function pointsOf({ sums }: Tally) {
    const all = Array.from(sums);
    const pointFor = (stratum: Stratum | undefined): Point => {
      if (!stratum) return SURE_ZERO;
      const index = strata.all.indexOf(stratum);
      const at = index * (2 + FIRST_CHOICE);
      const isUnsteered = stratum.goal === Goal.FirstFailure && isBlind(stratum.edges.at(-1)!);
      return pointOf(
        all[at]!,
        all[at + 1]!,
        all.slice(at + 2, at + 2 + FIRST_CHOICE),
        isUnsteered,
        lucks[index]!,
      );
    };
    const gains = strata.failures.map(pointFor);
    return {
      failed: times.map((_, i) => sumOfPoints(gains.slice(0, i + 2))),
      down: strata.down.map(pointFor),
    };
  }

  return {
    run(share) {
      const trials = trialsIn(job, share);
      const sums = proposals().flatMap((proposal, i) => {
        const own = Math.floor((trials + i) / count);
        return [
          own,
          own * proposal.blocks[0]![0]!,
          ...program.run(proposal, { seed, share: share * count + i, trials: own, batchSize }),
        ];
      });
      return { trials, sums };
    },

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
        seed,
        backend: program.backend,
        method:
          `Discrete-event simulation with importance sampling: ${total.trials} trials in which the failures of a cut set are ` +
          "forced, and weighted back. Each estimate has a standard error and a 95% confidence interval.",
        notes: [
          ...system.notes,
          ...warningsOf("unreliability", times, failed),
          ...warningsOf(repairable ? "unavailability" : "unreliability", times, down),
          ...(repairable || coherent ? notes : [NOT_COHERENT]),
        ],
      };
    },
  };
}
