// What the trials of a system need to know of its graph, worked out once.
import { type NodeFor, STATIC_BLOCKS, supported, supports } from "../../behaviour/support.js";
import { childrenOf, isDependentGroup, type Node, type System } from "../../model/system.js";

export const LIFETIME_SIMULATION = {
  name: "the simulation of lives",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing"],
} as const;

/** Any node of a system that has a survey. */
export type SimulatedNode = NodeFor<typeof LIFETIME_SIMULATION>;

/** The blocks that never last longer because a member fails sooner. */
const WORST_CASE = {
  name: "the worst case",
  supports: ["vote", "network", "standby", "loadSharing"],
} as const;

const MAX_WIDTH = 1024;
/** The rows of one block together hold at most so many numbers: 64 MB. */
const MAX_NUMBERS = 2 ** 23;
/** A block takes no more work than this, a fraction of a second, so that a run can report and be stopped. */
const MAX_WORK = 2 ** 26;
/** Rows that one level of nesting holds while the level below it is evaluated. */
const ROWS_PER_LEVEL = 8;

/** Lists follow the ids of the nodes. */
export interface Survey {
  /** Whether a node is asked for more than once, so that its row is worth keeping. */
  readonly shared: Uint8Array;
  /** Whether it has a `not` in it, so that it has a state at each time rather than a life. */
  readonly negated: Uint8Array;
  /** For a node in a dependent group that is also used outside all groups, the outermost group. */
  readonly enclosingGroups: ReadonlyMap<Node, Node>;
  /** Whether it is such a node or has one in it. */
  readonly usedOutside: Uint8Array;
  /** Whether shorter lives can only hasten its failure. A spare that is never called may outlast one that is. */
  readonly monotone: boolean;
  /** The cost of a trial, in row operations, roughly. */
  readonly work: number;
  /** The trials in a block: a power of two. */
  readonly width: number;
}

function findEnclosingGroups({ nodes, root, entangled }: System): Map<Node, Node> {
  if (!entangled) return new Map();
  const outside = new Set([root]);
  const outermost = new Map<Node, Node>();
  for (const node of nodes.toReversed()) {
    const group = outermost.get(node) ?? (isDependentGroup(node) ? node : undefined);
    for (const child of childrenOf(node)) {
      if (group) outermost.set(child, group);
      if (outside.has(node) && !isDependentGroup(node)) outside.add(child);
    }
  }
  return new Map([...outermost].filter(([node]) => outside.has(node)));
}

/** The rows that a node holds all at once, beyond ROWS_PER_LEVEL, and its part of the work of a trial. */
function costOf(node: SimulatedNode): { rows: number; work: number } {
  const size = childrenOf(node).length;
  const ranking = (rows: number) => ({ rows, work: (size * Math.log2(2 + rows)) / 4 });
  switch (node.kind) {
    case "unit":
      return { rows: 0, work: 1 };
    case "not":
      return ranking(0);
    case "vote":
      return ranking(Math.min(node.k, size - node.k + 1) - 1);
    case "standby":
      return ranking(node.active);
    case "network":
      return { rows: node.vertices.length + node.edges.length, work: size * Math.sqrt(node.vertices.length) };
    case "loadSharing": {
      const oneLife = node.children.every(
        ({ component }) => component.life === node.children[0]!.component.life,
      );
      return { rows: 3 * size, work: size * (oneLife ? Math.log2(2 * size) : size - node.k + 1) };
    }
  }
}

/** Throws a LimitError for a system that the simulation of lives does not support. */
export function survey(system: System): Survey {
  const { nodes } = system;
  const enclosingGroups = findEnclosingGroups(system);
  const seen = new Uint8Array(nodes.length);
  const shared = new Uint8Array(nodes.length);
  const negated = new Uint8Array(nodes.length);
  const usedOutside = new Uint8Array(nodes.length);
  const heights = new Uint16Array(nodes.length);
  let rows = 0;
  let work = 0;
  for (const node of nodes) {
    const { id } = node;
    negated[id] = Number(node.kind === "not");
    usedOutside[id] = Number(enclosingGroups.has(node));
    for (const child of childrenOf(node)) {
      shared[child.id]! |= seen[child.id]!;
      seen[child.id] = 1;
      negated[id]! |= negated[child.id]!;
      usedOutside[id]! |= usedOutside[child.id]!;
      heights[id] = Math.max(heights[id]!, heights[child.id]! + 1);
    }
    // What lies under a `not` and has none of its own is the same at all times.
    if (negated[id]) for (const child of childrenOf(node)) shared[child.id]! |= 1 - negated[child.id]!;
    const cost = costOf(supported(LIFETIME_SIMULATION, node));
    rows += cost.rows;
    work += cost.work;
  }
  for (const group of enclosingGroups.values()) shared[group.id] = 1;
  rows +=
    shared.reduce((sum, flag) => sum + flag, enclosingGroups.size) + ROWS_PER_LEVEL * (heights.at(-1)! + 1);
  const most = Math.min(MAX_WIDTH, MAX_NUMBERS / rows, MAX_WORK / work);
  const width = Math.max(2, 2 ** Math.floor(Math.log2(most)));
  const monotone = !system.entangled && supports(WORST_CASE, system);
  return { shared, negated, enclosingGroups, usedOutside, monotone, work, width };
}
