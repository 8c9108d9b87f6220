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

/** The JSON Schema for editors, from the schemas that check input. It leaves out most checks that span several fields. */
export async function build() {
  const { distributionSchema } = await load("distribution-schema");
  const { blockSchema, modelSchema } = await load("schema");
  const { chainSchema } = await load("chain");
  const { replacementSchema } = await load("replacement");
  const { allocationSchema } = await load("allocation");
  const anyFile = v.union([modelSchema, chainSchema, replacementSchema, allocationSchema]);
  const definitions = { distribution: distributionSchema, block: blockSchema };
  const schema = toJsonSchema(anyFile, { definitions, errorMode: "ignore", overrideSchema, overrideAction });
  writeFileSync("dist/schema.json", `${JSON.stringify({ title: "Bathtub model", ...schema }, null, 2)}\n`);
}
