// Nested series blocks are one series block, and nested parallel blocks one parallel block.
import { reachable } from "../collections/reachable.js";
import { childrenOf, type Node } from "./system.js";

function membersOf(root: Node, opens: (node: Node) => boolean): Node[] {
  const found = reachable([root], (node) => (opens(node) ? childrenOf(node) : []));
  return [...found].filter((node) => !opens(node));
}

export const seriesMembers = (root: Node) =>
  membersOf(root, (node) => node.kind === "vote" && node.k === node.children.length);

export const parallelMembers = (root: Node) =>
  membersOf(root, (node) => node.kind === "vote" && node.k === 1);
