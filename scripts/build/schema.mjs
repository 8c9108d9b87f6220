import { readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { toJsonSchema } from "@valibot/to-json-schema";
import * as v from "valibot";
import { parse } from "yaml";

const load = (name) => import(pathToFileURL(`dist/lib/model/${name}.js`).href);

/** A number, and then a unit. The reader says which units it knows. */
const FIGURE = String.raw`^\s*[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?\s*(1\s*)?[/A-Za-z]`;

const inAnyCase = (word) => `^${word.replace(/./g, (letter) => `[${letter.toUpperCase()}${letter}]`)}$`;

/** The `type` of a distribution, which is the only literal text. Its usual spelling stays, for an editor to offer. */
const typeOf = (word) => ({ anyOf: [{ const: word }, { type: "string", pattern: inAnyCase(word) }] });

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
  const beta = mapping({ type: typeOf("beta"), alpha: number, beta: number }, ["type", "alpha", "beta"]);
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

const spellOut = (key) =>
  key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** Gives each key its entry of descriptions.yaml, or as much of that as `keep` leaves. */
function describe(root, keep) {
  const sections = parse(readFileSync("src/model/descriptions.yaml", "utf8"), { merge: true });
  const seen = new Set();
  const visit = (schema, holder) => {
    if (typeof schema !== "object" || seen.has(schema)) return;
    seen.add(schema);
    const { $ref, anyOf, items, additionalProperties, properties = {} } = schema;
    const name = $ref?.split("/").at(-1);
    for (const inner of [root.$defs[name], anyOf, items, additionalProperties].flat())
      visit(inner, name === "block" ? "blocks" : holder);
    const section = sections[properties.type ? (properties.type.anyOf[0].const ?? "fitted") : holder];
    for (const [key, inner] of Object.entries(properties)) {
      const entry = typeof section?.[key] === "string" ? { description: section[key] } : section?.[key];
      Object.assign(inner, keep({ title: spellOut(key), ...entry }));
      visit(inner, key);
    }
  };
  visit(root, "model");
  return root;
}

const standard = ({ title, description, default: usual, examples }) => ({
  title,
  description,
  default: usual,
  examples,
});

/**
 * The JSON Schema, from the schemas that check input. It leaves out most checks that span several fields. That of
 * the playground has hints too, which a strict validator would refuse.
 */
export async function jsonSchema({ withHints }) {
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
  const overrideSchema = ({ valibotSchema: { literal, dimension }, jsonSchema }) => {
    if (typeof literal === "string") return typeOf(literal);
    return withHints && dimension ? { ...jsonSchema, dimension } : undefined;
  };
  const schema = toJsonSchema(anyFile, { definitions, errorMode: "ignore", overrideSchema, overrideAction });
  addParameters(schema, FAMILY_NAMES);
  if (withHints) schema.$defs.block.names = ["components", "blocks"];
  return describe({ title: "Bathtub model", ...withNames(schema) }, withHints ? (entry) => entry : standard);
}

export async function build() {
  writeFileSync("dist/schema.json", `${JSON.stringify(await jsonSchema({ withHints: false }), null, 2)}\n`);
}
