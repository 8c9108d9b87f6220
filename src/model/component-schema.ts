// The shape of a component and of a pool of spare parts. Shorthands such as `mtbf` become a `life` or a `repair`.
import * as v from "valibot";
import {
  constantRate,
  distributionSchema,
  duration,
  exponentialMean,
  instant,
  zeroOrBetween,
} from "./distribution-schema.js";
import {
  atMostOne,
  between,
  eitherOf,
  exactlyOne,
  type FieldsOf,
  fields,
  finite,
  isObject,
  listOf,
  nonNegative,
  oneOf,
  probability,
  text,
  wholeNumber,
} from "./fields.js";
import { asTime } from "./figures.js";
import { MAX_MEAN, MAX_RATE, MAX_TIME, MAX_UNITS, MIN_TIME } from "./limits.js";
import type { Shorthands } from "./quoted.js";
import type { Component, Costs, ProofTest, Service, SparePool } from "./types.js";

/** A component has exactly one of these. */
export const LIFE_KEYS = ["life", "reliability", "unreliability", "mtbf", "mttf", "failureRate"];

const delay = eitherOf(instant, distributionSchema, isObject);

const serviceSchema = fields({
  every: duration,
  duration: v.optional(delay),
  schedule: v.optional(oneOf(["age", "block"])),
  first: v.optional(instant),
} satisfies FieldsOf<Service>);

const testSchema = fields({
  every: duration,
  first: v.optional(instant),
  coverage: v.optional(probability),
  duration: v.optional(instant),
} satisfies FieldsOf<ProofTest>);

const costsSchema = fields({
  repair: v.optional(nonNegative),
  service: v.optional(nonNegative),
  test: v.optional(nonNegative),
} satisfies FieldsOf<Costs>);

export const sparePoolSchema = fields({
  stock: wholeNumber(0, MAX_UNITS),
  leadTime: delay,
} satisfies FieldsOf<SparePool>);

type Written = Component & Shorthands<number>;

function spellOut(written: Written): Component {
  if ((written.mtbf ?? written.mttf ?? written.failureRate ?? written.mttr) === undefined) return written;
  const { mtbf, mttf = mtbf, failureRate, mttr, ...component } = written;
  if (mttf !== undefined) component.life = { type: "exponential", mean: mttf };
  if (failureRate !== undefined) component.life = { type: "exponential", rate: failureRate };
  if (mttr !== undefined)
    component.repair = mttr > 0 ? { type: "exponential", mean: mttr } : { type: "fixed", value: 0 };
  return component;
}

export const componentSchema: v.GenericSchema<unknown, Component> = v.pipe(
  fields({
    count: v.optional(wholeNumber(1, MAX_UNITS)),
    description: v.optional(text),
    life: v.optional(distributionSchema),
    mtbf: v.optional(exponentialMean),
    mttf: v.optional(exponentialMean),
    failureRate: v.optional(constantRate),
    reliability: v.optional(probability),
    unreliability: v.optional(probability),
    repair: v.optional(distributionSchema),
    mttr: v.optional(asTime(zeroOrBetween(MIN_TIME, MAX_MEAN))),
    restoration: v.optional(probability),
    service: v.optional(serviceSchema),
    tests: v.optional(listOf(testSchema)),
    diagnosticCoverage: v.optional(probability),
    crew: v.optional(text),
    priority: v.optional(finite),
    spare: v.optional(text),
    capacity: v.optional(nonNegative),
    costs: v.optional(costsSchema),
    age: v.optional(asTime(between(0, MAX_TIME))),
    hazardFactor: v.optional(between(0, MAX_RATE)),
    dormancy: v.optional(probability),
  } satisfies FieldsOf<Written>),
  exactlyOne(LIFE_KEYS),
  atMostOne(["repair", "mttr"]),
  v.transform((written) => spellOut(written)),
  v.check(
    // Any key that is not named here needs a life.
    ({ life, count, description, reliability, unreliability, hazardFactor, dormancy, capacity, ...rest }) =>
      life !== undefined || !Object.values(rest).some(Boolean),
    "needs a life if it has repair or an age: a fixed probability is decided once, at time 0",
  ),
);
