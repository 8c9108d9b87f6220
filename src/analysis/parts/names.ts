import { getOrMake } from "../../collections/maps.js";
import type { IndependentPart } from "../../exact/structure.js";
import { nameOf } from "../../model/system.js";

/** A different name for each part. A unit keeps its own, and `a.1` is the first unit of `a` before anything else. */
export function namesOf(parts: readonly IndependentPart[]): string[] {
  const owners = new Map<string, IndependentPart>();
  for (const part of parts) {
    if (part.kind !== "unit") continue;
    if (!owners.has(part.name) || part.name !== part.component.name) owners.set(part.name, part);
  }
  return parts.map((part) => {
    let name = nameOf(part);
    for (let copy = 2; getOrMake(owners, name, () => part) !== part; copy++)
      name = `${nameOf(part)} #${copy}`;
    return name;
  });
}
