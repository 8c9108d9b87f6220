// How many of each family work in a state.
import { connects } from "../../model/network.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import type { StateSpace } from "./state-space.js";

export function sumOver(families: readonly Family[], values: Int32Array): number {
  let sum = 0;
  for (let i = 0; i < families.length; i++) sum += values[families[i]!.index]!;
  return sum;
}

/** Of a vote, a negation or a network, given the values of its inputs. */
export function gateValue({ kind, element, inputs, shock, needed }: Family, values: Int32Array): number {
  if (shock) return values[inputs[0]!.index]! * values[shock.index]!;
  if (kind === "vote") return Number(sumOver(inputs, values) >= needed);
  if (element.kind !== "network") return 1 - values[inputs[0]!.index]!;
  return Number(connects(element, (edge) => values[inputs[edge]!.index] !== 0));
}

/** Given the values of its inputs. That of an influence is how many of those are down. */
export function valueIn(space: StateSpace, state: ChainState, family: Family, values: Int32Array): number {
  // Most families are of processes with one working state.
  const count = space.soleCounts[family.index];
  return count ? count.in(state) : valueByKind(space, state, family, values);
}

function valueByKind(space: StateSpace, state: ChainState, family: Family, values: Int32Array): number {
  const { kind, index } = family;
  const frozen = space.frozen[index]?.in(state);
  if (frozen) return frozen - 1;
  switch (kind) {
    case "process": {
      let working = 0;
      for (const count of space.workingCounts[index]!) working += count.in(state);
      return working;
    }
    case "vote":
    case "not":
    case "network":
      return gateValue(family, values);
    case "resource":
      return Number(space.poolOf[index]!.taken.in(state) === family.needed);
    case "influence":
      return family.element.inputs.length - sumOver(family.inputs, values);
  }
}

export function evaluate(space: StateSpace, state: ChainState, values: Int32Array): Int32Array {
  for (const family of space.all) values[family.index] = valueIn(space, state, family, values);
  return values;
}
