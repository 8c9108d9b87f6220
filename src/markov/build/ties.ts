// Delays that end at the very same time are one event. A chain takes them one by one, which is right only where the
// outcome does not depend on their order.
import { append } from "../../collections/maps.js";
import { LimitError } from "../../errors.js";
import { isCoherent } from "../../model/system.js";
import type { Family } from "./families.js";
import type { LocalState, StateSpace } from "./state-space.js";

/** A fall in R within the last digits of a time is a jump. */
const [JUST_BEFORE, JUMP] = [1 - 2 ** -50, 1e-9];

/**
 * How many of the tied processes must lie under a family for their order to matter to it. One that makes a block work
 * by failing is enough, as it may come just after another has brought the system down.
 */
function tiesThatMatter({ element }: Family, untilFailure: boolean): number {
  if (!element.node) return Infinity;
  if (untilFailure && !isCoherent(element.node)) return 1;
  const hasMemory = element.kind === "resource" ? element.handOver < 1 : element.kind === "process";
  return hasMemory && element.inputs.length > 0 ? 2 : Infinity;
}

const countOf = (locals: readonly LocalState[]) => locals.reduce((sum, { atStart }) => sum + atStart, 0);

/** Throws a LimitError for a tie after time 0 that the chain would get wrong. */
export function checkTies({ all, locals }: StateSpace, untilFailure: boolean): void {
  const ending = new Map<number, LocalState[]>();
  for (const local of locals) {
    for (const { delay } of local.delays.map(({ clock }) => clock)) {
      for (const t of delay.breakpoints) {
        if (delay.at(t * JUST_BEFORE).reliability - delay.at(t).reliability > JUMP) append(ending, t, local);
      }
    }
  }
  const ties = [...ending].filter(([, tied]) => countOf(tied) > 1);
  for (const family of ties.length > 0 ? all : []) {
    const least = tiesThatMatter(family, untilFailure);
    if (least === Infinity) continue;
    const under = new Set([family]);
    for (const { inputs } of under) for (const input of inputs) under.add(input);
    const tie = ties.find(([, tied]) => countOf(tied.filter((local) => under.has(local.family))) >= least);
    if (tie) throw new LimitError(`several lives end together at time ${tie[0]}, so no Markov chain fits`);
  }
}
