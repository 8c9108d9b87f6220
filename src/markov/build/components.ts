// Each component's part in what a family of units does. Units that are counted together fare alike, unless they take their
// turns, in a standby group or in the queue that a trigger sends them to. There each component gets a chain of its own, in
// which it is kept apart from the others: far fewer states than if all were told apart in one.
import { isUnitProcess } from "../../behaviour/queries.js";
import { Budget } from "../../numerics/budget.js";
import { type BuiltChain, MAX_BUILT_STATES } from "./explore.js";
import type { Detail, Family } from "./families.js";

/** Of all the chains that tell which units work, which is no reason for a long wait. */
const MAX_STATES_BY_UNIT = 300_000;

interface ComponentShare {
  readonly component: string;
  readonly family: Family;
  readonly share: number;
}

/** `groupOf` gives the families whose units fare alike. */
function sharesIn(
  { space, orbits }: BuiltChain,
  groupOf = ({ index }: Family) => orbits[index]!,
): ComponentShare[] {
  return [...new Set(space.all.map(groupOf))].flatMap((families) => {
    const units = families.flatMap(({ alike }) => alike).filter(isUnitProcess);
    const counts = new Map<string, number>();
    for (const { node } of units) counts.set(node.component.name, (counts.get(node.component.name) ?? 0) + 1);
    return [...counts].flatMap(([component, count]) =>
      families.map((family) => ({ component, family, share: count / units.length })),
    );
  });
}

/** The components whose units take turns with like units of another. */
function unevenIn(chain: BuiltChain): Set<string> {
  const takesTurns = ({ index }: Family) =>
    chain.space.localsOf[index]!.some(({ holds, signalled }) => holds?.resource.node || signalled?.to.grant);
  return new Set(
    sharesIn(chain, (family) => [family]).flatMap(({ component, family, share }) =>
      share < 1 && takesTurns(family) ? component : [],
    ),
  );
}

/** Whether the chain itself tells each component's part in the downtime. */
export const tellsComponents = (built: BuiltChain) =>
  built.has({ tells: "units" }) && unevenIn(built).size === 0;

/** Chains in that detail, each with the shares that it gives rightly. Throws a LimitError if they are too large. */
export function chainsByComponent(built: BuiltChain, tells: Detail["tells"]) {
  const whole = built.inDetail({ tells });
  const all = sharesIn(whole);
  const uneven = unevenIn(whole);
  const states = new Budget(
    tells === "units" ? MAX_STATES_BY_UNIT : MAX_BUILT_STATES,
    "the Markov chains that tell like spares apart have too many states",
  );
  states.require(uneven.size * whole.states);
  return [
    { chain: whole, shares: all.filter(({ component }) => !uneven.has(component)) },
    ...Array.from(uneven, (apart, i) => {
      const chain = built.inDetail({ tells, apart });
      states.spend(chain.states);
      // The others are likely to be about as large.
      states.require((chain.states * (uneven.size - 1 - i)) / 2);
      return { chain, shares: sharesIn(chain).filter(({ component }) => component === apart) };
    }),
  ];
}
