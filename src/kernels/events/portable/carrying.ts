// What the nodes carry, where there is a demand. None carries more than that, which changes nothing of what is met. All
// amounts are multiples of one power of two, so that their sums are exact and can be kept up by adding changes.
import { lesser } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { markStale } from "./changes.js";
import { type Node, NodeKind, type Process } from "./records.js";
import { run } from "./run.js";

/** A smaller shortfall is only the rounding of capacities that are meant to sum to the demand. */
const LEAST_LOSS: f64 = 4e-15;

/** Changes a leaf of a tournament tree, and returns the least of all. */
function setLeaf(tree: Float64Array, leaf: i32, amount: f64): f64 {
  for (let at = (tree.length >> 1) + leaf; tree[at] !== amount; at >>= 1) {
    tree[at] = amount;
    if (at === 1) break;
    const rival = tree[at ^ 1]!;
    if (rival < amount) amount = rival;
  }
  return tree[1]!;
}

/** What its inputs bring it, up to the demand. */
// @inline
export function offeredTo(node: Node): f64 {
  return lesser(node.inflow, run.demand);
}

export function setCarried(node: Node, amount: f64): void {
  const change = amount - node.carried;
  if (change === 0) return;
  node.carried = amount;
  node.carriedSince = run.now;
  let link = node.readers;
  while (link !== null) {
    const reader = link.node;
    const inflows = reader.inflows;
    reader.inflow = inflows === null ? reader.inflow + change : setLeaf(inflows, link.input, amount);
    if (reader.kind !== NodeKind.Vote || offeredTo(reader) !== reader.carried) markStale(reader);
    link = link.next;
  }
}

/** Brings what a process carries up to date with its state, and so what it adds to the block whose resource it uses. */
export function carry(process: Process): void {
  const amount: f64 = !process.works ? 0 : process.capacity < 0 ? offeredTo(process) : process.capacity;
  setCarried(process, amount);
  const block = process.block;
  if (block === null) return;
  const added: f64 = process.state.holds === block ? amount : 0;
  block.inflow += added - process.added;
  process.added = added;
  markStale(block);
}

export function meetDemand(carried: f64, now: f64): void {
  const share = (run.demand - carried) / run.demand;
  run.ledger!.setLoss(share < LEAST_LOSS ? 0 : share, now);
}

export function resetCarried(node: Node): void {
  node.carried = node.inflow = node.carriedSince = 0;
  if (node.inflows !== null) node.inflows!.fill(0);
}
