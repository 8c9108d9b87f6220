import type { Command } from "commander";
import { cutsets } from "../../analysis/cutsets.js";
import type { Model } from "../../model/types.js";
import { cutSetView } from "../../views/cutsets.js";
import { addExamples, addOutputFlags, type OutputFlags, parseNumber, timeFlag } from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";
import { qualitativeCutSets } from "../qualitative.js";

type Flags = OutputFlags & InputFlags & { at?: number; top?: number };

async function run(files: string[], flags: Flags): Promise<void> {
  const { at: time, top, backend } = flags;
  await withInput(files, { ...flags, qualitative: true }, (model: Model) => {
    const options = { time, top, backend };
    const result = qualitativeCutSets(model, options) ?? cutsets(model, options);
    return printResult(result, () => cutSetView(result, model), flags);
  });
}

export function define(command: Command): void {
  command
    .description("count the minimal cut sets, and list the most probable")
    .option("--top <count>", "how many to list (default: 10)", parseNumber)
    .addOption(timeFlag());
  addOutputFlags(addInputFlags(command)).action(run);
  addExamples(
    command,
    "cutsets examples/bridge.yaml --at 1000",
    "cutsets examples/tank-overflow.xml --top 3",
  );
}
