// A network in a block diagram: its vertices as dots, and its edges as wires through their blocks.
import type { NetworkNode } from "../../model/system.js";
import { shorten, textWidth } from "../labels.js";
import type { Shape } from "../section.js";
import { inSeries, sign } from "./arrange.js";
import { assign, BEND, place, type Slot, slotOf } from "./layers.js";
import { arrowhead, dot, HALO, label, moved, type Patch, type Piece, type Point, wire } from "./shapes.js";

/** A bend that leaves and arrives level. */
function bend(from: Point, to: Point): string {
  const middle = (from.x + to.x) / 2;
  return `C${middle} ${from.y} ${middle} ${to.y} ${to.x} ${to.y}`;
}

/** The wires of an edge, on both sides of its block, and an arrowhead that points `forwards` or back. */
function wiresOf(path: readonly Slot[], forwards: boolean | undefined): Shape[] {
  const [start, block, end] = [path[0]!, path[1]!, path.at(-1)!];
  const upright = start.x === end.x;
  const { x, y, width, above, below } = block;
  const entry = upright ? { x, y: y - above } : { x: x - width / 2, y };
  const exit = upright ? { x, y: y + below } : { x: x + width / 2, y };
  const onTo = (slot: Slot, before: Slot) =>
    `H${before.x + before.reach}${bend({ x: before.x + before.reach, y: before.y }, { x: slot.x - slot.reach, y: slot.y })}`;
  const onwards = path.slice(2).map((slot, i) => onTo(slot, path[i + 1]!));
  const d = upright
    ? `M${start.x} ${start.y}V${entry.y}M${exit.x} ${exit.y}V${end.y}`
    : `M${start.x} ${start.y}${onTo(block, start)}H${entry.x}M${exit.x} ${exit.y}${onwards.join("")}H${end.x}`;
  if (forwards === undefined) return [wire(d)];
  const [tip, far] = forwards ? [entry, exit] : [exit, entry];
  return [wire(d), arrowhead({ x: 2 * tip.x - far.x, y: 2 * tip.y - far.y }, tip)];
}

export function networkOf(network: NetworkNode, pieces: readonly Piece[]): Piece {
  const names = network.vertices.map((name) => shorten(name, 12));
  const vertices = names.map((name) => slotOf({ width: textWidth(name, 11), height: 44, axis: 22 }));
  const blocks = pieces.map(slotOf);
  const { layers, paths } = assign(network, vertices, blocks);
  const { width, height } = place(layers);

  // An edge from a vertex to itself has no path, and no bearing on the system.
  const edges = paths.flatMap((path, edge) => {
    const { x, y, above, width: length } = blocks[edge]!;
    const forwards = network.directed ? path[0] === vertices[network.edges[edge]![0]] : undefined;
    return [...wiresOf(path, forwards), moved(pieces[edge]!, x - length / 2, y - above)];
  });
  const hanging = new Set(layers.flat().flatMap(({ tied }) => tied));
  const dots = vertices.flatMap((slot, i) => [
    dot(slot, 4.5),
    label(names[i]!, { x: slot.x, y: slot.y + (hanging.has(slot) ? 18 : -10) }, HALO),
  ]);
  const [source, sink] = [vertices[network.from]!, vertices[network.to]!];
  const out = `M${sink.x} ${sink.y}H${width}${bend({ x: width, y: sink.y }, { x: width + BEND, y: source.y })}`;
  const leads = wire(`M0 ${source.y}H${source.x}${out}`);
  return { width: width + BEND, height, axis: source.y, shapes: [leads, ...edges, ...dots] };
}

/** An edge on its own, between the names of its ends. */
export function edgeOf({ edges, vertices, directed }: NetworkNode, index: number, piece: Piece): Piece {
  const [from, to] = edges[index]!.map((vertex) => shorten(vertices[vertex]!, 12));
  const arrow: Piece = { width: 0, height: 8, axis: 4, shapes: [arrowhead({ x: -1, y: 4 }, { x: 6, y: 4 })] };
  return inSeries([sign(from!, 20), piece, ...(directed ? [arrow] : []), sign(to!, 20)], 7);
}

/** A list of edges, under the two vertices at which the wires outside end. */
export function betweenTerminals({ vertices, from, to }: NetworkNode, list: Patch): Piece {
  const [source, sink] = [from, to].map((end) => sign(shorten(vertices[end]!, 12), 20)) as [Piece, Piece];
  const width = Math.max(list.width, source.width + BEND + sink.width);
  const shapes = [moved(source, 0, 0), moved(sink, width - sink.width, 0), moved(list, 0, 30)];
  return { width, height: 30 + list.height, axis: source.axis, shapes };
}
