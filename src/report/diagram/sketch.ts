// Chooses what a block diagram shows. Blocks are opened from the top down while there is room; one that stays
// closed, a long run of like units, and the least critical members of a long list each become one stacked box.
import {
  type AbsorbedKey,
  childrenOf,
  descriptionOf,
  isDependentGroup,
  kindName,
  kindTitle,
  type Node,
  nodesUnder,
  type System,
  type Unit,
} from "../../model/system.js";
import type { Component } from "../../model/types.js";
import { formatCell } from "../../views/view.js";
import { brief, counted, describeDistribution, shorten } from "../labels.js";
import { PLAIN_FILL, SHADES } from "../palette.js";
import type { Card } from "./shapes.js";

/** A system with more units than the first number gets no more boxes than the second. */
const MAX_BOXES = 48;
const MAX_BOXES_IN_SUMMARY = 26;
const MAX_DEPTH = 6;
const MAX_IN_SERIES = 16;
const MAX_STACKED = 7;
const MAX_LIKE_UNITS = 5;
const MAX_NETWORK_EDGES = 20;
const MAX_NAME = 22;

/** One box for these nodes or, once it has `members`, the one node drawn in full. */
export interface Sketch {
  readonly nodes: readonly Node[];
  readonly card: Card;
  members?: readonly Sketch[];
}

/** By node id: that of a part, that of its group for a member, and otherwise the largest within. */
export type Criticalities = Float64Array | undefined;

function describeUnit({ component }: Unit, { model }: System): string {
  if (!Object.hasOwn(model.components, component.name)) return "common cause";
  const written: Pick<Component, "life" | "age" | AbsorbedKey> = model.components[component.name]!;
  const { life, reliability, unreliability, count, description, age, hazardFactor, ...others } = written;
  // A further way to give a life is a type error here until it is shown.
  others satisfies Record<string, never>;
  if (life) return describeDistribution(life);
  return reliability === undefined ? `Q = ${brief(unreliability!)}` : `R = ${formatCell(reliability)}`;
}

function describeBlock(node: Node): string {
  const isKOutOfN = node.kind === "vote" && kindName(node) === "kOutOfN";
  return isKOutOfN ? `${node.k} of ${node.children.length}` : kindTitle(node);
}

/** One box can name these two. Like units of different components have different names, and stay apart. */
function areOfOneComponent(a: Node, b: Node): boolean {
  return a.kind === "unit" && b.kind === "unit" && a.component === b.component;
}

function wordsFor(nodes: readonly Node[], system: System): [name: string, detail: string] {
  const first = nodes[0]!;
  if (first.kind === "unit" && nodes.every((node) => areOfOneComponent(node, first))) {
    const name = nodes.length > 1 ? `${first.component.name} × ${nodes.length}` : first.name;
    return [name, describeUnit(first, system)];
  }
  if (nodes.length > 1) return [`${nodes.length.toLocaleString("en")} more`, "not drawn"];
  const units = counted([...nodesUnder(first)].filter(({ kind }) => kind === "unit").length, "unit");
  return first.name ? [first.name, `${describeBlock(first)}, ${units}`] : [describeBlock(first), units];
}

function runsOfLikeUnits(children: readonly Node[]): Node[][] {
  const runs: Node[][] = [];
  for (const child of children) {
    const last = runs.at(-1);
    if (last && areOfOneComponent(last[0]!, child)) last.push(child);
    else runs.push([child]);
  }
  return runs.flatMap((run) => (run.length > MAX_LIKE_UNITS ? [run] : run.map((node) => [node])));
}

/** If the runs are too many, those of the highest rank stay, in their order, and the rest become one. */
function summarised(runs: Node[][], most: number, rank = (_: readonly Node[]) => 0): Node[][] {
  if (runs.length <= most) return runs;
  const kept = new Set(runs.toSorted((a, b) => rank(b) - rank(a)).slice(0, most - 2));
  return [...runs.filter((run) => kept.has(run)), runs.filter((run) => !kept.has(run)).flat()];
}

export class Sketcher {
  /** The boxes that are drawn. */
  readonly boxes = new Set<Sketch>();

  constructor(
    private readonly system: System,
    private readonly criticalities: Criticalities,
  ) {}

  /** A block, opened as far as its share of the room allows. */
  block(node: Node, share = 1): Sketch {
    const room = share * (this.system.units.length > MAX_BOXES ? MAX_BOXES_IN_SUMMARY : MAX_BOXES);
    const most = this.boxes.size + Math.max(MAX_STACKED, room);
    const root = this.add([node]);
    let level = [root];
    for (let depth = 0; depth < MAX_DEPTH; depth++) {
      level.sort((a, b) => this.criticalityOf(b.nodes) - this.criticalityOf(a.nodes));
      level = level.flatMap((sketch) => this.open(sketch, most));
    }
    return root;
  }

  /** Closed boxes for some nodes whose order matters. */
  list(nodes: readonly Node[], most: number): Sketch[] {
    return summarised(runsOfLikeUnits(nodes), most).map((run) => this.add(run));
  }

  private criticalityOf(nodes: readonly Node[]): number {
    return nodes.reduce((most, { id }) => Math.max(most, this.criticalities?.[id] ?? 0), 0);
  }

  private add(nodes: readonly Node[]): Sketch {
    const [name, detail] = wordsFor(nodes, this.system);
    const criticality = this.criticalityOf(nodes);
    const stacked = nodes.length > 1 || nodes[0]!.kind !== "unit";
    const share = `: criticality ${stacked ? "up to " : ""}${brief(100 * criticality)}%`;
    const isOneThing = nodes.every((node) => node === nodes[0] || areOfOneComponent(node, nodes[0]!));
    const description = isOneThing && descriptionOf(nodes[0]!, this.system);
    const card = {
      name: shorten(name, MAX_NAME),
      detail,
      fill: this.criticalities ? SHADES.find(({ below }) => criticality < below)!.fill : PLAIN_FILL,
      tooltip:
        shorten(description ? `${name} (${description})` : name, 200) + (this.criticalities ? share : ""),
      stacked,
    };
    const sketch = { nodes, card };
    this.boxes.add(sketch);
    return sketch;
  }

  /** The children of a node, gathered into the boxes that would show them. */
  private gather(node: Node): Node[][] {
    if (node.kind === "network") return node.children.map((child) => [child]);
    const children = childrenOf(node);
    const lists =
      node.kind === "standby" ? [children.slice(0, node.active), children.slice(node.active)] : [children];
    const most = kindName(node) === "series" ? MAX_IN_SERIES : MAX_STACKED;
    // The order of a group's members may matter, so it is the first of them that are shown.
    const rank = (run: readonly Node[]) => (isDependentGroup(node) ? 0 : this.criticalityOf(run));
    return lists.flatMap((list) => summarised(runsOfLikeUnits(list), most, rank));
  }

  private open(sketch: Sketch, most: number): readonly Sketch[] {
    const node = sketch.nodes[0]!;
    if (sketch.nodes.length > 1 || node.kind === "unit") return [];
    if (node.kind === "network" && node.edges.length > MAX_NETWORK_EDGES) return [];
    const gathered = this.gather(node);
    if (this.boxes.size - 1 + gathered.length > most) return [];
    this.boxes.delete(sketch);
    sketch.members = gathered.map((nodes) => this.add(nodes));
    return sketch.members;
  }
}
