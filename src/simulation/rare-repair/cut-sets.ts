// The minimal cut sets that trials are steered towards, never listed: each family of them is written in terms of earlier ones.

import { LimitError } from "../../errors.js";
import { cutFamilies, type Family } from "../../exact/cuts/families.js";
import { decompose } from "../../exact/decompose.js";
import type { Backend } from "../../kernels/backend.js";
import { EMPTY_SET, FIRST_EVENT, NO_SET } from "../../kernels/events/rare/layout.js";
import type { System } from "../../model/system.js";
import { type BasicEvent, RARE_EVENTS, staticForm } from "./static-form.js";

/** Each weighed trial passes over all of them. */
const MAX_FAMILIES = 200_000;

export interface CutSets {
  /** The passing ones come last. */
  readonly events: readonly BasicEvent[];
  /** Each has the sets of its first, and each of its second's joined with each of its third's. */
  readonly families: readonly (readonly [number, number, number])[];
  readonly root: number;
}

export function cutSetsOf(system: System, backend: Backend | undefined): CutSets {
  const { top, events, coherent, own } = staticForm(system);
  const structure = decompose(top, backend);
  const cuts = cutFamilies(structure, coherent);
  // A unit that is in no cut set still takes crews and parts.
  const all = [...new Set([...structure.parts, ...system.units.map(own)])].map((part) => events.get(part)!);
  const isPassing = (event: BasicEvent) => Number("passing" in event);
  const listed = new Map(all.sort((a, b) => isPassing(a) - isPassing(b)).map((event, i) => [event, i]));
  const places = structure.parts.map((part) => FIRST_EVENT + listed.get(events.get(part)!)!);
  const families: [number, number, number][] = [];

  function add(others: number, event: number, rest: number): number {
    if (rest === NO_SET) return others;
    if (families.length === MAX_FAMILIES) {
      throw new LimitError(
        `${RARE_EVENTS.name} cannot take this system, as the diagram of its cut sets passes the limit of ${MAX_FAMILIES} nodes`,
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
  return { events: all, families, root: cuts.root === undefined ? NO_SET : places[cuts.root]! };
}
