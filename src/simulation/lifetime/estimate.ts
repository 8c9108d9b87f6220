// Simulation as the last resort of an analysis, which has resolved the system already and wants a little more.
import { supports } from "../../behaviour/support.js";
import { ifPossible } from "../../errors.js";
import type { System } from "../../model/system.js";
import { type Job, runJob } from "../job.js";
import { DEFAULT_SEED, type SimulateSettings } from "../options.js";
import { IMPORTANCE_SAMPLING } from "../rare/branches.js";
import { RareEngine } from "../rare/engine.js";
import { type RareJob, tune } from "../rare/tune.js";
import { planRareRepair, rareRepairEngine } from "../rare-repair/engine.js";
import { livesEngine, planLives } from "../repairable/lives.js";
import type { Estimates } from "../result.js";
import { NONE_FAILED, PlainEngine } from "./plain.js";
import { planTrials } from "./plan.js";
import { LIFETIME_SIMULATION } from "./survey.js";
import { Trials } from "./trials.js";

/** Quantiles need the lives themselves, so they come from no more than about this many trials. */
const MAX_KEPT_LIVES = 2 ** 18;

/** Below this, the relative error of plain trials passes 3%. */
const FEW_FAILURES = 1000;
/** Each time may take a tuning of its own, so importance sampling is kept to runs where that is in proportion. */
const MAX_RARE_TIMES = 20;
const LEAST_RARE_TRIALS = 1e4;
const MOST_RARE_TRIALS = 2e5;

interface EstimateSettings extends Partial<Pick<SimulateSettings, "times" | "trials" | "seed" | "backend">> {
  /** Makes `mttf` the mean of the lives cut off at this time: ∫ R dt from 0 to it. */
  readonly until?: number;
}

/** Estimates again, by importance sampling, the times by which too few plain trials had failed. */
function withRareTimes(plain: Estimates, job: Job, sample: (job: Job) => Estimates | undefined): Estimates {
  const scarce = job.times.flatMap((_, i) =>
    plain.unreliability[i]! * plain.trials < FEW_FAILURES ? [i] : [],
  );
  if (scarce.length === 0 || scarce.length > MAX_RARE_TIMES || job.trials < LEAST_RARE_TRIALS) return plain;
  const times = scarce.map((i) => job.times[i]!);
  const rare = sample({ ...job, times, trials: Math.min(job.trials, MOST_RARE_TRIALS) });
  if (!rare) return plain;
  // Plain trials do better where nothing can fail, and where the tuning has missed so much that it gives only a bound.
  const improved = scarce.filter(
    (i, j) =>
      rare.standardError[j]! < plain.standardError[i]! ||
      (plain.unreliability[i] === 0 && rare.unreliability[j]! > 0),
  );
  if (improved.length === 0) return plain;
  const merged = <T>(all: T[], some: T[]) =>
    all.map((value, i) => (improved.includes(i) ? some[scarce.indexOf(i)]! : value));
  return {
    ...plain,
    reliability: merged(plain.reliability, rare.reliability),
    unreliability: merged(plain.unreliability, rare.unreliability),
    standardError: merged(plain.standardError, rare.standardError),
    reliabilityInterval: merged(plain.reliabilityInterval, rare.reliabilityInterval),
    unreliabilityInterval: merged(plain.unreliabilityInterval, rare.unreliabilityInterval),
    method: `${plain.method} Where fewer than ${FEW_FAILURES} had failed, ${rare.trials} more were run with importance sampling.`,
    notes: [
      ...plain.notes.filter((note) => note !== NONE_FAILED),
      ...rare.notes.filter(
        (note) => !plain.notes.includes(note) && !note.includes("MTTF") && note !== NONE_FAILED,
      ),
    ],
  };
}

function byLives(system: System, settings: SimulateSettings, until: number | undefined) {
  const trials = new Trials(system, settings.backend);
  const job = planTrials(trials, settings);
  const sample = (job: Job) => {
    const tuned = supports(IMPORTANCE_SAMPLING, system) ? tune(job, trials) : job;
    return "stages" in tuned ? runJob(tuned, new RareEngine(tuned as RareJob, trials)) : undefined;
  };
  return { job, engine: new PlainEngine(job, trials, until), sample };
}

function byEvents(system: System, settings: SimulateSettings, until: number | undefined) {
  const job = planLives(system, settings);
  const sample = ({ times, trials }: Job) =>
    ifPossible(() => {
      const rare = planRareRepair(system, { ...settings, times: [...times], trials });
      return runJob(rare, rareRepairEngine(rare, system));
    });
  return { job, engine: livesEngine(job, system, until), sample };
}

export function estimateLifetime(system: System, settings: EstimateSettings) {
  const { until, seed = DEFAULT_SEED } = settings;
  const method = supports(LIFETIME_SIMULATION, system) ? byLives : byEvents;
  const { job, engine, sample } = method(system, { ...settings, seed, rare: false }, until);
  /** The times by which these shares of the trials have failed. It runs the first trials again. Not for `not`. */
  const quantiles = (shares: readonly number[]) => {
    const lives = engine.sortedLives(MAX_KEPT_LIVES);
    return shares.map((share) => lives[Math.ceil(share * lives.length) - 1]!);
  };
  return { ...withRareTimes(runJob(job, engine), job, sample), quantiles };
}
