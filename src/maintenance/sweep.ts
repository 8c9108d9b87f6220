// The best interval as one number of the problem varies.

import * as v from "valibot";
import { InputError } from "../errors.js";
import { isMapping, limitedTo, text } from "../model/fields.js";
import { hasUnit } from "../model/numerals.js";
import type { Figure, Quoted } from "../model/quoted.js";
import type { ReplacementProblem } from "../model/replacement.js";
import { replacementSchema } from "../model/replacement.js";
import { quote, suggest } from "../model/suggest.js";
import { optionFields, sweptValues, validateOptions } from "../model/validate.js";
import { readPlain } from "../parameters/template.js";
import { type BestInterval, optimise } from "./optimise.js";
import { resolveProcess } from "./process.js";
import { type RiskOption, riskFields } from "./replace.js";

export interface SweepOptions extends RiskOption {
  /** The field to vary, such as `major.repairProbability`. Its last part will do if no other field ends so. */
  sweep: string;
  values: readonly number[];
}

export interface ReplacementSweep {
  /** The whole name of the field. */
  parameter: string;
  points: ({ value: number } & BestInterval)[];
  method: string;
  notes: string[];
}

const MAX_VALUES = 10_000;

const optionsSchema = optionFields({
  ...riskFields,
  sweep: text,
  values: v.pipe(sweptValues(), limitedTo(MAX_VALUES, "values")),
});

function numericFields(value: unknown, path: string[] = []): string[] {
  if (typeof value === "number" || hasUnit(value)) return [path.join(".")];
  return isMapping(value)
    ? Object.keys(value).flatMap((key) => numericFields(value[key], [...path, key]))
    : [];
}

function findParameter({ replacement }: Quoted<ReplacementProblem>, name: string): string {
  const defaulted = ["discountRate", ...(replacement.major ? ["major.repairProbability"] : [])];
  const known = [...new Set([...numericFields(replacement), ...defaulted])];
  const matches = known.filter((field) => `.replacement.${field}`.endsWith(`.${name}`));
  if (matches.length === 1) return matches[0]!;
  const fault =
    matches.length > 1 ? `could be ${matches.join(" or ")}` : `is not known${suggest(name, known)}`;
  throw new InputError(`${quote(name)} ${fault}`, { option: "sweep" });
}

function withField<T>(object: T, [key, ...rest]: string[], value: Figure): T {
  const inner = (object as Record<string, unknown>)[key!];
  return { ...object, [key!]: rest.length > 0 ? withField(inner, rest, value) : value };
}

/** Solves the problem once for each value of one of its numbers. */
export function sweepReplacement(
  given: Quoted<ReplacementProblem>,
  options: Quoted<SweepOptions>,
): ReplacementSweep {
  const { sweep, values, maxRisk, set } = validateOptions(optionsSchema, options, given);
  const problem = readPlain(replacementSchema, given, set, (plain) => resolveProcess(plain) && plain);
  const { notes } = resolveProcess(problem);
  const parameter = findParameter(problem, sweep);
  const processAt = (value: Figure) =>
    resolveProcess(withField(problem, ["replacement", ...parameter.split(".")], value));
  const methods = new Set<string>();
  const solve = (value: number) => {
    const { best, method } = optimise(processAt(value), maxRisk);
    methods.add(method);
    return { value, ...best };
  };
  try {
    // The field refuses a unit that is not of its kind.
    for (const value of options.values) String(value).split(":").filter(hasUnit).forEach(processAt);
    const points = values.map(solve);
    return { parameter, points, method: [...methods].join(" "), notes: [...notes] };
  } catch (error) {
    throw error instanceof InputError && !error.place.option ? error.at({ option: "values" }) : error;
  }
}
