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
import type { System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { runJob } from "../simulation/job.js";
import { estimateLifetime } from "../simulation/lifetime/estimate.js";
import { needsEvents } from "../simulation/open.js";
import { repairableEngine } from "../simulation/repairable/engine.js";
import { isStateAtTime, planTrials } from "../simulation/repairable/plan.js";
import type { Measure } from "./result.js";

/** The times ascend. */
interface Settings {
  readonly times: number[];
  readonly backend?: Backend;
}

/** Gives a measure at each time, or throws a LimitError. */
export type Computed = (measure: Measure) => ArrayLike<number>;

/** For a Markov chain that is given as such, and whatever else has a route of its own. */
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
  if (system.root.kind === "phases") return analyzed(system.model, { times, backend });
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
  const { job } = planTrials(system, settings);
  const result = runJob(job, repairableEngine(job, system));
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
