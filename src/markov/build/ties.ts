// Delays that end at the very same time are one event. A chain takes them one by one, which is right only where the
// outcome does not depend on their order.

import { append } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { LimitError } from "../../errors.js";
import { isCoherent } from "../../model/system.js";
import type { Family } from "./families.js";
import type { LocalState, StateSpace } from "./state-space.js";

/** A fall in R within the last digits of a time is a jump. */
const [JUST_BEFORE, JUMP] = [1 - 2 ** -50, 1e-9];

/** The failure of a family can harm the system, help it (the other bit), or do both. */
const [HARMS, BOTH] = [1, 3];

function effectsOfFailure(all: readonly Family[]): Uint8Array {
  const effects = new Uint8Array(all.length).fill(HARMS, -1);
  for (const { index, element, inputs } of all.toReversed()) {
    let effect = effects[index]!;
    if (element.node && !isCoherent(element.node))
      effect = element.kind === "not" ? BOTH - effect || BOTH : BOTH;
    for (const input of inputs) effects[input.index]! |= effect;
  }
  return effects;
}

/** Whether the state that it comes to depends on the order in which its inputs fail. */
function heedsOrder({ element }: Family, { pools }: StateSpace): boolean {
  if (element.kind === "resource") return element.handOver < 1 && pools.get(element)!.waiting.length > 0;
  return element.kind === "process" && element.inputs.length > 0 && element.node !== undefined;
}

const familiesUnder = (family: Family) => reachable([family], ({ inputs }) => inputs);

const countOf = (locals: readonly LocalState[]) => locals.reduce((sum, { atStart }) => sum + atStart, 0);

/** Throws a LimitError for a tie after time 0 that the chain would get wrong. With `eachFailure`, none may be made up. */
export function checkTies(space: StateSpace, eachFailure: boolean): void {
  const ending = new Map<number, LocalState[]>();
  for (const local of space.locals) {
    for (const { delay } of local.delays.map(({ clock }) => clock)) {
      for (const t of delay.breakpoints) {
        if (delay.at(t * JUST_BEFORE).reliability - delay.at(t).reliability > JUMP) append(ending, t, local);
      }
    }
  }
  const ties = [...ending].filter(([, tied]) => countOf(tied) > 1);
  if (ties.length === 0) return;
  const effects = effectsOfFailure(space.all);
  const blocks = space.all.filter((family) => heedsOrder(family, space)).map(familiesUnder);
  // Dependencies and shared spares let any block act on any other.
  if (
    space.all.some(
      ({ element, index }) => element.node?.kind === "dependencies" || space.links[index]!.targets.length > 0,
    )
  )
    blocks.push(new Set(space.all));
  for (const [time, tied] of ties) {
    // Taken one by one, a failure that harms could bring the system down before one that helps has come.
    const isUndone =
      eachFailure && tied.reduce((seen, { family }) => seen | effects[family.index]!, 0) === BOTH;
    if (isUndone || blocks.some((block) => countOf(tied.filter(({ family }) => block.has(family))) > 1)) {
      throw new LimitError(`several lives end together at time ${time}, so no Markov chain fits`);
    }
  }
}
