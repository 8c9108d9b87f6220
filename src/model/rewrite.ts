// Changed copies of a system's graph. What is shared in the original is shared in the copy.
import { getOrMake } from "../collections/maps.js";
import { graphOf } from "./link.js";
import type { Node, System, Unit } from "./system.js";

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

export function isUnit(node: Node): node is Unit {
  return node.kind === "unit";
}

/** A system of its own that has this graph, and the crews of `whole`. */
export function systemOf(graph: Node, whole: System): System {
  const nodes: Node[] = [];
  mapNodes(graph, (node) => {
    nodes.push({ ...node, id: nodes.length });
    return nodes.at(-1)!;
  });
  return { ...whole, ...graphOf(nodes) };
}
