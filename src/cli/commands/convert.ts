import type { Command } from "commander";
import { withSource } from "../../formats/document.js";
import { writeYaml } from "../../formats/write-yaml.js";
import { resolveModel } from "../../parameters/resolve.js";
import { formatJson } from "../../views/json.js";
import { printable } from "../../views/text.js";
import { writeOutput } from "../files.js";
import { parseFigure } from "../flags.js";
import { addInputFlags, type InputFlags, readInput } from "../input.js";

type Flags = InputFlags & { output?: string; json?: boolean };

export function define(command: Command): void {
  addInputFlags(command.description("write an Open-PSA or Galileo fault tree as a Bathtub model"))
    .option("--at <time>", "the mission time, in hours (default: 8760)", parseFigure)
    .option("--over-time", "make components with tests and repair of periodic-test and GLM")
    .option("-o, --output <file>", "where to write it (default: standard output)")
    .option("--json", "write JSON instead of YAML")
    .action(async (files: string[], flags: Flags) => {
      const input = await readInput(files, flags);
      await withSource(input, resolveModel);
      const model = (input.withPaths ?? input.value) as object;
      if (input.snapshotNote) process.stderr.write(`Note: ${printable(input.snapshotNote)}\n`);
      const text = flags.json ? formatJson(model) : writeYaml(model);
      if (flags.output) writeOutput(flags.output, text);
      else process.stdout.write(text);
    });
}

export const examples = [
  "convert examples/tank-overflow.xml",
  "convert examples/ballast-pumps.dft -o ballast-pumps.yaml",
];
