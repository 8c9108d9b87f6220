import { writeFileSync } from "node:fs";
import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";

const load = (name) => import(`../../dist/lib/model/${name}.js`);

/** A number, and then a unit. The reader says which units it knows. */
const FIGURE = String.raw`^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*(1\s*)?[/A-Za-z]`;

const inAnyCase = (word) => `^${word.replace(/./g, (letter) => `[${letter.toUpperCase()}${letter}]`)}$`;

/** The only literal text is the `type` of a distribution. Its usual spelling stays, for an editor to offer. */
function overrideSchema({ valibotSchema: { literal }, jsonSchema }) {
  if (typeof literal !== "string") return undefined;
  return { anyOf: [jsonSchema, { type: "string", pattern: inAnyCase(literal) }] };
}

function overrideAction({ valibotAction: { type, needsOneOf }, jsonSchema }) {
  if (type === "raw_transform") return { ...jsonSchema, pattern: FIGURE };
  // A component may lack its life, as `cutsets` needs none.
  if (!needsOneOf || !jsonSchema.properties?.type) return undefined;
  const choice = { oneOf: needsOneOf.map((key) => ({ required: [key] })) };
  return { ...jsonSchema, allOf: [...(jsonSchema.allOf ?? []), choice] };
}

const reference = (name) => ({ $ref: `#/$defs/${name}` });

/** A copy in which the name of a parameter may stand for each number. */
function withNames(schema) {
  if (Array.isArray(schema)) return schema.map(withNames);
  if (typeof schema !== "object" || schema === null) return schema;
  if (schema.type === "number" || schema.type === "integer")
    return { anyOf: [schema, reference("parameter")] };
  return Object.fromEntries(Object.entries(schema).map(([key, inner]) => [key, withNames(inner)]));
}

const mapping = (properties, required) => ({
  type: "object",
  properties,
  required,
  additionalProperties: false,
});

/** What is taken out of an input before it meets its schema: its parameters, and the data of its lives. */
function addParameters({ $defs }, families) {
  const [number, figure] = [{ type: "number" }, { type: "string", pattern: FIGURE }];
  const beta = mapping(
    { type: { type: "string", pattern: inAnyCase("beta") }, alpha: number, beta: number },
    ["type", "alpha", "beta"],
  );
  const type = {
    anyOf: [{ enum: families }, { type: "string", pattern: families.map(inAnyCase).join("|") }],
  };
  const fitted = mapping({ type, shape: number, data: { type: ["object", "string"] } }, ["type", "data"]);
  $defs.parameter = { type: "string", pattern: "^[A-Za-z_\\u00aa-\\uffff]" };
  $defs.distribution = { anyOf: [$defs.distribution, fitted] };
  $defs.parameters = {
    type: "object",
    additionalProperties: { anyOf: [number, figure, reference("distribution"), beta] },
  };
}

/** The JSON Schema for editors, from the schemas that check input. It leaves out most checks that span several fields. */
export async function build() {
  const { distributionSchema } = await load("distribution-schema");
  const { blockSchema, modelSchema } = await load("schema");
  const { chainSchema } = await load("chain");
  const { replacementSchema } = await load("replacement");
  const { allocationSchema } = await load("allocation");
  const { FAMILY_NAMES } = await load("../fitting/families");
  const { headerFields } = await load("fields");
  const anyFile = v.union([modelSchema, chainSchema, replacementSchema, allocationSchema]);
  const definitions = {
    distribution: distributionSchema,
    block: blockSchema,
    parameters: headerFields.parameters.wrapped,
  };
  const schema = toJsonSchema(anyFile, { definitions, errorMode: "ignore", overrideSchema, overrideAction });
  addParameters(schema, FAMILY_NAMES);
  writeFileSync(
    "dist/schema.json",
    `${JSON.stringify({ title: "Bathtub model", ...withNames(schema) }, null, 2)}\n`,
  );
}
