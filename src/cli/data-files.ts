// Reads the tables that the lives of a model name under `data`, from beside its file.
import { dirname, isAbsolute, join } from "node:path";
import { InputError } from "../errors.js";
import { type DataTable, dataTablesOf } from "../formats/data-tables.js";
import { type Source, withSource } from "../formats/document.js";
import type { LifeData } from "../model/life-data.js";
import { withLifeData } from "./life-data.js";

async function readTable({ file, options, path }: DataTable, model: string): Promise<LifeData> {
  const beside = isAbsolute(file) ? file : join(dirname(model), file).replace(/^-$/, "./-");
  try {
    return await withLifeData(beside, options, (data) => data);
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
    const { tables, fill } = dataTablesOf(input);
    const records: LifeData[] = [];
    for (const table of tables) records.push(await readTable(table, model));
    return fill(records);
  });
}
