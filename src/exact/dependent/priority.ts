// Priority gates whose members are independent. Such a gate fails when one member does, with the chance that the others
// are then as it needs them. Otherwise it never fails, and that too is a sum of positive masses.
import { LimitError } from "../../errors.js";
import { isCoherent, type Node, nameOf, type PriorityGate } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { Links } from "../modules/clusters.js";
import { modulesOf } from "../modules/modules.js";
import { namedBy, nodesOf, type Rule, series, type Tree } from "../modules/tree.js";
import { canJump } from "./lives.js";
import type { Members } from "./members.js";
import type { Instant } from "./tabulated/instant.js";
import { LifeTable, TabulatedCurve } from "./tabulated/life-table.js";
import { thinned } from "./tabulated/measure.js";

/** The failures of `life` that come after the end of `other`, or else before it. A tie counts for either. */
function inOrder(life: LifeTable, other: LifeTable, isAfter: boolean, budget: Budget): LifeTable {
  const where = (hasEnded: boolean) => {
    const chance = (at: Instant) => (hasEnded ? other.massBefore(at) : other.massAfter(at));
    return thinned(life, chance, other, isAfter ? 0 : -Number.MIN_VALUE);
  };
  return LifeTable.of(where(isAfter), budget, life.never + LifeTable.of(where(!isAfter), budget).mass);
}

/** Each member with the rules that act in it. Throws a LimitError unless they are independent, and stay down. */
function treesOf(tops: readonly Node[], rules: readonly Rule[]): Tree[] {
  const nodes = nodesOf({ top: series(tops), rules });
  if (!nodes.every(isCoherent)) throw new LimitError("a member holds `not`");
  const links = new Links(nodes.length);
  for (const linked of [...tops.map((top) => [top]), ...rules.map(namedBy)]) links.link(linked);
  const sets = tops.map((top) => links.setOf(top));
  const twice = tops.find((_, i) => sets.indexOf(sets[i]) < i);
  if (twice) throw new LimitError(`its member ${nameOf(twice)} depends on another`);
  const trees = tops.map((top, i) => ({
    top,
    rules: rules.filter((rule) => links.setOf(namedBy(rule)[0]!) === sets[i]),
  }));
  // What a trigger does comes just after it, which a table of times cannot tell from a tie.
  const jumping = trees.filter((tree) => nodesOf(tree).some(canJump));
  if (jumping.length > 1 && jumping.some((tree) => tree.rules.some(({ kind }) => kind === "trigger")))
    throw new LimitError("a trigger may act at the very time that another member fails");
  return trees;
}

export function priorityCurve(gate: PriorityGate, rules: readonly Rule[], members: Members): TabulatedCurve {
  const { kind, children } = gate;
  const isAnd = kind === "failsInOrder";
  const tops = isAnd || children.length === 1 ? children : [children[0]!, series(children.slice(1))];
  const life = treesOf(tops, rules)
    .map((tree) => members.lifeOf(modulesOf(tree)))
    .reduce((first, next) =>
      isAnd ? inOrder(next, first, true, members.budget) : inOrder(first, next, false, members.budget),
    );
  return new TabulatedCurve(life, "priority gates by numerical integration");
}
