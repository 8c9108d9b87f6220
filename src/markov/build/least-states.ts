// Tells at once that most chains which are too large are so. If the system works with some processes down that come and
// go on their own, then each subset of them is a state, and so is each order in which they can queue for a resource.
import type { ChainState } from "./counters.js";
import { recovers } from "./families.js";
import type { StateSpace } from "./state-space.js";

/** A lower bound on the number of states, or any past `enough`. `goesOn` must hold for fewer failures too. */
export function leastStates(
  { locals }: StateSpace,
  start: ChainState,
  goesOn: (state: ChainState) => boolean,
  enough: number,
): number {
  const state = start.slice();
  const queuing = new Map<unknown, number>();
  let [subsets, orders] = [1, 1];
  for (const { family, count, works, holds, grant, influences, delays } of locals) {
    const exit = delays.find(({ clock, to }) => clock.delay.constantRate && !to.works);
    const isFree = !holds && !grant && influences.length === 0 && family.inputs.length === 0;
    if (!exit || !works || !isFree || !recovers(family.element)) continue;
    const all = count.in(state);
    let down = all;
    for (count.set(state, 0); down > 0 && !goesOn(state); count.set(state, all - down)) down >>= 1;
    subsets *= down + 1;
    const pool = exit.to.grant?.pool;
    if (pool && down > 0) {
      const kinds = (queuing.get(pool) ?? 0) + 1;
      queuing.set(pool, kinds);
      if (kinds > pool.resource.size) orders *= kinds;
    }
    if (Math.max(subsets, orders) > enough) break;
  }
  return Math.max(subsets, orders);
}
