// Resources that are restocked. The arrival times of what is on order are kept in a binary heap, and what has come is
// counted in at the next claim. So an arrival is an event only while a process waits for it.
import { draw } from "../../js/events/draws.js";
import { schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { OF_STOCK, startOfStock } from "../tally.js";
import type { Resource, Stock } from "./records.js";
import { run } from "./run.js";

function addOrder(stock: Stock, arrival: f64): void {
  const arrivals = stock.arrivals;
  let at = stock.onOrder++;
  if (at === arrivals.length) arrivals.push(arrival);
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
    if (arrivals[child + 1]! < arrivals[child]!) child++;
    if (arrivals[child]! >= last) break;
    arrivals[at] = arrivals[child]!;
    at = child;
  }
  arrivals[at] = last;
}

export function awaitArrival(stock: Stock, isAwaited: boolean): void {
  schedule(stock.timer!, isAwaited ? stock.arrivals[0]! : Infinity, 0);
}

/** Comes before each claim. */
export function reorder(resource: Resource, stock: Stock, now: f64): void {
  for (; resource.head === null && stock.onOrder > 0 && stock.arrivals[0]! <= now; resource.free++) {
    removeFirstOrder(stock);
  }
  addOrder(stock, now + (stock.nextLeadTime < 0 ? draw(stock.leadTime) : stock.nextLeadTime));
  stock.nextLeadTime = -1;
  const ledger = run.ledger!;
  ledger.count(startOfStock(stock.index) + OF_STOCK.claims, 1, now);
  if (resource.free > 0) ledger.count(startOfStock(stock.index) + OF_STOCK.met, 1, now);
  else awaitArrival(stock, true);
}
