// The accounts of a Markov chain. Each is a reward of its states. Where the chain has merged states that differ in one,
// that account gets a chain in more detail.
import { once, remembering } from "../../collections/remembering.js";
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { chainsByComponent } from "../../markov/build/components.js";
import { type BuiltChain, isBuilt } from "../../markov/build/explore.js";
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
import type { SolvedChain } from "../../markov/solved-chain.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import type { Budget } from "../../numerics/budget.js";
import type { Accounts } from "./accounts.js";

type Sums<Key> = (t: number) => Map<Key, number>;

const DOWNTIME: Loss = { ofProduction: false, of: ({ working }) => 1 - working };

function shortfallOf({ demand }: BuiltChain): Loss {
  if (demand === undefined) throw new LimitError("the model has no demand");
  return { ofProduction: true, of: ({ carried }) => Math.max(0, demand - carried) / demand };
}

/** An account is set up when it is opened, and worked out when it is asked for a time. */
type Openers = { readonly [Key in keyof Accounts]: () => Accounts[Key] };
type Enter = <Key>(chain: ResolvedChain, rewards: Rewards<Key>) => Sums<Key>;

/** Of rewards that have one key. */
const soleSum = (until: Sums<unknown>) => (t: number) => [...until(t).values()][0] ?? 0;

const NO_AMOUNTS = () => () => new Map();

function plantAccounts(built: BuiltChain, enter: Enter) {
  const chainsThat = remembering((tells: Detail["tells"]) => once(() => chainsByComponent(built, tells)));
  const byComponent = (
    tells: Detail["tells"],
    rewardsIn: (chain: BuiltChain) => Rewards<Family>,
  ): Sums<string> => {
    const entered = chainsThat(tells)().map(({ chain, shares }) => ({
      shares,
      at: enter(chain, rewardsIn(chain)),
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
  const pays = built.space.locals.some(({ delays }) => delays.some(({ cost }) => cost > 0));
  const stocks = [...built.space.pools.keys()].flatMap(({ restock }) => restock?.name ?? []);
  const openParts = () => {
    const claimsUntil = enter(built, claimsIn(built));
    return (t: number) => {
      const claims = claimsUntil(t);
      const taken = (stock: string) => {
        const [inStock = 0, awaited = 0] = [true, false].map((there) => claims.get(partsKey(stock, there)));
        return { used: inStock + awaited, inStock };
      };
      return new Map(stocks.map((stock) => [stock, taken(stock)]));
    };
  };
  return {
    lostProduction() {
      const loss = shortfallOf(built);
      const chain = built.inDetail({ tells: "totals" });
      return soleSum(enter(chain, lossesIn(chain, loss)));
    },
    spending: pays ? () => byComponent("totals", spendingIn) : NO_AMOUNTS,
    parts: stocks.length > 0 ? openParts : NO_AMOUNTS,
    avoidableDowntime: () => avoidable(DOWNTIME),
    avoidableLoss: () => avoidable(shortfallOf(built)),
  } satisfies Partial<Openers>;
}

/** A chain that is given as such has no components, stocks or demand. */
const NO_PLANT: ReturnType<typeof plantAccounts> = {
  lostProduction() {
    throw new LimitError("a Markov chain has no demand");
  },
  spending: NO_AMOUNTS,
  parts: NO_AMOUNTS,
  avoidableDowntime: NO_AMOUNTS,
  avoidableLoss: NO_AMOUNTS,
};

export interface ChainRequest {
  /** As `solveChain` takes them. */
  readonly eachState?: boolean | undefined;
  readonly budget?: Budget | undefined;
  /** The accounts that will be asked for up to a time. They then share a pass of the solvers. */
  readonly wanted?: readonly (keyof Accounts)[];
}

export function solveWithAccounts(
  given: ResolvedChain,
  kernels: MatrixKernels,
  { eachState, budget = curvesBudget(), wanted = [] }: ChainRequest,
): { solved: SolvedChain; accounts: Accounts } {
  const ownBudget = curvesBudget();
  const earningsOf = remembering((chain: ResolvedChain) =>
    chain === given
      ? new Earnings(chain, kernels, ownBudget, eachState, budget)
      : new Earnings(chain, kernels, ownBudget),
  );
  const enter: Enter = (chain, rewards) => earningsOf(chain).enter(rewards);
  const openers: Openers = {
    failures() {
      if (isBuilt(given)) checkTies(given.space, true);
      return soleSum(enter(given, failuresIn(given)));
    },
    hiddenFailures: () => () => 0,
    ...(isBuilt(given) ? plantAccounts(given, enter) : NO_PLANT),
  };
  const accounts = Object.fromEntries(
    Object.entries(openers).map(([key, open]) => {
      const opened = once<(t: number) => unknown>(open);
      if (wanted.includes(key as keyof Accounts)) ifPossible(opened);
      return [key, remembering((t: number) => opened()(t))];
    }),
  ) as unknown as Accounts;
  const solved = earningsOf(given).solved();
  const failures = (t: number) => (t === Infinity ? solved.limit().flow : accounts.failures(t));
  return { solved, accounts: { ...accounts, failures } };
}
