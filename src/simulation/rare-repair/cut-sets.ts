// The minimal cut sets that trials are steered towards, never listed: each family of them is written in terms of earlier ones.

import { type NodeFor, STATIC_BLOCKS, supported } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import { cutFamilies, type Family } from "../../exact/cuts/families.js";
import { decompose } from "../../exact/decompose.js";
import type { Backend } from "../../kernels/backend.js";
import { EMPTY_SET, FIRST_EVENT, NO_SET } from "../../kernels/events/rare/layout.js";
import type { Node, StandbyGroup, System, Unit } from "../../model/system.js";

const RARE_WITH_REPAIR = {
  name: "importance sampling with repair",
  supports: [
    ...STATIC_BLOCKS,
    "standby",
    "loadSharing",
    "repair",
    "restoration",
    "service",
    "tests",
    "spare",
    "idleWhileDown",
  ],
} as const;

/** Each weighed trial passes over all of them. */
const MAX_FAMILIES = 200_000;

export interface CutSets {
  /** A group stands for the failure of its switch-over. */
  readonly events: readonly (Unit | StandbyGroup)[];
  /** Each has the sets of its first, and each of its second's joined with each of its third's. */
  readonly families: readonly (readonly [number, number, number])[];
  readonly root: number;
}

/** The system with each group as a vote. A unit stands in for each switch-over that can fail. */
function staticForm({ root, units }: System) {
  const events = new Map<Node, Unit | StandbyGroup>();
  let ids = 0;
  const vote = (k: number, children: readonly Node[]): Node => ({
    kind: "vote",
    id: ids++,
    path: [],
    k,
    children,
  });
  const standIn = (unit: Unit, event: Unit | StandbyGroup): Node => {
    const node = { ...unit, id: ids++ };
    events.set(node, event);
    return node;
  };
  const rewrite = (node: NodeFor<typeof RARE_WITH_REPAIR>): Node => {
    if (node.kind === "unit") return standIn(node, node);
    const children = node.children.map(formOf);
    switch (node.kind) {
      case "vote":
      case "loadSharing":
        return vote(node.k, children);
      case "not":
        return { ...node, id: ids++, children: [children[0]!] };
      case "network":
        return { ...node, id: ids++, children };
      case "standby": {
        const enough = vote(node.active, children);
        if (node.switch === 1 || node.active === children.length) return enough;
        return vote(2, [enough, vote(1, [standIn(units[0]!, node), vote(children.length, children)])]);
      }
    }
  };
  const formOf: (node: Node) => Node = remembering((node: Node) =>
    rewrite(supported(RARE_WITH_REPAIR, node)),
  );
  return { top: formOf(root), events };
}

export function cutSetsOf(system: System, backend: Backend | undefined): CutSets {
  const { top, events } = staticForm(system);
  const structure = decompose(top, backend);
  const cuts = cutFamilies(structure, system.coherent);
  // A unit that is in no cut set still takes crews and parts.
  const listed = new Set([...structure.parts.map((part) => events.get(part)!), ...system.units]);
  const places = structure.parts.map((_, i) => FIRST_EVENT + i);
  const families: [number, number, number][] = [];

  function add(others: number, event: number, rest: number): number {
    if (rest === NO_SET) return others;
    if (families.length === MAX_FAMILIES) {
      throw new LimitError(
        `${RARE_WITH_REPAIR.name} cannot take this system, as the diagram of its cut sets passes the limit of ${MAX_FAMILIES} nodes`,
      );
    }
    return FIRST_EVENT + listed.size + families.push([others, places[event]!, rest]) - 1;
  }

  function write(family: Family): number {
    if ("size" in family) {
      const { events, size } = family;
      const bySize = [EMPTY_SET, ...Array<number>(size).fill(NO_SET)];
      events.forEach((event, i) => {
        const least = Math.max(size - (events.length - 1 - i), 1);
        for (let k = Math.min(i + 1, size); k >= least; k--)
          bySize[k] = add(bySize[k]!, event, bySize[k - 1]!);
      });
      return bySize[size]!;
    }
    const { low, high, bounds, root } = family.sets;
    const nodes = [NO_SET, EMPTY_SET];
    for (let v = family.events.length - 1; v >= 0; v--) {
      for (let node = bounds[v + 1]!; node < bounds[v]!; node++)
        nodes[node] = add(nodes[low[node]!]!, family.events[v]!, nodes[high[node]!]!);
    }
    return nodes[root]!;
  }

  for (const family of cuts.families) places.push(write(family));
  return { events: [...listed], families, root: cuts.root === undefined ? NO_SET : places[cuts.root]! };
}
