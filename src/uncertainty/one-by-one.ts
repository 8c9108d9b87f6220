// The measures of one plain model, by the methods of `analyze`, but without its MTTF, B-lives and long run, which would
// be most of the work.
import { analyze } from "../analysis/analyze.js";
import { systemFirstFailure } from "../analysis/first-failure/first-failure.js";
import { availabilitySource } from "../analysis/repairable.js";
import { systemCurve } from "../analysis/system-curve.js";
import { once } from "../collections/remembering.js";
import { tableOf } from "../distributions/survival.js";
import { LimitError } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { isInService } from "../model/plant.js";
import { phasesOf, type System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { runJob } from "../simulation/job.js";
import { estimateLifetime } from "../simulation/lifetime/estimate.js";
import { needsEvents, openJob } from "../simulation/open.js";
import { isStateAtTime, planEvents } from "../simulation/repairable/plan.js";
import type { RepairableEstimates } from "../simulation/repairable/result.js";
import { planJob } from "../simulation/simulate.js";
import type { Measure } from "./result.js";

/** The times ascend. */
interface Settings {
  readonly times: number[];
  readonly backend?: Backend;
}

/** Its mission time or the ends of its phases, if it has any. */
export function ownTimes(system: System): number[] | undefined {
  const { missionTime } = system.model;
  return missionTime === undefined ? phasesOf(system)?.phases.map(({ end }) => end) : [missionTime];
}

/** Gives a measure at each time, or throws a LimitError. */
export type Computed = (measure: Measure) => ArrayLike<number>;

/** For a mission, and for a Markov chain that is given as such. */
export function analyzed(model: SystemModel, settings: Settings): Computed {
  const result = once(() => analyze(model, { ...settings, exact: true }));
  return (measure) => {
    const values = result()[measure]!;
    if (!values.includes(null as never)) return values as number[];
    throw new LimitError(
      result().notes.find((note) => note.includes("not be computed")) ?? "it passes a limit",
    );
  };
}

export function computed(system: System, { times, backend }: Settings): Computed {
  if (phasesOf(system)) return analyzed(system.model, { times, backend });
  if (!isInService(system)) return () => tableOf(systemCurve(system, backend), times).unreliability;
  const source = once(() => availabilitySource(system, { backend }));
  return (measure) => {
    if (measure === "unreliability" && !isStateAtTime(system)) {
      const { curve } = systemFirstFailure(system, backend);
      return times.map((t) => curve.at(t).unreliability);
    }
    return times.map((t) => {
      if (measure !== "meanUnavailability" || t === 0) return source().levelAt(t).down;
      const { upTime, downTime } = source().timesUntil(t);
      return downTime / (upTime + downTime);
    });
  };
}

export type Simulated = (measure: Measure) => { values: readonly number[]; errors: readonly number[] };

export function simulated(system: System, settings: Settings & { trials: number; seed: number }): Simulated {
  if (!needsEvents(system)) {
    const { unreliability, standardError } = estimateLifetime(system, settings);
    return () => ({ values: unreliability, errors: standardError });
  }
  // No trial of a system in service is followed past the last time, as the MTTF is not wanted.
  const skipsMean = isInService(system) && !phasesOf(system);
  const job = skipsMean ? planEvents(system, settings).job : planJob(system, { ...settings, rare: false });
  const result = runJob(job, openJob(job, system)) as unknown as RepairableEstimates;
  return (measure) => {
    if (measure === "unreliability") return { values: result.unreliability, errors: result.standardError };
    const atTime = { values: result.unavailability, errors: result.availabilityStandardError };
    if (measure === "unavailability") return atTime;
    const meanOf = (totals: readonly number[], atStart: readonly number[]) =>
      settings.times.map((t, i) => (t > 0 ? totals[i]! / t : atStart[i]!));
    return {
      values: meanOf(result.downtime, atTime.values),
      errors: meanOf(result.downtimeStandardError, atTime.errors),
    };
  };
}
