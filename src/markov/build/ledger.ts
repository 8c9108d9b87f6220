// What the states of a built chain spend, take from stock and lose, as rewards.
import { isUnitProcess } from "../../behaviour/queries.js";
import { isCoherent } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { Rewards } from "../rewards.js";
import type { ChainState } from "./counters.js";
import type { BuiltChain } from "./explore.js";
import type { Family } from "./families.js";
import { Outputs, type StateOutput } from "./outputs.js";
import type { LocalState, Step } from "./state-space.js";

/** In elements evaluated: some ten seconds. */
const MAX_WORK = 5e8;

/** The rewards for the steps of a chain. `earns` gives a key and an amount for each step that has them. */
function rewardsOfSteps<Key>(
  chain: BuiltChain,
  earns: (from: LocalState, step: Step, state: ChainState) => [Key, number] | undefined,
): Rewards<Key> {
  const rewards = new Rewards<Key>(chain);
  for (let number = -1; number < chain.states; number++) {
    chain.moves.stepsIn(number < 0 ? undefined : chain.stateOf(number), (state, from, step, weight, life) => {
      const earned = earns(from, step, state);
      if (!earned) return;
      if (number < 0) rewards.addAtStart(earned[0], weight * earned[1]);
      else rewards.add(earned[0], number, weight * earned[1], life);
    });
  }
  return rewards;
}

/** By family. */
export function spendingIn(chain: BuiltChain): Rewards<Family> {
  const rewards = rewardsOfSteps<Family>(chain, ({ family }, { cost }) => [family, cost]);
  for (const { family, atStart, delays } of chain.space.locals) {
    for (const { clock, cost } of delays)
      rewards.addAtStart(family, atStart * clock.delay.at(0).unreliability * cost);
  }
  return rewards;
}

export const partsKey = (stock: string, inStock: boolean) => `${Number(inStock)}${stock}`;

/** The parts of each stock that are there when they are claimed, and those that are not. */
export function claimsIn(chain: BuiltChain): Rewards<string> {
  return rewardsOfSteps(chain, (_, { to }, state) => {
    if (!to.grant?.pool.resource.restock) return undefined;
    const { resource, taken } = to.grant.pool;
    return [partsKey(resource.restock!.name, taken.in(state) < resource.size), 1];
  });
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
