import { existsSync, writeFileSync } from "node:fs";
import { basename, join, parse } from "node:path";
import { type Command, Option } from "commander";
import type { Figure } from "../../model/quoted.js";
import type { Header } from "../../model/types.js";
import { plainTimes } from "../../model/validate.js";
import type { StudyOptions } from "../../report/contents.js";
import { VIEWS } from "../../report/diagram/spot.js";
import type { Report } from "../../report/page.js";
import { printable } from "../../views/text.js";
import { refuseFailure, writeOutput } from "../files.js";
import { addFallbackFlags, backendFlag, timesFlag, varyFlag } from "../flags.js";
import { addChainFlags, addInputFlags, type InputFlags, withInput } from "../input.js";
import { addFitFlags, addLifeDataFlags, type FitFlags, withLifeData } from "../life-data.js";

type Flags = InputFlags & Omit<StudyOptions, "times"> & FitFlags & { at?: Figure[]; output?: string };
type Findings = Pick<Report, "sections"> & Header;

const NO_PDF =
  "holds HTML, not PDF. Give it a name that ends in .html, open it in a browser, and print it to PDF.";

const isLifeData = (file: string) => /\.(csv|tsv|txt|dat|xls[xm]?|ods)$/i.test(file);

async function study(files: string[], flags: Omit<Flags, "output">): Promise<Findings> {
  const { refuseAny } = await import("../../report/render.js");
  const { backend, at, trials, seed, top, up, down, set, vary, view, ...forData } = flags;
  if (files.length === 1 && isLifeData(files[0]!)) {
    refuseAny({ at, trials, seed, top, up, down, set, vary, view }, "does not apply to life data");
    const { fitSection } = await import("../../report/sections/fit.js");
    return withLifeData(files[0]!, { ...forData, backend }, (data, options) => ({
      sections: [fitSection(data, options)],
    }));
  }
  refuseAny(
    forData,
    "applies only to life data, in one file whose name ends in .csv, .tsv, .txt, .dat or .xlsx",
  );
  const { sectionsOf } = await import("../../report/contents.js");
  return withInput(files, flags, (input: Header, { isFaultTree }) => ({
    sections: [
      ...sectionsOf(input, {
        times: plainTimes(at, input),
        trials,
        seed,
        backend,
        vary,
        view: view ?? (isFaultTree && "faultTree"),
      }),
    ],
    name: input.name,
  }));
}

/** Writes MODEL-report.html, or the first of MODEL-report-2.html and so on that is not there. Returns its path. */
function writeBeside(model: string, page: string): string {
  const { dir, name } = parse(model);
  const stem = model === "-" ? "report" : join(dir, `${name}-report`);
  let path = `${stem}.html`;
  for (let copy = 2; existsSync(path); copy++) path = `${stem}-${copy}.html`;
  refuseFailure(path, "written", () => writeFileSync(path, page, { flag: "wx" }));
  return path;
}

async function run(paths: string[], { output, ...flags }: Flags): Promise<void> {
  const { name, sections } = await study(paths, flags);
  const { htmlOfReport } = await import("../../report/render.js");
  const files = paths.map((path) => (path === "-" ? "standard input" : basename(path)));
  const page = htmlOfReport({ title: name ?? files[0]!, files, sections });
  if (output === undefined && process.stdout.isTTY) {
    process.stdout.write(`Wrote ${printable(writeBeside(paths[0]!, page))}\n`);
  } else if (output === undefined || output === "-") {
    process.stdout.write(page);
  } else {
    writeOutput(output, page);
    if (/\.pdf$/i.test(output)) process.stderr.write(`Warning: ${printable(output)} ${NO_PDF}\n`);
  }
}

export function define(command: Command): void {
  command.description("write a self-contained, printable HTML report on any kind of input");
  addInputFlags(
    command,
    "a model or problem in YAML or JSON, Open-PSA, Galileo or PRISM files, or life data in CSV or XLSX",
  )
    .option(
      "-o, --output <file>",
      "where to write it (default: a new file beside the model, or standard output if that is piped)",
    )
    .addOption(
      new Option(
        "--view <view>",
        "how to draw a system (default: faultTree for Open-PSA and Galileo files)",
      ).choices(VIEWS),
    )
    .addOption(timesFlag())
    .addOption(varyFlag());
  addFallbackFlags(command).addOption(backendFlag());
  addFitFlags(addLifeDataFlags(addChainFlags(command), "For life data, as in `bathtub fit`")).action(run);
}

export const examples = [
  "report examples/bridge.yaml -o report.html",
  "report examples/cooling-loop.yaml --at 0:2000:250 -o report.html",
  "report examples/pump-failures.csv -o report.html",
];
