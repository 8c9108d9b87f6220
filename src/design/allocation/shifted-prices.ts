// Further bounds on a partial design. Other prices give other true bounds, and those that differ in one resource
// catch a design that has used so much or so little of it that the remaining subsystems cannot cheaply make up.
import type { Configuration } from "./configurations.js";
import type { Point } from "./pareto.js";

/** A configuration as an item of the knapsack problem, in which each subsystem is a class. */
export interface Item extends Configuration {
  readonly stage: number;
  /** Its price less that of the cheapest item of its class. */
  readonly reducedCost: number;
}

/** A change in the price of one axis. */
export interface PriceShift {
  readonly axis: number;
  readonly change: number;
}

/** Changes as shares of the price. No price may fall below 0. */
const SHARES = [-1, 1, -0.3, 0.3, -0.1, 0.1, -0.03, 0.03];

export function priceShifts(prices: readonly number[], axes: readonly number[]): PriceShift[] {
  const priced = axes.filter((axis) => prices[axis]! > 0);
  return SHARES.flatMap((share) => priced.map((axis) => ({ axis, change: share * prices[axis]! })));
}

/** What an item adds to the bound that a shift gives. */
export function shiftedCost({ reducedCost, totals }: Item, { axis, change }: PriceShift): number {
  return reducedCost + change * totals[axis]!;
}

/**
 * How much more than its reduced cost any completion of a partial design, with an item added, lies above the
 * bound. It is the first amount found that passes `enough`, or else 0. `room` is, for each shift, the shift times
 * the cap, less the least shifted cost of the classes that follow.
 */
export function boundIncrease(
  { totals }: Point,
  { totals: added }: Point,
  shifts: readonly PriceShift[],
  room: readonly number[],
  enough: number,
): number {
  for (let i = 0; i < shifts.length; i++) {
    const { axis, change } = shifts[i]!;
    const amount = change * (totals[axis]! + added[axis]!) - room[i]!;
    if (amount > enough) return amount;
  }
  return 0;
}
