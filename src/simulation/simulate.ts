import { requireSupport } from "../behaviour/support.js";
import { isInService } from "../model/plant.js";
import type { Quoted } from "../model/quoted.js";
import { isDynamicTree, phasesOf, type System } from "../model/system.js";
import type { SystemModel } from "../model/types.js";
import { validateOptions } from "../model/validate.js";
import { resolveModel } from "../parameters/resolve.js";
import { type Job, runJob } from "./job.js";
import { planTrials } from "./lifetime/plan.js";
import { trialsOf } from "./lifetime/trials.js";
import { planMission } from "./mission.js";
import { needsEvents, openJob } from "./open.js";
import { type SimulateOptions, type SimulateSettings, simulateOptionsSchema } from "./options.js";
import { IMPORTANCE_SAMPLING } from "./rare/branches.js";
import { tune } from "./rare/tune.js";
import { planRareRepair } from "./rare-repair/engine.js";
import { planRareMission } from "./rare-repair/mission.js";
import { planLives } from "./repairable/lives.js";
import { planRepairable } from "./repairable/plan.js";
import type { RepairEstimates } from "./repairable/result.js";
import type { Estimates, Interval } from "./result.js";

export interface SimulationResult extends Estimates, Partial<RepairEstimates> {
  /** Whether the run was stopped early. `trials` then says how far it came. */
  partial: boolean;
  /** With `rare` and repair. */
  unavailabilityInterval?: Interval[];
}

export function planJob(system: System, settings: SimulateSettings): Job {
  if (phasesOf(system)) return (settings.rare ? planRareMission : planMission)(system, settings);
  if (settings.rare && (system.repairable || isDynamicTree(system))) return planRareRepair(system, settings);
  if (settings.rare) requireSupport(IMPORTANCE_SAMPLING, system);
  if (!settings.rare && needsEvents(system))
    return isInService(system) ? planRepairable(system, settings) : planLives(system, settings);
  const trials = trialsOf(system, settings.backend);
  const job = planTrials(trials, settings);
  return settings.rare ? tune(job, trials) : job;
}

/** Estimates the reliability and the MTTF by Monte Carlo, on this thread. */
export function simulate(model: Quoted<SystemModel>, options?: Quoted<SimulateOptions>): SimulationResult {
  const settings = validateOptions(simulateOptionsSchema, options, model);
  const system = resolveModel(model, settings.set);
  const job = planJob(system, settings);
  return runJob(job, openJob(job, system));
}
