// The accounts of a Markov chain. Each is a reward of its states, and none is worked out until one is asked for. Where the
// chain has merged states that differ in one, that account gets a chain in more detail.
import { once, remembering } from "../../collections/remembering.js";
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { chainsByComponent } from "../../markov/build/components.js";
import type { BuiltChain } from "../../markov/build/explore.js";
import type { Detail, Family } from "../../markov/build/families.js";
import {
  avoidableIn,
  claimsIn,
  type Loss,
  lossesIn,
  partsKey,
  spendingIn,
} from "../../markov/build/ledger.js";
import { checkTies } from "../../markov/build/ties.js";
import { Earnings, failuresIn, type Rewards } from "../../markov/rewards.js";
import { type SolvedChain, solveChain } from "../../markov/solved-chain.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import type { Accounts } from "./accounts.js";

type Sums<Key> = (t: number) => Map<Key, number>;

const DOWNTIME: Loss = { ofProduction: false, of: ({ working }) => 1 - working };

function shortfallOf({ demand }: BuiltChain): Loss {
  if (demand === undefined) throw new LimitError("the model has no demand");
  return { ofProduction: true, of: ({ carried }) => Math.max(0, demand - carried) / demand };
}

const isBuilt = (chain: ResolvedChain): chain is BuiltChain => "space" in chain;

/** Opens all its accounts together, so that those of one chain share a pass of its solvers. */
class Books {
  private readonly openers: (() => unknown)[] = [];
  private readonly earningsOf: (chain: ResolvedChain) => Earnings;

  constructor(given: ResolvedChain, solved: SolvedChain, kernels: MatrixKernels) {
    const budget = curvesBudget();
    this.earningsOf = remembering(
      (chain: ResolvedChain) =>
        new Earnings(chain === given ? solved : solveChain(chain, kernels, false, budget), kernels, budget),
    );
  }

  account<Key>(open: () => Sums<Key>): Sums<Key> {
    const opened = once(open);
    this.openers.push(opened);
    return remembering((t: number) => {
      if (t < Infinity) for (const opener of this.openers) ifPossible(opener);
      return opened()(t);
    });
  }

  enter<Key>(chain: ResolvedChain, rewards: Rewards<Key>): Sums<Key> {
    return this.earningsOf(chain).enter(rewards);
  }
}

function plantAccounts(built: BuiltChain, books: Books) {
  const chainsThat = remembering((tells: Detail["tells"]) => once(() => chainsByComponent(built, tells)));
  const byComponent = (
    tells: Detail["tells"],
    rewardsIn: (chain: BuiltChain) => Rewards<Family>,
  ): Sums<string> => {
    const entered = chainsThat(tells)().map(({ chain, shares }) => ({
      shares,
      at: books.enter(chain, rewardsIn(chain)),
    }));
    return (t) => {
      const sums = new Map<string, number>();
      for (const { shares, at } of entered) {
        const amounts = at(t);
        for (const { component, family, share } of shares)
          sums.set(component, (sums.get(component) ?? 0) + share * (amounts.get(family) ?? 0));
      }
      // A component whose failures help the system has nothing to avoid.
      return new Map(Array.from(sums, ([component, sum]) => [component, Math.max(0, sum)]));
    };
  };
  const avoidable = (loss: Loss) => byComponent("units", (chain) => avoidableIn(chain, loss));
  const losses = books.account(() => {
    const loss = shortfallOf(built);
    const chain = built.inDetail({ tells: "totals" });
    return books.enter(chain, lossesIn(chain, loss));
  });
  const pays = built.space.locals.some(({ delays }) => delays.some(({ cost }) => cost > 0));
  const stocks = [...built.space.pools.keys()].flatMap(({ restock }) => restock?.name ?? []);
  const claims = stocks.length > 0 ? books.account(() => books.enter(built, claimsIn(built))) : NOTHING;
  const partsTaken = (stock: string, t: number) => {
    const [inStock = 0, awaited = 0] = [true, false].map((there) => claims(t).get(partsKey(stock, there)));
    return { used: inStock + awaited, inStock };
  };
  return {
    lostProduction: (t) => losses(t).get("loss") ?? 0,
    spending: pays ? books.account(() => byComponent("totals", spendingIn)) : NOTHING,
    parts: (t) => new Map(stocks.map((stock) => [stock, partsTaken(stock, t)])),
    avoidableDowntime: books.account(() => avoidable(DOWNTIME)),
    avoidableLoss: books.account(() => avoidable(shortfallOf(built))),
  } satisfies Partial<Accounts>;
}

const NOTHING = () => new Map();

/** A chain that is given as such has no components, stocks or demand. */
const NO_PLANT: ReturnType<typeof plantAccounts> = {
  lostProduction() {
    throw new LimitError("a Markov chain has no demand");
  },
  spending: NOTHING,
  parts: NOTHING,
  avoidableDowntime: NOTHING,
  avoidableLoss: NOTHING,
};

export function chainAccounts(given: ResolvedChain, solved: SolvedChain, kernels: MatrixKernels): Accounts {
  const books = new Books(given, solved, kernels);
  const failures = books.account(() => {
    if (isBuilt(given)) checkTies(given.space, true);
    return books.enter(given, failuresIn(given));
  });
  return {
    failures: (t) => (t === Infinity ? solved.limit().flow : (failures(t).get("failures") ?? 0)),
    hiddenFailures: () => 0,
    ...(isBuilt(given) ? plantAccounts(given, books) : NO_PLANT),
  };
}
