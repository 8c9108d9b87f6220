// The pieces that all schemas are made of. Each says in its message what is allowed.

import * as v from "valibot";
import { getOrMake } from "../collections/maps.js";
import { numeralAdvice } from "./numerals.js";
import { classOf, quote, suggest } from "./suggest.js";
import type { Header } from "./types.js";

type Message = (issue: v.BaseIssue<unknown>) => string;

/** A schema for each key of `Type`, so that a key which is added to the type alone is a type error. */
export type FieldsOf<Type> = { readonly [Key in keyof Required<Type>]: v.GenericSchema<unknown, Type[Key]> };

/** The message of a field that must be `allowed`. `advise` may add the way out, for the value that was given. */
export const mustBe =
  (allowed: string, advise?: (input: unknown) => string | false | undefined): Message =>
  ({ input }) => {
    const advice = input === null ? "give it a value, or leave it out" : advise?.(input);
    return `must be ${allowed}, not ${quote(input)}${advice ? `; ${advice}` : ""}`;
  };

export const mustBeNumber = (allowed: string): Message =>
  mustBe(allowed, (input) => typeof input === "string" && numeralAdvice(input));

/** What an issue has as `expected` if the input is valid but too large. It is refused with a LimitError. */
export const WITHIN_LIMIT = "within the limit";

/** A check that a list is within the limit of `most` items, which are called `things`. */
export function limitedTo<List extends unknown[]>(most: number, things: string): v.GenericValidation<List> {
  const check = v.maxLength<List, number, string>(most, `passes the limit of ${most} ${things}`);
  return { ...check, expects: WITHIN_LIMIT };
}

export function between(
  min: number,
  max: number,
  message = mustBeNumber(`a number from ${min} to ${max}`),
): v.GenericSchema<number> {
  return v.pipe(v.number(message), v.minValue(min, message), v.maxValue(max, message));
}

