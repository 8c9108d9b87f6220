// Plans the simulation of a repairable system from a short pilot run: how many trials make a share, and how
// many can be followed past the last time to their first system failure, for the MTTF. Those are chosen
// beforehand by their number, never by how they turn out, so the bound on the work biases nothing.
import { TOTALS } from "../../kernels/events/tally.js";
import { isDynamicTree, type System } from "../../model/system.js";
import { roundTimes } from "../../model/time-grid.js";
import { roundToDigits } from "../../numerics/rounding.js";
import type { Job } from "../job.js";
import type { SimulateSettings } from "../options.js";
import { compileSystem } from "./compile.js";
import { canLastForEver, MASKED, mayEndInPlannedOutage } from "./endless.js";
import { isSureToFail } from "./fate.js";
import { cyclesOf, type LoadedProgram, loadProgram, PILOT_SHARE, stepsPerTrial } from "./program.js";

interface Following {
  /** Trials whose number is a multiple of this are followed. */
  readonly every: number;
  /** The steps that this may take in one share. */
  readonly allowance: number;
}

export interface RepairableJob extends Job {
  /** Whether the MTTF is known to be infinite. */
  readonly endless?: boolean;
  /** Why it is left out, where that is known beforehand. */
  readonly noMean?: string;
  /** Whether it is not known to be finite. A followed trial may still show that it is not. */
  readonly mayLast?: boolean;
  /** Absent in those cases, and where the system fails too seldom. */
  readonly following?: Following;
}

const SHARE_STEPS = 4e5;
const MAX_SHARE_TRIALS = 2 ** 14;
/** Unless they are given, there are a million trials, or as many as take these steps, but at least thirty. */
const DEFAULT = { trials: 1e6, steps: 3e7, fewest: 30, stepsForPrecision: 1e9 };
/** Following may take as many steps as the trials themselves, or else this many in all and in a trial. */
const FOLLOWING = { steps: 1e7, stepsPerTrial: 2000, pilotTrials: 32, pilotSteps: [1e5, 2e7] } as const;

/** Without repair, the reliability of a system that can recover is its state at a time, whatever came before. */
export const isStateAtTime = ({ repairable, coherent }: System) => !repairable && !coherent;

/** Several cycles of the slowest unit, unless that means very many of the fastest. */
export function defaultTimes(system: System): number[] {
  const cycles = cyclesOf(system);
  if (cycles.length === 0) {
    // Nothing goes on failing, so it is the first lives that there are to see.
    const lives = system.units.map(({ component }) => component.life.timeAt(Math.LN2));
    return roundTimes(5 * lives.filter(Number.isFinite).reduce((a, b) => Math.max(a, b), 0));
  }
  return roundTimes(Math.min(5 * cycles.at(-1)!, 200 * cycles[0]!));
}

function defaultTrials(steps: number, precision: number | undefined): number {
  const affordable = (precision === undefined ? DEFAULT.steps : DEFAULT.stepsForPrecision) / steps;
  const rounded = roundToDigits(Math.max(affordable, DEFAULT.fewest), 1);
  return precision === undefined ? Math.min(rounded, DEFAULT.trials) : rounded;
}

function planFollowing({ run }: LoadedProgram, job: Job, steps: number): Following | undefined {
  const budget = Math.max(steps, Math.min(FOLLOWING.steps / job.trials, FOLLOWING.stepsPerTrial));
  const [least, most] = FOLLOWING.pilotSteps;
  const trials = Math.min(FOLLOWING.pilotTrials, Math.ceil(SHARE_STEPS / steps));
  const allowance = Math.ceil(Math.min(Math.max((budget * job.trials) / 8, least), most));
  const pilot = run({
    seed: job.seed,
    share: PILOT_SHARE + 1,
    trials,
    firstFollowed: 0,
    followEvery: 1,
    allowance,
  });
  if (pilot[TOTALS.abandoned]! > 0) return undefined;
  const stepsToFailure = pilot[TOTALS.followSteps]! / trials;
  return {
    every: Math.max(Math.round(stepsToFailure / budget), 1),
    // Far more than is expected: a single trial that runs out of it costs the whole estimate.
    allowance: Math.ceil(8 * budget * job.shareTrials + 64 * stepsToFailure + least),
  };
}

export type Settings = Omit<SimulateSettings, "rare">;

export const timesOf = (system: System, { times }: Settings) =>
  times ?? (system.model.missionTime === undefined ? defaultTimes(system) : [system.model.missionTime]);

/** The `job` follows no trial past the last time. */
export function planEvents(system: System, settings: Settings) {
  const { seed, precision, backend } = settings;
  const { model } = system;
  const times = timesOf(system, settings);
  const loaded = loadProgram(system, compileSystem(system), { times, backend });
  const steps = stepsPerTrial(loaded, seed);
  // Handing in a tally costs about a step for each time.
  const shareSteps = Math.max(SHARE_STEPS, 20 * (times.length + loaded.program.components));
  const shareTrials = Math.min(Math.ceil(shareSteps / steps), MAX_SHARE_TRIALS);
  const trials = settings.trials ?? defaultTrials(steps, precision);
  return { job: { model, times, seed, trials, shareTrials, precision, backend }, loaded, steps };
}

export function planRepairable(system: System, settings: Settings): RepairableJob {
  const { job, loaded, steps } = planEvents(system, settings);
  if (isStateAtTime(system))
    return { ...job, noMean: "a system with `not` may work again after it has failed" };
  const isSure = !isDynamicTree(system) || isSureToFail(system, job.backend);
  if (isSure === false || canLastForEver(system, job.backend)) return { ...job, endless: true };
  if (mayEndInPlannedOutage(system)) return { ...job, noMean: MASKED };
  // Without repair, each unit fails once at most.
  const following = system.repairable ? planFollowing(loaded, job, steps) : { every: 1, allowance: 2 ** 50 };
  return { ...job, following, ...(!isSure && { mayLast: true }) };
}
