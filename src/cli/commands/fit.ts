import type { Command } from "commander";
import { fit } from "../../fitting/fit.js";
import { fitView, readingNote } from "../../views/fit.js";
import { addOutputFlags, type OutputFlags } from "../flags.js";
import { addFitFlags, addLifeDataFlags, type FitFlags, withLifeData } from "../life-data.js";
import { printResult } from "../output.js";

async function run(file: string, { json, csv, ...flags }: OutputFlags & FitFlags): Promise<void> {
  await withLifeData(file, flags, (data, options) => {
    const result = fit(data, options);
    const toView = () => {
      const view = fitView(result, file === "-" ? undefined : file);
      return csv ? { ...view, doubts: [readingNote(result), ...view.doubts!] } : view;
    };
    return printResult(result, toView, { json, csv });
  });
}

export function define(command: Command): void {
  command
    .description("fit a life distribution to failure records")
    .argument("<file>", "failure records in CSV, TSV or XLSX");
  addLifeDataFlags(addOutputFlags(addFitFlags(command)), "Where the file does not settle it").action(run);
}

export const examples = [
  "fit examples/pump-failures.csv",
  "fit examples/pump-failures.csv --distribution weibull --confidence 0.9",
  "fit examples/pump-failures.csv --shape 2",
  "fit examples/pump-register.csv --as-of 2024-06-30 --by site",
  "fit examples/pump-failures.csv --forecast 1000",
];
