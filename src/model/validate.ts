import * as v from "valibot";
import { type FieldPath, InputError, LimitError } from "../errors.js";
import {
  eitherOf,
  fields,
  finite,
  isList,
  isMapping,
  limitedTo,
  listMessage,
  listOf,
  named,
  nonNegative,
  oneOf,
  WITHIN_LIMIT,
} from "./fields.js";
import { asTime, asTimeOrRate, type FigureConfig } from "./figures.js";
import { MAX_TIMES, withinStack } from "./limits.js";
import { NUMERAL } from "./numerals.js";
import type { Figure } from "./quoted.js";
import { quote } from "./suggest.js";
import { evenTimes } from "./time-grid.js";
import type { Header } from "./types.js";

const isUnknownKey = ({ type, expected }: v.BaseIssue<unknown>) =>
  type === "strict_object" && expected === "never";

/**
 * A checked copy of `input`, with its figures as plain numbers in the `timeUnit` of `header`. Throws an InputError
 * that names the faulty field, which lies under `path`.
 */
export function validate<Output>(
  schema: v.GenericSchema<unknown, Output>,
  input: unknown,
  path: FieldPath = [],
  header: unknown = input,
): Output {
  const config: FigureConfig = { abortPipeEarly: true, timeUnit: (header as Header | undefined)?.timeUnit };
  const result = withinStack(() => v.safeParse(v.config(schema, config), input));
  if (result.success) return result.output;
  // A misspelt key also makes the right one go missing, and is the more useful of the two to hear of.
  const issue = result.issues.find(isUnknownKey) ?? result.issues[0];
  // The schema library looks for keys even in a list. The fault is then the list, not a key of it.
  const steps = issue.path?.filter(({ type, input }) => type !== "object" || isMapping(input)) ?? [];
  const Refusal = issue.expected === WITHIN_LIMIT ? LimitError : InputError;
  throw new Refusal(issue.message, { path: [...path, ...steps.map(({ key }) => key as string | number)] });
}

/** The schema of a function's options. Every function takes `backend`. */
export function optionFields<const Entries extends v.ObjectEntries>(entries: Entries) {
  const time = timeOptionOf(entries);
  const advice = time && { at: `the library calls it \`${time}\`` };
  return fields({ ...entries, backend: v.optional(oneOf(["wasm", "js"])) }, advice);
}

const timeOptionOf = (entries: object) => (["times", "time"] as const).find((key) => key in entries);

/** The refusal of a bare value, such as a list of times, where the options belong. */
function refuseBareOption({ entries = {} }: { entries?: object }, given: unknown): InputError {
  const numbers = isList(given) ? Array.prototype.slice.call(given, 0, 4) : [given];
  const time = numbers.every((number) => typeof number === "number") && timeOptionOf(entries);
  const list = `[${numbers.map((number, i) => (i < 3 ? quote(number) : "…")).join(", ")}]`;
  const allowed = time
    ? `such as { ${time}: ${time === "times" ? list : numbers[0]} }`
    : `with keys among ${Object.keys(entries).join(", ")}`;
  return new InputError(`must be an object ${allowed}, not ${quote(given)}`, { option: "options" });
}

/**
 * As `validate`, but the error names an option, which the command shows as its flag. Options with times need the
 * `header` of their input, checked or not.
 */
export function validateOptions<Output>(
  schema: v.GenericSchema<unknown, Output>,
  options: unknown,
  header?: unknown,
): Output {
  const given = Array.isArray(options) && options.length === 0 ? {} : (options ?? {});
  if (!isMapping(given)) throw refuseBareOption(schema as object, given);
  try {
    return validate(schema, given, [], header);
  } catch (error) {
    if (!(error instanceof InputError) || error.place.option) throw error;
    const [option = "options", ...path] = error.place.path ?? [];
    throw error.at({ option: String(option), path });
  }
}

/** A copy of a list of times, made many times as fast as by their schema. Undefined if anything is amiss. */
function copyOfTimes(given: unknown): number[] | undefined {
  if (!isList(given) || given.length === 0 || given.length > MAX_TIMES) return undefined;
  const times = new Array<number>(given.length);
  for (let i = 0; i < times.length; i++) {
    const t = given[i];
    if (!(typeof t === "number" && t >= 0 && t < Infinity)) return undefined;
    times[i] = t;
  }
  return times;
}

/** The option `set`. Its values are checked as the parameters that they become. */
export const setOption = /* @__PURE__ */ (() => v.optional(named(v.unknown())))();

/** The option `time`. */
export const timeOption = /* @__PURE__ */ asTime(nonNegative);

/** The numbers of a range `start:stop:step`, each part of which is a `figure`. */
const rangeOf = (figure: v.GenericSchema<unknown, number>) =>
  v.pipe(
    v.string(),
    // A bare number in a range is text only because the range is.
    v.transform((range) => range.split(":").map((part) => (NUMERAL.test(part.trim()) ? Number(part) : part))),
    v.length(3, "must be a range start:stop:step"),
    v.array(figure) as v.GenericSchema<(string | number)[], number[]>,
    v.rawTransform(({ dataset, addIssue, NEVER }) => {
      try {
        return evenTimes(...(dataset.value as [number, number, number]));
      } catch (error) {
        addIssue({
          message: (error as InputError).reason,
          expected: error instanceof LimitError ? WITHIN_LIMIT : undefined,
        });
        return NEVER;
      }
    }),
  );

const isRange = (item: unknown) => typeof item === "string" && item.includes(":");

/** An item of a list, which is one figure or a range of them. */
const orRange = (figure: v.GenericSchema<unknown, number>) => eitherOf(figure, rangeOf(figure), isRange);

/** The values that a sweep takes: times, rates or plain numbers, and ranges of them. */
export const sweptValues = () =>
  v.pipe(
    listOf(orRange(asTimeOrRate(finite))),
    v.transform((items) => items.flat()),
  );

const listOfTimes = (): v.GenericSchema<unknown, number[]> =>
  v.pipe(
    v.unknown(),
    // One past the limit is enough to be refused.
    v.transform((times) => (isList(times) ? Array.prototype.slice.call(times, 0, MAX_TIMES + 1) : times)),
    v.array(orRange(timeOption), listMessage("a list of times")),
    v.transform((items) => items.flat()),
    v.minLength(1, "needs at least one time"),
    limitedTo(MAX_TIMES, "times"),
  );

/** The option `times`, in any order: times, and ranges such as "0:10y:1y". A typed array will do. */
export const timesOption: v.GenericSchema<unknown, number[]> = /* @__PURE__ */ v.lazy((given) => {
  const times = copyOfTimes(given);
  return times
    ? v.pipe(
        v.unknown(),
        v.transform(() => times),
      )
    : listOfTimes();
});

/** For a caller that needs its times as plain numbers before it hands them on. */
export function plainTimes(times: ArrayLike<Figure> | undefined, header: unknown): number[] | undefined {
  return times && validateOptions(fields({ times: timesOption }), { times }, header).times;
}
