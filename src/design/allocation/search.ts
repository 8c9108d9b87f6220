// The exact search. At given prices each item has a reduced cost, and a design's objective is at least the
// relaxation's bound plus the reduced costs of its items. A sweep is a dynamic programme over the subsystems that
// keeps the partial designs whose reduced cost is within a gap. The gap widens until the best design found lies
// within it, which proves that design the best of all.
import type { SearchBudget } from "./budget.js";
import { CERTAIN_FAILURE, type Configuration, type Knapsack } from "./configurations.js";
import { compareTotals, type Point } from "./pareto.js";
import { PartialDesigns } from "./partial-designs.js";
import { PRICE_ROUNDING, priceOf, relax, slackOf } from "./prices.js";
import { ROUNDING } from "./problem.js";
import { boundIncrease, type Item, type PriceShift, priceShifts, shiftedCost } from "./shifted-prices.js";

/** The items of a partial design, last first. */
interface ItemList {
  readonly item: Item;
  readonly earlier: ItemList | undefined;
}

interface PartialDesign extends Point {
  readonly reducedCost: number;
  readonly chosen: ItemList | undefined;
}

const WIDENING = 1.4;
/** The work grows as a high power of the gap, so once a sweep is large the next must not overshoot by much. */
const CAUTIOUS_WIDENING = 1.1;
const LARGE_SWEEP = 5000;
/** Dominated designs are removed at the latest when this many partial designs have been added. */
const BATCH = 200_000;

function itemsOf({ classes }: Knapsack, prices: readonly number[]): Item[][] {
  return classes.map((configurations, stage) => {
    const costs = configurations.map((configuration) => priceOf(configuration, prices));
    const least = costs.reduce((low, cost) => Math.min(low, cost));
    return configurations
      .map((configuration, i) => ({ stage, reducedCost: costs[i]! - least, ...configuration }))
      .sort((a, b) => a.reducedCost - b.reducedCost);
  });
}

/** For each class, what is left of each of the `caps` once those that follow have taken the least that they can. */
function roomAfter(
  classes: readonly Item[][],
  caps: readonly number[],
  useOf: (item: Item, cap: number) => number,
) {
  const rooms = [caps];
  for (const items of classes.slice(1).reverse()) {
    const least = (cap: number) => items.reduce((low, item) => Math.min(low, useOf(item, cap)), Infinity);
    rooms.push(rooms.at(-1)!.map((room, cap) => room - least(cap)));
  }
  return rooms.reverse();
}

function fits({ totals }: Point, { totals: added }: Point, room: readonly number[]): boolean {
  for (let axis = 0; axis < room.length; axis++) if (totals[axis]! + added[axis]! > room[axis]!) return false;
  return true;
}

/**
 * Gives the designs within the gap, the least reduced cost that the gap excluded (Infinity if it excluded nothing),
 * and how many partial designs were stored along the way.
 */
function sweep(
  allItems: readonly Item[][],
  caps: readonly number[],
  shifts: readonly PriceShift[],
  gap: number,
  budget: SearchBudget,
) {
  let nextGap = Infinity;
  const classes = allItems.map((items) => {
    const within = items.filter(({ reducedCost }) => reducedCost <= gap);
    nextGap = Math.min(nextGap, items[within.length]?.reducedCost ?? Infinity);
    budget.spend(items.length);
    return within;
  });
  // Subsystems with little choice go first, while the partial designs are few.
  classes.sort((a, b) => (b[1]?.reducedCost ?? Number.MAX_VALUE) - (a[1]?.reducedCost ?? Number.MAX_VALUE));

  const rooms = roomAfter(classes, caps, ({ totals }, axis) => totals[axis]!);
  const shiftedCaps = shifts.map(({ axis, change }) => change * caps[axis]!);
  const shiftedRooms = roomAfter(classes, shiftedCaps, (item, i) => shiftedCost(item, shifts[i]!));
  let partials: PartialDesign[] = [{ totals: caps.map(() => 0), reducedCost: 0, chosen: undefined }];
  let stored = 0;
  const next = new PartialDesigns<PartialDesign>(budget);
  for (const [index, room] of rooms.entries()) {
    let filterAt = BATCH;
    for (const partial of partials) {
      for (const item of classes[index]!) {
        const reducedCost = partial.reducedCost + item.reducedCost;
        if (reducedCost > gap) {
          nextGap = Math.min(nextGap, reducedCost);
          break;
        }
        budget.spend(caps.length);
        if (!fits(partial, item, room)) continue;
        budget.spend(2 * caps.length);
        const extra = boundIncrease(partial, item, shifts, shiftedRooms[index]!, gap - reducedCost);
        if (extra > 0) {
          nextGap = Math.min(nextGap, reducedCost + extra);
          continue;
        }
        budget.make(1, caps.length);
        const totals = partial.totals.map((total, axis) => total + item.totals[axis]!);
        next.add({ totals, reducedCost, chosen: { item, earlier: partial.chosen } });
      }
      if (next.size < filterAt) continue;
      for (const kept of next.take()) next.add(kept);
      filterAt = next.size + BATCH;
      budget.hold(partials.length + filterAt + stored / 4, caps.length);
    }
    partials = next.take();
    stored += partials.length;
    budget.hold(stored / 4, caps.length);
  }
  return { designs: partials, nextGap, stored };
}

