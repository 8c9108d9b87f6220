// How many of each family work in a state.
import { connects } from "../../model/network.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import type { StateSpace } from "./state-space.js";

function workingInputs({ inputs }: Family, values: Int32Array): number {
  let working = 0;
  for (const input of inputs) working += values[input.index]!;
  return working;
}

/** Given the values of its inputs. That of an influence is how many of those are down. A gate reads no state. */
export function valueIn(space: StateSpace, state: ChainState, family: Family, values: Int32Array): number {
  // Most families are of processes with one working state.
  const counts = space.workingCounts[family.index]!;
  return counts.length === 1 ? counts[0]!.in(state) : valueByKind(space, state, family, values);
}

function valueByKind(space: StateSpace, state: ChainState, family: Family, values: Int32Array): number {
  const { element, inputs } = family;
  switch (element.kind) {
    case "process": {
      let working = 0;
      for (const count of space.workingCounts[family.index]!) working += count.in(state);
      return working;
    }
    case "vote":
      if (family.shock) return values[inputs[0]!.index]! * values[family.shock.index]!;
      return Number(workingInputs(family, values) >= element.k);
    case "not":
      return 1 - values[inputs[0]!.index]!;
    case "network":
      return Number(connects(element, (edge) => values[inputs[edge]!.index] !== 0));
    case "resource":
      return Number(space.pools.get(element)!.taken.in(state) === element.size);
    case "influence":
      return element.inputs.length - workingInputs(family, values);
  }
}

export function evaluate(space: StateSpace, state: ChainState, values: Int32Array): Int32Array {
  for (const family of space.all) values[family.index] = valueIn(space, state, family, values);
  return values;
}

/** The blocks that have failed for good and all that is in them, each with the outermost such block. */
export function spentFamilies({ all }: StateSpace, values: Int32Array): Map<Family, Family> {
  const spent = new Map<Family, Family>();
  for (let i = all.length - 1; i >= 0; i--) {
    const family = all[i]!;
    if (!family.sealed || family.inputs.length === 0) continue;
    if (values[i] === 0 && family.element.node && !spent.has(family)) spent.set(family, family);
    const block = spent.get(family);
    if (block) for (const input of family.inputs) spent.set(input, block);
  }
  return spent;
}
