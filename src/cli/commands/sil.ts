import type { Command } from "commander";
import type { Model } from "../../model/types.js";
import { type SilOptions, sil } from "../../safety/sil.js";
import { silView } from "../../views/sil.js";
import { addFallbackFlags, addOutputFlags, type OutputFlags, parseFigure, parseNumber } from "../flags.js";
import { addInputFlags, type InputFlags, withInput } from "../input.js";
import { printResult } from "../output.js";

type Flags = OutputFlags & InputFlags & Omit<SilOptions, "time"> & { at?: number };

async function run(files: string[], flags: Flags): Promise<void> {
  const { at: time, target, detectedTrips, trials, seed, backend } = flags;
  await withInput(files, { ...flags, overTime: true }, (model: Model) => {
    const result = sil(model, { time, target, detectedTrips, trials, seed, backend });
    return printResult(result, () => silView(result, model), flags);
  });
}

export function define(command: Command): void {
  addInputFlags(command.description("compute the PFD, PFH and SIL bands of a safety function"))
    .option("--at <time>", "the mission time (default: the model's)", parseFigure)
    .option("--target <sil>", "find the longest test intervals that keep the PFD in this band", (text) =>
      parseNumber(text.replace(/^sil/i, "")),
    )
    .option("--detected-trips", "take a detected failure to trip the plant safely, for the high-demand band");
  addOutputFlags(addFallbackFlags(command)).action(run);
}

export const examples = [
  "sil examples/pressure-trip.yaml",
  "sil examples/pressure-trip.yaml --target 2",
  "sil examples/pressure-trip.yaml --at 10y --detected-trips --json",
];
