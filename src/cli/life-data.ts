import type { Command } from "commander";
import { parseNames, parseNumber } from "./flags.js";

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
    .option("--decimal <mark>", "point or comma")
    .option("--delimiter <name>", "comma, semicolon, tab, bar, space or none")
    .option("--skip <lines>", "pass over so many lines at the top", parseNumber)
    .option("--encoding <name>", "the code page of a file that is not Unicode (default: windows-1252)");
}
