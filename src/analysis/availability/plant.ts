// The measures of a plant, from the accounts of its availability: cost, production, spare parts, and who is to blame.

import { once } from "../../collections/remembering.js";
import { tellsComponents } from "../../markov/build/components.js";
import { isBuilt } from "../../markov/build/explore.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import { hasCosts, spends, stocksOf, unitsRest } from "../../model/plant.js";
import { isDependentGroup, nodesUnder, type System } from "../../model/system.js";
import { lastOf } from "../../model/time-grid.js";
import { yearIn } from "../../model/time-units.js";
import type { ComponentShare } from "../../simulation/repairable/result.js";
import { type Accounts, INSTANT } from "./accounts.js";
import { type Gaps, outOfReach } from "./gaps.js";
import type { Levels } from "./measures.js";
import type { PlantMeasures, SteadyState } from "./result.js";
import type { AvailabilitySource } from "./source.js";

/** Past these, accounts would add much to the work, so only a plant gets them. */
const CHEAP = { states: 10_000, statesToSolveAgain: 200, groupedComponents: 8 };
const NOT_A_PLANT =
  "in this model that takes as long again as all the rest; give it a `downtimeCost`, even 0, to have them";

/** Whether the model has any of the keys that ask for accounts. */
export function isPlant(system: System): boolean {
  const isKept = system.units.some(({ component: { service, tests, spare } }) => service || tests || spare);
  return isKept || hasCosts(system) || system.model.demand !== undefined;
}

const hasOneComponent = ({ coherent, units }: System) =>
  coherent && units.every(({ component }) => component.name === units[0]!.component.name);

const affordsAccounts = (system: System, chain?: ResolvedChain) =>
  (chain?.states ?? 0) <= CHEAP.states || isPlant(system);

function affordsShares(system: System, chain?: ResolvedChain): boolean {
  if (isPlant(system)) return true;
  if (chain && isBuilt(chain) && tellsComponents(chain)) return true;
  if (chain && (chain.ageing || chain.states > CHEAP.statesToSolveAgain)) return false;
  const grouped = system.nodes.filter(isDependentGroup).flatMap((group) => [...nodesUnder(group)]);
  const components = new Set(grouped.flatMap((node) => (node.kind === "unit" ? node.component.name : [])));
  return components.size <= CHEAP.groupedComponents;
}

/** Those that `plantMeasures` will ask of a system's chain. */
export function accountsWanted(system: System, chain: ResolvedChain): (keyof Accounts)[] {
  if (!affordsAccounts(system, chain)) return [];
  const { timeUnit, demand } = system.model;
  const wanted: (keyof Accounts)[] = ["spending", "parts"];
  if (yearIn(timeUnit)) wanted.push("failures");
  if (!hasOneComponent(system) && affordsShares(system, chain)) wanted.push("avoidableDowntime");
  if (demand !== undefined) wanted.push("lostProduction", "avoidableLoss");
  return wanted;
}

type Amounts = ReadonlyMap<string, number>;

const totalOf = (amounts: Amounts) => [...amounts.values()].reduce((sum, amount) => sum + amount, 0);

function sharesOf(amounts: Amounts): ComponentShare[] {
  const positive = new Map([...amounts].filter(([, amount]) => amount > 0));
  const total = totalOf(positive);
  return Array.from(positive, ([component, amount]) => ({
    component,
    share: amount / total,
    standardError: 0,
  })).sort((a, b) => b.share - a.share);
}

/** Each takes a time, or Infinity for a unit of time in the long run, as `Accounts` do. */
function booksOf(system: System, source: () => AvailabilitySource) {
  const { model, units } = system;
  const { demand, downtimeCost = 0 } = model;
  const accounts = once((): Accounts => {
    if (!affordsAccounts(system, source().markov?.given)) outOfReach(NOT_A_PLANT);
    return source().accounts ?? outOfReach("this method keeps no accounts");
  });
  const hasSpending = units.some(spends);
  const spending = (t: number): Amounts => (hasSpending ? accounts().spending(t) : new Map());
  const downtime = (t: number) => (t === Infinity ? source().limit().down : source().timesUntil(t).downTime);
  const loss = (t: number) => (demand === undefined ? downtime(t) : accounts().lostProduction(t));
  const costOfLoss = (t: number) => (downtimeCost > 0 ? downtimeCost * loss(t) : 0);
  return {
    accounts,
    loss,
    avoidableDowntime(t: number): Amounts {
      if (hasOneComponent(system)) return new Map([[units[0]!.component.name, downtime(t)]]);
      if (model.idleWhileDown && !unitsRest(system)) outOfReach("units rest once the system is down");
      if (!affordsShares(system, source().markov?.given)) outOfReach(NOT_A_PLANT);
      return accounts().avoidableDowntime(t);
    },
    cost: (t: number) => totalOf(spending(t)) + costOfLoss(t),
    /** A component's own spending, and its share of the cost of the loss. */
    costs(t: number, ofLoss: readonly ComponentShare[]): Amounts {
      const costs = new Map(spending(t));
      const lost = costOfLoss(t);
      for (const { component, share } of ofLoss)
        costs.set(component, (costs.get(component) ?? 0) + share * lost);
      return costs;
    },
  };
}

