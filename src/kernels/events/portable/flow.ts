// The maximum flow through a network, by shortest augmenting paths (Edmonds and Karp). It goes on from the last flow
// while the edges can still carry that.
import type { f64, i32 } from "../../numbers.js";
import type { Arc, Network, Vertex } from "./records.js";

export function clearFlow(network: Network): void {
  network.flow = 0;
  for (let i = 0; i < network.arcs.length; i++) network.arcs[i]!.flow = 0;
}

/** What more can go along an arc to that end of it. */
function roomTo(end: Vertex, arc: Arc): f64 {
  return end === arc.to ? arc.edge.carried - arc.flow : arc.flow;
}

function otherEnd(arc: Arc, end: Vertex): Vertex {
  return end === arc.to ? arc.from : arc.to;
}

/** Leaves a path with room in the vertices' `inlet`, if there is one. */
function findPath(network: Network, from: Vertex, to: Vertex): boolean {
  for (let i = 0; i < network.vertices.length; i++) network.vertices[i]!.inlet = null;
  let last = from;
  for (let vertex = from; ; vertex = vertex.nextFound!) {
    for (let i = 0; i < vertex.touching.length; i++) {
      const arc = vertex.touching[i]!;
      const found = otherEnd(arc, vertex);
      if (found.inlet !== null || found === from || roomTo(found, arc) === 0) continue;
      found.inlet = arc;
      if (found === to) return true;
      last.nextFound = found;
      last = found;
    }
    if (vertex === last) break;
  }
  return false;
}

/** Brings `network.flow` up to date, as far as `enough`. Returns the number of searches. */
export function updateFlow(network: Network, enough: f64): i32 {
  const arcs = network.arcs;
  const from = network.vertices[network.from]!;
  const to = network.vertices[network.to]!;
  for (let i = 0; i < arcs.length; i++) if (arcs[i]!.flow > arcs[i]!.edge.carried) clearFlow(network);
  let searches = 0;
  while (network.flow < enough) {
    searches++;
    if (!findPath(network, from, to)) break;
    let more = enough - network.flow;
    for (let end = to; end !== from; end = otherEnd(end.inlet!, end))
      more = Math.min(more, roomTo(end, end.inlet!));
    for (let end = to; end !== from; end = otherEnd(end.inlet!, end)) {
      const arc = end.inlet!;
      arc.flow += end === arc.to ? more : -more;
    }
    network.flow += more;
  }
  return searches;
}
