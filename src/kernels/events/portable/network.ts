// Whether working edges join two vertices. The path that the last search found is tried first.
import type { Network, Vertex } from "./records.js";

function lastPathHolds(from: Vertex, to: Vertex): boolean {
  for (let vertex = to; vertex !== from; ) {
    const arc = vertex.via;
    if (arc === null || !arc.edge.works) return false;
    vertex = arc.from;
  }
  return true;
}

export function connects(network: Network): boolean {
  const vertices = network.vertices;
  const from = vertices[network.from]!;
  const to = vertices[network.to]!;
  if (lastPathHolds(from, to)) return true;
  for (let i = 0; i < vertices.length; i++) vertices[i]!.via = null;

  let last = from;
  for (let vertex = from; ; vertex = vertex.nextFound!) {
    let next = vertex.arcs;
    while (next !== null) {
      const arc = next;
      next = arc.next;
      const found = arc.to;
      if (!arc.edge.works || found.via !== null || found === from) continue;
      found.via = arc;
      if (found === to) return true;
      last.nextFound = found;
      last = found;
    }
    if (vertex === last) break;
  }
  return false;
}
