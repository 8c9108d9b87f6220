// Tells at once that most chains which are too large are so. If the system works with some processes down that fail on
// their own and are not merged, then each subset of them is a state, with any number of their parts in stock, and so is each order in
// which those of one priority can queue for a resource.
import type { Element } from "../../behaviour/types.js";
import { getOrMake } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { logGamma } from "../../numerics/gamma.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { canCome } from "./fates.js";
import type { StateSpace } from "./state-space.js";
import type { Symmetry } from "./symmetries.js";

/**
 * What is left of so many states once like subtrees are counted, given the conditions of each family; all as logarithms. A
 * symmetry divides them by at most the permutations of the subtrees that change, and leaves each multiset of their conditions.
 */
function counted(symmetries: readonly Symmetry[], conditions: Float64Array, states: number): number {
  const changing = symmetries.map(({ subtrees }) =>
    subtrees
      .map((own) => own.reduce((sum, { index }) => sum + conditions[index]!, 0))
      .filter((sum) => sum > 0),
  );
  const permutations = changing.map(({ length }) => logGamma(length + 1));
  const least = states - permutations.reduce((a, b) => a + b, 0);
  if (!changing[0]?.length) return least;
  const first = new Set(symmetries[0]!.subtrees[0]);
  const others = permutations.filter(
    (_, i) => i > 0 && symmetries[i]!.subtrees.flat().some((family) => first.has(family)),
  );
  const each = others.reduce((rest, divisor) => rest - divisor, changing[0][0]!);
  const kinds = Math.exp(Math.min(Math.max(each, 0), 20));
  const count = changing[0].filter((sum) => sum >= changing[0]![0]!).length;
  return Math.max(least, logGamma(count + kinds) - logGamma(count + 1) - logGamma(kinds));
}

/**
 * A lower bound on the number of states, or any past `enough`. `goesOn` must hold for fewer failures too, and wherever it
 * holds, only the influences among `acting` may act.
 */
export function leastStates(
  { all: families, locals, localsOf }: StateSpace,
  symmetries: readonly Symmetry[],
  acting: ReadonlySet<Element>,
  start: ChainState,
  goesOn: (state: ChainState) => boolean,
  enough: number,
): number {
  const state = start.slice();
  const under = (which: (family: Family) => boolean) =>
    reachable(
      families.filter(which).flatMap(({ inputs }) => inputs),
      ({ inputs }) => inputs,
    );
  const merged = under(
    ({ freezesDown, freezesUp, element }) => freezesDown || freezesUp || element.kind === "influence",
  );
  // What a process makes of its inputs shows only once the state has settled.
  const watched = under(({ element }) => element.kind === "process");
  const queuing = new Map<unknown, Map<number, number>>();
  // The bounds are logarithms.
  let [subsets, orders] = [0, 0];
  const conditions = new Float64Array(families.length);
  const bound = () => Math.round(Math.exp(counted(symmetries, conditions, Math.max(subsets, orders))));
  let nextLook = 0;
  for (const { family, count, works, holds, grant, signalled, influences, delays } of locals) {
    const exit = delays.find((delay) => canCome(delay) && !delay.to.works);
    const isFree =
      !holds &&
      !grant &&
      !signalled &&
      !watched.has(family) &&
      family.inputs.length === 0 &&
      !influences.some(({ element }) => acting.has(element));
    if (!exit || !works || !isFree || (family.staysDown && merged.has(family))) continue;
    let claim = exit.to.grant;
    while (claim?.pool.arrivalRate === Infinity) claim = claim.to.grant;
    // One that is repaired at once is down only while it waits for a part.
    const lingers = !localsOf[family.index]!.some(({ next }) => next.length > 0);
    if (!lingers && !claim?.pool.resource.restock) continue;
    const all = count.in(state);
    let down = all;
    for (count.set(state, 0); down > 0 && !goesOn(state); count.set(state, all - down)) down >>= 1;
    if (lingers) subsets += Math.log(down + 1);
    if (down > 0) conditions[family.index]! += lingers ? Math.log(down + 1) : Number.MIN_VALUE;
    if (claim && down > 0) {
      const { size, restock } = claim.pool.resource;
      if (restock && lingers && !queuing.has(claim.pool)) subsets += Math.log(size + 1);
      const byPriority = getOrMake(queuing, claim.pool, () => new Map());
      const kinds = (byPriority.get(claim.priority) ?? 0) + 1;
      byPriority.set(claim.priority, kinds);
      if (restock || kinds > size) orders += Math.log(kinds);
    }
    if (Math.max(subsets, orders) <= nextLook) continue;
    if (bound() > enough) break;
    nextLook = 1.2 * Math.max(subsets, orders);
  }
  return bound();
}
