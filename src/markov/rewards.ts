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
import { type SolvedChain, solveChain } from "./solved-chain.js";
import { followChain } from "./transient/transient.js";
import { dot, largestMagnitude } from "./vectors.js";

/** Of all rewards that are followed together: 160 MB, of which the solvers make two copies. */
const MAX_ENTRIES = 20_000_000;
/** Of those that are followed along with availability, which more would put at risk of the work limit. */
const MAX_ENTRIES_ALONG = 200_000;
/** Stands for the rates that multiply no life's hazard. */
const CONSTANT = -1;

/** For each state, by the index of a life. */
type Rates = Map<number, Float64Array>;

/** The gains or the losses of one reward, with the largest of its rates. */
interface Term<Key> {
  readonly key: Key;
  readonly sign: number;
  readonly rates: Rates;
  readonly scale: number;
}

/** Rewards, by key, of the states of a resolved chain. */
export class Rewards<Key> {
  /** Gains and losses are kept apart, since the solvers add positive terms only. */
  private readonly gains = new Map<Key, Rates>();
  private readonly losses = new Map<Key, Rates>();
  readonly atStart = new Map<Key, number>();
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

  terms(): Term<Key>[] {
    const signed = (sign: number, byKey: Map<Key, Rates>) =>
      Array.from(byKey, ([key, rates]) => {
        const scale = Math.max(...[...rates.values()].map(largestMagnitude));
        return { key, sign, rates, scale };
      });
    return [...signed(1, this.gains), ...signed(-1, this.losses)];
  }
}

/** The rewards that are followed in one pass of the solvers. None is added once that has begun. */
interface Pass {
  readonly terms: Term<unknown>[];
  earnedUntil?: (t: number) => readonly number[];
}

/**
 * Solves a chain and adds up its rewards. All that are entered before a time is asked for share one pass, if they fit.
 * Those that come before the chain is solved take no pass of their own, if they are few.
 */
export class Earnings {
  private pass: Pass = { terms: [] };

  readonly solved: () => SolvedChain = once(() => {
    const { pass, given, kernels, eachState, budget } = this;
    const entries = pass.terms.length * given.states;
    if (entries === 0 || entries > MAX_ENTRIES_ALONG) return solveChain(given, kernels, eachState, budget);
    const rewardsOf = (chain: Chain) => pass.terms.map((term) => arranged(chain, term));
    const solved = solveChain(given, kernels, eachState, budget, rewardsOf);
    pass.earnedUntil = (t) => solved.momentAt(t).earned!;
    return solved;
  });

  constructor(
    private readonly given: ResolvedChain,
    private readonly kernels: MatrixKernels,
    private readonly ownBudget: Budget,
    /** As `solveChain` takes them. Further passes draw on `ownBudget`. */
    private readonly eachState = false,
    private readonly budget = ownBudget,
  ) {}

  /**
   * The expected amounts from time 0 until a time or, for Infinity, in each unit of time in the long run, where no rate
   * that varies with age is counted. Those that are left out are 0. It may throw a LimitError.
   */
  enter<Key>(rewards: Rewards<Key>): (t: number) => Map<Key, number> {
    const terms = rewards.terms();
    if (this.pass.earnedUntil || (this.pass.terms.length + terms.length) * this.given.states > MAX_ENTRIES)
      this.pass = { terms: [] };
    const { pass } = this;
    const first = pass.terms.push(...terms) - terms.length;
    const amountOf = ({ rates, scale }: Term<Key>, i: number, t: number): number => {
      const { limit } = this.solved();
      if (t < Infinity) {
        pass.earnedUntil ??= this.follow(pass);
        return scale * pass.earnedUntil(t)[first + i]!;
      }
      const constant = rates.get(CONSTANT);
      return constant ? dot(limit().probabilities, inOrderOf(limit().chain, constant)) : 0;
    };
    return (t) => {
      if (t === 0) return new Map();
      const amounts = new Map(t < Infinity ? rewards.atStart : []);
      for (const [i, term] of terms.entries())
        amounts.set(term.key, (amounts.get(term.key) ?? 0) + term.sign * amountOf(term, i, t));
      return amounts;
    };
  }

  private follow({ terms }: Pass): (t: number) => readonly number[] {
    const { chain, limit } = this.solved();
    const rewards = terms.map((term) => arranged(chain, term));
    const known = () => ({ limit: ifPossible(limit)?.probabilities });
    const transient = followChain({ ...chain, rewards }, this.kernels, known, this.ownBudget);
    return remembering((t: number) => transient.momentAt(t).earned!);
  }
}

function arranged(chain: Chain, { rates, scale }: Term<unknown>): Reward {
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
  if (given.instantFailuresAtStart) rewards.addAtStart("failures", given.instantFailuresAtStart);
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
