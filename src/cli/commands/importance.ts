import { type Command, Option } from "commander";
import { type ImportanceOptions, importance, MEASURES } from "../../analysis/importance/importance.js";
import type { Figure } from "../../model/quoted.js";
import type { Model } from "../../model/types.js";
import { importanceView } from "../../views/importance.js";
import { addOutputFlags, type OutputFlags, timeFlag } from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";

type Flags = OutputFlags & InputFlags & Omit<ImportanceOptions, "time"> & { at?: Figure };

async function run(files: string[], flags: Flags): Promise<void> {
  const { at: time, rankBy, fussellVesely, backend } = flags;
  await withInput(files, flags, (model: Model) => {
    const result = importance(model, { time, rankBy, fussellVesely, backend });
    return printResult(result, () => importanceView(result, model), flags);
  });
}

export function define(command: Command): void {
  addInputFlags(command.description("rank the parts by how much each matters to the system"))
    .addOption(timeFlag())
    .addOption(
      new Option("--rank-by <measure>", "the order of the table, by default criticality").choices(MEASURES),
    )
    .option("--no-fussell-vesely", "leave out the one measure that is slow on large fault trees");
  addOutputFlags(command).action(run);
}

export const examples = [
  "importance examples/bridge.yaml --at 1000",
  "importance examples/cooling-loop.yaml --rank-by riskAchievementWorth",
  "importance examples/tank-overflow.xml --csv",
];
