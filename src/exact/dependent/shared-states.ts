// The states of a load-sharing group: how many units of each kind survive.
import { getOrMake } from "../../collections/maps.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { LimitError } from "../../errors.js";
import type { Unit } from "../../model/system.js";
import { withKinksFound } from "./lives.js";

/** As many as 13 unlike units have. */
const MAX_STATES = 8192;

export interface Kind {
  readonly life: Lifetime;
  count: number;
}

/** A way into a state: one of the `count` survivors of a kind fails in the state `from`. */
export interface Arrival {
  readonly from: number;
  readonly kind: number;
  readonly count: number;
}

export interface State {
  readonly failed: number;
  /** By kind. */
  readonly survivors: readonly number[];
  readonly arrivals: Arrival[];
}

/** Units with one life are one kind, except those of fixed probability, which are decided one at a time. */
export function kindsOf(units: readonly Unit[]): Kind[] {
  const kinds = new Map<Lifetime | Unit, Kind>();
  for (const unit of units) {
    const { life } = unit.component;
    const key = life.timeless ? unit : life;
    getOrMake(kinds, key, () => ({ life: withKinksFound(life), count: 0 })).count++;
  }
  return [...kinds.values()];
}

/** The states with up to `tolerated` units failed, each after all that lead to it, and last that of the failed group. */
export function statesOf(kinds: readonly Kind[], tolerated: number): State[] {
  const states: State[] = [{ failed: 0, survivors: kinds.map(({ count }) => count), arrivals: [] }];
  const down: State = { failed: tolerated + 1, survivors: [], arrivals: [] };
  const known = new Map<string, State>();
  const stateAfter = ({ failed, survivors: before }: State, kind: number): State => {
    if (failed === tolerated) return down;
    const survivors = before.with(kind, before[kind]! - 1);
    const key = survivors.join();
    if (!known.has(key)) {
      if (states.length === MAX_STATES) throw new LimitError(`it has more than ${MAX_STATES} working states`);
      states.push({ failed: failed + 1, survivors, arrivals: [] });
      known.set(key, states.at(-1)!);
    }
    return known.get(key)!;
  };
  for (const [from, state] of states.entries()) {
    state.survivors.forEach((count, kind) => {
      if (count > 0) stateAfter(state, kind).arrivals.push({ from, kind, count });
    });
  }
  return [...states, down];
}
