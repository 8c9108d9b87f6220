// The shape of a system model. What depends on the meaning of names is checked as link.ts resolves them.
import * as v from "valibot";
import { amount, componentSchema, sparePoolSchema } from "./component-schema.js";
import { duration } from "./distribution-schema.js";
import { type BlockKeys, COUNTS_MEMBERS, dynamicSchemas } from "./dynamic-blocks.js";
import {
  between,
  componentName,
  eitherOf,
  exactlyOne,
  type FieldsOf,
  fields,
  flag,
  headerFields,
  isObject,
  label,
  limitedTo,
  listMessage,
  listOf,
  mustBe,
  named,
  nonNegative,
  numberAsName,
  probability,
  sparseFields,
  text,
  wholeNumber,
} from "./fields.js";
import { asRate, asTime } from "./figures.js";
import { MAX_AMOUNT, MAX_PHASES, MAX_RATE, MAX_UNITS } from "./limits.js";
import type {
  Block,
  CommonCause,
  Copying,
  Dependency,
  Mission,
  Model,
  NamedBlock,
  Network,
  Phase,
  SystemModel,
} from "./types.js";

const blockName = v.string(
  mustBe(
    "a name or a block such as { series: [a, b] }",
    (input) => Array.isArray(input) && "say how its members combine, with `series` or `parallel`",
  ),
);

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
const blockFields = { ...Object.fromEntries(optionalKinds), description: v.optional(text) };
const ONLY_NAMED = "only a named block has copies, so move this one under `blocks`";
const GATES = {
  or: "an OR gate of failures is `series`",
  and: "an AND gate of failures is `parallel`",
};
const compoundBlock: v.GenericSchema = v.pipe(
  sparseFields(blockFields, { ...GATES, count: ONLY_NAMED, shared: ONLY_NAMED }),
  exactlyOne(Object.keys(blockKinds)),
);

const copyingFields = {
  count: v.optional(wholeNumber(1, MAX_UNITS)),
  shared: v.optional(v.array(componentName, listMessage("a list"))),
} satisfies FieldsOf<Copying>;

const namedBlockSchema = eitherOf(
  blockSchema,
  v.pipe(
    sparseFields({ ...blockFields, ...copyingFields }, GATES),
    exactlyOne(Object.keys(blockKinds)),
  ) as v.GenericSchema,
  isObject,
) as v.GenericSchema<unknown, NamedBlock>;

const commonCauseSchema = fields({
  of: listOf(componentName),
  beta: probability,
  betaDetected: v.optional(probability),
} satisfies FieldsOf<CommonCause>);

const DEPENDENCY_KINDS = ["trigger", "sequence", "exclusive"];

const triggerSchema = fields({
  trigger: blockSchema,
  fails: listOf(componentName),
  probability: v.optional(probability),
} satisfies FieldsOf<Extract<Dependency, { trigger: Block }>>);

const restrictionSchema = v.pipe(
  fields({
    sequence: v.optional(listOf(componentName)),
    exclusive: v.optional(listOf(componentName)),
    trigger: v.optional(v.never()),
  }),
  exactlyOne(DEPENDENCY_KINDS),
);

const dependencySchema = eitherOf(
  restrictionSchema as v.GenericSchema,
  triggerSchema,
  (input) => isObject(input) && ("trigger" in (input as object) || "fails" in (input as object)),
) as v.GenericSchema<unknown, Dependency>;

const pools = <Pool>(pool: v.GenericSchema<unknown, Pool>) =>
  v.pipe(
    named(pool),
    v.check((byName) => !Object.hasOwn(byName, ""), "has a pool without a name; give it one"),
  );

const phaseSchema = fields({
  name: v.optional(v.union([v.string(), numberAsName], mustBe("text"))),
  duration,
  system: blockSchema,
  hazardFactors: v.optional(named(between(0, MAX_RATE))),
} satisfies FieldsOf<Phase>);

const modelFields = {
  ...headerFields,
  missionTime: v.optional(asTime(nonNegative)),
  components: named(componentSchema),
  crews: v.optional(eitherOf(wholeNumber(1), pools(wholeNumber(1)), isObject)),
  spares: v.optional(pools(sparePoolSchema)),
  demand: v.optional(between(1 / MAX_AMOUNT, MAX_AMOUNT)),
  downtimeCost: v.optional(asRate(amount)),
  idleWhileDown: v.optional(flag),
  blocks: v.optional(named(namedBlockSchema)),
  commonCause: v.optional(named(commonCauseSchema)),
  dependencies: v.optional(v.array(dependencySchema, listMessage("a list"))),
} satisfies FieldsOf<Omit<Model, "system">>;

const missionSchema = fields({
  ...modelFields,
  phases: v.pipe(listOf(phaseSchema), limitedTo(MAX_PHASES, "phases")),
  system: v.optional(v.never("cannot stand beside `phases`, as each phase has a `system` of its own")),
} satisfies FieldsOf<Mission>);

export const modelSchema: v.GenericSchema<unknown, SystemModel> = eitherOf(
  fields({ ...modelFields, system: blockSchema }, { phase: "call it `phases`" }),
  missionSchema,
  (input) => (input as Partial<Mission> | null)?.phases !== undefined,
);
