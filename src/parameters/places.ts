// Finds where an input has text in place of a number, or data in place of a life. Its schema shows the way, so a new
// key needs nothing here.
import type * as v from "valibot";
import type { FieldPath } from "../errors.js";
import { distributionSchema } from "../model/distribution-schema.js";
import { isMapping, numberAsName } from "../model/fields.js";
import type { Dimension } from "../model/figures.js";
import { innerSchema, type Schema, schemaAt } from "../model/schema-walk.js";
import { classOf } from "../model/suggest.js";

/** A place for a number. */
export interface Slot {
  /** In the input as it is written, so that it may end in a shorthand such as `mtbf`. */
  readonly path: FieldPath;
  /** Absent for a plain number, such as a count or a probability. */
  readonly dimension: Dimension | undefined;
  /** Which numbers it takes. */
  readonly schema: v.GenericSchema;
}

/** Makes what stands in a place. */
type Filler<Values> = (values: Values) => unknown;

/** Each gives what is to stand in the place, or undefined to leave it as it is. */
interface Finders<Values> {
  text?(written: string, slot: Slot): Filler<Values> | undefined;
  data?(written: Record<string, unknown>, path: FieldPath): Filler<Values> | undefined;
}

function slotAt(given: Schema, path: FieldPath): Slot | undefined {
  let dimension: Dimension | undefined;
  for (let schema: Schema | undefined = given; schema; schema = innerSchema(schema, 1)) {
    dimension ??= (schema as { dimension?: Dimension }).dimension;
    if (schema.type === "number" && schema !== numberAsName) return { path, dimension, schema };
  }
  return undefined;
}

/**
 * What makes a copy of `given` with its places filled, or undefined if it has none. Only what lies on the way to a
 * place is copied. Whatever has the wrong shape is passed over.
 */
export function fillerOf<Values>(
  outer: Schema | undefined,
  given: unknown,
  path: FieldPath,
  find: Finders<Values>,
): Filler<Values> | undefined {
  if (!outer) return undefined;
  if (typeof given === "string") {
    const slot = slotAt(outer, path);
    return slot && find.text?.(given, slot);
  }
  if (typeof given !== "object") return undefined;
  const value = classOf(given) === "Map" ? Object.fromEntries(given as Map<string, unknown>) : given;
  const isList = Array.isArray(value);
  if (!isList && !isMapping(value)) return undefined;
  let schema = outer;
  for (let inner: Schema | undefined = outer; inner; inner = innerSchema(inner, value)) {
    if (inner === distributionSchema && "data" in value) return find.data?.(value as never, path);
    schema = inner;
  }
  const fillers: [string | number, Filler<Values>][] = [];
  for (const [key, child] of isList ? value.entries() : Object.entries(value)) {
    const filler = fillerOf(schemaAt(schema, key), child, [...path, key], find);
    if (filler) fillers.push([key, filler]);
  }
  if (fillers.length === 0) return undefined;
  return (values) => {
    const copy = (isList ? [...value] : { ...value }) as Record<string | number, unknown>;
    for (const [key, filler] of fillers) copy[key] = filler(values);
    return copy;
  };
}
