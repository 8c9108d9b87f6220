// Which rules can matter to the top of a tree: those that act on one of its units, or on a unit of another such rule.
import { childrenOf, type Node, nodesUnder, ownUnit, runsMembers } from "../../model/system.js";
import { namedBy, type Rule, type Tree } from "./tree.js";

export function withoutIdleRules({ top, rules }: Tree): Tree {
  const relevant = nodesUnder(top);
  const matters = (unit: Node) => relevant.has(ownUnit(unit)!);
  const add = (node: Node): void => {
    if (relevant.has(node)) return;
    relevant.add(node);
    childrenOf(node).forEach(add);
  };
  /** A group outside the top still runs its members, and takes spares. */
  const acts = (node: Node) =>
    runsMembers(node) && !relevant.has(node) && [...nodesUnder(node)].some((each) => relevant.has(each));

  function partThatMatters(rule: Rule, isKept: boolean): Rule | undefined {
    switch (rule.kind) {
      case "trigger": {
        const units = rule.probability > 0 ? rule.units.filter(matters) : [];
        const stays = isKept || units.length > 0 || [...nodesUnder(rule.trigger)].some(acts);
        return stays ? { ...rule, units } : undefined;
      }
      case "sequence": {
        const units = rule.units.slice(0, rule.units.findLastIndex(matters) + 1);
        return units.length > 1 ? { ...rule, units } : undefined;
      }
      case "exclusive":
        return rule.units.some(matters) ? rule : undefined;
    }
  }

  const kept: (Rule | undefined)[] = [];
  // A cascade may be written from either end, so the passes go to and fro.
  for (let known = 0, order = [...rules.keys()]; known < relevant.size; order.reverse()) {
    known = relevant.size;
    for (const i of order) {
      kept[i] = partThatMatters(rules[i]!, kept[i] !== undefined);
      if (kept[i]) namedBy(kept[i]).forEach(add);
    }
  }
  return { top, rules: kept.filter((rule) => rule !== undefined) };
}
