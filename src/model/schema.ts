// The shape of a system model. What depends on the meaning of names is checked as link.ts resolves them.
import * as v from "valibot";
import { distributionSchema } from "./distribution-schema.js";
import { type BlockKeys, COUNTS_MEMBERS, dynamicSchemas } from "./dynamic-blocks.js";
import {
  between,
  componentName,
  eitherOf,
  exactlyOne,
  type FieldsOf,
  fields,
  finite,
  flag,
  headerFields,
  isObject,
  label,
  listOf,
  mustBe,
  named,
  nonNegative,
  numberAsName,
  oneOf,
  positive,
  probability,
  text,
  wholeNumber,
} from "./fields.js";
import { MAX_RATE, MAX_TIME, MAX_UNITS } from "./limits.js";
import type {
  Block,
  CommonCause,
  Component,
  Costs,
  Model,
  Network,
  ProofTest,
  Service,
  SparePool,
} from "./types.js";

/** A component has exactly one of these. */
export const LIFE_KEYS = ["life", "reliability", "unreliability"];

const delay = eitherOf(nonNegative, distributionSchema, isObject);

const serviceSchema = fields({
  every: positive,
  duration: v.optional(delay),
  schedule: v.optional(oneOf(["age", "block"])),
  first: v.optional(nonNegative),
} satisfies FieldsOf<Service>);

const testSchema = fields({
  every: positive,
  first: v.optional(nonNegative),
  coverage: v.optional(probability),
  duration: v.optional(nonNegative),
} satisfies FieldsOf<ProofTest>);

const costsSchema = fields({
  repair: v.optional(nonNegative),
  service: v.optional(nonNegative),
  test: v.optional(nonNegative),
} satisfies FieldsOf<Costs>);

const sparePoolSchema = fields({
  stock: wholeNumber(0, MAX_UNITS),
  leadTime: delay,
} satisfies FieldsOf<SparePool>);

const componentSchema = v.pipe(
  fields({
    count: v.optional(wholeNumber(1, MAX_UNITS)),
    life: v.optional(distributionSchema),
    reliability: v.optional(probability),
    unreliability: v.optional(probability),
    repair: v.optional(distributionSchema),
    restoration: v.optional(probability),
    service: v.optional(serviceSchema),
    tests: v.optional(listOf(testSchema)),
    diagnosticCoverage: v.optional(probability),
    crew: v.optional(text),
    priority: v.optional(finite),
    spare: v.optional(text),
    capacity: v.optional(nonNegative),
    costs: v.optional(costsSchema),
    age: v.optional(between(0, MAX_TIME)),
    hazardFactor: v.optional(between(0, MAX_RATE)),
    dormancy: v.optional(probability),
  } satisfies FieldsOf<Component>),
  exactlyOne(LIFE_KEYS),
  v.check(
    // Any key that is not named here needs a life.
    ({ life, count, reliability, unreliability, hazardFactor, dormancy, capacity, ...rest }) =>
      life !== undefined || !Object.values(rest).some(Boolean),
    "needs a life if it has repair or an age: a fixed probability is decided once, at time 0",
  ),
);

const blockName = v.string(
  mustBe(
    "a name or a block such as { series: [a, b] }",
    (input) => Array.isArray(input) && "say how its members combine, with `series` or `parallel`",
  ),
);

/** Choosing by the input, instead of trying each, keeps the message specific. JSON Schema gets the union. */
export const blockSchema = v.lazy((input): v.GenericSchema => {
  if (input === undefined) return v.union([blockName, numberAsName, compoundBlock], "is required");
  if (typeof input === "number") return numberAsName;
  return isObject(input) ? compoundBlock : blockName;
}) as v.GenericSchema<unknown, Block>;

const members = listOf(blockSchema);

const blockKinds = {
  series: members,
  parallel: members,
  kOutOfN: fields(
    { k: wholeNumber(1), of: members } satisfies FieldsOf<BlockKeys["kOutOfN"]>,
    COUNTS_MEMBERS,
  ),
  not: blockSchema,
  network: fields({
    from: label,
    to: label,
    edges: listOf(v.strictTuple([label, label, blockSchema], "must be an edge [node, node, block]")),
    directed: v.optional(flag),
  } satisfies FieldsOf<Network>),
  ...dynamicSchemas(members),
} satisfies FieldsOf<BlockKeys>;

const optionalKinds = Object.entries(blockKinds).map(([kind, schema]) => [kind, v.optional(schema)] as const);
const compoundBlock: v.GenericSchema = v.pipe(
  fields(Object.fromEntries(optionalKinds)),
  exactlyOne(Object.keys(blockKinds)),
);

const commonCauseSchema = fields({
  of: listOf(componentName),
  beta: probability,
  betaDetected: v.optional(probability),
} satisfies FieldsOf<CommonCause>);

export const modelSchema: v.GenericSchema<unknown, Model> = fields({
  ...headerFields,
  missionTime: v.optional(nonNegative),
  notes: v.optional(listOf(text)),
  components: named(componentSchema),
  crews: v.optional(eitherOf(wholeNumber(1), named(wholeNumber(1)), isObject)),
  spares: v.optional(named(sparePoolSchema)),
  demand: v.optional(positive),
  downtimeCost: v.optional(nonNegative),
  idleWhileDown: v.optional(flag),
  blocks: v.optional(named(blockSchema)),
  commonCause: v.optional(named(commonCauseSchema)),
  system: blockSchema,
} satisfies FieldsOf<Model>);
