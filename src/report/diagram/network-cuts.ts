// A network has no gate of its own. A small one is drawn in a fault tree as the OR of its minimal cut sets.
import { range } from "../../collections/range.js";
import type { Item } from "./outline.js";

const MOST = { vertices: 8, cutSets: 12 };

/** The smallest first. Undefined unless the item is a small, open network of single boxes, each of which is in some set. */
export function cutSetsOf({ part, members }: Item): Item[][] | undefined {
  if (part.kind !== "network" || part.vertices.length > MOST.vertices) return undefined;
  if (!members || members.length > 2 * MOST.cutSets || members.some((each) => each.members || each.rest))
    return undefined;
  const { vertices, edges, from, to, directed } = part;
  // Each minimal set is the edges that leave some set of vertices, which holds the source and not the sink.
  const cuts = range(0, 2 ** vertices.length).flatMap((side) => {
    const holds = (vertex: number) => ((side >> vertex) & 1) === 1;
    const leaves = ([a, b]: readonly number[]) => holds(a!) !== holds(b!) && (!directed || holds(a!));
    return holds(from) && !holds(to) ? [members.filter((_, i) => leaves(edges[i]!))] : [];
  });
  const minimal: Item[][] = [];
  for (const cut of cuts.sort((a, b) => a.length - b.length))
    if (!minimal.some((less) => less.every((edge) => cut.includes(edge)))) minimal.push(cut);
  return minimal.length <= MOST.cutSets && new Set(minimal.flat()).size === members.length
    ? minimal
    : undefined;
}
