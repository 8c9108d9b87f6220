// The tables that the lives of a model name under `data`. Whoever can open files reads them.
import { type FieldPath, InputError } from "../errors.js";
import { isMapping } from "../model/fields.js";
import { schemaOf } from "../model/input-schemas.js";
import type { LifeData } from "../model/life-data.js";
import { checkSize } from "../model/limits.js";
import { fillerOf } from "../parameters/places.js";
import type { LifeDataOptions } from "./life-data/options.js";

export interface DataTable {
  readonly file: string;
  /** How it is read, unchecked. */
  readonly options: LifeDataOptions;
  /** Of the first `data` that names it. */
  readonly path: FieldPath;
}

/** `data` is a path, or a mapping of `file` and the options with which `fit` would read it. */
function tableAt(path: FieldPath, { file, ...options }: Record<string, unknown>): DataTable {
  if (typeof file !== "string")
    throw new InputError("must be the path of a table", { path: [...path, "file"] });
  const ofFit = ["distribution", "shape", "confidence", "backend", "forecast"].find((key) => key in options);
  if (ofFit) throw new InputError("does not say how a table is read", { path: [...path, ofFit] });
  return { file, options, path };
}

/** Each table once. Given their records in that order, `fill` gives the input with those in place of the paths. */
export function dataTablesOf(input: unknown): { tables: DataTable[]; fill(records: LifeData[]): unknown } {
  checkSize(input);
  const tables: DataTable[] = [];
  const indices = new Map<string, number>();
  const data = (life: Record<string, unknown>, path: FieldPath) => {
    const table = typeof life.data === "string" ? { file: life.data } : life.data;
    if (!isMapping(table) || !("file" in table)) return undefined;
    const key = JSON.stringify(table);
    if (!indices.has(key)) indices.set(key, tables.push(tableAt([...path, "data"], table)) - 1);
    return (records: LifeData[]) => ({ ...life, data: records[indices.get(key)!] });
  };
  const filler = fillerOf(schemaOf(input), input, [], { data });
  return { tables, fill: (records) => filler?.(records) ?? input };
}
