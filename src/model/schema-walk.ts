// The way through an input that is not yet checked. Its schema shows what each place in it is for.
import type * as v from "valibot";

/** What the schema library's containers show of their contents. */
export interface Schema extends v.GenericSchema {
  readonly wrapped?: Schema;
  readonly getter?: (input: unknown) => Schema;
  readonly pipe?: readonly Schema[];
  readonly entries?: Readonly<Record<string, Schema>>;
  readonly value?: Schema;
  readonly items?: readonly Schema[];
  readonly item?: Schema;
}

/** The schema that this one hands the value to, if it is optional, is chosen by its input, or only respells that. */
export const innerSchema = (schema: Schema, value: unknown): Schema | undefined =>
  schema.wrapped ?? schema.getter?.(value) ?? (schema.type === "any" ? schema.pipe?.at(-1) : undefined);

/** The schema of an item of a list, or of the value under a key. */
export const schemaAt = (schema: Schema, key: string | number): Schema | undefined =>
  typeof key === "number" ? (schema.item ?? schema.items?.[key]) : (schema.value ?? schema.entries?.[key]);
