import { supports } from "../behaviour/support.js";
import { linkSystem } from "../model/link.js";
import { isInService } from "../model/plant.js";
import { phasesOf, type System } from "../model/system.js";
import type { Engine, Job } from "./job.js";
import { PlainEngine } from "./lifetime/plain.js";
import { LIFETIME_SIMULATION } from "./lifetime/survey.js";
import { trialsOf } from "./lifetime/trials.js";
import { missionEngine } from "./mission.js";
import { RareEngine } from "./rare/engine.js";
import type { RareJob } from "./rare/tune.js";
import { rareRepairEngine } from "./rare-repair/engine.js";
import { rareMissionEngine } from "./rare-repair/mission.js";
import type { RareRepairJob } from "./rare-repair/strata.js";
import { repairableEngine } from "./repairable/engine.js";
import { livesEngine } from "./repairable/lives.js";
import type { Estimates } from "./result.js";

/** Lives are simulated where that method supports the system and no more is asked, and events otherwise. */
export const needsEvents = (system: System) => isInService(system) || !supports(LIFETIME_SIMULATION, system);

/** Makes a job ready to run on this thread. */
export function openJob(job: Job, system: System = linkSystem(job.model)): Engine<Estimates> {
  if ("pilotTrials" in job)
    return (phasesOf(system) ? rareMissionEngine : rareRepairEngine)(job as RareRepairJob, system);
  if (phasesOf(system)) return missionEngine(job, system);
  if (!("stages" in job) && needsEvents(system))
    return isInService(system) ? repairableEngine(job, system) : livesEngine(job, system);
  const trials = trialsOf(system, job.backend);
  return "stages" in job ? new RareEngine(job as RareJob, trials) : new PlainEngine(job, trials);
}
