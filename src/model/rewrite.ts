// Changed copies of a system's graph. What is shared in the original is shared in the copy.
import { getOrMake } from "../collections/maps.js";
import { remembering } from "../collections/remembering.js";
import { graphOf } from "./link.js";
import { childrenOf, type Node, type System, type Unit, type UnitType, type Vote } from "./system.js";

/** The graph under `root`, with `change` applied to each node once its children have been changed. */
export function mapNodes(root: Node, change: (node: Node, original: Node) => Node): Node {
  const mapped = new Map<Node, Node>();
  const visit = (original: Node): Node =>
    getOrMake(mapped, original, () => {
      const copy = isUnit(original) ? original : { ...original, children: original.children.map(visit) };
      return change(copy as Node, original);
    });
  return visit(root);
}

/** The graph with other types of unit. `change` is asked once for each type, so like units stay alike. */
export function mapUnitTypes(root: Node, change: (type: UnitType) => UnitType): Node {
  const changed = remembering(change);
  return mapNodes(root, (node) => (isUnit(node) ? { ...node, component: changed(node.component) } : node));
}

/** A vote that stands nowhere in the model. */
export function voteOf(k: number, children: readonly Node[], id = -1): Vote {
  return { kind: "vote", id, path: [], k, children };
}

export function isUnit(node: Node): node is Unit {
  return node.kind === "unit";
}

/** The roots and all that is under those nodes which it `opens`, each once, children before their parents. */
export function childrenFirst(roots: readonly Node[], opens = (_: Node) => true): Node[] {
  const nodes = new Set<Node>();
  const visit = (node: Node): void => {
    if (nodes.has(node)) return;
    if (opens(node)) childrenOf(node).forEach(visit);
    nodes.add(node);
  };
  roots.forEach(visit);
  return [...nodes];
}

/** A copy of the graph, numbered children first. It ends with its root. */
export function numbered(graph: Node): Node[] {
  const nodes: Node[] = [];
  mapNodes(graph, (node) => {
    nodes.push({ ...node, id: nodes.length });
    return nodes.at(-1)!;
  });
  return nodes;
}

/** A system of its own that has this graph, and the crews of `whole`. */
export function systemOf(graph: Node, { model, crews, notes }: System): System {
  return { model, crews, notes, ...graphOf(numbered(graph)) };
}
