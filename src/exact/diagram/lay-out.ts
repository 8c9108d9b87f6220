// From a node table to a finished diagram. Edges are numbered children first, so two sweeps do without a stack.
import * as layout from "../../kernels/diagram/constants.js";
import type { Diagram } from "../../kernels/diagram/types.js";

// V8 folds a module's own constants into a loop, but not its imports.
const NODE_WORDS = layout.NODE_WORDS;
const LOW = layout.LOW;
const HIGH = layout.HIGH;

/** What lies under an edge. `signBits` is 1 where an edge has a bit for negation, and else 0. */
export function layOut(nodes: Int32Array, root: number, variables: number, signBits: number): Diagram {
  // The first sweep marks the edges under the root, and counts them by variable.
  const places = new Int32Array((root | 1) + 1).fill(1, root, root + 1);
  const bounds = new Int32Array(variables + 1).fill(2, variables);
  for (let edge = root; edge > 1; edge--) {
    if (places[edge] === 0) continue;
    const at = NODE_WORDS * (edge >> signBits);
    bounds[nodes[at]!]!++;
    places[nodes[at + LOW]! ^ (edge & signBits)] = 1;
    places[nodes[at + HIGH]! ^ (edge & signBits)] = 1;
  }
  for (let v = variables - 1; v >= 0; v--) bounds[v]! += bounds[v + 1]!;

  // The second copies the marked edges, and turns each mark into the edge's place.
  const [low, high] = [new Int32Array(bounds[0]!), new Int32Array(bounds[0]!)];
  const next = bounds.slice(1);
  places.set([0, 1]);
  for (let edge = 2; edge < places.length; edge++) {
    if (places[edge] === 0) continue;
    const at = NODE_WORDS * (edge >> signBits);
    const place = next[nodes[at]!]!++;
    places[edge] = place;
    low[place] = places[nodes[at + LOW]! ^ (edge & signBits)]!;
    high[place] = places[nodes[at + HIGH]! ^ (edge & signBits)]!;
  }
  return { low, high, bounds, root: places[root]! };
}
