// The clusters of a tree: the nodes that dynamic blocks, rules and pools link to each other. The static gates above
// read a cluster through its outputs, and one with a single output is an independent module (Gulati and Dugan, 1997).
// Every gate that reads one of several outputs lies within the smallest such module or is its top, so a cluster grows
// into that module by taking in all of those gates but the highest.
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append, getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { childrenFirst } from "../../model/rewrite.js";
import { carriesLeast, childrenOf, isDependentGroup, type Node } from "../../model/system.js";
import { namedBy, nodesOf, parallel, type Rule, series, type Tree } from "./tree.js";

export interface Cluster {
  /** In the order in which they stand in the tree. */
  readonly outputs: Node[];
  readonly rules: Rule[];
}

/** How its members can be regrouped, if they can. */
function junctionOf(node: Node): typeof series | undefined {
  if (node.kind !== "vote") return undefined;
  return carriesLeast(node) ? series : node.k === 1 ? parallel : undefined;
}

/** Sets of nodes. Each holds all that is under its members. */
export class Links {
  private readonly numbers = new Map<Node, number>();
  private readonly sets: DisjointSets;

  constructor(size: number) {
    this.sets = new DisjointSets(size);
  }

  /** A number for its set, if it is in one. That stays the same until the set meets another. */
  setOf(node: Node): number | undefined {
    const number = this.numbers.get(node);
    return number === undefined ? undefined : this.sets.leaderOf(number);
  }

  link(nodes: readonly Node[]): void {
    for (const node of nodes) {
      if (!this.numbers.has(node)) {
        this.numbers.set(node, this.numbers.size);
        this.link([node, ...childrenOf(node)]);
      }
      this.sets.join(this.numbers.get(nodes[0]!)!, this.numbers.get(node)!);
    }
  }
}

/** Regroups series and parallel blocks, so that the members of one cluster stand under one node. */
function regroup(root: Node, links: Links, uses: ReadonlyMap<Node, number>) {
  const readers = new Map<number, Set<Node>>();
  const groups = new Map<Node, number>();
  const setOf = (node: Node) => groups.get(node) ?? links.setOf(node);
  const membersOf = (node: Node): Node[] =>
    childrenOf(node).flatMap((child) => {
      const isNested = junctionOf(node) && junctionOf(child) === junctionOf(node) && uses.get(child) === 1;
      return isNested && setOf(child) === undefined ? membersOf(child) : [child];
    });
  const visit: (node: Node) => Node = remembering((node: Node) => {
    if (node.kind === "unit" || setOf(node) !== undefined) return node;
    const members = membersOf(node).map(visit);
    const bySet = new Map<number | Node, Node[]>();
    for (const member of members) append(bySet, setOf(member) ?? member, member);
    if (bySet.size === 1 && setOf(members[0]!) !== undefined) {
      links.link([node]);
      return node;
    }
    for (const set of bySet.keys())
      if (typeof set === "number") getOrMake(readers, set, () => new Set()).add(node);
    const junction = junctionOf(node);
    if (!junction) return { ...node, children: members } as Node;
    const children = Array.from(bySet, ([set, own]) => {
      const group = junction(own);
      if (typeof set === "number") groups.set(group, set);
      return group;
    });
    return { ...node, children, k: junction === series ? children.length : 1 } as Node;
  });
  return { top: visit(root), readers, setOf };
}

/** The same top, regrouped, and its clusters, of which none has more than so many outputs. `pools` are further links. */
export function clustersOf(
  tree: Tree,
  maxOutputs: number,
  pools: readonly (readonly Node[])[] = [],
): { top: Node; clusters: Cluster[] } {
  const nodes = nodesOf(tree);
  const uses = new Map<Node, number>();
  for (const child of nodes.flatMap(childrenOf)) uses.set(child, (uses.get(child) ?? 0) + 1);
  const links = new Links(nodes.length);
  for (const node of nodes) if (isDependentGroup(node)) links.link([node]);
  for (const linked of [...tree.rules.map(namedBy), ...pools]) links.link(linked);

  for (;;) {
    const { top, readers, setOf } = regroup(tree.top, links, uses);
    const clusters = new Map<number, Cluster>();
    for (const node of childrenFirst([top], (each) => setOf(each) === undefined)) {
      const set = setOf(node);
      if (set !== undefined) getOrMake(clusters, set, () => ({ outputs: [], rules: [] })).outputs.push(node);
    }
    const toLink: Node[][] = [];
    for (const [set, { outputs }] of clusters) {
      const gates = outputs.length > maxOutputs ? [...readers.get(set)!] : [];
      if (gates.length > 0) toLink.push(gates.length > 1 ? gates.slice(0, -1) : gates);
    }
    for (const rule of tree.rules) {
      const named = namedBy(rule)[0]!;
      // A rule that the top cannot feel may still cost money, so it joins some module.
      if (!clusters.get(setOf(named)!)?.rules.push(rule)) toLink.push([named, nodes[0]!]);
    }
    if (toLink.length === 0) return { top, clusters: [...clusters.values()] };
    for (const linked of toLink) links.link(linked);
  }
}
