// The Lagrangian relaxation of a multiple-choice knapsack problem. Any prices (multipliers) ≥ 0 on the capped totals
// give a true lower bound on the objective, so their quality decides the speed of the search and never its answer.
// They are tuned by subgradient steps on their logarithms, which works alike at any scale.
import type { SearchBudget } from "./budget.js";
import type { Configuration, Knapsack } from "./configurations.js";

interface Relaxation {
  /** One for each axis; the objective's is 1. */
  readonly prices: readonly number[];
  /** No design within the caps has a smaller objective. Infinity where there is none. */
  readonly bound: number;
  /** The value of the caps at these prices, which the bound's rounding error is relative to. */
  readonly capsValue: number;
}

const FIRST_STEP = 16;
const LAST_STEP = 1e-3;
const DECAY = 0.98;
/** A price is not lowered once the value of its cap is below this share of the whole. */
const LEAST_SHARE = 1e-7;
/** Prices rise for ever where the caps are missed by a hair. They stop here, well short of overflow. */
const MAX_CAPS_VALUE = 1e200;
export const PRICE_ROUNDING = 1e-11;

/** How much of a bound may be rounding error. */
export function slackOf({ bound, capsValue }: Relaxation): number {
  return PRICE_ROUNDING * (Math.abs(bound) + capsValue);
}

export function priceOf({ totals }: Configuration, prices: readonly number[]): number {
  let sum = 0;
  for (let axis = 0; axis < prices.length; axis++) sum += prices[axis]! * totals[axis]!;
  return sum;
}

/** The totals of the design that takes the cheapest item of each class. */
function cheapestTotals(classes: Knapsack["classes"], prices: readonly number[]): number[] {
  const sums = prices.map(() => 0);
  for (const items of classes) {
    let cheapest = items[0]!;
    let least = Infinity;
    for (const item of items) {
      const price = priceOf(item, prices);
      if (price < least) [cheapest, least] = [item, price];
    }
    for (let axis = 0; axis < sums.length; axis++) sums[axis]! += cheapest.totals[axis]!;
  }
  return sums;
}

export function relax({ classes, caps, objective }: Knapsack, budget: SearchBudget): Relaxation {
  const priced = [...caps.keys()].filter(
    (axis) => axis !== objective && caps[axis]! > 0 && caps[axis]! < Infinity,
  );
  const size = classes.reduce((sum, items) => sum + items.length, 0);
  const worst = classes.reduce(
    (sum, items) => sum + items.reduce((most, { totals }) => Math.max(most, totals[objective]!), 0),
    0,
  );
  const evaluate = (prices: readonly number[]) => {
    budget.spend(size * caps.length);
    const totals = cheapestTotals(classes, prices);
    const capsValue = priced.reduce((sum, axis) => sum + prices[axis]! * caps[axis]!, 0);
    const penalty = priced.reduce((sum, axis) => sum + prices[axis]! * (totals[axis]! - caps[axis]!), 0);
    return { prices, bound: totals[objective]! + penalty, capsValue, totals };
  };

  let best = evaluate(caps.map((_, axis) => (axis === objective ? 1 : 0)));
  let prices = best.prices.map((price, axis) => (priced.includes(axis) ? (worst || 1) / caps[axis]! : price));
  for (let step = FIRST_STEP; step > LAST_STEP; step *= DECAY) {
    const trial = evaluate(prices);
    if (!(trial.capsValue < MAX_CAPS_VALUE)) break;
    if (trial.bound - slackOf(trial) > best.bound - slackOf(best)) best = trial;
    if (best.bound > worst + 1e-9 * (worst + best.capsValue)) return { ...best, bound: Infinity };
    const floor = LEAST_SHARE * (trial.totals[objective]! + trial.capsValue);
    const slopes = caps.map((cap, axis) => {
      const overrun = priced.includes(axis) ? trial.totals[axis]! / cap - 1 : 0;
      return overrun < 0 && prices[axis]! * cap < floor ? 0 : overrun;
    });
    const norm = Math.hypot(...slopes);
    if (!(norm > 0 && norm < Infinity)) break;
    prices = prices.map((price, axis) => price * Math.exp((step * slopes[axis]!) / norm));
  }
  return best;
}
