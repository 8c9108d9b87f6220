// The accounts of a Markov chain. Each is a reward of its states, and is worked out when it is first asked for. Where the
// chain has merged states that differ in one, that account gets a chain in more detail.
import { once, remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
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
import { failuresIn, type Rewards } from "../../markov/rewards.js";
import { type SolvedChain, solveChain } from "../../markov/solved-chain.js";
import { curvesBudget } from "../../markov/transient/transient.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import type { Budget } from "../../numerics/budget.js";
import type { Accounts } from "./accounts.js";

const DOWNTIME: Loss = { ofProduction: false, of: ({ working }) => 1 - working };

function shortfallOf({ demand }: BuiltChain): Loss {
  if (demand === undefined) throw new Error("the chain was built without a demand");
  return { ofProduction: true, of: ({ carried }) => Math.max(0, demand - carried) / demand };
}

const isBuilt = (chain: ResolvedChain): chain is BuiltChain => "space" in chain;

/** A function of time that is made when it is first called. */
function onDemand<Amount>(make: () => (t: number) => Amount): (t: number) => Amount {
  const made = once(make);
  return remembering((t: number) => made()(t));
}

function plantAccounts(built: BuiltChain, solved: SolvedChain, kernels: MatrixKernels, budget: Budget) {
  const solve = remembering((chain: BuiltChain) =>
    chain === built ? solved : solveChain(chain, kernels, false, budget),
  );
  const earned = <Key>(chain: BuiltChain, rewards: Rewards<Key>) =>
    rewards.earnedIn(solve(chain), kernels, budget);
  const chainsThat = remembering((tells: Detail["tells"]) => chainsByComponent(built, tells));

  const byComponent = (tells: Detail["tells"], rewardsIn: (chain: BuiltChain) => Rewards<Family>) =>
    onDemand(() => {
      const books = chainsThat(tells).map(({ chain, shares }) => ({
        shares,
        at: earned(chain, rewardsIn(chain)),
      }));
      return (t) => {
        const sums = new Map<string, number>();
        for (const { shares, at } of books) {
          const amounts = at(t);
          for (const { component, family, share } of shares)
            sums.set(component, (sums.get(component) ?? 0) + share * (amounts.get(family) ?? 0));
        }
        // A component whose failures help the system has nothing to avoid.
        return new Map(Array.from(sums, ([component, sum]) => [component, Math.max(0, sum)]));
      };
    });
  const pays = built.space.locals.some(({ delays }) => delays.some(({ cost }) => cost > 0));
  const stocks = [...built.space.pools.keys()].flatMap(({ restock }) => restock?.name ?? []);
  const claims = onDemand(() => earned(built, claimsIn(built)));
  const losses = onDemand(() => {
    const chain = built.inDetail({ tells: "totals" });
    return earned(chain, lossesIn(chain, shortfallOf(built)));
  });
  const partsTaken = (stock: string, t: number) => {
    const [inStock = 0, awaited = 0] = [true, false].map((there) => claims(t).get(partsKey(stock, there)));
    return { used: inStock + awaited, inStock };
  };
  return {
    lostProduction: (t) => losses(t).get("loss") ?? 0,
    spending: pays ? byComponent("totals", spendingIn) : () => new Map(),
    parts: (t) => new Map(stocks.map((stock) => [stock, partsTaken(stock, t)])),
    avoidableDowntime: byComponent("units", (chain) => avoidableIn(chain, DOWNTIME)),
    avoidableLoss: byComponent("units", (chain) => avoidableIn(chain, shortfallOf(built))),
  } satisfies Partial<Accounts>;
}

/** A chain that is given as such has no components, stocks or demand. */
const NO_PLANT: ReturnType<typeof plantAccounts> = {
  lostProduction() {
    throw new LimitError("a Markov chain has no demand");
  },
  spending: () => new Map(),
  parts: () => new Map(),
  avoidableDowntime: () => new Map(),
  avoidableLoss: () => new Map(),
};

export function chainAccounts(given: ResolvedChain, solved: SolvedChain, kernels: MatrixKernels): Accounts {
  const budget = curvesBudget();
  const failures = onDemand(() => {
    if (isBuilt(given)) checkTies(given.space, true);
    return failuresIn(given).earnedIn(solved, kernels, budget);
  });
  return {
    failures: (t) => (t === Infinity ? solved.limit().flow : (failures(t).get("failures") ?? 0)),
    hiddenFailures: () => 0,
    ...(isBuilt(given) ? plantAccounts(given, solved, kernels, budget) : NO_PLANT),
  };
}
