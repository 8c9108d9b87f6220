// Puts the like subtrees of a state in a standard order, so that only how many are in each condition is left. They are
// sorted by a hash of their fields that no permutation changes, which serves too where symmetries cross, as rows and columns do.
import { append } from "../../collections/maps.js";
import type { ChainState, Counter } from "./counters.js";
import type { Family } from "./families.js";
import { type Field, layOut } from "./fields.js";
import type { Queues, Run } from "./queues.js";
import type { LocalState, Pool, StateSpace } from "./state-space.js";
import { mix, type Symmetry } from "./symmetries.js";

/** One symmetry, by the numbers of the fields. */
class Table {
  /** The fields of all subtrees, `length` for each. */
  readonly members: Int32Array;
  readonly length: number;
  /** By field. Those outside the subtrees have the number after theirs. */
  readonly subtreeOf: Int32Array;
  /** By field, where it goes. */
  readonly images: Int32Array;
  readonly keys: Int32Array;
  private readonly order: Int32Array;

  constructor(
    readonly subtrees: Symmetry["subtrees"],
    fieldsOf: readonly number[][],
    fields: number,
  ) {
    this.members = Int32Array.from(subtrees.flat().flatMap(({ index }) => fieldsOf[index]!));
    this.length = this.members.length / subtrees.length;
    this.subtreeOf = new Int32Array(fields).fill(subtrees.length);
    for (const [i, field] of this.members.entries()) this.subtreeOf[field] = Math.floor(i / this.length);
    this.images = this.subtreeOf.map((_, field) => field);
    this.keys = new Int32Array(subtrees.length + 1);
    this.order = new Int32Array(subtrees.length);
  }

  /** Finds the images from the keys, unless all stay where they are. */
  arrange(): boolean {
    const { keys, order, members, length, images } = this;
    let hasMoved = false;
    for (let subtree = 0; subtree < order.length; subtree++) {
      let place = subtree;
      for (; place > 0 && keys[order[place - 1]!]! > keys[subtree]!; place--)
        order[place] = order[place - 1]!;
      order[place] = subtree;
      hasMoved ||= place < subtree;
    }
    for (let place = 0; hasMoved && place < order.length; place++) {
      for (let i = 0; i < length; i++)
        images[members[order[place]! * length + i]!] = members[place * length + i]!;
    }
    return hasMoved;
  }

  /** The first difference between the fields of two subtrees, or 0. */
  compare(codes: Int32Array, a: number, b: number): number {
    const { members, length } = this;
    let difference = 0;
    for (let i = 0; i < length && difference === 0; i++)
      difference = codes[members[a * length + i]!]! - codes[members[b * length + i]!]!;
    return difference;
  }

  /** Whether a subtree has any of the bits that `masks` gives for its fields. */
  meets(codes: Int32Array, masks: Int32Array, subtree: number): boolean {
    const { members, length } = this;
    for (let i = subtree * length; i < (subtree + 1) * length; i++)
      if (codes[members[i]!]! & masks[members[i]!]!) return true;
    return false;
  }

  /** Sorts the subtrees that have no ties by exchanging neighbours, as they are few and nearly empty. */
  sortFree(codes: Int32Array, ties: Int32Array): void {
    const { members, length, order } = this;
    for (let subtree = 0, count = 0; subtree < order.length; subtree++) {
      if (this.meets(codes, ties, subtree)) continue;
      order[count] = subtree;
      for (
        let place = count++;
        place > 0 && this.compare(codes, order[place - 1]!, order[place]!) < 0;
        place--
      ) {
        for (let i = 0; i < length; i++) {
          const left = members[order[place - 1]! * length + i]!;
          const right = members[order[place]! * length + i]!;
          const code = codes[left]!;
          codes[left] = codes[right]!;
          codes[right] = code;
        }
      }
    }
  }
}

