// Cut sets follow from the structure alone, so a model whose data are not yet known has them too.

import * as v from "valibot";
import {
  type CutSetOptions,
  type CutSetResult,
  cutsets,
  type QualitativeCutSets,
} from "../analysis/cutsets.js";
import { LIFE_KEYS } from "../model/component-schema.js";
import { isMapping } from "../model/fields.js";
import type { Quoted } from "../model/quoted.js";
import { modelSchema } from "../model/schema.js";
import { listSome } from "../model/suggest.js";
import type { SystemModel } from "../model/types.js";
import { validate } from "../model/validate.js";
import { readPlain } from "../parameters/template.js";

/** Given to every unit alike, so that the most probable sets are the smallest. */
const STAND_IN = { unreliability: 0.01 };

/** Whether all that the component lacks is a life or a probability. */
function lacksData(component: unknown): boolean {
  if (!isMapping(component)) return component === null;
  if (LIFE_KEYS.some((key) => key in component)) return false;
  return v.is(modelSchema, { components: { component: { ...STAND_IN, ...component } }, system: "" });
}

/** As `cutsets`, but if some component has no data, the sets are given without probabilities. */
export const cutSetsOf = (model: SystemModel, options: Quoted<CutSetOptions>) =>
  readPlain(modelSchema, model, undefined, (plain) => ofPlain(plain, options));

function ofPlain(model: SystemModel, options: Quoted<CutSetOptions>): CutSetResult | QualitativeCutSets {
  const given = Object.entries(isMapping(model.components) ? model.components : {});
  const lacking = given.filter(([, component]) => lacksData(component)).map(([name]) => name);
  if (lacking.length === 0) return cutsets(model, options);

  // The data that are given are not used, but a misspelt `count` among them must not pass.
  const withData = Object.fromEntries(given.filter(([, component]) => !lacksData(component)));
  validate(modelSchema, { ...model, components: withData });
  const components = Object.fromEntries(
    given.map(([name, part]) => [name, { count: part?.count, ...STAND_IN }]),
  );
  const commonCause =
    model.commonCause &&
    Object.fromEntries(Object.entries(model.commonCause).map(([name, { of, beta }]) => [name, { of, beta }]));
  const { timeUnit, missionTime, notes, blocks, dependencies } = model;
  const structure = "phases" in model ? { phases: model.phases } : { system: model.system };
  const result = cutsets(
    { timeUnit, missionTime, notes, components, blocks, commonCause, dependencies, ...structure },
    options,
  );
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
