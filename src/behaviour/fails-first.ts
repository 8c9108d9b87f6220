// Priority-or: a gate that compares its first member with the series of all the others.
import type { PriorityGate } from "../model/system.js";
import { allOf, anyOf, onInput } from "./queries.js";
import type { Machine, Rule } from "./types.js";

/** Of two exits that are called for at once the first is taken, which counts a tie for the first member. */
const FIRST: Machine = {
  states: {
    clear: { works: true, exits: [onInput(0, false, "down"), onInput(1, false, "forestalled")] },
    forestalled: { works: true, exits: [onInput(1, true, "clear"), onInput(0, false, "too late")] },
    "too late": { works: true, exits: [onInput(0, true, "clear")] },
    down: { works: false, exits: [onInput(0, true, "clear")] },
  },
  idlePace: 1,
  capacity: Infinity,
};

export const failsFirst: Rule<PriorityGate> = (node, [first, ...others]) => {
  if (others.length === 0) return [anyOf([first!], node)];
  const rivals = allOf(others);
  return [rivals, { kind: "process", node, machine: FIRST, start: "clear", inputs: [first!, rivals] }];
};