type Books = ReturnType<typeof booksOf>;

/** The shares up to a time. All are computed, or none. */
function componentShares(system: System, books: Books, t: number, gaps: Gaps): PlantMeasures {
  const hasDemand = system.model.demand !== undefined;
  const keyed = (downtime: ComponentShare[] | null, loss: typeof downtime, cost: typeof downtime) => ({
    downtimeShares: downtime,
    ...(hasDemand && { lostProductionShares: loss }),
    ...(hasCosts(system) && { costShares: cost }),
  });
  const shares = gaps.orNull("shares of the components", () => {
    if (t === 0) return keyed([], [], []);
    const downtime = sharesOf(books.avoidableDowntime(t));
    const loss = hasDemand ? sharesOf(books.accounts().avoidableLoss(t)) : downtime;
    return keyed(downtime, loss, sharesOf(books.costs(t, loss)));
  });
  return { ...(shares ?? keyed(null, null, null)), sharesBy: shares && "avoidable" };
}

function spareMeasures(system: System, { accounts }: Books, times: number[], gaps: Gaps): PlantMeasures {
  const stocks = stocksOf(system);
  if (stocks.length === 0) return {};
  const byTime = gaps.overTimes("use of spare parts", times, (t) =>
    t > 0 ? accounts().parts(t) : new Map(),
  );
  const pools = stocks.map(({ name }) => {
    const taken = byTime.map((parts) => parts && (parts.get(name) ?? { used: 0, inStock: 0 }));
    const used = taken.map((parts) => parts?.used ?? null);
    const fillRate = taken.map((parts) => (parts?.used ? Math.min(parts.inStock / parts.used, 1) : null));
    return [name, { used, fillRate }] as const;
  });
  return { spares: Object.fromEntries(pools) };
}

export function plantMeasures(
  system: System,
  source: () => AvailabilitySource,
  { times, meanUnavailability, steadyState: steady }: Levels,
  gaps: Gaps,
): PlantMeasures & { steadyState: SteadyState } {
  const books = booksOf(system, source);
  const measures: PlantMeasures = {};
  const steadyState = { ...steady };
  const inLongRun = (measure: string, work: () => number) =>
    steady.availability === null ? null : gaps.orNull(measure, work);

  if (hasCosts(system)) {
    measures.cost = gaps.overTimes("cost", times, (t) => (t > 0 ? books.cost(t) : 0));
    steadyState.costRate = inLongRun("cost rate", () => books.cost(Infinity));
  }
  if (system.model.demand !== undefined) {
    const metUntil = (t: number) => Math.max(1 - books.loss(t) / (t === Infinity ? 1 : t), 0);
    measures.productionAvailability = gaps.overTimes("production", times, (t) => metUntil(t || INSTANT));
    steadyState.productionAvailability = inLongRun("long-run production", () => metUntil(Infinity));
  }
  const year = yearIn(system.model.timeUnit);
  if (year) {
    const yearly = (rate: number | null) => rate && rate * year;
    measures.downtimePerYear = meanUnavailability.map((mean, i) => (times[i]! > 0 ? yearly(mean) : null));
    measures.failuresPerYear = gaps.overTimes("failures a year", times, (t) =>
      t > 0 ? yearly(books.accounts().failures(t) / t) : null,
    );
    steadyState.downtimePerYear = yearly(steady.unavailability);
    steadyState.failuresPerYear = yearly(steady.failureFrequency);
  }
  const latest = lastOf(times);
  return {
    ...measures,
    ...spareMeasures(system, books, times, gaps),
    ...componentShares(system, books, latest, gaps),
    steadyState,
  };
}
