// Without repair, a unit that a trigger fails is down once it has failed itself, or the trigger has and its draw has
// gone against it. Where only static gates read the unit, that is all that there is to the rule. The same holds for a
// standby or load-sharing group that loses all its units to the trigger.
import { STATIC_BLOCKS, supports } from "../../behaviour/support.js";
import { append } from "../../collections/maps.js";
import { Chance } from "../../distributions/chance.js";
import { childrenFirst } from "../../model/rewrite.js";
import {
  childrenOf,
  isCoherent,
  type Node,
  nameOfPart,
  nodesUnder,
  ownUnit,
  sharesSpare,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { isStatic } from "../logic/formula.js";
import { parallel, type Rule, replaced, series, type Tree } from "./tree.js";

type Trigger = Extract<Rule, { kind: "trigger" }>;

/** Each round takes one step up a cascade, and makes the graph deeper. What is left after them stays dynamic. */
const MAX_ROUNDS = 200;

const DOWN_WITH_ITS_UNITS = {
  name: "a trigger as static logic",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing"],
} as const;

/** For each node in a dynamic block, the outermost one. Null where it has other readers, or a rule watches it. */
function ownersIn({ top, rules }: Tree): Map<Node, Node | null> {
  const watched = rules.flatMap((rule) => (rule.kind === "trigger" ? [rule.trigger] : rule.units));
  const owners = new Map<Node, Node | null>(watched.map((node) => [node, null]));
  const outer = new Set([top]);
  for (const node of childrenFirst([top, ...watched]).reverse()) {
    if (outer.has(node) && owners.has(node)) owners.set(node, null);
    const owner = owners.has(node) || isStatic(node) ? owners.get(node) : node;
    for (const child of childrenOf(node)) {
      if (owner === undefined) outer.add(child);
      else owners.set(child, owners.has(child) && owners.get(child) !== owner ? null : owner);
    }
  }
  return owners;
}

const draws = /* @__PURE__ */ new WeakSet<UnitType>();

/** Whether it stands for the draw of a trigger, and is no unit of the model. */
export const isDraw = ({ component }: Unit) => draws.has(component);

/** A unit that is down from the start if the trigger is to spread. */
function drawOf({ trigger, units, probability }: Trigger): Node {
  const life = new Chance(1 - probability, probability);
  const name = `${nameOfPart(trigger)} spreads`;
  const component = { ...ownUnit(units[0]!)!.component, name, life, newLife: life };
  draws.add(component);
  return { kind: "unit", id: -1, name, component };
}

/** A trigger must stay down. Moving one that shares a spare would change which group stands first. */
const canMove = ({ trigger }: Trigger) =>
  [...nodesUnder(trigger)].every((node) => isCoherent(node) && !sharesSpare(node));

function oneRound(tree: Tree): Tree | undefined {
  const owners = ownersIn(tree);
  const causes = new Map<Node, Node[]>();
  const rules = tree.rules.flatMap((rule): Rule[] => {
    if (rule.kind !== "trigger" || !canMove(rule)) return [rule];
    const own = new Set<Node>(rule.units.map((unit) => ownUnit(unit)!));
    const fallsWhole = (group: Node) =>
      supports(DOWN_WITH_ITS_UNITS, group) &&
      [...nodesUnder(group)].every(
        (node) => node === group || (owners.get(node) === group && (node.kind !== "unit" || own.has(node))),
      );
    const groups = new Set(rule.units.flatMap((unit) => owners.get(unit) ?? []));
    const fallen = new Set([...groups].filter(fallsWhole));
    const free = rule.units.filter((unit) => !owners.has(unit));
    if (free.length + fallen.size === 0) return [rule];

    const trigger = rule.probability < 1 ? parallel([rule.trigger, drawOf(rule)]) : rule.trigger;
    for (const node of [...free, ...fallen]) append(causes, node, trigger);
    const units = rule.units.filter((unit) => owners.has(unit) && !fallen.has(owners.get(unit)!));
    return units.length > 0 ? [{ ...rule, trigger, units, probability: 1 }] : [];
  });
  if (causes.size === 0) return undefined;
  const joined = new Map(Array.from(causes, ([node, triggers]) => [node, series([node, ...triggers])]));
  return { top: replaced(tree.top, joined), rules };
}

/** For a tree without repair, service or costs, whose rules all matter. */
export function withStaticTriggers(tree: Tree, rounds = MAX_ROUNDS): Tree {
  const next = rounds > 0 && tree.rules.length > 0 && oneRound(tree);
  return next ? withStaticTriggers(next, rounds - 1) : tree;
}
