import * as v from "valibot";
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
  decimal: v.optional(oneOf(["point", "comma"])),
  delimiter: v.optional(oneOf(Object.keys(DELIMITERS) as Delimiter[])),
  skip: v.optional(wholeNumber(0)),
  encoding: v.optional(v.pipe(text, v.check(isEncoding, "must name a code page, such as windows-1251"))),
  file: v.optional(text),
});
