// The parts of a dynamic fault tree, in which the order of failures matters: an earlier failure may save the system.
import { append } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import {
  childrenOf,
  isPriorityGate,
  type Node,
  ownUnit,
  type System,
  sharesSpare,
} from "../../model/system.js";

export const ORDERED_BLOCKS = ["failsInOrder", "failsFirst", "dependencies", "sharedSpare"] as const;

export type Rule = ReturnType<typeof rulesOf>[number];

/** Its dependencies. Each acts on its `units`, which are its `members` without the shocks of their common causes. */
export function rulesOf({ root }: System) {
  return (root.kind === "dependencies" ? root.rules : []).map((rule) => {
    const children = childrenOf(root);
    const members = rule.units.map((i) => children[i]!);
    const [trigger, probability] = rule.kind === "trigger" ? [children[rule.trigger]!, rule.probability] : [];
    const units = members.map((member) => ownUnit(member)!);
    return { kind: rule.kind, trigger, probability: probability ?? 0, members, units };
  });
}

/** The rules that act on each unit. */
export function rulesOn(rules: readonly Rule[]): Map<Node, Rule[]> {
  const acting = new Map<Node, Rule[]>();
  for (const rule of rules) for (const unit of rule.units) append(acting, unit, rule);
  return acting;
}

/** Those of them that are triggers, and may fire. */
export const triggersOf = (system: System) => rulesOf(system).filter(({ probability }) => probability > 0);

/** All that is under a priority gate or a group that shares a spare, or that a dependency names. */
export function orderedNodes(system: System): Set<Node> {
  const blocks = system.nodes.filter((node) => isPriorityGate(node) || sharesSpare(node));
  const named = rulesOf(system).flatMap(({ trigger, members }) => members.concat(trigger ?? []));
  return reachable([...blocks, ...named], childrenOf);
}
