import type { Command } from "commander";
import { type AllocateOptions, allocate } from "../../design/allocation/allocate.js";
import { writeYaml } from "../../formats/write-yaml.js";
import type { AllocationProblem } from "../../model/allocation.js";
import { allocationView } from "../../views/allocation.js";
import { formatJson } from "../../views/json.js";
import { writeOutput } from "../files.js";
import { addOutputFlags, type OutputFlags, parseNumber, setFlag } from "../flags.js";
import { withInput } from "../input.js";
import { printResult } from "../output.js";

type Flags = OutputFlags & AllocateOptions & { output?: string };

async function run(file: string, { json, csv, output, set, ...options }: Flags): Promise<void> {
  await withInput([file], { set }, (problem: AllocationProblem) => {
    const result = allocate(problem, options);
    const format = /\.json$/i.test(output ?? "") ? formatJson : writeYaml;
    if (output !== undefined) writeOutput(output, format(result.model));
    return printResult(result, () => allocationView(result, problem), { json, csv });
  });
}

export function define(command: Command): void {
  command
    .description("choose parts and spares: the best design within limits on cost, weight and the like")
    .argument("<file>", "an allocation problem in YAML or JSON")
    .option("--target <reliability>", "find the cheapest design that is this reliable", parseNumber)
    .option("--front", "list the most reliable design for each cost")
    .option("--minimize <resource>", "the resource that counts as the cost (default: cost)")
    .option("-o, --output <file>", "write the chosen design as a model file")
    .addOption(setFlag());
  addOutputFlags(command).action(run);
}

export const examples = [
  "allocate examples/fyffe.yaml",
  "allocate examples/pump-station-options.yaml --target 0.99",
  "allocate examples/pump-station-options.yaml --front",
];
