import type { CutFamilies } from "../exact/cuts/families.js";
import type { System } from "../model/system.js";

/**
 * The cut sets of a system that is one constant, as a fault tree is where house events decide its top: none if it
 * cannot fail, and the empty set if it has failed. Undefined for any other system.
 */
export function constantCuts({ root }: System): CutFamilies | undefined {
  if (root.kind !== "unit" || !root.component.life.timeless) return undefined;
  const { reliability, unreliability } = root.component.life.at(0);
  if (reliability === 0) return { partCount: 1, families: [], root: undefined };
  return unreliability === 0 ? { partCount: 1, families: [{ events: [], size: 1 }], root: 1 } : undefined;
}
