// A network lasts as long as its best path, and a path as long as its worst edge: the widest path. Bellman and
// Ford's sweeps find it for all the trials of a block at once.
import { getOrMake } from "../../collections/maps.js";
import type { Row } from "../../kernels/rows.js";
import { type Arc, arcsLeaving } from "../../model/network.js";
import type { NetworkNode } from "../../model/system.js";
import type { Workspace } from "../workspace.js";

/** The arcs in the order in which a sweep tries them: those that lead away from the source, then those back. */
function sweepOrder(network: NetworkNode): Arc[] {
  const { from: source, to: sink } = network;
  const leaving = arcsLeaving(network);
  const ranks = new Map([[source, 0]]);
  const onward: Arc[] = [];
  const back: Arc[] = [];
  for (const [vertex, rank] of ranks) {
    if (vertex === sink) continue;
    for (const arc of leaving[vertex]!) {
      if (!ranks.has(arc.to)) ranks.set(arc.to, ranks.size);
      if (arc.to !== source) (ranks.get(arc.to)! > rank ? onward : back).push(arc);
    }
  }
  return onward.concat(back.reverse());
}

const orders = /* @__PURE__ */ new WeakMap<NetworkNode, Arc[]>();

/** Sweeps until no arc changes the vertex that it leads to. `widen` tries one, and tells whether it did. */
export function sweep(network: NetworkNode, widen: (arc: Arc) => boolean): void {
  const arcs = getOrMake(orders, network, sweepOrder);
  // An arc need not be tried again until the vertex that it leaves has changed.
  const changedAt = new Float64Array(network.vertices.length);
  const triedAt = new Float64Array(arcs.length).fill(-1);
  for (let changes = 0, before = -1; changes > before; ) {
    before = changes;
    arcs.forEach((arc, i) => {
      if (triedAt[i]! >= changedAt[arc.from]!) return;
      triedAt[i] = changes;
      if (widen(arc)) changedAt[arc.to] = ++changes;
    });
  }
}

/** Releases the rows of the edges. `none` is the life of a network without a path. */
export function widestPath(space: Workspace, network: NetworkNode, edges: Row[], none: number): Row {
  const reach = network.vertices.map((_, vertex) => space.filled(vertex === network.from ? Infinity : none));
  sweep(network, ({ edge, from, to }) => space.operations.widen(reach[to]!, reach[from]!, edges[edge]!));
  const [life] = reach.splice(network.to, 1);
  for (const row of reach.concat(edges)) space.release(row);
  return life!;
}
