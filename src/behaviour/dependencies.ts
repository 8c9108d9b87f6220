// The dependencies of a model: the elements of each rule, and then a gate that repeats the system.
import type { Dependencies } from "../model/system.js";
import { exclusion } from "./exclusion.js";
import { anyOf, isUnitProcess } from "./queries.js";
import { sequence } from "./sequence.js";
import { trigger } from "./trigger.js";
import type { Element, Process, Rule } from "./types.js";

/** A unit's life cycle comes before its tests, and before the shock of its common cause. */
const lifeOf = (unit: Element): Process => (isUnitProcess(unit) ? unit : lifeOf(unit.inputs[0]!));

export const dependencies: Rule<Dependencies> = (node, members) => [
  ...node.rules.flatMap((rule) => {
    const units = rule.units.map((i) => members[i]!);
    const lives = units.map(lifeOf);
    switch (rule.kind) {
      case "trigger":
        return trigger(members[rule.trigger]!, lives, rule.probability);
      case "sequence":
        return sequence(units, lives);
      case "exclusive":
        return exclusion(units, lives);
      default:
        return rule satisfies never;
    }
  }),
  anyOf([members[0]!], node),
];
