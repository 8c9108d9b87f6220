// Puts the like subtrees of a state in a standard order, so that only how many are in each condition is left. They are
// sorted by a hash of their bits that no permutation changes, which serves too where symmetries cross, as rows and columns do.
import { append } from "../../collections/maps.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import type { Queues, Run } from "./queues.js";
import type { Pool, StateSpace } from "./state-space.js";
import { mix, type Symmetry } from "./symmetries.js";

/** One symmetry, by the bits of a state. */
class Table {
  readonly subtrees: Symmetry["subtrees"];
  /** Of each subtree. */
  readonly bits: readonly number[][];
  /** By bit. Those outside the subtrees have the number after theirs. */
  readonly subtreeOf: Int32Array;
  readonly offsetOf: Int32Array;
  readonly keys: Int32Array;
  /** Where each subtree goes. */
  readonly places: Int32Array;
  private readonly order: number[];
  /** Of each subtree of a loose symmetry, the counters that hold it in its place unless they are 0. */
  readonly ties;

  constructor(space: StateSpace, { subtrees, tied }: Symmetry) {
    this.subtrees = subtrees;
    this.bits = subtrees.map((families) => families.flatMap((family) => bitsOf(space, family)));
    this.subtreeOf = new Int32Array(32 * space.width).fill(subtrees.length);
    this.offsetOf = new Int32Array(32 * space.width);
    this.bits.forEach((own, subtree) => {
      for (const [offset, bit] of own.entries())
        [this.subtreeOf[bit], this.offsetOf[bit]] = [subtree, offset];
    });
    this.keys = new Int32Array(subtrees.length + 1);
    this.places = new Int32Array(subtrees.length);
    this.order = [...subtrees.keys()];
    this.ties = subtrees.map((families) =>
      families.flatMap((family) =>
        tied?.has(family) ? space.localsOf[family.index]!.map(({ count }) => count) : [],
      ),
    );
  }

  /** Finds the places from the keys, and tells whether any is new. */
  arrange(): boolean {
    const { keys, order, places } = this;
    let hasMoved = false;
    for (let subtree = 0; subtree < order.length; subtree++) {
      let place = subtree;
      for (; place > 0 && keys[order[place - 1]!]! > keys[subtree]!; place--)
        order[place] = order[place - 1]!;
      order[place] = subtree;
      hasMoved ||= place < subtree;
    }
    for (let place = 0; place < order.length; place++) places[order[place]!] = place;
    return hasMoved;
  }

  /** The subtrees that nothing holds in their places. */
  freeIn(state: ChainState): number[][] {
    return this.bits.filter((_, subtree) => this.ties[subtree]!.every((count) => count.in(state) === 0));
  }
}

function bitsOf({ localsOf, frozen, poolOf }: StateSpace, { index }: Family): number[] {
  const counters = [poolOf[index]?.taken, frozen[index], ...localsOf[index]!.map(({ count }) => count)];
  return counters.flatMap((counter) => counter?.bits() ?? []);
}

const has = (words: ArrayLike<number>, bit: number) => (words[bit >> 5]! >> bit) & 1;

/** By exchanging neighbours, as they are few and nearly empty. */
function sortFree(state: ChainState, free: readonly number[][]): void {
  for (let i = 1; i < free.length; i++) {
    for (let place = i; place > 0; place--) {
      const [left, right] = [free[place - 1]!, free[place]!];
      const first = left.findIndex((bit, offset) => has(state, bit) !== has(state, right[offset]!));
      if (first < 0 || has(state, left[first]!)) break;
      for (let offset = first; offset < left.length; offset++) {
        const differs = has(state, left[offset]!) ^ has(state, right[offset]!);
        state[left[offset]! >> 5]! ^= differs << left[offset]!;
        state[right[offset]! >> 5]! ^= differs << right[offset]!;
      }
    }
  }
}

export class Sorter {
  private readonly tables: readonly Table[];
  private readonly loose: readonly Table[];
  /** Whether each table parts the subtrees of a loose one, so that its keys must leave out those that are free. */
  private readonly parts: readonly boolean[];
  private readonly masks: Int32Array;
  /** The bits of those who wait in an ordered queue. */
  private readonly queuing: Int32Array;
  private readonly weights: Int32Array;
  private readonly queued = new Set<Pool>();
  /** By local state, the first bit of its counter, and the other way round. */
  private readonly bitOf: readonly number[];
  private readonly localAt;
  /** A bit for each run in a queue, and those that are set in the state, with those of free subtrees last. Each has a hash. */
  private readonly marks: Int32Array;
  private readonly hashes: Int32Array;
  private readonly free: Int32Array;

