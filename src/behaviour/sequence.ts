// A sequence: each unit ages only while all before it are down.
import { anyOf } from "./queries.js";
import type { Element, Process } from "./types.js";

/** `lives` are the processes of the units' life cycles. */
export function sequence(units: readonly Element[], lives: readonly Process[]): Element[] {
  const added: Element[] = [];
  let anyBefore = units[0]!;
  for (let i = 1; i < units.length; i++) {
    if (i > 1) {
      anyBefore = anyOf([anyBefore, units[i - 1]!]);
      added.push(anyBefore);
    }
    added.push({
      kind: "influence",
      inputs: [anyBefore],
      processes: [lives[i]!],
      effect: "ageing",
      factors: [0, 1],
    });
  }
  return added;
}
