import { STATIC_BLOCKS } from "../../behaviour/support.js";

/** What can be copied, given spares and have its hazard reduced, with all else left as it was. */
export const EQUIVALENCE = {
  name: "the search for equivalence factors",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", "repair"],
} as const;
