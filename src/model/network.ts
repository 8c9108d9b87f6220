// The paths through a network.
import { getOrMake } from "../collections/maps.js";
import type { NetworkNode } from "./system.js";

type Network = Pick<NetworkNode, "vertices" | "edges" | "from" | "to" | "directed">;

export interface Arc {
  readonly edge: number;
  readonly from: number;
  readonly to: number;
}

const known = /* @__PURE__ */ new WeakMap<Network, Arc[][]>();

/** The arcs that leave each vertex. An edge without a direction is two arcs. */
export function arcsLeaving(network: Network): readonly (readonly Arc[])[] {
  return getOrMake(known, network, ({ vertices, edges, directed }) => {
    const leaving = vertices.map((): Arc[] => []);
    edges.forEach(([from, to], edge) => {
      leaving[from]!.push({ edge, from, to });
      if (!directed) leaving[to]!.push({ edge, from: to, to: from });
    });
    return leaving;
  });
}

/** Whether the edges that work lead from the source to the sink. */
export function connects(network: Network, works: (edge: number) => boolean): boolean {
  const leaving = arcsLeaving(network);
  const reached = new Set([network.from]);
  for (const vertex of reached) for (const { edge, to } of leaving[vertex]!) if (works(edge)) reached.add(to);
  return reached.has(network.to);
}
