// The name of a state: what has failed, what is on order, and the order of what waits, where there is a choice.
import { isUnitProcess } from "../../behaviour/queries.js";
import type { Element } from "../../behaviour/types.js";
import { nameOf } from "../../model/system.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { isPriorityGate } from "./fates.js";
import { enclosedIn } from "./forgetting.js";
import type { Queues } from "./queues.js";
import type { Pool, StateSpace } from "./state-space.js";
import { evaluate } from "./values.js";

/** An element that only serves a rule goes by the name of its first input. */
const nameOfElement = ({ node, inputs }: Element): string =>
  node ? nameOf(node) : nameOfElement(inputs[0]!);

/** As in `valve`, `2 pump` or `1 of a to c`. */
function countOf({ element, alike }: Family, count: number): string {
  if (alike.length === 1) return nameOfElement(element);
  const [first, last] = [element, alike.at(-1)!].map((one) =>
    isUnitProcess(one) ? one.node.component.name : nameOfElement(one),
  );
  return first === last ? `${count} ${first}` : `${count} of ${first} to ${last}`;
}

function detailsOf(pool: Pool, state: ChainState, queues: Queues): (string | false | undefined)[] {
  const { queueName, node, size, restock } = pool.resource;
  const runs = pool.users.size > 1 ? queues.runsOf(state, pool) : [];
  const taken = pool.taken.in(state);
  const free = size - taken;
  return [
    restock && taken > 0 && `${taken} ${restock.name} on order`,
    runs.length > 0 &&
      `${queueName}: ${runs.map(({ local, length }) => countOf(local.family, length)).join(", ")}`,
    node && free > 0 && `${free} empty in ${nameOf(node)}`,
  ];
}

/** What a priority gate remembers, or which group has a shared spare. */
function memoryOf(space: StateSpace, state: ChainState, { index, element }: Family): string | false {
  const local = space.localsOf[index]!.find(({ count }) => count.in(state) > 0);
  if (isPriorityGate(element)) {
    const name = local?.name ?? (space.frozen[index]?.in(state) === 2 && "cannot fail");
    return name && !["clear", "down"].includes(name) && `${nameOfElement(element)}: ${name}`;
  }
  const group = space.links[index]!.targets.length > 0 && local?.holds?.resource;
  return !!group && `${nameOfElement(element)} in ${nameOfElement(group)}`;
}

export function nameOfState(space: StateSpace, queues: Queues, state: ChainState): string {
  const values = evaluate(space, state, new Int32Array(space.all.length));
  const isFrozen = ({ index, inputs, freezesDown, element }: Family) =>
    freezesDown &&
    !!element.node &&
    inputs.length > 0 &&
    (values[index] === 0 || !!space.frozen[index]?.in(state));
  const forgotten = enclosedIn(space, isFrozen);
  const shown = space.all.filter((family) => !forgotten.has(family));
  const failed = shown.flatMap((family) => {
    const count =
      isUnitProcess(family.element) || isFrozen(family) ? family.alike.length - values[family.index]! : 0;
    return count > 0 ? [countOf(family, count)] : [];
  });
  const details = shown
    .flatMap((family) =>
      family.element.kind === "resource" && !isFrozen(family) ? space.pools.get(family.element)! : [],
    )
    .sort((a, b) => Number(!a.resource.node) - Number(!b.resource.node))
    .flatMap((pool) => detailsOf(pool, state, queues));
  const memories = shown.map((family) => memoryOf(space, state, family));
  return [`failed: ${failed.join(", ") || "none"}`, ...details, ...memories].filter(Boolean).join("; ");
}
