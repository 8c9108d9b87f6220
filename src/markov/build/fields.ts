// Lays out a state so that counters which always change places together lie side by side, and move as one number.
import { append } from "../../collections/maps.js";
import { type Counter, Counters, WORD_BITS } from "./counters.js";
import type { Family } from "./families.js";
import type { StateSpace } from "./state-space.js";
import { orbitsOf, type Symmetry } from "./symmetries.js";

export interface Field {
  readonly whole: Counter;
  readonly parts: readonly Counter[];
  /** That of its first part, and how many fields of that family come before it. */
  readonly family: Family;
  readonly rank: number;
}

/** Those of a family, but for a queue. */
export const countersIn = ({ localsOf, frozen, poolOf }: StateSpace, index: number): Counter[] =>
  [poolOf[index]?.taken ?? [], frozen[index] ?? [], localsOf[index]!.map(({ count }) => count)].flat();

/** Moves the counters of the space, so it comes before any state is made. */
export function layOut(space: StateSpace, symmetries: readonly Symmetry[]): Field[] {
  const { all } = space;
  const [places, likes] = [all.map(() => ""), all.map((): Family[] => [])];
  symmetries.forEach(({ subtrees }, symmetry) => {
    subtrees.forEach((families, subtree) => {
      for (const [i, { index }] of families.entries()) {
        places[index] += `${symmetry}.${subtree} `;
        likes[index]!.push(subtrees[0]![i]!);
      }
    });
  });
  // Orbits go together where every symmetry permutes them in the same way.
  const together = new Map<string, Family[][]>();
  for (const orbit of new Set(orbitsOf(all, symmetries))) {
    const members = orbit.toSorted((a, b) => a.index - b.index);
    const ranks = new Map(members.map((family, rank) => [family, rank]));
    const action = members.map(({ index }) => places[index]! + likes[index]!.map((like) => ranks.get(like)));
    if (members.length > 1) append(together, action.join(";"), members);
  }
  const counters = new Counters();
  const fields: Field[] = [];
  const left = new Set(space.counters);
  for (const orbits of together.values()) {
    for (const member of orbits[0]!.keys()) {
      const groups: (Omit<Field, "whole"> & { parts: Counter[] })[] = [];
      let room = 0;
      for (const family of orbits.map((orbit) => orbit[member]!)) {
        for (const part of countersIn(space, family.index)) {
          if (part.bits > room || groups.length === 0) {
            groups.push({ parts: [], family, rank: groups.length });
            room = WORD_BITS;
          }
          groups.at(-1)!.parts.push(part);
          room -= part.bits;
          left.delete(part);
        }
      }
      for (const { parts, family, rank } of groups)
        fields.push({ whole: counters.join(parts), parts, family, rank });
    }
  }
  for (const counter of left) counters.join([counter]);
  space.width = counters.width;
  return fields;
}
