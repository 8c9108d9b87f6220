// The maximum flow through a network, by shortest augmenting paths (Edmonds and Karp, 1972).

interface FlowNetwork {
  readonly vertices: { readonly length: number };
  readonly edges: readonly (readonly [number, number])[];
  readonly from: number;
  readonly to: number;
  readonly directed: boolean;
}

/** Returns the flow for each edge's capacity, which may be infinite, but no more than `enough`. */
export function maximumFlow({ vertices, edges, from, to, directed }: FlowNetwork) {
  // Arc 2i runs along edge i, and arc 2i + 1 against it.
  const tails = edges.flat();
  const leaving = Array.from(vertices, (): number[] => []);
  for (const [arc, tail] of tails.entries()) leaving[tail]!.push(arc);
  const room = new Float64Array(tails.length);
  const via = new Int32Array(vertices.length);

  function shortestPath(): number[] | undefined {
    via.fill(-1);
    const found = [from];
    for (const vertex of found) {
      for (const arc of leaving[vertex]!) {
        const head = tails[arc ^ 1]!;
        if (room[arc] === 0 || via[head]! >= 0 || head === from) continue;
        via[head] = arc;
        found.push(head);
      }
    }
    if (via[to]! < 0) return undefined;
    const path: number[] = [];
    for (let vertex = to; vertex !== from; vertex = tails[via[vertex]!]!) path.push(via[vertex]!);
    return path;
  }

  return (capacityOf: (edge: number) => number, enough = Infinity): number => {
    for (let edge = 0; edge < edges.length; edge++) {
      room[2 * edge] = capacityOf(edge);
      room[2 * edge + 1] = directed ? 0 : room[2 * edge]!;
    }
    let flow = 0;
    for (let path = shortestPath(); path; path = shortestPath()) {
      const gain = path.reduce((least, arc) => Math.min(least, room[arc]!), Infinity);
      flow += gain;
      if (flow >= enough) return enough;
      for (const arc of path) {
        room[arc]! -= gain;
        room[arc ^ 1]! += gain;
      }
    }
    return flow;
  };
}
