// Without repair, a unit of a sequence fails when a cold standby group of it and those before it would, and a unit of an
// exclusion fails if it would be the first. That holds where nothing else decides how those units age or fail.
import { childrenFirst, numbered } from "../../model/rewrite.js";
import { isCoherent, type Node, nodesUnder, runsMembers, type Unit } from "../../model/system.js";
import { jumpsLater } from "../dependent/lives.js";
import { chancesOf } from "../sensitivity.js";
import { compileStructure } from "../structure.js";
import { namedBy, type Rule, replaced, type Tree } from "./tree.js";

/** Each gate that stands for a unit of an exclusion lists all the others. This bounds those lists together. */
const MAX_RIVALS = 500_000;

function coldStandby(units: readonly Unit[], { path }: Rule): Node {
  const children = units.map((unit) => ({ ...unit, component: { ...unit.component, dormancy: 0 } }));
  return { kind: "standby", id: -1, path, children, active: 1, switch: 1 };
}

/** How many units of the sequence must have failed for the top to be down, if it is static and reads only those. */
function failuresNeeded(top: Node, units: readonly Unit[]): number | undefined {
  const structure = compileStructure(numbered(top).at(-1)!);
  const places = structure.parts.map((part) =>
    units.findIndex(({ name }) => part.kind === "unit" && part.name === name),
  );
  if (places.includes(-1) || ![...nodesUnder(top)].every(isCoherent)) return undefined;
  const isDownAfter = (last: number) =>
    chancesOf(structure, (_, i) => {
      const unreliability = Number(places[i]! <= last);
      return { reliability: 1 - unreliability, unreliability };
    })[structure.root]! > 0.5;
  return units.findIndex((_, last) => isDownAfter(last)) + 1 || undefined;
}

/** The nodes to replace, and by what. A fixed probability is decided whatever the rule says. */
function replacementsFor(rule: Rule, units: readonly Unit[], top: Node): [Node, Node][] | undefined {
  const read = nodesUnder(top);
  const timed = units.filter((unit) => read.has(unit) && !unit.component.life.timeless);
  if (rule.kind === "exclusive") {
    if (timed.length * units.length > MAX_RIVALS) return undefined;
    if (units.filter(({ component }) => jumpsLater(component.life)).length > 1) return undefined;
    const first = (unit: Node) => [unit, ...units.filter((other) => other !== unit)];
    return timed.map((unit) => [
      unit,
      { kind: "failsFirst", id: -1, path: rule.path, children: first(unit) },
    ]);
  }
  if (timed.length === 0 || units.filter((unit) => read.has(unit)).length === 1)
    return timed.map((unit) => [unit, coldStandby(units.slice(0, units.indexOf(unit) + 1), rule)]);
  const needed = units.every(({ component }) => !component.life.timeless) && failuresNeeded(top, units);
  return needed ? [[top, coldStandby(units.slice(0, needed), rule)]] : undefined;
}

/** The tree with one of its sequences or exclusions written as blocks, if one can be. */
export function withRestrictionAsBlocks({ top, rules }: Tree): Tree | undefined {
  for (const rule of rules) {
    if (rule.kind === "trigger") continue;
    const others = rules.filter((other) => other !== rule);
    const groups = [...nodesUnder(top)].filter(runsMembers);
    const bound = new Set(childrenFirst([...groups, ...others.flatMap(namedBy)]));
    const isFree = (node: Node): node is Unit =>
      node.kind === "unit" &&
      !bound.has(node) &&
      (node.component.life.timeless || node.component.life.cumulativeHazard(0) === 0);
    const replacements = rule.units.every(isFree) && replacementsFor(rule, rule.units, top);
    if (replacements) return { top: replaced(top, new Map(replacements)), rules: others };
  }
  return undefined;
}
