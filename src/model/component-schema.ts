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
  limitedTo,
  listOf,
  mustBe,
  oneOf,
  probability,
  sparseFields,
  text,
  wholeNumber,
} from "./fields.js";
import { asTime } from "./figures.js";
import { MAX_AMOUNT, MAX_MEAN, MAX_RATE, MAX_TESTS, MAX_TIME, MAX_UNITS, MIN_TIME } from "./limits.js";
import type { Shorthands } from "./quoted.js";
import type { Component, Costs, ProofTest, Service, SparePool } from "./types.js";

/** A component has exactly one of these. */
export const LIFE_KEYS = ["life", "reliability", "unreliability", "mtbf", "mttf", "failureRate"];

const delay = eitherOf(instant, distributionSchema, isObject);

const serviceSchema = v.pipe(
  fields({
    every: duration,
    duration: v.optional(delay),
    schedule: v.optional(oneOf(["age", "block"])),
    first: v.optional(instant),
  } satisfies FieldsOf<Service>),
  v.forward(
    v.check(
      ({ first, schedule }) => first === undefined || schedule === "block",
      "is a date, which needs `schedule: block`; to bring the first service by age forward, give the unit an `age`",
    ),
    ["first"],
  ),
);

const testSchema = v.pipe(
  fields({
    every: duration,
    first: v.optional(instant),
    coverage: v.optional(probability),
    duration: v.optional(instant),
  } satisfies FieldsOf<ProofTest>),
  v.forward(
    v.check(
      ({ every, duration = 0 }) => duration < every,
      ({ input }) =>
        `must be shorter than the interval between the tests, as \`every\` is ${input.every}, not ${input.duration}`,
    ),
    ["duration"],
  ),
);

const testsSchema = v.pipe(
  listOf(testSchema, mustBe("a list such as [{ every: 1 y }]")),
  limitedTo(MAX_TESTS, "kinds of test for a unit"),
);

/** A cost, or what is carried. */
export const amount = between(0, MAX_AMOUNT);

const costsSchema = fields({
  repair: v.optional(amount),
  service: v.optional(amount),
  test: v.optional(amount),
} satisfies FieldsOf<Costs>);

export const sparePoolSchema = fields({
  stock: wholeNumber(0, MAX_UNITS),
  leadTime: delay,
} satisfies FieldsOf<SparePool>);

type Written = Component & Shorthands<number>;

/** Any other key needs a life. */
const TIMELESS_KEYS = [
  "reliability",
  "unreliability",
  "count",
  "description",
  "hazardFactor",
  "dormancy",
  "capacity",
];

/** A key that does not go with the others, and why. */
function faultIn(written: Written): [key: string, reason: string] | undefined {
  if ((written.reliability ?? written.unreliability) !== undefined) {
    for (const key in written) {
      const value = written[key as keyof Written];
      if (TIMELESS_KEYS.includes(key) || value === undefined || (key === "age" && value === 0)) continue;
      return [key, "needs a life, such as an `mtbf`: a fixed probability is decided once, at time 0"];
    }
  }
  if (written.diagnosticCoverage === undefined || written.tests) return undefined;
  return ["diagnosticCoverage", "needs `tests`; without them no failure is hidden"];
}

function spellOut(written: Written): Component {
  if ((written.mtbf ?? written.mttf ?? written.failureRate ?? written.mttr) === undefined) return written;
  const { mtbf, mttf = mtbf, failureRate, mttr, ...component } = written;
  if (mttf !== undefined) component.life = { type: "exponential", mean: mttf };
  if (failureRate !== undefined) component.life = { type: "exponential", rate: failureRate };
  if (mttr !== undefined)
    component.repair = mttr > 0 ? { type: "exponential", mean: mttr } : { type: "fixed", value: 0 };
  return component;
}

const A_RATE = "call it `failureRate`, as in `failureRate: 120 FIT`";
const A_TEST = "write `tests: [{ every: 1 y }]`";
const EXPECTED_KEYS = {
  fit: A_RATE,
  FIT: A_RATE,
  lambda: A_RATE,
  rate: A_RATE,
  probability: "call it `unreliability`",
  proofTest: A_TEST,
  testInterval: A_TEST,
};

export const componentSchema: v.GenericSchema<unknown, Component> = v.pipe(
  sparseFields(
    {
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
      tests: v.optional(testsSchema),
      diagnosticCoverage: v.optional(probability),
      crew: v.optional(text),
      priority: v.optional(finite),
      spare: v.optional(text),
      capacity: v.optional(amount),
      costs: v.optional(costsSchema),
      age: v.optional(asTime(between(0, MAX_TIME))),
      hazardFactor: v.optional(between(0, MAX_RATE)),
      dormancy: v.optional(probability),
    } satisfies FieldsOf<Written>,
    EXPECTED_KEYS,
  ),
  exactlyOne(LIFE_KEYS),
  atMostOne(["repair", "mttr"]),
  v.rawCheck(({ dataset, addIssue }) => {
    const input = dataset.value as Record<string, unknown>;
    const fault = dataset.typed && faultIn(dataset.value);
    if (!fault) return;
    const [key, message] = fault;
    addIssue({ message, path: [{ type: "object", origin: "value", input, key, value: input[key] }] });
  }),
  v.transform((written) => spellOut(written)),
);
