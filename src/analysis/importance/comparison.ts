// Importance where whole histories must be compared, as in dynamic fault trees and missions. Birnbaum's measure is the
// gain from a unit that cannot fail, over the unit's own probability, as it is for a static tree. Without repair, that is
// the difference between the unit's life ending by that time and not (Ou and Dugan, 2003).
import { append, getOrMake } from "../../collections/maps.js";
import type { Probability } from "../../exact/sensitivity.js";
import { childrenFirst } from "../../model/rewrite.js";
import { childrenOf, type Node, type System, type Unit, type UnitType } from "../../model/system.js";
import { NEVER } from "../parts/variants.js";

/** The relative error of a simulated probability past which differences say nothing. */
const NOISIEST = 0.1;
/** Two probabilities this close, in relative terms, differ by the solvers' errors alone. */
const NOISE = 1e-11;

export const BY_UNIT =
  "Each unit is compared with one that cannot fail by itself, and for the risk achievement worth with one that is down from the start. " +
  "A unit's probability is that of failing by itself while it runs, and Birnbaum's measure is the improvement potential over that. " +
  "Where order matters, a measure is negative if the unit's failure can save the system.";

/** With a standard error, if it is simulated. */
export type Solution = Probability & { readonly error?: number };

export const sound = (type: UnitType): UnitType => ({ ...type, life: NEVER, newLife: NEVER });

export const isTooNoisy = ({ error = 0, unreliability }: Omit<Solution, "reliability">) =>
  error > NOISIEST * unreliability;

/** How much likelier the first is to be down than the second, from whichever side holds the digits. */
export function excess(a: Probability, b: Probability): number {
  const [x, y] = a.unreliability < 0.5 ? [a.unreliability, b.unreliability] : [b.reliability, a.reliability];
  return Math.abs(x - y) > NOISE * x ? x - y : 0;
}

/** Over a sound unit, the real one adds the `gain`, and one that is down from the start the `rise`. */
export function birnbaumOf(
  unit: Unit,
  system: System,
  own: number,
  { gain, rise }: Record<"gain" | "rise", number>,
) {
  return own === 0 || (unit.component.life.timeless && !system.repairable) ? rise : gain / own;
}

/** For each unit, the first that could take its place: one of its type and `key` that the same votes read, and nothing else. */
export function firstAlike(root: Node, units: readonly Unit[], key = (_: Unit) => ""): number[] {
  const readers = new Map<Node, string[]>();
  for (const [i, node] of childrenFirst([root]).entries()) {
    for (const [place, child] of childrenOf(node).entries())
      append(readers, child, node.kind === "vote" ? `${i}` : `${i}.${place}`);
  }
  const firsts = new Map<UnitType, Map<string, number>>();
  return units.map((unit, i) => {
    const ofType = getOrMake(firsts, unit.component, () => new Map<string, number>());
    return getOrMake(ofType, `${readers.get(unit)} ${key(unit)}`, () => i);
  });
}
