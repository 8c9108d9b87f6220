// The failure process of Aven and Castro, in the form that the solvers read. Minor failures get a minimal repair.
// A major failure ends in a replacement with a fixed probability, and otherwise gets a minimal repair too.

import { createLifetime } from "../distributions/create.js";
import { Exponential } from "../distributions/exponential.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { InputError } from "../errors.js";
import { expectKind } from "../model/kind.js";
import type { Quoted } from "../model/quoted.js";
import { type ReplacementProblem, replacementSchema } from "../model/replacement.js";
import type { Settings } from "../model/types.js";
import { validate } from "../model/validate.js";
import { noteLognormal } from "../model/warnings.js";
import { readPlain } from "../parameters/template.js";
import { type CycleTreatment, withoutEndlessCycles } from "./seasonal.js";

/** What was made of a hazard that cycles for ever. */
export type Season = CycleTreatment & { readonly failure: "minor" | "major" };

export interface Process {
  readonly minor: Lifetime;
  readonly major: Lifetime;
  readonly seasons: readonly Season[];
  /** The chance that a major failure ends in a replacement. */
  readonly replacementChance: number;
  readonly discountRate: number;
  readonly plannedCost: number;
  readonly minorRepairCost: number;
  readonly majorRepairCost: number;
  readonly replacementCost: number;
  readonly schedule: "age" | "block";
  /** What a user should know of how the problem was read. */
  readonly notes: readonly string[];
}

/** What to expect between one planned start and the end of its cycle. Each part is discounted to the start. */
export interface Cycle {
  /** The age at which the planned replacement is due. */
  readonly interval: number;
  readonly length: number;
  readonly minorFailures: number;
  readonly majorFailures: number;
  readonly plannedReplacements: number;
}

/** A schedule's cycles, for any interval. */
export interface Cycles {
  at(interval: number): Cycle;
  /** How fast the cost of that cycle grows with its length, as the interval grows. */
  marginalCost(interval: number): number;
  /** Ascending from 0 to where a longer interval changes nothing more, with both sides of every jump. */
  knots(): readonly Cycle[];
}

/** A product in which nothing times anything, even Infinity, is nothing. */
export function product(weight: number, amount: number): number {
  return weight === 0 || amount === 0 ? 0 : weight * amount;
}

/** A time within rounding of t, but on the near side of any jump there. */
export function justBefore(t: number): number {
  return t * (1 - Number.EPSILON);
}

/** ∫ e^(−rate · t) dt from 0 to `span`. */
export function discountedTime(rate: number, span: number): number {
  return rate === 0 ? span : -Math.expm1(-rate * span) / rate;
}

export function meanMajorCost({ replacementChance, majorRepairCost, replacementCost }: Process): number {
  return (1 - replacementChance) * majorRepairCost + replacementChance * replacementCost;
}

/** The cost of so many failures, or of such rates of failure. */
export function failureCost(process: Process, minor: number, major: number): number {
  return product(process.minorRepairCost, minor) + product(meanMajorCost(process), major);
}

export const resolveProcess = (input: Quoted<ReplacementProblem>, set?: Settings): Process =>
  readPlain(replacementSchema, input, set, processOf);

function processOf(input: unknown): Process {
  expectKind(input, "replacement");
  const { replacement, notes = [] } = validate(replacementSchema, input);
  const { minor, major } = replacement;
  const seasons: Season[] = [];
  const lifeOf = (kind: "minor" | "major") => {
    const spec = replacement[kind]?.life;
    const { life, season } = withoutEndlessCycles(spec ? createLifetime(spec) : new Exponential(0));
    if (season) seasons.push({ ...season, failure: kind });
    if (life.cumulativeHazard(0) === 0) return life;
    throw new InputError("must last longer than 0", { path: ["replacement", kind, "life"] });
  };
  return {
    minor: lifeOf("minor"),
    major: lifeOf("major"),
    seasons,
    replacementChance: major ? 1 - (major.repairProbability ?? 0) : 0,
    discountRate: replacement.discountRate ?? 0,
    plannedCost: replacement.plannedCost,
    minorRepairCost: minor?.repairCost ?? 0,
    majorRepairCost: major?.repairCost ?? 0,
    replacementCost: major?.replacementCost ?? 0,
    schedule: replacement.schedule ?? "age",
    notes: [...notes, ...noteLognormal([minor?.life, major?.life])],
  };
}
