// Priority-and (Fussell, Aber and Rahl, 1976), as a row of gates with two inputs. The outage of each begins with that of
// its second input, so the next gate need only compare itself with that.
import type { PriorityGate } from "../model/system.js";
import { anyOf, onInput } from "./queries.js";
import type { Element, Machine, Rule } from "./types.js";

/** Of two exits that are called for at once the first is taken, which puts a tie in order. */
const IN_ORDER: Machine = {
  states: {
    clear: { works: true, exits: [onInput(0, false, "armed"), onInput(1, false, "out of order")] },
    armed: { works: true, exits: [onInput(0, true, "clear"), onInput(1, false, "down")] },
    "out of order": { works: true, exits: [onInput(1, true, "clear")] },
    down: { works: false, exits: [onInput(0, true, "out of order"), onInput(1, true, "armed")] },
  },
  idlePace: 1,
  capacity: Infinity,
};

export const failsInOrder: Rule<PriorityGate> = (node, [first, ...others]) => {
  if (others.length === 0) return [anyOf([first!], node)];
  const gates: Element[] = [];
  others.forEach((member, i) => {
    const inputs = [gates.at(-1) ?? first!, member];
    gates.push({
      kind: "process",
      node: i === others.length - 1 ? node : undefined,
      machine: IN_ORDER,
      start: "clear",
      inputs,
    });
  });
  return gates;
};
