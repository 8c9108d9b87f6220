import type { Command } from "commander";
import { analyze } from "../../analysis/analyze.js";
import type { AnalyzeOptions } from "../../analysis/options.js";
import { InputError } from "../../errors.js";
import { type Source, withSource } from "../../formats/document.js";
import type { Figure } from "../../model/quoted.js";
import type { Model } from "../../model/types.js";
import { plainTimes } from "../../model/validate.js";
import { analysisView } from "../../views/analysis.js";
import {
  addFallbackFlags,
  addOutputFlags,
  type OutputFlags,
  parseNumber,
  renewFlag,
  timesFlag,
} from "../flags.js";
import { addChainFlags, addInputFlags, type Input, type InputFlags, readInput } from "../input.js";
import { printResult } from "../output.js";

type Result = ReturnType<typeof analyze>;
type Flags = OutputFlags & InputFlags & Omit<AnalyzeOptions, "times"> & { at?: Figure[] };

const READ_ANEW =
  "Some probabilities vary with time but are not life distributions, so the fault tree is evaluated anew at each time. " +
  "It has no hazard, MTTF or B-lives.";

function analyzeSource(source: Source, flags: Flags, times?: Figure[]): Promise<Result> {
  const { exact, renewEvery, epsilon, states, trials, seed, backend } = flags;
  const options = { times, exact, renewEvery, epsilon, states, trials, seed, backend };
  return withSource(source, (model: Model) => analyze(model, options));
}

/** A fault tree that holds at one time only is read anew for each, and has no measures over time. */
async function analyzeSnapshots(input: Input, flags: Flags): Promise<Result> {
  if (flags.renewEvery !== undefined) {
    throw new InputError("needs life distributions, but this fault tree has other functions of time", {
      option: "renewEvery",
    });
  }
  const results = [await analyzeSource(input, flags)];
  for (const time of plainTimes(flags.at, input.value)?.slice(1) ?? [])
    results.push(await analyzeSource(input.atTime!(time), flags));
  const columns = Object.entries(results[0]!)
    .filter(([key, value]) => key !== "notes" && Array.isArray(value))
    .map(([key]) => [key, results.flatMap((result) => result[key as "times"])]);
  return {
    ...results[0]!,
    ...Object.fromEntries(columns),
    hazard: results.map(() => null),
    mttf: null,
    bLives: null,
    notes: results[0]!.notes.map((note) => (note === input.snapshotNote ? READ_ANEW : note)),
  };
}

export function define(command: Command): void {
  addInputFlags(
    command.description("compute reliability, MTTF and availability of a model or a Markov chain"),
  )
    .addOption(timesFlag())
    .addOption(renewFlag())
    .option(
      "--epsilon <size>",
      "the decay at which a transient counts as settled (default: 1e-4)",
      parseNumber,
    )
    .option("--states", "also give the probability of each state of the Markov chain")
    .option("--exact", "refuse, instead of simulating, where no exact or numerical method applies");
  addOutputFlags(addChainFlags(addFallbackFlags(command))).action(async (files: string[], flags: Flags) => {
    const input = await readInput(files, flags);
    const result = await (input.atTime
      ? analyzeSnapshots(input, flags)
      : analyzeSource(input, flags, flags.at));
    await printResult(result, () => analysisView(result, input.value as Model, !!flags.at), flags);
  });
}

export const examples = [
  "analyze examples/cooling-loop.yaml",
  "analyze examples/cooling-loop.yaml --at 0:2000:250 --csv",
  "analyze examples/cooling-loop.yaml --renew-every 200",
  "analyze examples/tank-overflow.xml --json",
];
