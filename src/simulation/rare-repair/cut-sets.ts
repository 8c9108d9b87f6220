// The minimal cut sets that trials are steered towards, never listed: each family of them is written in terms of earlier ones.

import { LimitError } from "../../errors.js";
import { cutFamilies, type Family } from "../../exact/cuts/families.js";
import { decompose } from "../../exact/decompose.js";
import type { Backend } from "../../kernels/backend.js";
import { EMPTY_SET, FIRST_EVENT, NO_SET } from "../../kernels/events/rare/layout.js";
import { isDynamicTree, type Node, type System } from "../../model/system.js";
import { type BasicEvent, RARE_EVENTS, staticForm } from "./static-form.js";

/** Each weighed trial passes over all of them. */
const MAX_FAMILIES = 200_000;

/** A dynamic tree with so few events also has every set of them, each with a wildcard that only a flat regime picks. */
const FEW_EVENTS = 16;

const isForced = (event: BasicEvent) => !("luck" in event || "passing" in event);

export interface CutSets {
  /** The passing ones come last. */
  readonly events: readonly BasicEvent[];
  /** Each has the sets of its first, and each of its second's joined with each of its third's. */
  readonly families: readonly (readonly [number, number, number])[];
  readonly root: number;
}

export function cutSetsOf(system: System, backend: Backend | undefined, block?: Node): CutSets {
  const { top, events, coherent, own } = staticForm(system, block);
  const structure = decompose(top, backend);
  const cuts = cutFamilies(structure, coherent);
  // A unit that is in no cut set still takes crews and parts.
  const all = [...new Set([...structure.parts, ...system.units.map(own)])].map((part) => events.get(part)!);
  const hasWildcard = isDynamicTree(system) && all.filter(isForced).length <= FEW_EVENTS;
  const wildcard = { luck: 0 };
  if (hasWildcard) all.push(wildcard);
  const isPassing = (event: BasicEvent) => Number("passing" in event);
  const listed = new Map(all.sort((a, b) => isPassing(a) - isPassing(b)).map((event, i) => [event, i]));
  const placeOf = (event: BasicEvent) => FIRST_EVENT + listed.get(event)!;
  const places = structure.parts.map((part) => placeOf(events.get(part)!));
  const families: [number, number, number][] = [];

  function add(others: number, place: number, rest: number): number {
    if (rest === NO_SET) return others;
    if (families.length === MAX_FAMILIES) {
      throw new LimitError(
        `${RARE_EVENTS.name} cannot take this system, as the diagram of its cut sets passes the limit of ${MAX_FAMILIES} nodes`,
      );
    }
    return FIRST_EVENT + listed.size + families.push([others, place, rest]) - 1;
  }

  function write(family: Family): number {
    if ("size" in family) {
      const { events, size } = family;
      const bySize = [EMPTY_SET, ...Array<number>(size).fill(NO_SET)];
      events.forEach((event, i) => {
        const least = Math.max(size - (events.length - 1 - i), 1);
        for (let k = Math.min(i + 1, size); k >= least; k--)
          bySize[k] = add(bySize[k]!, places[event]!, bySize[k - 1]!);
      });
      return bySize[size]!;
    }
    const { low, high, bounds, root } = family.sets;
    const nodes = [NO_SET, EMPTY_SET];
    for (let v = family.events.length - 1; v >= 0; v--) {
      for (let node = bounds[v + 1]!; node < bounds[v]!; node++)
        nodes[node] = add(nodes[low[node]!]!, places[family.events[v]!]!, nodes[high[node]!]!);
    }
    return nodes[root]!;
  }

  for (const family of cuts.families) places.push(write(family));
  let root = cuts.root === undefined ? NO_SET : places[cuts.root]!;
  if (hasWildcard) {
    const subsets = all.filter(isForced).reduce((sets, event) => add(sets, placeOf(event), sets), EMPTY_SET);
    root = add(root, placeOf(wildcard), subsets);
  }
  return { events: all, families, root };
}
