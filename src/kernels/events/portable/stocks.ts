// Resources that are restocked. The arrival times of what is on order are kept in a binary heap, and what has come is
// counted in at the next claim. So an arrival is an event only while a process waits for it.
import { draw } from "../../js/events/draws.js";
import { schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { OF_STOCK, startOfStock } from "../tally.js";
import type { Resource, Stock } from "./records.js";
import { run } from "./run.js";

function addOrder(stock: Stock, arrival: f64): void {
  let at = stock.onOrder++;
  if (at === stock.arrivals.length) {
    const longer = new Float64Array(2 * at);
    for (let i = 0; i < at; i++) longer[i] = stock.arrivals[i]!;
    stock.arrivals = longer;
  }
  const arrivals = stock.arrivals;
  for (; at > 0 && arrivals[(at - 1) >> 1]! > arrival; at = (at - 1) >> 1)
    arrivals[at] = arrivals[(at - 1) >> 1]!;
  arrivals[at] = arrival;
}

export function removeFirstOrder(stock: Stock): void {
  const arrivals = stock.arrivals;
  const size = --stock.onOrder;
  const last = arrivals[size]!;
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    child += arrivals[child + 1]! < arrivals[child]! ? 1 : 0;
    if (arrivals[child]! >= last) break;
    arrivals[at] = arrivals[child]!;
    at = child;
  }
  arrivals[at] = last;
}

export function awaitArrival(stock: Stock, isAwaited: boolean): void {
  schedule(stock.timer!, isAwaited ? stock.arrivals[0]! : Infinity, 0);
}

/** Counts in what has come, unless there is a queue, and tells whether any is free. */
export function hasInStock(resource: Resource, now: f64): boolean {
  const stock = resource.stock!;
  for (; resource.head === null && stock.onOrder > 0 && stock.arrivals[0]! <= now; resource.free++) {
    removeFirstOrder(stock);
  }
  return resource.free > 0;
}

/** For each claim, once it is known whether that is met. */
export function reorder(stock: Stock, isMet: boolean, now: f64): void {
  addOrder(stock, now + (stock.nextLeadTime < 0 ? draw(stock.leadTime) : stock.nextLeadTime));
  stock.nextLeadTime = -1;
  const ledger = run.ledger!;
  ledger.count(startOfStock(stock.index) + OF_STOCK.claims, 1, now);
  if (isMet) ledger.count(startOfStock(stock.index) + OF_STOCK.met, 1, now);
  else awaitArrival(stock, true);
}
