// Resources that are restocked. The arrival times of what is on order are kept in a binary heap, where one that has come
// stays until it is claimed. So an arrival is an event only while a process waits for it.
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

function replaceFirstOrder(stock: Stock, arrival: f64): void {
  const arrivals = stock.arrivals;
  const size = stock.onOrder;
  let at = 0;
  for (let child = 1; child < size; child = 2 * at + 1) {
    const sibling = child + 1 < size ? child + 1 : child;
    child += arrivals[sibling]! < arrivals[child]! ? 1 : 0;
    if (arrivals[child]! >= arrival) break;
    arrivals[at] = arrivals[child]!;
    at = child;
  }
  arrivals[at] = arrival;
}

export function removeFirstOrder(stock: Stock): void {
  replaceFirstOrder(stock, stock.arrivals[--stock.onOrder]!);
}

export function awaitArrival(stock: Stock, isAwaited: boolean): void {
  schedule(stock.timer!, isAwaited ? stock.arrivals[0]! : Infinity, 0);
}

/** Whether an order has come that no queue is waiting for. */
// @inline
function hasCome(resource: Resource, now: f64): boolean {
  const stock = resource.stock!;
  return resource.head === null && stock.onOrder > 0 && stock.arrivals[0]! <= now;
}

// @inline
export function isInStock(resource: Resource, now: f64): boolean {
  return hasCome(resource, now) || resource.free > 0;
}

/** Orders one, and takes one if there is one. */
export function claimStock(resource: Resource, now: f64): boolean {
  const stock = resource.stock!;
  const ledger = run.ledger!;
  const arrival = now + (stock.nextLeadTime < 0 ? draw(stock.leadTime) : stock.nextLeadTime);
  stock.nextLeadTime = -1;
  ledger.count(startOfStock(stock.index) + OF_STOCK.claims, 1, now);
  if (hasCome(resource, now)) replaceFirstOrder(stock, arrival);
  else {
    addOrder(stock, arrival);
    if (resource.free <= 0) {
      awaitArrival(stock, true);
      return false;
    }
    resource.free--;
  }
  ledger.count(startOfStock(stock.index) + OF_STOCK.met, 1, now);
  return true;
}
