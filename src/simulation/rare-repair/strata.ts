// Shares the trials of importance sampling among strata, each of which estimates one probability with its own proposal.
import { once } from "../../collections/remembering.js";
import { InputError } from "../../errors.js";
import { FIRST_CHOICE, Goal, SUM } from "../../kernels/events/rare/layout.js";
import type { System } from "../../model/system.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { type Job, type Tally, trialsIn } from "../job.js";
import type { SimulateSettings } from "../options.js";
import { PILOT_SHARE } from "../repairable/program.js";
import { type Point, pointOf, SURE_ZERO } from "./estimates.js";
import { endsFixedLife, strayShare } from "./planned.js";
import type { RareProgram, Stratum } from "./program.js";
import { firstProposal } from "./proposal.js";
import { ROUNDS, tune } from "./tune.js";

export interface RareRepairJob extends Job {
  /** The trials of one round of a stratum's pilot. Each thread runs the pilots itself, to the same bits. */
  readonly pilotTrials: number;
  /** So many trials share the history before their first forced failures. */
  readonly batchSize: number;
}

export const MAX_TIMES = 200;
const LEAST_STRATUM_TRIALS = 10;
/** Unless they are given, there are a million trials, or as many as take these steps. */
const DEFAULT = { trials: 1e6, steps: 3e8, stepsForPrecision: 1e10, leastInStratum: 1000 };
/** A batch leaves each trial about so many steps of history, or its overhead, unless a stratum would have too few batches. */
const BATCH = { steps: 16, most: 256, leastInStratum: 400, mostOverhead: 4e5 };
const SHARE = { steps: 1e6, leastBatches: 32 };
/** A round of a pilot has this share of its stratum's trials, within bounds. */
const PILOT = { share: 1 / 32, least: 200, most: 8000 };

/** For so many strata, of which that with this program and horizon takes longest. */
export function planStrata(
  system: System,
  settings: SimulateSettings & { times: number[] },
  strata: { program: RareProgram; horizon: number; count: number },
): RareRepairJob {
  const { times, seed, precision, backend } = settings;
  const [{ model }, { program, horizon }, count] = [system, strata, Math.max(strata.count, 1)];
  if (settings.trials! < LEAST_STRATUM_TRIALS * count) {
    throw new InputError(`must be at least ${LEAST_STRATUM_TRIALS * count} for \`rare\` with these times`, {
      option: "trials",
    });
  }

  const longest = firstProposal(system, program, { goal: Goal.Down, edges: [horizon] });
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
export function runStrata(job: RareRepairJob, system: System, programs: ReadonlyMap<Stratum, RareProgram>) {
  const { seed, pilotTrials, batchSize } = job;
  const count = programs.size;
  const tuned = once(() =>
    Array.from(programs, ([stratum, program], i) => {
      const pilot = (round: number) => ({
        seed,
        share: PILOT_SHARE + 1 + ROUNDS * i + round,
        trials: pilotTrials,
        batchSize,
      });
      const first = firstProposal(system, program, stratum);
      return {
        program,
        proposal: tune(program, first, (proposal, round) => program.run(proposal, pilot(round), true)),
      };
    }),
  );
  const traits = new Map(
    Array.from(programs, ([stratum, { kinds }], i) => {
      const [from, to] = [stratum.edges[0]!, stratum.edges.at(-1)!];
      const types = kinds.flatMap((kind) => kind.types);
      // The system may fail other than through a hazard, which only plain trials then meet.
      const isBlind = to > 0 && (!system.coherent || types.some((type) => endsFixedLife(type, to)));
      const luck = types.reduce((least, type) => Math.min(least, strayShare(type, from, to) || 1), 1);
      return [
        stratum,
        { at: i * (2 + FIRST_CHOICE), isUnsteered: stratum.goal === Goal.FirstFailure && isBlind, luck },
      ];
    }),
  );

  return {
    run(share: number): Tally {
      const trials = trialsIn(job, share);
      const sums = tuned().flatMap(({ program, proposal }, i) => {
        const own = Math.floor((trials + i) / count);
        return [
          own,
          own * proposal.blocks[0]![0]!,
          ...program.run(proposal, { seed, share: share * count + i, trials: own, batchSize }),
        ];
      });
      return { trials, sums };
    },

    /** No stratum stands for one that is sure to give 0. */
    pointsIn({ sums }: Tally) {
      const all = Array.from(sums);
      return (stratum: Stratum | undefined): Point => {
        if (!stratum) return SURE_ZERO;
        const { at, isUnsteered, luck } = traits.get(stratum)!;
        return pointOf(all[at]!, all[at + 1]!, all.slice(at + 2, at + 2 + FIRST_CHOICE), isUnsteered, luck);
      };
    },
  };
}

export const describeTrials = ({ trials }: Tally) =>
  `Discrete-event simulation with importance sampling: ${trials} trials in which the failures of a cut set are ` +
  "forced, and weighted back. Each estimate has a standard error and a 95% confidence interval.";
