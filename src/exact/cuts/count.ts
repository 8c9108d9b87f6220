// The number of cut sets of each order, as the coefficients of a polynomial: a part is x, alternatives add, and
// members of one set multiply. Counts are exact up to 2^53, rounded above that, and Infinity past 1.8e308.
import { append } from "../../collections/maps.js";
import { binomialCoefficient } from "../../numerics/binomial.js";
import { Budget } from "../../numerics/budget.js";
import { lastUses } from "../diagram/nodes.js";
import type { Choice, CutFamilies, Listing } from "./families.js";

/** Of multiplications, about ten seconds. */
const MAX_WORK = 2e9;
/** What making a polynomial costs, in multiplications. */
const OVERHEAD = 50;

/** `counts[i]` sets have `lowest + i` members. */
export interface Orders {
  readonly lowest: number;
  readonly counts: readonly number[];
}

const NONE: Orders = { lowest: 0, counts: [] };
const ONE: Orders = { lowest: 0, counts: [1] };
const PART: Orders = { lowest: 1, counts: [1] };

class Counter {
  private readonly budget = new Budget(
    MAX_WORK,
    "the cut sets are too many and too varied to count by order",
  );

  /** `base + a · b`. */
  addProduct(base: Orders, a: Orders, b: Orders): Orders {
    if (a.counts.length === 0 || b.counts.length === 0) return base;
    const start = a.lowest + b.lowest;
    const end = start + a.counts.length + b.counts.length - 1;
    const lowest = base === NONE ? start : Math.min(start, base.lowest);
    const length = Math.max(end, base.lowest + base.counts.length) - lowest;
    this.budget.spend(OVERHEAD + length + a.counts.length * b.counts.length);

    const counts = new Array<number>(length).fill(0);
    for (let i = 0; i < base.counts.length; i++) counts[base.lowest - lowest + i] = base.counts[i]!;
    for (let i = 0; i < a.counts.length; i++) {
      for (let j = 0; j < b.counts.length; j++) {
        // 0 times a count that has overflowed is still 0.
        counts[start - lowest + i + j]! += a.counts[i]! * b.counts[j]! || 0;
      }
    }
    return { lowest, counts };
  }

  power(base: Orders, exponent: number): Orders {
    if (exponent === 0) return ONE;
    const half = this.power(base, exponent >> 1);
    const square = this.addProduct(NONE, half, half);
    return exponent & 1 ? this.addProduct(NONE, square, base) : square;
  }

  /** The commonest kind of member is counted by binomials, and the others are added one at a time. */
  choice({ events, size }: Choice, ordersOf: readonly Orders[]): Orders {
    const kinds = new Map<string, Orders[]>();
    for (const event of events) {
      const orders = ordersOf[event]!;
      append(kinds, `${orders.lowest} ${orders.counts}`, orders);
    }
    const [commonest = [], ...rest] = [...kinds.values()].sort((a, b) => b.length - a.length);
    const others = rest.flat();
    const taking = (count: number): Orders => {
      const ways = { lowest: 0, counts: [binomialCoefficient(commonest.length, count)] };
      return this.addProduct(NONE, ways, this.power(commonest[0]!, count));
    };
    const ways = Array.from({ length: size + 1 }, (_, count) =>
      count >= size - others.length && count <= commonest.length ? taking(count) : NONE,
    );
    for (const [done, orders] of others.entries()) {
      const fewest = Math.max(1, size - (others.length - done - 1));
      for (let count = Math.min(size, commonest.length + done + 1); count >= fewest; count--) {
        ways[count] = this.addProduct(ways[count]!, orders, ways[count - 1]!);
      }
    }
    return ways[size]!;
  }

  listing({ events, sets }: Listing, ordersOf: readonly Orders[]): Orders {
    const { low, high, bounds, root } = sets;
    const lastUse = lastUses(sets);
    const orders = [NONE, ONE];
    for (let v = events.length - 1, node = 2; v >= 0; v--) {
      for (; node < bounds[v]!; node++) {
        orders.push(this.addProduct(orders[low[node]!]!, ordersOf[events[v]!]!, orders[high[node]!]!));
        if (lastUse[low[node]!] === node) orders[low[node]!] = NONE;
        if (lastUse[high[node]!] === node) orders[high[node]!] = NONE;
      }
    }
    return orders[root]!;
  }
}

export function countByOrder({ partCount, families, root }: CutFamilies): Orders {
  if (root === undefined) return ONE;
  const counter = new Counter();
  const ordersOf = new Array<Orders>(partCount).fill(PART);
  for (const family of families) {
    ordersOf.push("size" in family ? counter.choice(family, ordersOf) : counter.listing(family, ordersOf));
  }
  return ordersOf[root]!;
}
