import type { Command } from "commander";
import type { FitOptions } from "../fitting/fit.js";
import { withSource } from "../formats/document.js";
import type { LifeDataOptions } from "../formats/life-data/options.js";
import { isWorkbook } from "../formats/text.js";
import type { LifeData } from "../model/life-data.js";
import { readBytes } from "./files.js";
import { parseFigure, parseNames, parseNumber } from "./flags.js";

export type FitFlags = FitOptions & LifeDataOptions;

/** Declares the flags that are options of the fit. */
export function addFitFlags(command: Command): Command {
  return command
    .option(
      "--distribution <name>",
      "weibull, lognormal, gamma, normal or exponential (default: rank them all); weibull3, with a location; or mixture, of two Weibulls",
    )
    .option("--shape <number>", "hold the shape fixed, where failures are few", parseNumber)
    .option("--confidence <level>", "of the intervals (default: 0.95)", parseNumber)
    .option(
      "--forecast <time>",
      "how many failures to expect while each unit runs so much longer",
      parseFigure,
    );
}

/** Declares the flags that say how a file of life data is read, in a group of their own. */
export function addLifeDataFlags(command: Command, heading: string): Command {
  return command
    .optionsGroup(`${heading} (a column is its name or its number):`)
    .option("--time <column>", "the age of each unit")
    .option("--status <column>", "whether it failed, or `none`")
    .option("--failed <values>", "the values of the status that mean a failure", parseNames)
    .option("--count <column>", "how many units a row stands for, or `none`")
    .option("--lower <column>", "the last age at which it was seen working")
    .option("--upper <column>", "the first age at which it was seen failed")
    .option("--suspended <column>", "the ages of survivors, or when they were last seen working")
    .option("--start <column>", "the date or meter reading at which its life began, or one date for all")
    .option("--end <column>", "the date or meter reading at which it ended")
    .option("--as-of <date>", "the date on which the units without an end still ran")
    .option("--dates <order>", "dmy or mdy: whether the day or the month comes first")
    .option("--entry <column>", "the age or date at which it came under observation")
    .option("--by <column>", "fit each group of this column")
    .option("--mode <column>", "fit each failure mode of this column")
    .option("--recurrent <column>", "the repairable unit that each failure befell, or `none`")
    .option("--sheet <name>", "the sheet of a workbook, by its name or number")
    .option("--decimal <mark>", "point or comma")
    .option("--delimiter <name>", "comma, semicolon, tab, bar, space or none")
    .option("--skip <lines>", "the number of lines to skip at the top", parseNumber)
    .option("--encoding <name>", "the code page of a file that is not Unicode (default: windows-1252)");
}

/** Runs `use` on the life data in a file, with those of the flags that are options of the fit. */
export async function withLifeData<Result>(
  file: string,
  { distribution, shape, confidence, forecast, backend, ...reading }: FitFlags,
  use: (data: LifeData, options: FitOptions) => Result | Promise<Result>,
): Promise<Result> {
  const { parseLifeData, parseWorkbook } = await import("../formats/life-data/read.js");
  const bytes = readBytes(file);
  const data = await (isWorkbook(bytes) ? parseWorkbook : parseLifeData)(bytes, { ...reading, file });
  return withSource({ value: data, locate: () => ({ file }) }, () =>
    use(data, { distribution, shape, confidence, forecast, backend }),
  );
}
