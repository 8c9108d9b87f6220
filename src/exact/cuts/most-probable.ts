// The most probable cut sets, in order, without looking at the others. A set costs −ln of its probability, and the
// least cost below every node is known, so the search follows the cheapest way to a set. Each branch that it passes
// is queued as a subproblem, with the exact cost of its best set, and the cheapest gives the next set (Lawler, 1972).
import { LimitError } from "../../errors.js";
import { variablesOf } from "../diagram/nodes.js";
import type { Choice, CutFamilies, Listing } from "./families.js";

/** The cost of a part that cannot fail. It is finite, so that the sets that hold one still have an order. */
const IMPOSSIBLE = 1e4;
/** Puts the smaller of two equally probable sets first. */
const COST_PER_PART = 1e-12;
const MAX_LISTED_PARTS = 5_000_000;

/** A point in a family at which one event is taken or skipped. `extra` is what taking costs more than skipping. */
interface Fork {
  readonly event: number;
  readonly extra: number;
  readonly taken: Cursor;
  readonly skipped: Cursor;
}

/** Gives the next fork, or nothing once the family's set is whole. */
type Cursor = () => Fork | undefined;

interface Entry {
  readonly cost: number;
  readonly start: Cursor;
}

/** A list that shares its tail with others. */
type LinkedList<Item> = { readonly item: Item; readonly rest: LinkedList<Item> } | undefined;

interface Subproblem {
  readonly cost: number;
  /** The cursors to go on from, and the events taken but not yet looked into. */
  readonly open: LinkedList<Cursor | number>;
  readonly parts: LinkedList<number>;
}

function enterChoice({ events, size }: Choice, entries: readonly Entry[]): Entry {
  const costOf = (event: number | undefined) => (event === undefined ? Infinity : entries[event]!.cost);
  const sorted = events.filter((event) => costOf(event) < Infinity).sort((a, b) => costOf(a) - costOf(b));
  const at =
    (i: number, needed: number): Cursor =>
    () => {
      if (needed === 0) return undefined;
      const extra = costOf(sorted[i]) - costOf(sorted[i + needed]);
      return { event: sorted[i]!, extra, taken: at(i + 1, needed - 1), skipped: at(i + 1, needed) };
    };
  const cost = sorted.slice(0, size).reduce((sum, event) => sum + costOf(event), 0);
  return { cost: sorted.length < size ? Infinity : cost, start: at(0, size) };
}

function enterListing({ events, sets }: Listing, entries: readonly Entry[]): Entry {
  const { low, high, root } = sets;
  const variables = variablesOf(sets);
  const least = new Float64Array(low.length).fill(Infinity, 0, 1);
  const ifTaken = (node: number) => entries[events[variables[node]!]!]!.cost + least[high[node]!]!;
  for (let node = 2; node < low.length; node++) least[node] = Math.min(least[low[node]!]!, ifTaken(node));
  const at =
    (node: number): Cursor =>
    () => {
      if (node < 2) return undefined;
      const extra = ifTaken(node) - least[low[node]!]!;
      return { event: events[variables[node]!]!, extra, taken: at(high[node]!), skipped: at(low[node]!) };
    };
  return { cost: least[root]!, start: at(root) };
}

/** A binary heap of subproblems, which forgets those that can no longer be among the wanted. */
class SubproblemQueue {
  private readonly heap: Subproblem[] = [];
  private worst = Infinity;

  constructor(private readonly wanted: number) {}

  add(subproblem: Subproblem): void {
    const { heap, wanted } = this;
    if (!(subproblem.cost < this.worst)) return;
    let i = heap.length;
    for (; i > 0 && heap[(i - 1) >> 1]!.cost > subproblem.cost; i = (i - 1) >> 1)
      heap[i] = heap[(i - 1) >> 1]!;
    heap[i] = subproblem;
    if (heap.length < 2 * wanted) return;
    heap.sort((a, b) => a.cost - b.cost).length = wanted;
    this.worst = heap.at(-1)!.cost;
  }

  takeCheapest(): Subproblem | undefined {
    const { heap } = this;
    const [cheapest, last] = [heap[0], heap.pop()];
    if (heap.length === 0) return cheapest;
    let i = 0;
    for (let child = 1; child < heap.length; i = child, child = 2 * i + 1) {
      if (child + 1 < heap.length && heap[child + 1]!.cost < heap[child]!.cost) child++;
      if (heap[child]!.cost >= last!.cost) break;
      heap[i] = heap[child]!;
    }
    heap[i] = last!;
    return cheapest;
  }
}

/** The cheapest set of a subproblem. */
function follow(
  { cost, open, parts }: Subproblem,
  startOf: (event: number) => Cursor | undefined,
  queue: SubproblemQueue,
) {
  while (open) {
    const { item, rest } = open;
    open = rest;
    const cursor = typeof item === "number" ? startOf(item) : item;
    if (!cursor) parts = { item: item as number, rest: parts };
    const fork = cursor?.();
    if (!fork) continue;
    const taken: Subproblem["open"] = { item: fork.event, rest: { item: fork.taken, rest } };
    const skipped: Subproblem["open"] = { item: fork.skipped, rest };
    open = fork.extra <= 0 ? taken : skipped;
    queue.add({ cost: cost + Math.abs(fork.extra), open: fork.extra <= 0 ? skipped : taken, parts });
  }
  const members: number[] = [];
  for (; parts; parts = parts.rest) members.push(parts.item);
  return members.sort((a, b) => a - b);
}

/** Each set is a list of parts. `chances` are the parts' probabilities of failure. */
export function mostProbable(cuts: CutFamilies, chances: readonly number[], wanted: number): number[][] {
  const { partCount, families, root } = cuts;
  if (wanted === 0) return [];
  if (root === undefined) return [[]];
  const whole: Cursor = () => undefined;
  const entries: Entry[] = chances.map((q) => ({
    cost: Math.min(-Math.log(q), IMPOSSIBLE) + COST_PER_PART,
    start: whole,
  }));
  for (const family of families) {
    entries.push("size" in family ? enterChoice(family, entries) : enterListing(family, entries));
  }
  const startOf = (event: number) => (event < partCount ? undefined : entries[event]!.start);
  const queue = new SubproblemQueue(wanted);
  queue.add({ cost: entries[root]!.cost, open: { item: root, rest: undefined }, parts: undefined });

  const sets: number[][] = [];
  for (let listed = 0; sets.length < wanted; ) {
    const subproblem = queue.takeCheapest();
    if (!subproblem) break;
    sets.push(follow(subproblem, startOf, queue));
    listed += sets.at(-1)!.length;
    if (listed > MAX_LISTED_PARTS) {
      throw new LimitError(`so many cut sets would list more than ${MAX_LISTED_PARTS} names; ask for fewer`, {
        option: "top",
      });
    }
  }
  return sets;
}
