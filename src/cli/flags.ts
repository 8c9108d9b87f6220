// The flags that commands share. These parsers only turn text into values; the library checks their range.

import { type Command, InvalidArgumentError, Option } from "commander";
import { InputError } from "../errors.js";
import { readDocument } from "../formats/document.js";
import type { Backend } from "../kernels/backend.js";
import { hasUnit, isName, NUMERAL, numeralAdvice } from "../model/numerals.js";
import type { Figure } from "../model/quoted.js";

export interface OutputFlags {
  json?: boolean;
  csv?: boolean;
  backend?: Backend;
}

export function parseNumber(text: string): number {
  if (NUMERAL.test(text.trim())) return Number(text);
  const advice = numeralAdvice(text);
  throw new InvalidArgumentError(
    `It must be a number${advice ? `; ${advice}` : ", such as 250, 0.5 or 1e6"}.`,
  );
}

export function parseNames(text: string, earlier: readonly string[] = []): string[] {
  return earlier.concat(text.split(",").map((name) => name.trim()));
}

/** A mapping in YAML, such as a distribution. */
export function parseMapping(text: string): unknown {
  try {
    return readDocument(text).value;
  } catch (error) {
    throw error instanceof InputError ? new InvalidArgumentError(error.reason) : error;
  }
}

const COMMAS_SEPARATE =
  "Commas separate the numbers, so write each with no thousands mark, and decimals with a point.";

/** A number, or a figure with a unit, which stays text until the model's `timeUnit` is known. */
export function parseFigure(text: string): Figure {
  return hasUnit(text) ? text : parseNumber(text);
}

/** `10,20,50`, `start:stop:step`, or both together. The library spells a range out. A flag that is given twice adds to its list. */
export function parseFigures(text: string, earlier: readonly Figure[] = []): Figure[] {
  // Nobody writes 0 as 000, unless all the numbers are padded so.
  if (/,0\d/.test(text) && !/^0\d/.test(text)) throw new InvalidArgumentError(COMMAS_SEPARATE);
  const added = text.split(",").flatMap((item): Figure[] => {
    const parts = item.split(":").map(parseFigure);
    if (parts.length === 1) return parts;
    if (parts.length !== 3)
      throw new InvalidArgumentError(
        `A range is start:stop:step.${text.includes(",") ? ` ${COMMAS_SEPARATE}` : ""}`,
      );
    return [item];
  });
  return earlier.concat(added);
}

/** The two sides of `name=text`. A name that a flag has had before is refused. */
function splitPair(text: string, earlier: object, example: string): [name: string, text: string] {
  const [, name, rest] = /^\s*([^=]*[^=\s])\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (!name) throw new InvalidArgumentError(`It must be the name of a parameter and more, as in ${example}.`);
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError("That parameter is given twice.");
  return [name, rest!.trim()];
}

export function setFlag(): Option {
  const parse = (text: string, earlier: object = {}) => {
    const [name, value] = splitPair(text, earlier, "interval=6mo");
    const isDistribution = value.startsWith("{");
    return {
      ...earlier,
      [name]: isDistribution ? parseMapping(value) : isName(value) ? value : parseFigure(value),
    };
  };
  return new Option("--set <name=value>", "another value for a parameter; may be repeated").argParser(parse);
}

export function varyFlag(): Option {
  const parse = (text: string, earlier: object = {}) => {
    const [name, values] = splitPair(text, earlier, "stock=0,1,2");
    return { ...earlier, [name]: parseFigures(values) };
  };
  const description = "a parameter and its values: 1,2,3 or start:stop:step; may be repeated";
  return new Option("--vary <name=values>", description).argParser(parse);
}

export function timesFlag(what = "the times", usual = "the mission time, or else a grid"): Option {
  const description = `${what}: 10,20,50, 6mo,5y or start:stop:step (default: ${usual})`;
  return new Option("--at <times>", description).argParser(parseFigures);
}

export function timeFlag(): Option {
  const description = "the time (default: the mission time, the long run with repair, or else the B10 life)";
  return new Option("--at <time>", description).argParser(parseFigure);
}

export function backendFlag(): Option {
  return new Option("--backend <name>", "force a back end").choices(["wasm", "js"]);
}

export function renewFlag(): Option {
  return new Option("--renew-every <time>", "make all units new at this interval").argParser(parseFigure);
}

export function seedFlag(): Option {
  const description = "of the random numbers: one seed always gives one result (default: 1)";
  return new Option("--seed <number>", description).argParser(parseNumber);
}

export function workersFlag(): Option {
  return new Option("--workers <count>", "threads (default: all cores, if the run is long)").argParser(
    parseNumber,
  );
}

/** Declares the flags of a command that simulates where it cannot compute. */
export function addFallbackFlags(command: Command): Command {
  return command
    .option("--trials <count>", "the number of trials, if the model has to be simulated", parseNumber)
    .addOption(seedFlag());
}

export function addOutputFlags(command: Command): Command {
  return command
    .addOption(backendFlag())
    .addOption(new Option("--json", "print the result as JSON").helpGroup("Output:"))
    .addOption(new Option("--csv", "print the main table as CSV").conflicts("json").helpGroup("Output:"));
}

/** The flag that sets a library option. `time` is `--at`, except where `--time` names a column of life data. */
export function flagOf(option: string, command: Command): string {
  const flag = `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
  const isDeclared = command.options.some(({ long }) => long === flag);
  return !isDeclared && (option === "times" || option === "time") ? "--at" : flag;
}
