// A Markov reward model (Howard, 1971): each state earns at some rate, and the expected sums are wanted, up to a time and
// in the long run. What a transition earns is a reward of the state that it leaves, at the rate at which it is taken.
import { getOrMake } from "../collections/maps.js";
import { once, remembering } from "../collections/remembering.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { ifPossible } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { ResolvedChain } from "../model/chain-types.js";
import { Budget } from "../numerics/budget.js";
import { type Chain, inOrderOf, type Reward } from "./chain.js";
import type { SolvedChain } from "./solved-chain.js";
import { followChain } from "./transient/transient.js";
import { dot, largestMagnitude } from "./vectors.js";

/** Of all rewards that are followed together: 160 MB, of which the solvers make two copies. */
const MAX_ENTRIES = 20_000_000;
/** Stands for the rates that multiply no life's hazard. */
const CONSTANT = -1;

/** The gains or the losses of one reward: for each state, by the index of a life. */
type Rates = Map<number, Float64Array>;

/** Rewards, by key, of the states of a resolved chain. */
export class Rewards<Key> {
  /** Gains and losses are kept apart, since the solvers add positive terms only. */
  private readonly gains = new Map<Key, Rates>();
  private readonly losses = new Map<Key, Rates>();
  private readonly atStart = new Map<Key, number>();
  private readonly room = new Budget(
    MAX_ENTRIES,
    "the Markov chain has too many states to keep so many accounts",
  );

  constructor(private readonly chain: Pick<ResolvedChain, "states" | "ageing">) {}

  /** With `life`, the rate multiplies that life's hazard. */
  add(key: Key, state: number, rate: number, life?: Lifetime): void {
    if (rate === 0) return;
    const { states, ageing } = this.chain;
    const rates = getOrMake(rate > 0 ? this.gains : this.losses, key, () => new Map());
    const ofStates = getOrMake(rates, life ? ageing!.lives.indexOf(life) : CONSTANT, () => {
      this.room.spend(states);
      return new Float64Array(states);
    });
    ofStates[state]! += Math.abs(rate);
  }

  /** An amount that is earned at time 0. */
  addAtStart(key: Key, amount: number): void {
    this.atStart.set(key, (this.atStart.get(key) ?? 0) + amount);
  }

  /**
   * The expected amounts from time 0 until a time or, for Infinity, in each unit of time in the long run, where no rate
   * that varies with age is counted. Those that are left out are 0. It may throw a LimitError.
   */
  earnedIn(
    { chain, limit }: SolvedChain,
    kernels: MatrixKernels,
    budget: Budget,
  ): (t: number) => Map<Key, number> {
    const signed = (sign: number, byKey: Map<Key, Rates>) =>
      Array.from(byKey, ([key, rates]) => ({
        key,
        sign,
        rates,
        scale: Math.max(...[...rates.values()].map(largestMagnitude)),
      }));
    const entries = [...signed(1, this.gains), ...signed(-1, this.losses)];
    const transient = once(() => {
      const rewards = entries.map(({ rates, scale }) => arranged(chain, rates, scale));
      return followChain(
        { ...chain, rewards },
        kernels,
        () => ({ limit: ifPossible(limit)?.probabilities }),
        budget,
      );
    });
    const amountOf = ({ rates, scale }: (typeof entries)[number], i: number, t: number): number => {
      if (t < Infinity) return scale * earnedUntil(t)[i]!;
      const constant = rates.get(CONSTANT);
      return constant ? dot(limit().probabilities, inOrderOf(limit().chain, constant)) : 0;
    };
    const earnedUntil = remembering((t: number) => transient().momentAt(t).earned!);
    return (t) => {
      if (t === 0) return new Map();
      const amounts = new Map(t < Infinity ? this.atStart : []);
      for (const [i, entry] of entries.entries())
        amounts.set(entry.key, (amounts.get(entry.key) ?? 0) + entry.sign * amountOf(entry, i, t));
      return amounts;
    };
  }
}

function arranged(chain: Chain, rates: Rates, scale: number): Reward {
  const byLife = new Map(
    Array.from(rates, ([life, ofStates]) => [life, inOrderOf(chain, ofStates).map((rate) => rate / scale)]),
  );
  const constant = byLife.get(CONSTANT) ?? new Float64Array(chain.size);
  byLife.delete(CONSTANT);
  return { rates: constant, byLife };
}

/** Each passage from up to down counts, and so does a start in a down state. */
export function failuresIn(given: ResolvedChain): Rewards<"failures"> {
  const { states, from, to, rate, down, initial, ageing, instantFailures } = given;
  const rewards = new Rewards<"failures">(given);
  for (let i = 0; i < rate.length; i++) {
    if (!down[from[i]!] && down[to[i]!])
      rewards.add("failures", from[i]!, rate[i]!, ageing?.lives[ageing.lifeOf[i]!]);
  }
  for (let state = 0; state < states; state++) {
    if (down[state] && initial[state]) rewards.addAtStart("failures", initial[state]!);
    if (instantFailures) rewards.add("failures", state, instantFailures[state]!);
  }
  return rewards;
}
