// A network lasts as long as its best path, and a path as long as its worst edge: the widest path. Bellman and
// Ford's sweeps find it for all the trials of a block at once.
import type { Row } from "../../kernels/rows.js";
import type { NetworkNode } from "../../model/system.js";
import type { Workspace } from "../workspace.js";

export interface Arc {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
}

/** The arcs in the order in which a sweep tries them: those that lead away from the source, then those back. */
export function sweepOrder({ vertices, edges, from: source, to: sink, directed }: NetworkNode): Arc[] {
  const leaving = vertices.map((): Arc[] => []);
  edges.forEach(([from, to], edge) => {
    leaving[from]!.push({ edge, from, to });
    if (!directed) leaving[to]!.push({ edge, from: to, to: from });
  });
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

/** Sweeps until no arc changes the vertex that it leads to. `widen` tries one, and tells whether it did. */
export function sweep({ vertices }: NetworkNode, arcs: readonly Arc[], widen: (arc: Arc) => boolean): void {
  // An arc need not be tried again until the vertex that it leaves has changed.
  const changedAt = new Float64Array(vertices.length);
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
export function widestPath(
  space: Workspace,
  network: NetworkNode,
  arcs: readonly Arc[],
  edges: Row[],
  none: number,
): Row {
  const reach = network.vertices.map((_, vertex) => space.filled(vertex === network.from ? Infinity : none));
  sweep(network, arcs, ({ edge, from, to }) =>
    space.operations.widen(reach[to]!, reach[from]!, edges[edge]!),
  );
  const [life] = reach.splice(network.to, 1);
  for (const row of reach.concat(edges)) space.release(row);
  return life!;
}
