import type { Command } from "commander";
import { InputError } from "../../errors.js";
import { withSource } from "../../formats/document.js";
import type { Figure } from "../../model/quoted.js";
import type { Model, SetOption } from "../../model/types.js";
import { cutSetView } from "../../views/cutsets.js";
import { addOutputFlags, type OutputFlags, parseNumber, timeFlag } from "../flags.js";
import { addInputFlags, readInput } from "../input.js";
import { printResult } from "../output.js";
import { cutSetsOf } from "../qualitative.js";

type Flags = OutputFlags & SetOption & { at?: Figure; top?: number; topGate?: string };

async function run(files: string[], flags: Flags): Promise<void> {
  const { at: time, top, topGate, backend, set } = flags;
  const input = await readInput(files, { at: time, top: topGate, qualitative: true, set }).catch((error) => {
    throw error instanceof InputError && error.place.option === "top"
      ? error.at({ option: "topGate" })
      : error;
  });
  await withSource(input, (model: Model) => {
    const result = cutSetsOf(model, { time, top, backend });
    return printResult(result, () => cutSetView(result, model), flags);
  });
}

export function define(command: Command): void {
  command
    .description("count the minimal cut sets, and list the most probable")
    .option("--top <count>", "how many to list (default: 10)", parseNumber)
    .addOption(timeFlag());
  addOutputFlags(addInputFlags(command)).action(run);
}

export const examples = [
  "cutsets examples/bridge.yaml --at 1000",
  "cutsets examples/tank-overflow.xml --top 3",
];
