// Rewrites a graph so that all its parts are independent: each dynamic module is one block, which holds the rules that
// act in it, and the rest is static.
import { numberIn } from "../../collections/maps.js";
import { poolUsers, spends, unitsRest } from "../../model/plant.js";
import { childrenFirst, numbered } from "../../model/rewrite.js";
import {
  childrenOf,
  isDynamicTree,
  joinsShock,
  type Node,
  type System,
  type Unit,
} from "../../model/system.js";
import { clustersOf } from "./clusters.js";
import { withoutIdleRules } from "./relevance.js";
import { withStaticTriggers } from "./static-triggers.js";
import { blockOf, replaced, type Tree, treeOf } from "./tree.js";

function gathered(tree: Tree, pools?: readonly (readonly Node[])[]): Node[] {
  const { top, clusters } = clustersOf(tree, 1, pools);
  const modules = new Map(clusters.map(({ outputs: [top], rules }) => [top!, blockOf({ top: top!, rules })]));
  return numbered(replaced(top, modules));
}

/** For a tree without repair, whose state is all that is asked for. */
export const modulesOf = (tree: Tree): Node => gathered(withStaticTriggers(withoutIdleRules(tree))).at(-1)!;

/** A system whose parts share no unit, crew or stock. */
export type ModularSystem = System & { readonly isModular: true };

export const isModular = (system: System): system is ModularSystem => "isModular" in system;

/**
 * The same system in modules, where its parts could depend on each other through more than crews and stocks. It lacks
 * the units that cannot matter. Unless it is taken `inService`, with its repairs, costs and capacities, it may have
 * others, for the draws of triggers.
 */
export function withModules(system: System, inService: boolean): System | ModularSystem {
  if (!system.entangled && !isDynamicTree(system)) return system;
  const whole = treeOf(system.root);
  // Units that rest depend on the whole top.
  const pools = [...poolUsers(system), ...(unitsRest(system) ? [[whole.top]] : [])];
  const keepsAll = inService && (pools.length > 0 || system.units.some(spends));
  const tree = keepsAll ? whole : withoutIdleRules(whole);
  const nodes = gathered(inService ? tree : withStaticTriggers(tree), pools);
  const units = nodes.filter((node) => node.kind === "unit");
  return { ...system, root: nodes.at(-1)!, nodes, units, isModular: true };
}

/** A key that is the same for blocks that are built alike of units with the same `unitKey`. */
export function shapeOf(block: Node, unitKey: (unit: Unit) => string): string {
  const numbers = new Map<Node, number>();
  const isLabel = new Set(["id", "name", "description", "path", "original", "children"]);
  const spell = (node: Node) => {
    numberIn(numbers, node);
    if (node.kind === "unit") return unitKey(node);
    const settings = JSON.stringify(node, (key, value) => (isLabel.has(key) ? undefined : value));
    return `${settings} ${joinsShock(node)} ${childrenOf(node).map((child) => numbers.get(child))}`;
  };
  return childrenFirst([block]).map(spell).join("\n");
}
