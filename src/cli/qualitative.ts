// Cut sets follow from the structure alone, so a model whose data are not yet known has them too.
import * as v from "valibot";
import { type CutSetOptions, cutsets, type QualitativeCutSets } from "../analysis/cutsets.js";
import { InputError } from "../errors.js";
import { isMapping } from "../model/fields.js";
import { modelSchema } from "../model/schema.js";
import { listSome } from "../model/suggest.js";
import type { Model } from "../model/types.js";
import { validate } from "../model/validate.js";

/** Given to every unit alike, so that the most probable sets are the smallest. */
const STAND_IN = { unreliability: 0.01 };

const isComponent = (component: unknown) => v.is(modelSchema, { components: { component }, system: "" });

/** Whether all that the component lacks is a life or a probability. */
function lacksData(component: unknown): boolean {
  if (component === null) return true;
  return isMapping(component) && !isComponent(component) && isComponent({ ...STAND_IN, ...component });
}

/** The cut sets, without probabilities, of a model in which some component has no data. Undefined for any other. */
function qualitativeCutSets(model: Model, options: CutSetOptions): QualitativeCutSets | undefined {
  const given = Object.entries(isMapping(model.components) ? model.components : {});
  const lacking = given.filter(([, component]) => lacksData(component)).map(([name]) => name);
  if (lacking.length === 0) return undefined;

  // The data that are given are not used, but a misspelt `count` among them must not pass.
  const withData = Object.fromEntries(given.filter(([, component]) => !lacksData(component)));
  validate(modelSchema, { ...model, components: withData });
  const components = Object.fromEntries(
    given.map(([name, part]) => [name, { count: part?.count, ...STAND_IN }]),
  );
  const result = cutsets({ ...model, components }, options);
  return {
    ...result,
    top: result.top.map((set) => ({ components: set.components, probability: null, share: null })),
    failureProbability: null,
    notes: [
      ...result.notes,
      `No probability is given for ${listSome(lacking, 5)}, so the sets have none, and the smallest are listed.`,
    ],
  };
}

/** As `cutsets`, but a component may be without data. */
export function cutSetsOf(
  model: Model,
  options: CutSetOptions,
): ReturnType<typeof cutsets> | QualitativeCutSets {
  try {
    return cutsets(model, options);
  } catch (error) {
    const result = error instanceof InputError && qualitativeCutSets(model, options);
    if (!result) throw error;
    return result;
  }
}
