import { allocationSchema } from "./allocation.js";
import { chainSchema } from "./chain.js";
import { type InputKind, kindOf } from "./kind.js";
import { replacementSchema } from "./replacement.js";
import { modelSchema } from "./schema.js";
import type { Schema } from "./schema-walk.js";

const SCHEMAS: Readonly<Record<InputKind, Schema>> = {
  system: modelSchema,
  markov: chainSchema,
  replacement: replacementSchema,
  allocation: allocationSchema,
};

/** The schema of an input of any kind. */
export const schemaOf = (input: unknown): Schema => SCHEMAS[kindOf(input)];
