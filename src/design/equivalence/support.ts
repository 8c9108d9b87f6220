import { DYNAMIC_TREES, featuresOf, STATIC_BLOCKS, UNIT_FEATURES } from "../../behaviour/support.js";
import { LimitError } from "../../errors.js";
import type { System } from "../../model/system.js";

/** What can be copied, given spares and have its hazard reduced, with all else left as it was. */
export const EQUIVALENCE = {
  name: "the search for equivalence factors",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES, ...UNIT_FEATURES],
  instead: "make a component's `hazardFactor` a parameter, and compare its values with `sweep`",
} as const;

/** The refusal of a system that no exact method solves. */
export function notComputed(system: System, { reason, place }: LimitError): LimitError {
  const features = featuresOf(system).concat(system.model.commonCause ? "commonCause" : []);
  const which = features.length > 0 ? `, with ${features.map((key) => `\`${key}\``).join(" and ")},` : "";
  const refusal = `equivalence factors are never simulated, and this model${which} cannot be computed (${reason})`;
  return new LimitError(`${refusal}; ${EQUIVALENCE.instead}`, place);
}
