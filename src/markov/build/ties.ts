// Delays that end at the very same time are one event. A chain takes them one by one, which is right only where the
// outcome does not depend on their order.
import { LimitError } from "../../errors.js";
import { isCoherent } from "../../model/system.js";
import type { StateSpace } from "./state-space.js";

/** A fall in R within the last digits of a time is a jump. */
const [JUST_BEFORE, JUMP] = [1 - 2 ** -50, 1e-9];

function orderMatters({ all }: StateSpace, untilFailure: boolean): boolean {
  return all.some(({ element }) => {
    if (element.kind === "resource") return element.handOver < 1;
    if (!element.node) return false;
    return element.kind === "process" ? element.inputs.length > 0 : untilFailure && !isCoherent(element.node);
  });
}

/** Throws a LimitError for a tie after time 0 that the chain would get wrong. */
export function checkTies(space: StateSpace, untilFailure: boolean): void {
  const ending = new Map<number, number>();
  for (const { delays, atStart } of space.locals) {
    for (const { delay } of delays.map(({ clock }) => clock)) {
      for (const t of delay.breakpoints) {
        if (delay.at(t * JUST_BEFORE).reliability - delay.at(t).reliability < JUMP) continue;
        ending.set(t, (ending.get(t) ?? 0) + atStart);
      }
    }
  }
  const [time] = [...ending].find(([, count]) => count > 1) ?? [];
  if (time !== undefined && orderMatters(space, untilFailure)) {
    throw new LimitError(`several lives end together at time ${time}, so no Markov chain fits`);
  }
}
