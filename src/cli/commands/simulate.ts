import { type Command, Option } from "commander";
import { ConvergenceError, LimitError } from "../../errors.js";
import type { Figure } from "../../model/quoted.js";
import type { Model } from "../../model/types.js";
import type { RunOptions } from "../../parallel/run.js";
import { simulateParallel } from "../../parallel/simulate-parallel.js";
import type { SimulateOptions } from "../../simulation/options.js";
import type { SimulationResult } from "../../simulation/simulate.js";
import { comparisonView, type ExactValues } from "../../views/comparison.js";
import { simulationView } from "../../views/simulation.js";
import { addOutputFlags, type OutputFlags, parseNumber, seedFlag, timesFlag, workersFlag } from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";
import { ProgressLine } from "../progress.js";

type Flags = OutputFlags &
  InputFlags &
  Omit<SimulateOptions, "times"> & { at?: Figure[]; workers?: number; queue?: string; compare?: boolean };

async function start(model: Model, flags: Flags, control: RunOptions): Promise<SimulationResult> {
  const { at: times, trials, seed, rare, precision, backend, workers, queue } = flags;
  const options = { times, trials, seed, rare, precision, backend, ...control };
  if (queue === undefined) return simulateParallel(model, { ...options, workers });
  const { simulateOnQueue } = await import("../../queue/index.js");
  const onWait = () =>
    process.stderr.write("bathtub: waiting for a worker; start one with `bathtub worker`\n");
  return simulateOnQueue(model, { ...options, queue, onWait });
}

/** Ctrl-C ends the run with the estimate so far. A second one ends the process. */
async function runInterruptibly(model: Model, flags: Flags): Promise<SimulationResult> {
  const controller = new AbortController();
  const interrupt = () => controller.abort(new Error("stopped before any trial was counted"));
  const line = new ProgressLine(flags.precision !== undefined);
  let latest: SimulationResult | undefined;
  process.once("SIGINT", interrupt);
  try {
    return await start(model, flags, {
      signal: controller.signal,
      onProgress(progress) {
        latest = progress.estimate;
        line.update(progress.trials, progress.totalTrials);
      },
    });
  } catch (error) {
    if (error === controller.signal.reason && latest) return latest;
    throw error;
  } finally {
    process.off("SIGINT", interrupt);
    line.clear();
  }
}

/** Null, with a note in the result, where no exact method applies. */
async function solveExactly(
  model: Model,
  result: SimulationResult,
  flags: Flags,
): Promise<ExactValues | null> {
  const { analyze } = await import("../../analysis/analyze.js");
  try {
    const exact: ExactValues = analyze(model, { times: result.times, exact: true, backend: flags.backend });
    const {
      reliability,
      unreliability,
      availability,
      unavailability,
      productionAvailability,
      cost,
      mttf,
      method,
    } = exact;
    return {
      reliability,
      unreliability,
      availability,
      unavailability,
      productionAvailability,
      cost,
      mttf,
      method,
    };
  } catch (error) {
    if (!(error instanceof LimitError || error instanceof ConvergenceError)) throw error;
    result.notes.push(`There are no exact values to compare with: ${error.message}`);
    return null;
  }
}

async function run(model: Model, flags: Flags): Promise<void> {
  const result = await runInterruptibly(model, flags);
  const exact = flags.compare ? await solveExactly(model, result, flags) : undefined;
  const toView = () => {
    const view = exact
      ? comparisonView(result, exact, model, !!flags.at)
      : simulationView(result, model, !!flags.at);
    return result.partial ? { ...view, title: `${view.title} (partial)` } : view;
  };
  await printResult({ ...result, exact }, toView, flags);
  if (result.partial) process.exitCode = 1;
}

export function define(command: Command): void {
  addInputFlags(command.description("estimate reliability, MTTF and availability by Monte Carlo"))
    .addOption(timesFlag())
    .option(
      "--trials <count>",
      "the number of trials; with --precision, the most (default: 1e6)",
      parseNumber,
    )
    .addOption(seedFlag())
    .option("--rare", "use importance sampling, for a very small unreliability or unavailability")
    .option("--precision <error>", "run until the relative standard error is this small", parseNumber)
    .option("--compare", "show the exact values beside the estimates")
    .addOption(workersFlag())
    .addOption(new Option("--queue <url>", "run on the workers of this Redis server").conflicts("workers"));
  addOutputFlags(command).action((files: string[], flags: Flags) =>
    withInput(files, flags, (model: Model) => run(model, flags)),
  );
}

export const examples = [
  "simulate examples/cooling-loop.yaml --compare",
  "simulate examples/cooling-loop.yaml --at 500 --precision 0.01",
  "simulate examples/cooling-loop.yaml --at 0:2000:250 --workers 2",
  "simulate examples/first-model.yaml --trials 1e4",
];
