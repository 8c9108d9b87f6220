import * as v from "valibot";
import { InputError } from "../errors.js";
import { wholeNumber } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import type { SystemModel } from "../model/types.js";
import { optionFields, validateOptions } from "../model/validate.js";
import type { SimulationResult } from "../simulation/simulate.js";
import { runHere, spread } from "./dispatch.js";
import { CANNOT_BE_SENT, functionIn, Run, type RunOptions, runFields } from "./run.js";

export interface ParallelOptions extends RunOptions {
  /** The number of threads. By default a run starts on the calling thread, and moves to all cores if it is long. */
  workers?: number;
}

const MAX_WORKERS = 256;

export function workersField() {
  return v.optional(wholeNumber(1, MAX_WORKERS));
}

/** As `simulate`, to the bit, but on worker threads and without blocking the caller. */
export async function simulateParallel(
  model: Quoted<SystemModel>,
  options?: Quoted<ParallelOptions>,
): Promise<SimulationResult> {
  const schema = optionFields({ ...runFields(), workers: workersField() });
  const { workers, ...settings } = validateOptions(schema, options, model);
  const run = new Run(model, settings);

  const path = functionIn(run.job.model);
  if (path && workers !== undefined)
    throw new InputError(`${CANNOT_BE_SENT}, or leave out \`workers\``, { path });
  if (path) {
    run.notes.push(`The run stayed on the calling thread, because ${CANNOT_BE_SENT}.`);
    await runHere(run);
  } else {
    await spread(run, workers);
  }
  return run.finish();
}