  constructor(
    space: StateSpace,
    symmetries: readonly Symmetry[],
    orbits: readonly (readonly Family[])[],
    private readonly queues: Queues,
  ) {
    const firm = symmetries.filter(({ tied }) => !tied);
    this.tables = firm.map((symmetry) => new Table(space, symmetry));
    this.loose = symmetries.filter(({ tied }) => tied).map((symmetry) => new Table(space, symmetry));
    this.parts = this.tables.map(({ subtreeOf, bits: [own] }) =>
      this.loose.some(
        ({ bits: [a, b] }) => a!.length < own!.length && subtreeOf[a![0]!] !== subtreeOf[b![0]!],
      ),
    );
    this.masks = new Int32Array(space.width);
    this.queuing = new Int32Array(space.width);
    this.free = new Int32Array(space.width);
    this.weights = new Int32Array(32 * space.width);
    for (const family of new Set(firm.flatMap(({ subtrees }) => subtrees.flat()))) {
      bitsOf(space, family).forEach((bit, i) => {
        this.masks[bit >> 5]! |= 1 << bit;
        this.weights[bit] = mix(mix(orbits[family.index]![0]!.index) + i);
      });
      for (const { grant, count } of space.localsOf[family.index]!) {
        if (!grant?.pool.queue) continue;
        this.queued.add(grant.pool);
        for (const bit of count.bits()) this.queuing[bit >> 5]! |= 1 << bit;
      }
    }
    this.bitOf = space.locals.map(({ count }) => count.bits()[0]!);
    this.localAt = new Map(space.locals.map((local) => [this.bitOf[local.number]!, local]));
    this.marks = new Int32Array(32 * space.width + space.familyOf.size);
    this.hashes = this.marks.slice();
  }

  /** Returns the number of bits that it has handled. */
  sort(state: ChainState): number {
    const { tables, parts, marks, hashes, weights, masks, free } = this;
    const runs =
      this.queued.size > 0
        ? [...this.queued].flatMap((pool) =>
            this.queues.runsOf(state, pool).map((run, position) => ({ ...run, position })),
          )
        : [];
    runs.forEach(({ local, length, position }, i) => {
      marks[i] = this.bitOf[local.number]!;
      hashes[i] = mix(weights[marks[i]!]! + mix(position) + length);
    });
    free.fill(0);
    for (const table of this.loose)
      for (const bits of table.freeIn(state)) for (const bit of bits) free[bit >> 5]! |= 1 << bit;
    const held = this.mark(state, runs.length, -1);
    const all = this.mark(state, held, 0);
    // Each hash takes in the keys of the subtrees that it lies in, from the inside out.
    for (let t = tables.length - 1; t >= 0; t--) {
      const { keys, subtreeOf, places } = tables[t]!;
      const count = parts[t] ? held : all;
      this.sumKeys(tables[t]!, count);
      for (let i = 0; i < count && tables.length > 1; i++) {
        const subtree = subtreeOf[marks[i]!]!;
        if (subtree < places.length) hashes[i] = mix(hashes[i]! + keys[subtree]!);
      }
    }
    let hasMoved = false;
    for (let t = 0; t < tables.length; t++) {
      const { bits, subtreeOf, offsetOf, places } = tables[t]!;
      if (tables.length > 1) this.sumKeys(tables[t]!, parts[t] ? held : all);
      if (!tables[t]!.arrange()) continue;
      hasMoved = true;
      for (let i = 0; i < all; i++) {
        const subtree = subtreeOf[marks[i]!]!;
        if (subtree < places.length) marks[i] = bits[places[subtree]!]![offsetOf[marks[i]!]!]!;
      }
    }
    if (hasMoved) {
      for (let word = 0; word < masks.length; word++) state[word]! &= ~masks[word]!;
      for (let i = runs.length; i < all; i++) state[marks[i]! >> 5]! |= 1 << marks[i]!;
      if (runs.length > 0) this.requeue(state, runs);
    }
    for (const table of this.loose) sortFree(state, table.freeIn(state));
    return all * tables.length;
  }

  /**
   * By family, how many its exits stand for. Of neighbouring subtrees in the very same condition, the first stands for all.
   * Those that wait in an ordered queue never are.
   */
  weigh(state: ChainState, multiples: Int32Array): Int32Array {
    multiples.fill(1);
    const agree = (bit: number, like: number) =>
      has(state, bit) === has(state, like) && !(has(state, bit) && has(this.queuing, bit));
    for (const { bits, subtrees } of this.tables) {
      for (let later = bits.length - 1; later > 0; later--) {
        if (!bits[later]!.every((bit, offset) => agree(bit, bits[later - 1]![offset]!))) continue;
        subtrees[later]!.forEach(({ index }, i) => {
          multiples[subtrees[later - 1]![i]!.index]! += multiples[index]!;
          multiples[index] = 0;
        });
      }
    }
    return multiples;
  }

  /** Adds the bits that are free or, with a `flip` of −1, the others. Returns the new count of marks. */
  private mark(state: ChainState, count: number, flip: number): number {
    const { marks, hashes, weights, masks, free } = this;
    for (let word = 0; word < masks.length; word++) {
      for (let rest = state[word]! & masks[word]! & (free[word]! ^ flip); rest !== 0; rest &= rest - 1) {
        marks[count] = 32 * word + 31 - Math.clz32(rest & -rest);
        hashes[count] = weights[marks[count++]!]!;
      }
    }
    return count;
  }

  private sumKeys({ keys, subtreeOf }: Table, count: number): void {
    const { marks, hashes } = this;
    for (let subtree = 0; subtree < keys.length; subtree++) keys[subtree] = 0;
    for (let i = 0; i < count; i++) keys[subtreeOf[marks[i]!]!]! += hashes[i]!;
  }

  private requeue(state: ChainState, runs: readonly Run[]): void {
    const moved = new Map<Pool, Run[]>();
    runs.forEach(({ length }, i) => {
      const local = this.localAt.get(this.marks[i]!)!;
      append(moved, local.grant!.pool, { local, length });
    });
    for (const pool of this.queued) this.queues.set(state, pool, moved.get(pool) ?? []);
  }
}
