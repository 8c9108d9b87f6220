// The expected share of the demand that is not met. One pass from the leaves gives it as a sum of positive terms, and one
// from the root gives its slope in the chance of each outcome of each part.
import { reachable } from "../../collections/reachable.js";
import type { Production } from "./compile.js";

export interface Loss {
  readonly mean: number;
  /**
   * By part and outcome: the mean given that outcome, less an amount that is the same for all outcomes of the part. The
   * next call overwrites it.
   */
  readonly given: readonly Float64Array[];
}

/** `outcomes` is their number, by part. The function takes their chances in the same order. */
export function lossOf({ root }: Production, demand: number, outcomes: readonly number[]) {
  const nodes = [...reachable([root], ({ children }) => children)].sort((a, b) => a.id - b.id);
  const places = new Map(nodes.map((node, i) => [node, i]));
  const branches = nodes.flatMap(({ part, children }, place) =>
    part === Infinity ? [] : { place, part, children: children.map((child) => places.get(child)!) },
  );
  const losses = Float64Array.from(nodes, ({ least }) => (demand - least.carried) / demand);
  const reach = new Float64Array(nodes.length);
  const given = outcomes.map((count) => new Float64Array(count));

  function at(chances: readonly ArrayLike<number>[]): Loss {
    for (const { place, part, children } of branches) {
      let loss = 0;
      for (let i = 0; i < children.length; i++) loss += chances[part]![i]! * losses[children[i]!]!;
      losses[place] = loss;
    }
    for (const slopes of given) slopes.fill(0);
    reach.fill(0)[nodes.length - 1] = 1;
    for (let next = branches.length - 1; next >= 0; next--) {
      const { place, part, children } = branches[next]!;
      for (let i = 0; i < children.length; i++) {
        reach[children[i]!]! += reach[place]! * chances[part]![i]!;
        given[part]![i]! += reach[place]! * losses[children[i]!]!;
      }
    }
    return { mean: losses.at(-1)!, given };
  }
  return { at, size: nodes.length };
}
