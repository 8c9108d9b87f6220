import { allocationSchema } from "../model/allocation.js";
import { resolveChain } from "../model/chain.js";
import { schemaOf } from "../model/input-schemas.js";
import { type InputKind, kindOf } from "../model/kind.js";
import { replacementSchema } from "../model/replacement.js";
import { resolveSystem } from "../model/resolve.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";
import { readPlain } from "../parameters/template.js";
import { locateError, readDocument } from "./document.js";

const CHECKS: Readonly<Record<InputKind, (value: unknown) => unknown>> = {
  system: resolveSystem,
  markov: resolveChain,
  replacement: (value) => validate(replacementSchema, value),
  allocation: (value) => validate(allocationSchema, value),
};

/** The value without parameters and data. Throws an InputError unless it is a valid input of its kind. */
export function checkInput<Input>(value: Input): Input {
  return readPlain(
    schemaOf(value),
    value,
    undefined,
    (plain) => CHECKS[kindOf(plain)](plain) && plain,
  ) as Input;
}

/**
 * Reads and checks a file of any kind in YAML or JSON: a system model, a chain, a replacement or an allocation
 * problem. `Input` is the kind that the caller expects. A refusal names the line, and `file` if it is given.
 */
export function parseModel<Input = Model>(content: string | Uint8Array, file?: string): Input {
  const source = readDocument(content, file);
  try {
    checkInput(source.value);
    return source.value as Input;
  } catch (error) {
    throw locateError(error, source);
  }
}