/**
 * The designs of the sweep that proved the best one, best first. Any other has an objective above `ceiling`,
 * by a bound that has the relaxation's own price on the axis `unshifted`.
 */
function solve(knapsack: Knapsack, budget: SearchBudget, unshifted?: number) {
  const { classes, caps, objective } = knapsack;
  if (classes.some((configurations) => configurations.length === 0)) return undefined;
  const relaxation = relax(knapsack, budget);
  const { prices, bound } = relaxation;
  if (bound === Infinity) return undefined;
  const items = itemsOf(knapsack, prices);
  const shiftedAxes = [...caps.keys()].filter((axis) => axis !== objective && axis !== unshifted);
  const shifts = priceShifts(prices, shiftedAxes);
  const slack = slackOf(relaxation);

  for (let gap = 0; ; ) {
    const roundedGap = gap * (1 + PRICE_ROUNDING) + slack;
    const { designs, nextGap, stored } = sweep(items, caps, shifts, roundedGap, budget);
    designs.sort((a, b) => a.totals[objective]! - b.totals[objective]! || compareTotals(a, b));
    const shortfall = (designs[0]?.totals[objective] ?? Infinity) - bound;
    if (nextGap === Infinity) return designs[0] && { designs, prices, ceiling: Infinity };
    if (shortfall <= gap) return { designs, prices, ceiling: bound + gap };
    gap = Math.min(shortfall, Math.max(nextGap, (stored < LARGE_SWEEP ? WIDENING : CAUTIOUS_WIDENING) * gap));
  }
}

function configurationsAlong(chosen: ItemList | undefined): Configuration[] {
  const configurations: Configuration[] = [];
  for (let link = chosen; link; link = link.earlier) configurations[link.item.stage] = link.item;
  return configurations;
}

/** The best design, as a configuration for each subsystem, or undefined if none keeps to the caps. */
export function bestDesign(knapsack: Knapsack, budget: SearchBudget): Configuration[] | undefined {
  const solved = solve(knapsack, budget);
  return solved && configurationsAlong(solved.designs[0]!.chosen);
}

/**
 * Every design that is the best for what it spends on `axis`, cheapest first. The cap on that axis is lowered
 * past each design in turn. That raises the bound by the axis's price, so one sweep often proves several.
 */
export function frontOf(knapsack: Knapsack, axis: number, budget: SearchBudget): Configuration[][] {
  const front: PartialDesign[] = [];
  for (let cap = knapsack.caps[axis]!; cap >= 0; ) {
    const sweptAt = cap;
    const solved = solve({ ...knapsack, caps: knapsack.caps.with(axis, cap) }, budget, axis);
    if (!solved) break;
    const price = solved.prices[axis]!;
    for (const design of solved.designs) {
      const [value, spent] = [design.totals[knapsack.objective]!, design.totals[axis]!];
      if (spent > cap) continue;
      if (cap < sweptAt && value > solved.ceiling + (price && price * (sweptAt - cap))) break;
      const costlier = front.at(-1)?.totals[knapsack.objective];
      const asGood = costlier !== undefined && Math.min(value, CERTAIN_FAILURE) <= costlier * (1 + ROUNDING);
      if (asGood) front.pop();
      budget.hold(front.push(design) * knapsack.classes.length, 0);
      cap = spent > 0 ? spent * (1 - ROUNDING) : -1;
    }
  }
  return front.reverse().map(({ chosen }) => configurationsAlong(chosen));
}