export class Sorter {
  private readonly fields: readonly Field[];
  private readonly tables: readonly Table[];
  private readonly loose: readonly Table[];
  /** Whether each table parts the subtrees of a loose one, so that its keys must leave out those that are free. */
  private readonly parts: readonly boolean[];
  /** By field: what it holds, a number that its likes have too, and the bits of those that are tied and of those in ordered queues. */
  private readonly codes: Int32Array;
  private readonly weights: Int32Array;
  private readonly ties: Int32Array;
  private readonly queuing: Int32Array;
  private readonly isFree: Uint8Array;
  private readonly queued: readonly Pool[];
  /** By counter. */
  private readonly placeOf = new Map<Counter, { readonly field: number; readonly part: number }>();
  private readonly localOf: ReadonlyMap<Counter, LocalState>;
  /** The field of each run in a queue, and the fields that are not empty, with those of free subtrees last. Each has a hash. */
  private readonly marks: Int32Array;
  private readonly hashes: Int32Array;
  private readonly contents: Int32Array;

  /** Changes the layout of the space. */
  constructor(
    space: StateSpace,
    symmetries: readonly Symmetry[],
    orbits: readonly (readonly Family[])[],
    private readonly queues: Queues,
  ) {
    const fields = layOut(space, symmetries);
    const fieldsOf = space.all.map((): number[] => []);
    fields.forEach(({ family, parts }, field) => {
      fieldsOf[family.index]!.push(field);
      for (const [part, counter] of parts.entries()) this.placeOf.set(counter, { field, part });
    });
    const tablesOf = (areLoose: boolean) =>
      symmetries.flatMap(({ subtrees, tied }) =>
        !!tied === areLoose ? new Table(subtrees, fieldsOf, fields.length) : [],
      );
    const masksOf = (locals: readonly LocalState[]) => {
      const counts = new Set(locals.map(({ count }) => count));
      return Int32Array.from(fields, ({ whole, parts }) =>
        whole.maskOf(parts.filter((part) => counts.has(part))),
      );
    };
    this.fields = fields;
    this.tables = tablesOf(false);
    this.loose = tablesOf(true);
    this.parts = this.tables.map(({ subtreeOf, length: own }) =>
      this.loose.some(
        ({ members, length }) => length < own && subtreeOf[members[0]!] !== subtreeOf[members[length]!],
      ),
    );
    this.weights = Int32Array.from(fields, ({ family, rank }) =>
      mix(mix(orbits[family.index]![0]!.index) + rank),
    );
    this.codes = new Int32Array(fields.length);
    this.isFree = new Uint8Array(fields.length);
    const tied = symmetries.at(-1)!.tied;
    const waiting = space.locals.filter(({ grant, count }) => grant?.pool.queue && this.placeOf.has(count));
    this.ties = masksOf(space.locals.filter(({ family }) => tied?.has(family)));
    this.queuing = masksOf(waiting);
    this.queued = [...new Set(waiting.map(({ grant }) => grant!.pool))];
    this.localOf = new Map(waiting.map((local) => [local.count, local]));
    this.marks = new Int32Array(fields.length + space.familyOf.size);
    this.hashes = this.marks.slice();
    this.contents = this.marks.slice();
  }

