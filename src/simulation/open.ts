import { supports } from "../behaviour/support.js";
import { linkSystem } from "../model/link.js";
import type { System } from "../model/system.js";
import type { Engine, Job } from "./job.js";
import { PlainEngine } from "./lifetime/plain.js";
import { LIFETIME_SIMULATION } from "./lifetime/survey.js";
import { trialsOf } from "./lifetime/trials.js";
import { RareEngine } from "./rare/engine.js";
import type { RareJob } from "./rare/tune.js";
import { repairableEngine } from "./repairable/engine.js";
import type { Estimates } from "./result.js";

/** Makes a job ready to run on this thread. */
export function openJob(job: Job, system: System = linkSystem(job.model)): Engine<Estimates> {
  if (!supports(LIFETIME_SIMULATION, system)) return repairableEngine(job, system);
  const trials = trialsOf(system, job.backend);
  return "stages" in job ? new RareEngine(job as RareJob, trials) : new PlainEngine(job, trials);
}
