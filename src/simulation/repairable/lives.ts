// A system without repair whose lives only the event kernel can draw. It gives what the simulation of lives does.
import { once } from "../../collections/remembering.js";
import type { System } from "../../model/system.js";
import { type Engine, shareCount, type Tally, trialsIn } from "../job.js";
import { NOT_COHERENT } from "../lifetime/grid.js";
import { heavyTailNotes } from "../lifetime/mean.js";
import { NONE_FAILED } from "../lifetime/plain.js";
import { timesToShow } from "../lifetime/plan.js";
import { type Estimates, type MeanEstimates, withoutMean } from "../result.js";
import { curveFromCounts, meanInterval, relativeErrorOf } from "../statistics.js";
import { compileSystem } from "./compile.js";
import { ENDLESS } from "./endless.js";
import { followedTrials } from "./engine.js";
import { planRepairable, type RepairableJob, type Settings } from "./plan.js";
import { loadProgram, PILOT_SHARE } from "./program.js";
import { errorOfDowntime, sumsAt } from "./sums.js";
import { firstAtRisk } from "./worst-case.js";

/** Those that are asked for, or else the default ones. */
export function timesOfLives(system: System, { times, backend }: Settings) {
  const pilot = (count: number) => {
    const { lives } = loadProgram(system, compileSystem(system), { times: [0], backend });
    return Float64Array.from(lives(0, PILOT_SHARE, count)).sort();
  };
  return times ?? timesToShow(system, 20 * system.nodes.length, pilot);
}

export const planLives = (system: System, settings: Settings): RepairableJob =>
  planRepairable(system, { ...settings, times: timesOfLives(system, settings) });

/** With `until`, which is one of the job's times, `mttf` is the mean of the lives cut off then. */
export function livesEngine(job: RepairableJob, system: System, until?: number) {
  const { times, seed } = job;
  const { program, backend, lives, run, meanLife } = followedTrials(job, system, times);
  const countsIn = (total: Tally) => times.map(sumsAt(program, total)).map(({ down }) => down);
  const firstRisk = once(() => program.times[firstAtRisk(system, program.times).failed] ?? Infinity);

  function meanOf(total: Tally): MeanEstimates {
    const { trials } = total;
    if (!system.coherent) return withoutMean(null, NOT_COHERENT);
    if (until !== undefined) {
      const [row, scale] = [sumsAt(program, total)(until), program.downtimeScale];
      const mttf = Math.max(until - row.downtime / trials / scale, 0);
      const error = errorOfDowntime(row, trials, until * scale, Infinity) / scale;
      return { mttf, mttfStandardError: error, mttfInterval: meanInterval(mttf, error, until), notes: [] };
    }
    const mean = meanLife(total);
    if (mean.mttf === Infinity) return withoutMean(Infinity, ENDLESS);
    return {
      ...mean,
      notes: [...mean.notes, ...heavyTailNotes(mean.mttf!, mean.mttfStandardError!, trials)],
    };
  }

  const engine: Engine<Estimates> = {
    run,
    relativeError(total) {
      const { mttf, mttfStandardError } = meanOf(total);
      return countsIn(total)
        .filter((failed, i) => failed > 0 || times[i]! >= firstRisk())
        .reduce(
          (worst, failed) => Math.max(worst, relativeErrorOf(failed, total.trials)),
          mttf && mttfStandardError ? mttfStandardError / mttf : 0,
        );
    },
    estimate(total) {
      const { trials } = total;
      const counts = countsIn(total);
      const { notes, ...mean } = meanOf(total);
      const isUnseen = counts.some((failed, i) => failed === 0 && times[i]! >= firstRisk());
      return {
        times: [...times],
        ...curveFromCounts(counts, trials),
        ...mean,
        trials,
        seed,
        backend,
        method: `Discrete-event simulation of ${trials} trials. Each estimate has a standard error and a 95% confidence interval.`,
        notes: [...system.notes, ...notes, ...(isUnseen ? [NONE_FAILED] : [])],
      };
    },
  };
  /** The lives of the first shares that together have at least so many trials, or of all, ascending. */
  function sortedLives(least: number): Float64Array {
    const length = Math.min(shareCount(job), Math.ceil(least / job.shareTrials));
    const shares = Array.from({ length }, (_, share) => [...lives(seed, share, trialsIn(job, share))]);
    return Float64Array.from(shares.flat()).sort();
  }
  return { ...engine, sortedLives };
}