  /** Returns the number of fields that it has handled. */
  sort(state: ChainState): number {
    const { fields, tables, loose, parts, marks, hashes, contents, codes, isFree } = this;
    const runs = this.markRuns(state);
    for (let field = 0; field < fields.length; field++) {
      codes[field] = fields[field]!.whole.in(state);
      isFree[field] = 0;
    }
    let free = 0;
    for (const table of loose) {
      const { subtrees, members, length } = table;
      for (let subtree = 0; subtree < subtrees.length; subtree++) {
        if (table.meets(codes, this.ties, subtree)) continue;
        free++;
        for (let i = 0; i < length; i++) isFree[members[subtree * length + i]!] = 1;
      }
    }
    const held = this.mark(runs, 0);
    const all = free > 0 ? this.mark(held, 1) : held;
    // Each hash takes in the keys of the subtrees that it lies in, from the inside out.
    for (let t = tables.length - 1; t >= 0; t--) {
      const { keys, subtreeOf } = tables[t]!;
      const count = parts[t] ? held : all;
      this.sumKeys(tables[t]!, count);
      keys[keys.length - 1] = 0;
      for (let i = 0; i < count && tables.length > 1; i++) {
        const key = keys[subtreeOf[marks[i]!]!]!;
        if (key) hashes[i] = mix((hashes[i]! + key) | 0);
      }
    }
    let hasMoved = false;
    for (let t = 0; t < tables.length; t++) {
      const table = tables[t]!;
      if (t > 0) this.sumKeys(table, parts[t] ? held : all);
      if (!table.arrange()) continue;
      hasMoved = true;
      for (let i = 0, { images } = table; i < all; i++) marks[i] = images[marks[i]!]!;
    }
    if (hasMoved) {
      for (let field = 0; field < fields.length; field++) codes[field] = 0;
      for (let i = runs; i < all; i++) codes[marks[i]!] = contents[i]!;
      if (runs > 0) this.requeue(state);
    }
    if (free > 1) for (const table of loose) table.sortFree(codes, this.ties);
    if (hasMoved || free > 1)
      for (let field = 0; field < fields.length; field++) fields[field]!.whole.set(state, codes[field]!);
    return all * tables.length + fields.length;
  }

  /**
   * By family, how many its exits stand for. Of neighbouring subtrees in the very same condition, the first stands for all.
   * Those that wait in an ordered queue never are.
   */
  weigh(state: ChainState, multiples: Int32Array): Int32Array {
    const { fields, codes } = this;
    for (let field = 0; field < fields.length; field++) codes[field] = fields[field]!.whole.in(state);
    multiples.fill(1);
    for (const table of this.tables) {
      const { subtrees } = table;
      for (let later = subtrees.length - 1; later > 0; later--) {
        if (table.compare(codes, later, later - 1) !== 0 || table.meets(codes, this.queuing, later)) continue;
        subtrees[later]!.forEach(({ index }, i) => {
          multiples[subtrees[later - 1]![i]!.index]! += multiples[index]!;
          multiples[index] = 0;
        });
      }
    }
    return multiples;
  }

  /** Marks the runs that can move, and returns their count. */
  private markRuns(state: ChainState): number {
    let count = 0;
    for (const pool of this.queued) {
      this.queues.runsOf(state, pool).forEach(({ local, length }, position) => {
        const place = this.placeOf.get(local.count);
        if (!place) return;
        this.marks[count] = place.field;
        this.hashes[count++] = mix(mix(this.weights[place.field]! + place.part) + mix(position) + length);
      });
    }
    return count;
  }

  /** Adds the fields that are free, or the others. Returns the new count of marks. */
  private mark(count: number, free: number): number {
    const { marks, hashes, contents, weights, codes, isFree } = this;
    for (let field = 0; field < codes.length; field++) {
      if (codes[field] === 0 || isFree[field] !== free) continue;
      marks[count] = field;
      contents[count] = codes[field]!;
      hashes[count++] = mix(weights[field]! ^ codes[field]!);
    }
    return count;
  }

  private sumKeys({ keys, subtreeOf }: Table, count: number): void {
    const { marks, hashes } = this;
    for (let subtree = 0; subtree < keys.length; subtree++) keys[subtree] = 0;
    for (let i = 0; i < count; i++) keys[subtreeOf[marks[i]!]!]! += hashes[i]!;
  }

  private requeue(state: ChainState): void {
    const moved = new Map<Pool, Run[]>();
    let count = 0;
    for (const pool of this.queued) {
      for (const run of this.queues.runsOf(state, pool)) {
        const place = this.placeOf.get(run.local.count);
        const counter = place && this.fields[this.marks[count++]!]!.parts[place.part]!;
        const local = counter ? this.localOf.get(counter)! : run.local;
        append(moved, local.grant!.pool, { local, length: run.length });
      }
    }
    for (const pool of this.queued) this.queues.set(state, pool, moved.get(pool) ?? []);
  }
}
