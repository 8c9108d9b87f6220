// A life that is given by its failure records.

import * as v from "valibot";
import type { Distribution } from "../distributions/types.js";
import { type FieldPath, InputError } from "../errors.js";
import { FAMILY_NAMES, familyOf } from "../fitting/families.js";
import { Fitter } from "../fitting/fit-family.js";
import { type Sample, sortSample } from "../fitting/sample.js";
import { between, fields, oneOf } from "../model/fields.js";
import { type LifeData, type Observations, resolveLifeData } from "../model/life-data.js";
import { quote } from "../model/suggest.js";
import { secondsIn } from "../model/time-units.js";
import { validate } from "../model/validate.js";
import { roundToDigits } from "../numerics/rounding.js";

export interface FittedLife {
  /** Of its first place, as in `seal.life`. */
  readonly name: string;
  /** The same records, fitted in the same way, are one life wherever they stand. */
  readonly paths: FieldPath[];
  readonly data: LifeData;
  /** Of the data, in the model's unit. */
  readonly sample: Sample;
  /** The shape, if that is held. */
  readonly shape: number | undefined;
  /** The estimate of maximum likelihood. */
  readonly distribution: Distribution;
}

const schema = () =>
  fields({ type: oneOf(FAMILY_NAMES), shape: v.optional(between(0.001, 1e6)), data: v.unknown() });

const NOT_OPENED =
  "is the path of a file, which only the command opens; here, give the records themselves, as in " +
  "data: { failures: [410, 980], survivors: [2000] }, or what `parseLifeData` makes of the file";

/** The records, with their ages in the model's unit. */
function agesIn(timeUnit: unknown, data: LifeData): Observations {
  const { group, mode, unit, ...ages } = resolveLifeData(data);
  const [label] = Object.entries({ group, mode, unit }).find(([, names]) => names) ?? [];
  if (label)
    throw new InputError("a life is fitted to one plain set of ages; use `fit` for these", { path: [label] });
  if (data.timeUnit === undefined || typeof timeUnit !== "string") return ages;
  const [from, to] = [secondsIn(data.timeUnit), secondsIn(timeUnit)];
  if (from === to) return ages;
  if (!from || !to) {
    throw new InputError(`the ages are in ${quote(data.timeUnit)}, but \`timeUnit\` is ${quote(timeUnit)}`);
  }
  const convert = (column: Float64Array) => column.map((age) => (age * from) / to);
  const { lower, upper, entry } = ages;
  return { ...ages, lower: convert(lower), upper: convert(upper), entry: entry && convert(entry) };
}

export function fitLife(written: Record<string, unknown>, path: FieldPath, timeUnit: unknown): FittedLife {
  const spelt = {
    ...written,
    type: typeof written.type === "string" ? written.type.toLowerCase() : written.type,
  };
  const { type, shape, data: given } = validate(schema(), spelt, path);
  if (shape !== undefined && !familyOf(type).spreadOfShape) {
    throw new InputError("applies only to weibull and gamma", { path: [...path, "shape"] });
  }
  try {
    if (typeof given === "string") throw new InputError(NOT_OPENED);
    const data = given as LifeData;
    const sample = sortSample(agesIn(timeUnit, data));
    const { distribution } = new Fitter(sample, { shape, confidence: 0.95 }).fit(type);
    const name = path.slice(path[0] === "components" ? 1 : 0).join(".");
    return { name, paths: [], data, sample, shape, distribution };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.reason.replace("(--shape)", "(`shape`, beside `data`)");
    throw new InputError(reason, { path: [...path, "data", ...(error.place.path ?? [])] });
  }
}

const counted = (count: number, thing: string) => `${count} ${thing}${count === 1 ? "" : "s"}`;

export function notesOnFit({ name, data, sample: { counts }, distribution }: FittedLife): string[] {
  const { type, ...figures } = distribution;
  const fitted = Object.entries(figures).map(([key, value]) => `${key} ${roundToDigits(value as number, 5)}`);
  return [
    `${name} is fitted to ${counted(counts.failures, "failure")} and ${counted(counts.survivors, "survivor")}${data.timeUnit ? ` with ages in ${data.timeUnit}` : ""}, ` +
      `by maximum likelihood: ${type} with ${fitted.join(" and ")}.`,
    ...[...new Set([...(data.doubts ?? []), ...(data.notes ?? [])])].map((note) => `${name}: ${note}`),
  ];
}
