import * as v from "valibot";
import { InputError } from "../../errors.js";
import { fields, label, listOf, oneOf, text, wholeNumber } from "../../model/fields.js";
import { isEncoding } from "../text.js";

export const DELIMITERS = {
  tab: "\t",
  semicolon: ";",
  bar: "|",
  comma: ",",
  space: " ",
  none: "\0",
} as const;
export type Delimiter = keyof typeof DELIMITERS;

/** What a file may leave open. A column is given by its heading, or by its number from 1. */
export interface LifeDataOptions {
  time?: string | number;
  /** "none" if every row is a failure. */
  status?: string | number;
  /** The values of the status that mean a failure. All others then mean a survivor. */
  failed?: readonly (string | number)[];
  /** "none" if every row is one unit. */
  count?: string | number;
  lower?: string | number;
  upper?: string | number;
  /** The date or meter reading at which each life began, or one date for all. */
  start?: string | number;
  /** The date or reading at which it ended. */
  end?: string | number;
  /** The ages of survivors, beside a column of failures. Beside `end`, when those without one were last seen working. */
  suspended?: string | number;
  /** The date on which the units without an end still ran. */
  asOf?: string | number;
  /** Whether the day or the month comes first. */
  dates?: "dmy" | "mdy";
  /** The age or date at which each unit came under observation, or one date for all. */
  entry?: string | number;
  /** The column of groups. */
  by?: string | number;
  /** The column of failure modes. */
  mode?: string | number;
  /** The column that names repairable units; "none" if each row is a life of its own. */
  recurrent?: string | number;
  /** The sheet of a workbook, by its name or its number from 1. */
  sheet?: string | number;
  decimal?: "point" | "comma";
  delimiter?: Delimiter;
  /** How many lines to pass over at the top. */
  skip?: number;
  /** The code page of bytes that are not Unicode; windows-1252 by default. */
  encoding?: string;
  /** The file's name, for messages. */
  file?: string;
}

export const optionsSchema: v.GenericSchema<unknown, LifeDataOptions> = fields({
  time: v.optional(label),
  status: v.optional(label),
  failed: v.optional(listOf(label)),
  count: v.optional(label),
  lower: v.optional(label),
  upper: v.optional(label),
  start: v.optional(label),
  end: v.optional(label),
  suspended: v.optional(label),
  asOf: v.optional(label),
  dates: v.optional(oneOf(["dmy", "mdy"])),
  entry: v.optional(label),
  by: v.optional(label),
  mode: v.optional(label),
  recurrent: v.optional(label),
  sheet: v.optional(label),
  decimal: v.optional(oneOf(["point", "comma"])),
  delimiter: v.optional(oneOf(Object.keys(DELIMITERS) as Delimiter[])),
  skip: v.optional(wholeNumber(0)),
  encoding: v.optional(v.pipe(text, v.check(isEncoding, "must name a code page, such as windows-1251"))),
  file: v.optional(text),
});

/** The values that each option could take. */
export type Answers = { readonly [option in keyof LifeDataOptions]?: readonly string[] };

const MAX_ANSWERS = 100;

/** The refusal of a file that could mean several things. */
export function question(reason: string, answers: Answers, line?: number): InputError {
  const choices = Object.entries(answers).map(([option, all]) => ({
    option,
    values: all.slice(0, MAX_ANSWERS),
  }));
  return new InputError(reason, line === undefined ? {} : { line }, choices);
}
