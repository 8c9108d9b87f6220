// The copies of a named block with a `count`. The block is resolved once, as a pattern, and each copy gets a node of
// its own for each node of the pattern that is not shared.
import { reachable } from "../collections/reachable.js";
import { childrenOf, joinsShock, type Node, nodesUnder } from "./system.js";

/** The nodes under a pattern that are among those `named`, or are copies of them in an inner block. */
export function findShared(pattern: Node, named: readonly Node[]): Node[] {
  const wanted = new Set(named);
  const isWanted = (node: Node | undefined): boolean =>
    !!node && (wanted.has(node) || isWanted(node.original));
  return [...nodesUnder(pattern)].filter(isWanted);
}

export class Copies {
  /** The nodes of which each copy has its own, the pattern's root first. */
  readonly own: readonly Node[];
  private readonly indices: ReadonlyMap<Node, number>;
  private readonly shared: ReadonlySet<Node>;
  /** Copy by copy, in the order of `own`. */
  private readonly made: Node[] = [];

  /** All that is under a shared node is shared too, and so is the event of a common cause. */
  constructor(pattern: Node, shared: readonly Node[]) {
    const nodes = [...nodesUnder(pattern)];
    const shocks = nodes.filter(joinsShock).map((node) => node.children[1]!);
    this.shared = reachable([...shared, ...shocks], childrenOf);
    this.own = nodes.filter((node) => !this.shared.has(node));
    this.indices = new Map(this.own.map((node, i) => [node, i]));
  }

  /** Makes the copies `name.1` to `name.count`, and gives their roots. */
  make(name: string, count: number): Node[] {
    const { own, made } = this;
    const places = own.map((node) => childrenOf(node).map((child) => this.indices.get(child) ?? child));
    return Array.from({ length: count }, (_, copy) => {
      const start = made.length;
      const prefix = `${name}.${copy + 1}`;
      for (const node of own) {
        // Spreading is several times as slow, and most nodes are units.
        const twin: Node & { name?: string } =
          node.kind === "unit"
            ? { kind: "unit", id: -1, name: "", component: node.component, original: node }
            : { ...node, original: node };
        if (node === own[0]) twin.name = prefix;
        else if (node.name !== undefined) twin.name = `${prefix}.${node.name}`;
        made.push(twin);
      }
      places.forEach((children, i) => {
        if (children.length === 0) return;
        (made[start + i] as { children: readonly Node[] }).children = children.map((child) =>
          typeof child === "number" ? made[start + child]! : child,
        );
      });
      return made[start]!;
    });
  }

  /** What a node of the pattern is in one copy, counted from 0. Undefined for any other node. */
  within(copy: number, node: Node): Node | undefined {
    const index = this.indices.get(node);
    if (index !== undefined) return this.made[copy * this.own.length + index];
    return this.shared.has(node) ? node : undefined;
  }
}
