// Changed copies of a system's graph. What is shared in the original is shared in the copy.
import { STATIC_BLOCKS } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import { graphOf } from "../../model/link.js";
import type { Node, System, Unit } from "../../model/system.js";

/** What can be copied, given spares and have its hazard reduced, with all else left as it was. */
export const EQUIVALENCE = {
  name: "the search for equivalence factors",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", "repair"],
} as const;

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
