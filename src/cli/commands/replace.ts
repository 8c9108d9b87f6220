import { type Command, Option } from "commander";
import { InputError } from "../../errors.js";
import { compareReplacement } from "../../maintenance/compare.js";
import { type PartOptions, resolvePart } from "../../maintenance/part.js";
import { resolveProcess } from "../../maintenance/process.js";
import { replaceIn } from "../../maintenance/replace.js";
import { type SweepOptions, sweepReplacement } from "../../maintenance/sweep.js";
import { declaredKind } from "../../model/kind.js";
import type { Figure, Quoted } from "../../model/quoted.js";
import type { ReplacementProblem } from "../../model/replacement.js";
import type { SystemModel } from "../../model/types.js";
import { replacementComparisonView, replacementSweepView, replacementView } from "../../views/replacement.js";
import {
  addOutputFlags,
  type OutputFlags,
  parseFigures,
  parseNumber,
  seedFlag,
  setFlag,
  timesFlag,
} from "../flags.js";
import { withInput } from "../input.js";
import { printResult } from "../output.js";

interface Flags extends OutputFlags, Partial<Quoted<SweepOptions>>, Partial<PartOptions> {
  at?: Figure[];
  trials?: number;
  seed?: number;
}

async function compare(files: string[], flags: Flags): Promise<void> {
  const { json, csv, maxRisk, backend, set, ...others } = flags;
  const [option] = Object.keys(others);
  if (option) throw new InputError("applies to one file, not to a comparison of two", { option });
  // Each is checked as it is read, so that a refusal names its own file.
  const read = (file: string) =>
    withInput([file], { set }, (problem: ReplacementProblem) => resolveProcess(problem) && problem);
  const [first, second] = [await read(files[0]!), await read(files[1]!)];
  const result = compareReplacement(first, second, { maxRisk, backend });
  const names = first.name && second.name && first.name !== second.name ? [first.name, second.name] : files;
  await printResult(
    result,
    () => replacementComparisonView(result, names, first.timeUnit ?? second.timeUnit),
    flags,
  );
}

async function run(file: string, other: string | undefined, flags: Flags): Promise<void> {
  if (other !== undefined) return compare([file, other], flags);
  const { at: times, sweep, values, trials, seed, maxRisk, backend, set } = flags;
  const { part, plannedCost, failureCost } = flags;
  await withInput([file], { set }, (input: ReplacementProblem & SystemModel) => {
    if (part === undefined && "components" in Object(input))
      throw new InputError("is required, to take a component from a system model", { option: "part" });
    const [option] =
      Object.entries({ part, plannedCost, failureCost }).find(([, value]) => value !== undefined) ?? [];
    if (option && declaredKind(input) === "replacement")
      throw new InputError("applies to a system model, but this is a replacement problem", { option });
    const [problem, process] =
      part === undefined ? [input] : resolvePart(input, { part, plannedCost, failureCost });
    if (sweep === undefined && values === undefined) {
      const result = replaceIn(problem, { times, trials, seed, maxRisk, backend }, process);
      return printResult(result, () => replacementView(result, problem, !!times), flags);
    }
    const result = sweepReplacement(problem, { sweep, values, maxRisk, backend } as SweepOptions);
    return printResult(result, () => replacementSweepView(result, problem), flags);
  });
}

export function define(command: Command): void {
  command
    .description("find the age or calendar interval at which planned replacement costs least")
    .argument("<file>", "a replacement problem in YAML or JSON, or a system model with --part")
    .argument("[other]", "a second problem, to compare with the first")
    .addOption(timesFlag("the intervals of the cost curve", "a grid around the best"))
    .addOption(setFlag())
    .option("--max-risk <probability>", "cap the chance of a major failure in a cycle", parseNumber)
    .option("--trials <count>", "check the cost by simulating this many cycles", parseNumber)
    .addOption(seedFlag())
    .addOption(
      new Option("--sweep <field>", "vary one number of the problem").conflicts(["at", "trials", "seed"]),
    )
    .option("--values <numbers>", "the values of the sweep: 1,2,5 or start:stop:step", parseFigures)
    .optionsGroup("For a system model:")
    .addOption(new Option("--part <name>", "the component to replace").conflicts(["sweep", "values"]))
    .option("--planned-cost <cost>", "of a planned replacement (default: its costs.service)", parseNumber)
    .option("--failure-cost <cost>", "the whole cost of a failure (default: its costs.repair)", parseNumber)
    .optionsGroup("Options:");
  addOutputFlags(command).action(run);
}

export const examples = [
  "replace examples/bearing-replacement.yaml --max-risk 0.02",
  "replace examples/feed-pumps.yaml --part pump --planned-cost 2000 --failure-cost 12000",
  "replace examples/safaei-2a.yaml examples/safaei-2b.yaml",
  "replace examples/safaei-3a.yaml --sweep repairProbability --values 0:1:0.1",
];
