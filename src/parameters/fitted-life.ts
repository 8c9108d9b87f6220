// A life that is given by its failure records.

import * as v from "valibot";
import { getOrMake } from "../collections/maps.js";
import type { Distribution } from "../distributions/types.js";
import { type FieldPath, InputError } from "../errors.js";
import { FAMILY_NAMES, familyOf } from "../fitting/families.js";
import { Fitter } from "../fitting/fit-family.js";
import { mapAges } from "../fitting/rows.js";
import { type Sample, sortSample } from "../fitting/sample.js";
import { between, fields, oneOf } from "../model/fields.js";
import { type LifeData, type Observations, resolveLifeData } from "../model/life-data.js";
import { derivedLognormals } from "../model/lognormal-schema.js";
import { quote } from "../model/suggest.js";
import { isSameUnit, secondsIn } from "../model/time-units.js";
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

/** The lives that have been fitted. Records may be long, and stand in many places, so each set is spelt out only once. */
export class Fits {
  readonly lives = new Map<string, FittedLife>();
  private readonly byContent = new Map<string, number>();
  private readonly byIdentity = new Map<unknown, number>();

  /** The same for the same records, fitted in the same way. */
  keyOf({ data, type, ...rest }: Record<string, unknown>): string {
    const { byContent, byIdentity } = this;
    const records = getOrMake(byIdentity, data, () =>
      getOrMake(byContent, JSON.stringify(data), () => byContent.size),
    );
    return JSON.stringify([records, String(type).toLowerCase(), rest]);
  }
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
  if (data.timeUnit === undefined || typeof timeUnit !== "string" || isSameUnit(data.timeUnit, timeUnit))
    return ages;
  const [from, to] = [secondsIn(data.timeUnit), secondsIn(timeUnit)];
  if (!from || !to) {
    throw new InputError(`the ages are in ${quote(data.timeUnit)}, but \`timeUnit\` is ${quote(timeUnit)}`);
  }
  return mapAges(ages, (age) => (age * from) / to);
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
    if (type === "lognormal") derivedLognormals.add(distribution);
    const name = path.slice(path[0] === "components" ? 1 : 0).join(".");
    return { name, paths: [], data, sample, shape, distribution };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const reason = error.reason.replace("(--shape)", "(`shape`, beside `data`)");
    throw new InputError(reason, { path: [...path, "data", ...(error.place.path ?? [])] });
  }
}

/** Without a `timeUnit` no ages are converted, so all records must have theirs in one unit. */
export function checkOneUnit(lives: readonly FittedLife[]): void {
  const stated = lives.filter(({ data }) => data.timeUnit !== undefined);
  const other = stated.find(({ data }) => !isSameUnit(data.timeUnit!, stated[0]!.data.timeUnit!));
  if (!other) return;
  throw new InputError(
    `the ages are in ${quote(other.data.timeUnit)}, but those of ${stated[0]!.name} are in ${quote(stated[0]!.data.timeUnit)}; give the model a \`timeUnit\``,
    { path: [...other.paths[0]!, "data"] },
  );
}

const counted = (count: number, thing: string) => `${count} ${thing}${count === 1 ? "" : "s"}`;

export function notesOnFit(
  { name, data, sample: { counts }, distribution }: FittedLife,
  timeUnit: unknown,
): string[] {
  const { type, ...figures } = distribution;
  const fitted = Object.entries(figures).map(([key, value]) => `${key} ${roundToDigits(value as number, 5)}`);
  const isConverted = typeof timeUnit === "string" && secondsIn(timeUnit) !== secondsIn(data.timeUnit);
  const ages = data.timeUnit
    ? ` with ages in ${data.timeUnit}${isConverted ? `, converted to ${timeUnit}` : ""}`
    : "";
  return [
    `${name} is fitted to ${counted(counts.failures, "failure")} and ${counted(counts.survivors, "survivor")}${ages}, ` +
      `by maximum likelihood: ${type} with ${fitted.join(" and ")}.`,
    ...[...new Set([...(data.doubts ?? []), ...(data.notes ?? [])])].map((note) => `${name}: ${note}`),
  ];
}
