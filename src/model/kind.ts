import { InputError } from "../errors.js";
import { isMapping } from "./fields.js";
import { classOf } from "./suggest.js";

const KINDS = {
  markov: "a Markov chain, which `analyze` takes",
  replacement: "a replacement problem, which `replace` takes",
  allocation: "an allocation problem, which `allocate` takes",
  system: "a system model, which `analyze`, `simulate` and `replace --part` take",
};

/** Each kind of input is known by its key at the top. */
export type InputKind = keyof typeof KINDS;

export function declaredKind(input: unknown): InputKind | undefined {
  return (Object.keys(KINDS) as InputKind[]).find((kind) => isMapping(input) && kind in input);
}

export function kindOf(input: unknown): InputKind {
  return declaredKind(input) ?? "system";
}

/** Refuses an input that is plainly of another kind, with a better message than its unknown keys would get. */
export function expectKind(input: unknown, wanted: InputKind): void {
  if (typeof input === "string" || classOf(input) === "Uint8Array") {
    throw new InputError(
      'the input must be an object, not the text or the name of a file; parseModel from "bathtub/formats" reads the text',
    );
  }
  if (classOf(input) === "Promise") throw new InputError("the input is a Promise; await it first");
  const kind = declaredKind(input) ?? wanted;
  if (kind !== wanted) throw new InputError(`this is ${KINDS[kind]}; give a file with \`${wanted}\``);
}
