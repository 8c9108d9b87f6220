import type { CutFamilies } from "../exact/cuts/families.js";
import type { System } from "../model/system.js";

/**
 * The cut sets of a fault tree whose top is decided by house events: none if it cannot occur, and the empty set if it
 * is certain. A model has no constants, so such a tree is one sure unit that bears the model's own name. Undefined
 * for any other system, in which even a unit that cannot fail has its cut sets.
 */
export function constantCuts({ root, model }: System): CutFamilies | undefined {
  if (root.kind !== "unit" || root.name !== model.name || !root.component.life.timeless) return undefined;
  const { reliability, unreliability } = root.component.life.at(0);
  if (reliability === 0) return { partCount: 1, families: [], root: undefined };
  return unreliability === 0 ? { partCount: 1, families: [{ events: [], size: 1 }], root: 1 } : undefined;
}
