// A load-sharing group is a vote, and an influence of its failed units on the others.
import { Fixed } from "../distributions/fixed.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { LoadSharingGroup } from "../model/system.js";
import { unitsUnder } from "./queries.js";
import type { Influence, Rule } from "./types.js";

/** For a constant hazard the two effects agree. No factor moves a fixed probability, or a hazard that is 0 or infinite. */
function effectOn(life: Lifetime, { effect }: LoadSharingGroup): Influence["effect"] | undefined {
  if (life.constantRate !== undefined) return "ageing";
  return life.timeless || (effect === "hazard" && life instanceof Fixed) ? undefined : effect;
}

export const loadSharing: Rule<LoadSharingGroup> = (group, members) => {
  const influences = (["ageing", "hazard"] as const).map(
    (effect): Influence => ({
      kind: "influence",
      inputs: members,
      processes: members
        .flatMap(unitsUnder)
        .filter(({ node }) => effectOn(node.component.life, group) === effect),
      effect,
      factors: [...group.factors, 1],
    }),
  );
  return [
    ...influences.filter(({ processes }) => processes.length > 0),
    { kind: "vote", node: group, k: group.k, carries: "sum", inputs: members },
  ];
};
