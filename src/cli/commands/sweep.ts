import type { Command } from "commander";
import { type ParameterSweepOptions, Sweeper } from "../../design/sweep.js";
import type { Figure } from "../../model/quoted.js";
import type { Model } from "../../model/types.js";
import { parameterSweepView } from "../../views/sweep.js";
import { runAnalyses } from "../analysis-threads.js";
import {
  addFallbackFlags,
  addOutputFlags,
  type OutputFlags,
  renewFlag,
  timesFlag,
  varyFlag,
  workersFlag,
} from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";
import { ProgressLine } from "../progress.js";

type Flags = OutputFlags &
  InputFlags &
  Omit<ParameterSweepOptions, "times"> & { at?: Figure[]; workers?: number };

async function run(files: string[], flags: Flags): Promise<void> {
  const { at: times, vary, set, renewEvery, exact, trials, seed, backend } = flags;
  await withInput(files, flags, async (model: Model) => {
    const line = new ProgressLine(false, "runs");
    const onProgress: Flags["onProgress"] = ({ runs, totalRuns }) => line.update(runs, totalRuns);
    const options = { times, vary, set, renewEvery, exact, trials, seed, backend, onProgress };
    const sweeper = new Sweeper(model, options, !flags.json && !flags.csv);
    await runAnalyses(sweeper, flags.workers).finally(() => line.clear());
    const result = sweeper.finish();
    return printResult(result, () => parameterSweepView(result, model, flags.csv), flags);
  });
}

export function define(command: Command): void {
  addInputFlags(
    command.description("analyse a model for several values of its parameters, and mark the best"),
  )
    .addOption(varyFlag().makeOptionMandatory())
    .addOption(timesFlag())
    .addOption(renewFlag())
    .option("--exact", "refuse a run, instead of simulating, where no exact or numerical method applies")
    .addOption(workersFlag());
  addOutputFlags(addFallbackFlags(command)).action(run);
}

export const examples = [
  "sweep examples/first-model.yaml --vary pumpRepair=1d:3d:1d",
  "sweep examples/spare-motors.yaml --vary motors=0,1,2 --csv",
];
