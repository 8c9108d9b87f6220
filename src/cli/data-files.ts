// Reads the tables that the lives of a model name under `data`. Nothing but the command opens a file.
import { dirname, isAbsolute, join } from "node:path";
import { type FieldPath, InputError } from "../errors.js";
import { type Source, withSource } from "../formats/document.js";
import { isMapping } from "../model/fields.js";
import { schemaOf } from "../model/input-schemas.js";
import { checkSize } from "../model/limits.js";
import { fillerOf } from "../parameters/places.js";
import { withLifeData } from "./life-data.js";

/** `data` is a path, or a mapping of `file` and the flags with which `fit` would read it. */
async function readTable({ file, ...flags }: Record<string, unknown>, model: string, path: FieldPath) {
  if (typeof file !== "string")
    throw new InputError("must be the path of a table", { path: [...path, "file"] });
  const ofFit = ["distribution", "shape", "confidence", "backend", "forecast"].find((key) => key in flags);
  if (ofFit) throw new InputError("does not say how a table is read", { path: [...path, ofFit] });
  const beside = isAbsolute(file) ? file : join(dirname(model), file).replace(/^-$/, "./-");
  try {
    return await withLifeData(beside, flags, (data) => data);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const flag = /--([a-z][a-z-]*)/
      .exec(error.reason)?.[1]
      ?.replace(/-(.)/g, (_, letter) => letter.toUpperCase());
    const advice = flag
      ? ` (in a model, write such a flag as a key: data: { file: ${file}, ${flag}: … })`
      : "";
    throw new InputError(error.message + advice, { path });
  }
}

/** The value of the source, with the records of each table in place of its path. `model` is the source's file. */
export function withRecords(source: Source, model: string): Promise<unknown> {
  return withSource(source, async (input: unknown) => {
    checkSize(input);
    const readers = new Map<string, () => Promise<unknown>>();
    const data = (life: Record<string, unknown>, path: FieldPath) => {
      const table = typeof life.data === "string" ? { file: life.data } : life.data;
      if (!isMapping(table) || !("file" in table)) return undefined;
      const key = JSON.stringify(table);
      if (!readers.has(key)) readers.set(key, () => readTable(table, model, [...path, "data"]));
      return (records: Map<string, unknown>) => ({ ...life, data: records.get(key) });
    };
    const fill = fillerOf(schemaOf(input), input, [], { data });
    const records = new Map<string, unknown>();
    for (const [key, read] of readers) records.set(key, await read());
    return fill?.(records) ?? input;
  });
}
