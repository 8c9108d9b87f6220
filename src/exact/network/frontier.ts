// The decision diagram of a two-terminal network, built from the top, one link a level. All that matters of the
// links already decided is what each vertex of the frontier can reach, so paths with the same answer share a node.
import { LimitError } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import type { Diagram } from "../../kernels/diagram/types.js";
import { startFrontier } from "../../kernels/diagram.js";
import { CUT, JOINED, MAX_SLOTS, SINK, SOURCE, type Step } from "../../kernels/frontier/types.js";
import type { Sweep } from "./sweep.js";

/** With these, the states of two levels and the finished diagram stay within about 2 GB. */
const MAX_LEVEL_STATES = 2 ** 22;
const MAX_STATES = 30_000_000;

function tooWide(): LimitError {
  return new LimitError(
    "the network is too wide for a decision diagram; the widest that fits is about a grid of 11 by 11",
  );
}

function stepsOf({ links, from, to }: Sweep): { steps: Step[]; width: number } {
  const lastIn = new Map<number, number>();
  const lastOut = new Map<number, number>();
  for (const [i, { tail, head, twoWay }] of links.entries()) {
    for (const vertex of twoWay ? [tail, head] : [tail]) lastOut.set(vertex, i);
    for (const vertex of twoWay ? [tail, head] : [head]) lastIn.set(vertex, i);
  }
  const slots: (number | undefined)[] = [];
  let needed = 0;
  const steps = links.map(({ tail, head, twoWay }, i): Step => {
    const entering = new Int32Array(MAX_SLOTS);
    for (const vertex of [tail, head].filter((end) => !slots.includes(end))) {
      const slot = slots.includes(undefined) ? slots.indexOf(undefined) : slots.length;
      if (slot === MAX_SLOTS) throw tooWide();
      slots[slot] = vertex;
      entering[slot] = vertex === from ? SOURCE : vertex === to ? SINK : 1 << slot;
      needed |= entering[slot] & (SOURCE | SINK);
    }
    const usedLater = (last: Map<number, number>) =>
      slots.reduce<number>(
        (set, vertex, slot) => ((last.get(vertex!) ?? 0) > i ? set | (1 << slot) : set),
        0,
      );
    const [inlets, outlets] = [usedLater(lastIn), usedLater(lastOut)];
    // Being reached matters only to a vertex with a way out, and what it reaches only to one with a way in.
    const kept = entering.map(
      (_, slot) => (outlets & (1 << slot) ? SOURCE : 0) | (inlets & (1 << slot) ? outlets | SINK : 0),
    );
    const ends = { tail: slots.indexOf(tail), head: slots.indexOf(head) };
    for (const slot of [ends.tail, ends.head])
      if (!((inlets | outlets) & (1 << slot))) slots[slot] = undefined;
    return { ...ends, twoWay, entering, kept, needed };
  });
  return { steps, width: slots.length };
}

function levelsOf(sweep: Sweep, backend: Backend | undefined): Int32Array[] {
  const { steps, width } = stepsOf(sweep);
  const frontier = startFrontier(width, backend);
  let states = 0;
  return steps.map((step) => {
    states += frontier.size;
    const children =
      states <= MAX_STATES && frontier.advance(step, Math.min(2 * frontier.size, MAX_LEVEL_STATES));
    if (!children) throw tooWide();
    return children;
  });
}

/** True where the terminals are cut apart. Variable i is the failure of link i. */
export function frontierDiagram(sweep: Sweep, backend?: Backend): Diagram {
  const levels = levelsOf(sweep, backend);
  const most = levels.reduce((sum, children) => sum + children.length / 2, 2);
  const [low, high] = [new Int32Array(most), new Int32Array(most)];
  const bounds = new Int32Array(levels.length + 1).fill(2);
  // Without any link, the one state there is is cut.
  let below = Int32Array.of(JOINED, CUT, CUT);
  for (let link = levels.length - 1, size = 2; link >= 0; link--) {
    const children = levels[link]!;
    const nodes = new Int32Array(2 + children.length / 2).fill(CUT, 1, 2);
    for (let i = 0; i < children.length; i += 2) {
      low[size] = below[children[i]!]!;
      high[size] = below[children[i + 1]!]!;
      nodes[2 + (i >> 1)] = low[size] === high[size] ? low[size]! : size++;
    }
    bounds[link] = size;
    below = nodes;
  }
  return { low: low.subarray(0, bounds[0]), high: high.subarray(0, bounds[0]), bounds, root: below[2]! };
}
