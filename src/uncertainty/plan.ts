// Chooses the times, the method and the number of samples, from the model at its means. Work is counted, never timed.
import { analyze } from "../analysis/analyze.js";
import { typicalLife } from "../analysis/lifetime.js";
import { attempt, ifPossible, LimitError } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { phasesOf } from "../model/system.js";
import { Budget } from "../numerics/budget.js";
import { roundToDigits } from "../numerics/rounding.js";
import { sortedDistinct } from "../numerics/search.js";
import { planJob } from "../simulation/simulate.js";
import { analyzed, computed, ownTimes } from "./one-by-one.js";
import { MEASURES, type Measure } from "./result.js";
import { BLOCK } from "./rows.js";
import type { Sampler, SamplingJob } from "./sampler.js";

/** In nanoseconds, roughly. */
const WORK = { inAll: 4e9, measure: 7e5, node: 5e4, time: 5e4 };
/** Lanes of less work are done before other threads have solved the structure for themselves. */
const BRIEF_WORK = 2e9;
const DEFAULT_SAMPLES = { least: 20, lanes: 1e5, computed: 2000, simulated: 200 };
/** Of the trials that `simulate` would take by itself. */
const TRIAL_SHARE = 1 / 50;
const LEAST_TRIALS = 30;
const MAX_SHARE_VALUES = 2 ** 22;
/** For the quantiles of n samples, up to about 45 √n are kept. */
const MAX_KEPT = 2e8;

export interface Settings {
  readonly times?: number[];
  readonly samples?: number;
  readonly trials?: number;
  readonly seed: number;
  readonly backend?: Backend;
}

export function defaultTimes({ central, system }: Sampler, backend?: Backend): number[] {
  const own = system && (ownTimes(system) ?? (typicalLife(system) === undefined ? [0] : undefined));
  return own ?? analyze(central, { backend, trials: 1000 }).times;
}

/** The work of one sample, and why any measures cannot be computed. */
function tryOut(
  { central, system }: Sampler,
  measures: readonly Measure[],
  times: number[],
  backend?: Backend,
) {
  const compute = system ? computed(system, { times, backend }) : analyzed(central, { times, backend });
  const causes = new Map<Measure, LimitError>();
  let work =
    WORK.measure * measures.length + WORK.node * (system?.nodes.length ?? 100) + WORK.time * times.length;
  for (const measure of measures) {
    const before = Budget.spent;
    const values = attempt(() => compute(measure));
    if (!(values instanceof LimitError)) work += Budget.spent - before;
    else if (system) causes.set(measure, values);
    else throw values;
  }
  return { work, causes };
}

export function planSampling(sampler: Sampler, model: unknown, asked: number[], settings: Settings) {
  const { system } = sampler;
  const { seed, backend } = settings;
  const times = sortedDistinct(asked);
  const measures = system && (!system.repairable || phasesOf(system)) ? MEASURES.slice(0, 1) : MEASURES;
  const rows = measures.length * times.length;
  // A group whose curve is solved as it is asked for may pass a limit at a late time.
  const lanes = ifPossible(() => sampler.lanes()?.unreliabilities(times.at(-1)!, 0)) && sampler.lanes();
  const { work, causes } = lanes
    ? { work: lanes.work * times.length, causes: new Map<Measure, LimitError>() }
    : tryOut(sampler, measures, times, backend);

  // The first failure of a system with repair is often all that has to be simulated, and must not hold up the rest.
  const isAside = measures.length > 1 && causes.size === 1 && causes.has("unreliability");
  const most = DEFAULT_SAMPLES[lanes ? "lanes" : causes.size > 0 && !isAside ? "simulated" : "computed"];
  const affordable = Math.max(roundToDigits(WORK.inAll / work, 1), DEFAULT_SAMPLES.least);
  const samples = settings.samples ?? Math.min(affordable, most);
  if (rows * Math.min(3 * samples, 45 * Math.sqrt(samples)) > MAX_KEPT) {
    const reason = `the quantiles of ${samples} samples at ${times.length} times pass the limit of memory; ask for fewer of either`;
    throw new LimitError(reason, { option: "samples" });
  }
  const usual =
    system && causes.size > 0 ? planJob(system, { times, seed, backend, rare: false }).trials : 4e5;
  const job: SamplingJob = {
    model,
    seed,
    backend,
    times,
    takesOwnTimes: !settings.times,
    measures,
    simulated: [...causes.keys()],
    simulatedSamples: isAside && !settings.trials ? Math.min(samples, DEFAULT_SAMPLES.simulated) : samples,
    asLanes: !!lanes,
    samples,
    shareSamples: lanes ? Math.min(BLOCK, 2 ** Math.floor(Math.log2(MAX_SHARE_VALUES / rows))) : 1,
    trials: settings.trials ?? Math.max(roundToDigits(usual * TRIAL_SHARE, 1), LEAST_TRIALS),
  };
  const [cause] = causes.values();
  const anew = "The model is solved anew for each.";
  const which =
    job.simulatedSamples < samples ? `only the first ${job.simulatedSamples} (all, with --trials)` : "each";
  const how = lanes
    ? `The structure is solved once, by ${lanes.method}.`
    : cause
      ? `${isAside ? `${anew} The unreliability of ${which}` : "Each"} is simulated in ${job.trials} trials, because ${cause.reason}.`
      : anew;
  return {
    job,
    isBrief: !!lanes && work * samples < BRIEF_WORK,
    method: `${samples} independent samples. ${how}`,
  };
}