export function wholeNumber(min: number, max = Number.MAX_SAFE_INTEGER): v.GenericSchema<number> {
  const range = max < Number.MAX_SAFE_INTEGER ? `from ${min} to the limit of ${max}` : `of at least ${min}`;
  const message = mustBeNumber(`a whole number ${range}`);
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

function finiteNumber(range: string, bound?: (message: Message) => v.GenericValidation<number>) {
  const message = mustBeNumber(`a finite number${range}`);
  const checks = [v.finite<number, Message>(message), ...(bound ? [bound(message)] : [])];
  return v.pipe(v.number(message), ...checks) as v.GenericSchema<number>;
}

export const finite = finiteNumber("");
export const positive = finiteNumber(" above 0", (message) => v.gtValue(0, message));
export const nonNegative = finiteNumber(" of at least 0", (message) => v.minValue(0, message));
export const probability = between(
  0,
  1,
  mustBe("a number from 0 to 1", (input) =>
    typeof input === "number"
      ? input > 1 && input <= 100 && numeralAdvice(`${input}%`)
      : typeof input === "string" && numeralAdvice(input),
  ),
);
export const flag = v.boolean(
  mustBe("true or false", (input) => (input === "true" || input === "false") && "write it without quotes"),
);
export const text = v.string(mustBe("text", () => "put it in quotes"));
/** The name of a network's node or a chain's state. */
export const label = v.union([v.string(), finite], mustBe("a name or a number"));
/** A number that stands for the component or block of that name. */
export const numberAsName = v.pipe(finite, v.transform(String));
export const componentName = v.union([v.string(), numberAsName], mustBe("the name of a component"));

export function oneOf<const Words extends readonly string[]>(words: Words): v.GenericSchema<Words[number]> {
  return v.picklist(words, ({ input }) => `${quote(input)} is not known${suggest(String(input), words)}`);
}

export const listMessage = (allowed: string): Message =>
  mustBe(allowed, (input) => typeof input !== "object" && `write [${quote(input).replace(/, ?/g, '", "')}]`);

/** A list with at least one item. */
export function listOf<In, Out>(
  item: v.GenericSchema<In, Out>,
  message = listMessage("a list"),
): v.GenericSchema<In[], Out[]> {
  return v.pipe(v.array(item, message), v.minLength(1, "must not be an empty list"));
}

/** The message of a list of fixed length. In YAML and JSON, `1,000` and `0,5` are two items each. */
export const mustBeTuple =
  (allowed: string): Message =>
  ({ input, path }) =>
    path && typeof input === "number"
      ? `must be ${allowed}, but has more items; write numbers with a decimal point and no thousands mark`
      : `must be ${allowed}`;

/** An array, plain or typed. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);
}

/** A typed array of this class, from any realm. */
export function typedArray<Values>({ name }: { name: string; prototype: Values }): v.GenericSchema<Values> {
  const fits = (value: unknown) => ArrayBuffer.isView(value) && classOf(value) === name;
  return v.custom<Values>(fits, mustBe(`${name.startsWith("I") ? "an" : "a"} ${name}`));
}

/** Objects whose contents are not their keys, so that a schema of keys would find them empty. */
const CONTAINERS = /Array|^(Map|Set|Promise|DataView|Date)$/;

export function isMapping(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !CONTAINERS.test(classOf(value));
}

/** Any object but an array. Unlike `isMapping`, it is true of a Map. */
export const isObject = (value: unknown) =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Choosing by the input, instead of trying each, keeps the message specific. JSON Schema gets the union. */
export function eitherOf<First, Second>(
  first: v.GenericSchema<unknown, First>,
  second: v.GenericSchema<unknown, Second>,
  isSecond: (input: unknown) => boolean,
): v.GenericSchema<unknown, First | Second> {
  return v.lazy((input) => {
    if (input === undefined) return v.union([first, second], "is required");
    return isSecond(input) ? second : first;
  });
}

/** A mapping with these keys and no others. `advice` is for keys that people expect, and that it does not have. */
export function fields<const Entries extends v.ObjectEntries>(
  entries: Entries,
  advice: Readonly<Record<string, string>> = {},
): v.StrictObjectSchema<Entries, v.ErrorMessage<v.StrictObjectIssue>> {
  return v.strictObject(entries, ({ input, expected, path }) => {
    const keys = Object.keys(entries).filter((key) => key !== "$schema");
    const given = path ? path[0].input : input;
    if (!isMapping(given)) {
      const indent = given === null ? "; indent them under it" : "";
      return `must be a mapping with keys among ${keys.join(", ")}, not ${quote(given)}${indent}`;
    }
    if (expected !== "never") return "is required";
    const key = String(input);
    return `unknown key${Object.hasOwn(advice, key) ? `; ${advice[key]}` : suggest(key, keys)}`;
  });
}

/**
 * As `fields`, for at most 31 keys, all optional, of which an input has few. The schema library looks for each key
 * that it knows, which in a large model takes longer than the checks, so it is told only of those that are given.
 */
export function sparseFields<const Entries extends v.ObjectEntries>(
  entries: Entries,
  advice?: Readonly<Record<string, string>>,
) {
  const whole = fields(entries, advice);
  const bits = new Map(Object.keys(entries).map((key, i) => [key, 1 << i]));
  const parts = new Map<number, v.GenericSchema>();
  return v.lazy((input): v.GenericSchema => {
    if (!isObject(input) || Object.getPrototypeOf(input) !== Object.prototype) return whole;
    let given = 0;
    for (const key in input as object) given |= bits.get(key) ?? -1;
    if (given < 0) return whole;
    return getOrMake(parts, given, () =>
      fields(Object.fromEntries(Object.entries(entries).filter(([key]) => given & bits.get(key)!))),
    );
  }) as v.GenericSchema<unknown, v.InferOutput<typeof whole>>;
}

/** JavaScript gives these keys a meaning of their own, and the schema library would drop them unseen. */
export const RESERVED_NAMES = ["__proto__", "constructor", "prototype"];

/** A mapping from names of the user's choice. A Map will do. */
export function named<In, Out>(
  value: v.GenericSchema<In, Out>,
): v.GenericSchema<Record<string, In>, Record<string, Out>> {
  const message = mustBe("a mapping of the form `name: …`");
  const record = v.record(v.string(), value, message);
  const schema: v.GenericSchema = v.lazy((input): v.GenericSchema => {
    if (input === undefined) return record;
    if (classOf(input) === "Map") return v.pipe(v.any(), v.transform(Object.fromEntries), schema);
    if (!isMapping(input)) return v.never(message);
    const reserved = RESERVED_NAMES.find((name) => Object.hasOwn(input, name));
    return reserved ? v.never(`the name ${quote(reserved)} is reserved; choose another`) : record;
  });
  return schema as typeof record;
}

function countGiven(input: Record<string, unknown>, keys: readonly string[]): number {
  let given = 0;
  for (const key of keys) if (input[key] !== undefined) given++;
  return given;
}

function oneKeyOf<Input extends Record<string, unknown>>(keys: readonly string[], least: 0 | 1) {
  const holds = (input: Input) => {
    const given = countGiven(input, keys);
    return given === 1 || given === least;
  };
  return v.check(holds, ({ input }) => {
    const given = keys.filter((key) => input[key] !== undefined).join(" and ");
    return `${least ? "needs exactly" : "takes only"} one of ${keys.join(", ")}${given && `, but has ${given}`}`;
  });
}

/** A check that exactly one of the keys is given. The JSON Schema is built from `needsOneOf`. */
export const exactlyOne = <Input extends Record<string, unknown>>(keys: readonly string[]) => ({
  ...oneKeyOf<Input>(keys, 1),
  needsOneOf: keys,
});

export const atMostOne = <Input extends Record<string, unknown>>(keys: readonly string[]) =>
  oneKeyOf<Input>(keys, 0);

export const headerFields = {
  $schema: v.optional(text),
  version: v.optional(v.literal(1, mustBeNumber("1, the only format that this release reads"))),
  name: v.optional(text),
  timeUnit: v.optional(text),
  notes: v.optional(listOf(text)),
  // They are read and taken out before an input meets its schema.
  parameters: v.optional(v.any()),
} satisfies FieldsOf<Header>;
