// What the states of a built chain spend, take from stock and lose, as rewards.
import { isUnitProcess } from "../../behaviour/queries.js";
import { isCoherent } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { Rewards } from "../rewards.js";
import type { BuiltChain } from "./explore.js";
import type { Family } from "./families.js";
import { Outputs, type StateOutput } from "./outputs.js";

/** In elements evaluated: some ten seconds. */
const MAX_WORK = 5e8;

/** By family. */
export function spendingIn(chain: BuiltChain): Rewards<Family> {
  const rewards = new Rewards<Family>(chain);
  for (const { family, atStart, delays } of chain.space.locals) {
    for (const { clock, cost } of delays)
      rewards.addAtStart(family, atStart * clock.delay.at(0).unreliability * cost);
  }
  for (let state = 0; state < chain.states; state++) {
    chain.moves.delaysIn(chain.stateOf(state), ({ family }, { cost }, _, rate, life) =>
      rewards.add(family, state, rate * cost, life),
    );
  }
  return rewards;
}

export const partsKey = (stock: string, inStock: boolean) => `${Number(inStock)}${stock}`;

/** The parts of each stock that are there when they are claimed, and those that are not. */
export function claimsIn(chain: BuiltChain): Rewards<string> {
  const rewards = new Rewards<string>(chain);
  for (let state = 0; state < chain.states; state++) {
    const counters = chain.stateOf(state);
    chain.moves.delaysIn(counters, (_from, { to }, _, rate, life) => {
      if (!to.grant?.pool.resource.restock) return;
      const { resource, taken } = to.grant.pool;
      rewards.add(partsKey(resource.restock!.name, taken.in(counters) < resource.size), state, rate, life);
    });
  }
  return rewards;
}

/** What is lost in a unit of time, and whether that depends on what is carried. */
export interface Loss {
  readonly ofProduction: boolean;
  of(output: StateOutput): number;
}

function requireWork({ states, space }: BuiltChain, outputsOfState: number): void {
  const budget = new Budget(
    MAX_WORK,
    "the Markov chain has too many states and units to find each one's losses",
  );
  budget.require(states * outputsOfState * space.all.length);
}

export function lossesIn(chain: BuiltChain, loss: Loss): Rewards<"loss"> {
  requireWork(chain, 1);
  const rewards = new Rewards<"loss">(chain);
  const outputs = new Outputs(chain.space, loss.ofProduction);
  for (let state = 0; state < chain.states; state++) {
    outputs.enter(chain.stateOf(state));
    rewards.add("loss", state, loss.of(outputs.of()));
  }
  return rewards;
}

/** Hears, in each state and for each family with units down, what would come of it if one of them worked. */
export function mendEach(
  chain: BuiltChain,
  carries: boolean,
  /** Whether the state is worth it. */
  onState: (state: number, output: StateOutput) => boolean,
  onMending: (state: number, family: Family, down: number, output: StateOutput) => void,
): void {
  const families = chain.space.all.filter(({ element }) => isUnitProcess(element));
  requireWork(chain, 1 + families.length / 2);
  const outputs = new Outputs(chain.space, carries);
  for (let state = 0; state < chain.states; state++) {
    outputs.enter(chain.stateOf(state));
    if (!onState(state, outputs.of())) continue;
    for (const family of families) {
      const down = family.alike.length - outputs.values[family.index]!;
      if (down > 0) onMending(state, family, down, outputs.of(family));
    }
  }
}

/** By family, the sum over its units of what would be spared if that one worked. With `not`, this can be negative. */
export function avoidableIn(chain: BuiltChain, loss: Loss): Rewards<Family> {
  const rewards = new Rewards<Family>(chain);
  const coherent = chain.space.all.every(({ element: { node } }) => !node || isCoherent(node));
  let lost = 0;
  mendEach(
    chain,
    loss.ofProduction,
    (_, output) => {
      lost = loss.of(output);
      return lost > 0 || !coherent;
    },
    (state, family, down, output) => rewards.add(family, state, down * (lost - loss.of(output))),
  );
  return rewards;
}
