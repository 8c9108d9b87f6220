// Lays out a network. Vertices are dots in columns, and each edge runs through its block in the gap
// after its left end. An edge between neighbours in one column stands upright, as the tie of a bridge does,
// which a general layered layout such as dagre's cannot draw.
import type { NetworkNode } from "../../model/system.js";
import type { Piece } from "./shapes.js";

/** The room for wires to bend in, between two layers. */
export const BEND = 26;
const ROW_GAP = 14;

/** A place in a layer: a vertex, a block, or a wire that passes. Its `y` is that of its wires. */
export interface Slot {
  readonly width: number;
  readonly above: number;
  readonly below: number;
  readonly left: Slot[];
  readonly right: Slot[];
  /** The slots that hang under it, in order, and move with it. */
  readonly tied: Slot[];
  x: number;
  y: number;
  /** Half the width of its layer. */
  reach: number;
}

export function slotOf({ width, height, axis }: Omit<Piece, "shapes">): Slot {
  return { width, above: axis, below: height - axis, left: [], right: [], tied: [], x: 0, y: 0, reach: 0 };
}

const mean = (values: readonly number[]) =>
  values.reduce((sum, value) => sum + value, 0) / (values.length || 1);

/** Breadth first from the source, with the sink last. */
function orderOf({ vertices, edges, from, to }: NetworkNode): number[] {
  const reached = new Set([from]);
  for (const vertex of reached) {
    for (const end of edges.filter((edge) => edge.includes(vertex)).flat()) if (end !== to) reached.add(end);
  }
  return [...new Set([...reached, ...vertices.keys()])].filter((vertex) => vertex !== to).concat(to);
}

/** The layers, of vertices and of blocks in turn, and the slots along each edge, from left to right. */
export function assign(network: NetworkNode, vertices: readonly Slot[], blocks: readonly Slot[]) {
  const layers: Slot[][] = [];
  const layerOf = new Map<number, number>();
  const paths: Slot[][] = [];
  const put = (slot: Slot, layer: number) => {
    while (layers.length <= layer) layers.push([]);
    layers[layer]!.push(slot);
  };
  for (const vertex of orderOf(network)) {
    const slot = vertices[vertex]!;
    const arrivals = [...network.edges.entries()].flatMap(([edge, [a, b]]) => {
      const other = a === vertex ? b : b === vertex ? a : -1;
      return layerOf.has(other) ? [{ edge, start: vertices[other]!, layer: layerOf.get(other)! }] : [];
    });
    const furthest = Math.max(0, ...arrivals.map(({ layer }) => layer));
    const [nearest, second] = arrivals.filter(({ layer }) => layer === furthest);
    const head = layers[furthest]?.find((top) => (top.tied.at(-1) ?? top) === nearest?.start);
    const tie = head && !second && arrivals.length > 1 && vertex !== network.to ? nearest : undefined;
    let layer = furthest + 2;
    if (tie || vertex === network.from) layer = furthest;
    else if (vertex === network.to) layer = layers.length + 1;
    layerOf.set(vertex, layer);
    if (tie) head!.tied.push(blocks[tie.edge]!, slot);
    else put(slot, layer);

    for (const arrival of arrivals) {
      const passes = Array.from({ length: layer - arrival.layer - 2 }, () =>
        slotOf({ width: 0, height: 8, axis: 4 }),
      );
      const path = [arrival.start, blocks[arrival.edge]!, ...passes, slot];
      paths[arrival.edge] = path;
      if (arrival === tie) continue;
      for (let i = 1; i < path.length; i++) {
        path[i]!.left.push(path[i - 1]!);
        path[i - 1]!.right.push(path[i]!);
        if (i < path.length - 1) put(path[i]!, arrival.layer + i);
      }
    }
  }
  return { layers, paths };
}

/** Puts the slots of a layer as near to where they want to be as they can come without overlapping. */
function stack(layer: readonly Slot[], wanted: (slot: Slot) => number | undefined): void {
  const wishOf = (head: Slot) => mean([head, ...head.tied].flatMap((slot) => wanted(slot) ?? []));
  let bottom = -Infinity;
  const shifts = layer
    .toSorted((a, b) => wishOf(a) - wishOf(b))
    .flatMap((head) => [head, ...head.tied].map((slot) => ({ slot, hangs: slot !== head })))
    .flatMap(({ slot, hangs }) => {
      const wish = wanted(slot);
      slot.y = hangs ? bottom + slot.above : Math.max(wish ?? 0, bottom + ROW_GAP + slot.above);
      bottom = slot.y + slot.below;
      return wish === undefined ? [] : [slot.y - wish];
    });
  for (const head of layer) for (const slot of [head, ...head.tied]) slot.y -= mean(shifts);
}

/** Sets all coordinates, and returns the size. */
export function place(layers: readonly Slot[][]): { width: number; height: number } {
  for (const layer of layers)
    stack(layer, ({ left }) => (left.length > 0 ? mean(left.map(({ y }) => y)) : undefined));
  // A block then lines up with the end that has fewer wires on its side.
  for (const layer of layers.filter((_, i) => i % 2 === 1))
    stack(layer, ({ left: [a], right: [b] }) => (b!.left.length < a!.right.length ? b! : a!).y);

  let width = -BEND;
  const all = layers.flatMap((layer) => {
    const slots = layer.flatMap((head) => [head, ...head.tied]);
    const widest = Math.max(0, ...slots.map((slot) => slot.width));
    for (const slot of slots) Object.assign(slot, { x: width + BEND + widest / 2, reach: widest / 2 });
    width += BEND + widest;
    return slots;
  });
  const top = Math.min(...all.map(({ y, above }) => y - above));
  for (const slot of all) slot.y -= top;
  return { width, height: Math.max(...all.map(({ y, below }) => y + below)) };
}
