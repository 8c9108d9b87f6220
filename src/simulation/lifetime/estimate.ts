// Simulation as the last resort of an analysis, which has resolved the system already and wants a little more.
import { supports } from "../../behaviour/support.js";
import type { System } from "../../model/system.js";
import { type Job, runJob } from "../job.js";
import { DEFAULT_SEED, type SimulateSettings } from "../options.js";
import { IMPORTANCE_SAMPLING } from "../rare/branches.js";
import { RARE_WARNINGS, RareEngine } from "../rare/engine.js";
import { tune } from "../rare/tune.js";
import type { Estimates } from "../result.js";
import { NONE_FAILED, PlainEngine } from "./plain.js";
import { planTrials } from "./plan.js";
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
function withRareTimes(plain: Estimates, job: Job, trials: Trials): Estimates {
  const scarce = job.times.flatMap((_, i) =>
    plain.unreliability[i]! * plain.trials < FEW_FAILURES ? [i] : [],
  );
  if (scarce.length === 0 || scarce.length > MAX_RARE_TIMES || job.trials < LEAST_RARE_TRIALS) return plain;
  if (!supports(IMPORTANCE_SAMPLING, trials.system)) return plain;
  const times = scarce.map((i) => job.times[i]!);
  const tuned = tune({ ...job, times, trials: Math.min(job.trials, MOST_RARE_TRIALS) }, trials);
  if (!("stages" in tuned)) return plain;
  const rare = runJob(tuned, new RareEngine(tuned, trials));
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
      ...rare.notes.filter((note) => RARE_WARNINGS.includes(note)),
    ],
  };
}

export function estimateLifetime(system: System, settings: EstimateSettings) {
  const { until, seed = DEFAULT_SEED } = settings;
  const trials = new Trials(system, settings.backend);
  const job = planTrials(trials, { ...settings, seed, rare: false });
  const engine = new PlainEngine(job, trials, until);
  /** The times by which these shares of the trials have failed. It runs the first trials again. Not for `not`. */
  const quantiles = (shares: readonly number[]) => {
    const lives = engine.sortedLives(MAX_KEPT_LIVES);
    return shares.map((share) => lives[Math.ceil(share * lives.length) - 1]!);
  };
  return { ...withRareTimes(runJob(job, engine), job, trials), quantiles };
}
