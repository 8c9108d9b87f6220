import { readFileSync } from "node:fs";
import { optionFields, validateOptions } from "../model/validate.js";
import { runHere, spread, type Work } from "../parallel/dispatch.js";
import { workersField } from "../parallel/simulate-parallel.js";

const script = () => readFileSync(new URL("analysis-worker.js", import.meta.url), "utf8");

/** Does the samples of `uncertainty` or the runs of `sweep`, on as many threads as `--workers` says. */
export async function runAnalyses(
  work: Work & { isBrief?: boolean },
  workers: number | undefined,
): Promise<void> {
  validateOptions(optionFields({ workers: workersField() }), { workers });
  const isAlone = workers === undefined ? work.isBrief : workers === 1;
  await (isAlone ? runHere(work) : spread(work, workers, script));
}
