import type { Command } from "commander";
import type { Figure } from "../../model/quoted.js";
import type { Model } from "../../model/types.js";
import { Study, type UncertaintyOptions } from "../../uncertainty/uncertainty.js";
import { uncertaintyView } from "../../views/uncertainty.js";
import { runAnalyses } from "../analysis-threads.js";
import { addOutputFlags, type OutputFlags, parseNumber, seedFlag, timesFlag, workersFlag } from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";
import { ProgressLine } from "../progress.js";

type Flags = OutputFlags &
  InputFlags &
  Omit<UncertaintyOptions, "times"> & { at?: Figure[]; workers?: number };

async function run(model: Model, flags: Flags): Promise<void> {
  const { at: times, samples, seed, trials, backend } = flags;
  const line = new ProgressLine(false, "samples");
  const study = new Study(model, { times, samples, seed, trials, backend }, line.update);
  await runAnalyses(study, flags.workers).finally(() => line.clear());
  const result = study.finish();
  await printResult(result, () => uncertaintyView(result, model), flags);
}

export function define(command: Command): void {
  addInputFlags(command.description("put bounds on the results, from uncertain parameters and fitted lives"))
    .addOption(timesFlag())
    .option(
      "--samples <count>",
      "the number of samples (default: as many as take seconds, up to 1e5)",
      parseNumber,
    )
    .addOption(seedFlag())
    .option("--trials <count>", "the trials in each sample, if the model has to be simulated", parseNumber)
    .addOption(workersFlag());
  addOutputFlags(command).action((files: string[], flags: Flags) =>
    withInput(files, flags, (model: Model) => run(model, flags)),
  );
}

export const examples = [
  "uncertainty examples/booster-set.yaml --at 1y",
  "uncertainty examples/booster-set.yaml --at 0:2y:6mo --samples 1e4 --csv",
];
