// Puts the like subtrees of a state in a standard order, so that only how many are in each condition is left. They are
// sorted by a hash of their bits that no permutation changes, which serves too where symmetries cross, as rows and columns do.
import { append } from "../../collections/maps.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import type { Queues, Run } from "./queues.js";
import type { LocalState, Pool, StateSpace } from "./state-space.js";
import { mix, type Symmetry } from "./symmetries.js";

function bitsOf({ localsOf, frozen, poolOf }: StateSpace, { index }: Family): number[] {
  return [poolOf[index]?.taken, frozen[index], ...localsOf[index]!.map(({ count }) => count)].flatMap(
    (counter) => counter?.bits() ?? [],
  );
}

/** A function that sorts a state, and returns the number of bits that it has handled. */
export function sorterOf(
  space: StateSpace,
  symmetries: readonly Symmetry[],
  orbits: readonly (readonly Family[])[],
  queues: Queues,
): (state: ChainState) => number {
  const size = 32 * space.width;
  const [masks, weights] = [new Int32Array(space.width), new Int32Array(size)];
  const queued = new Set<Pool>();
  const waitingAt = new Map<number, LocalState>();
  for (const family of new Set(symmetries.flat(2))) {
    bitsOf(space, family).forEach((bit, i) => {
      masks[bit >> 5]! |= 1 << bit;
      weights[bit] = mix(mix(orbits[family.index]![0]!.index) + i);
    });
    for (const local of space.localsOf[family.index]!.filter(({ grant }) => grant?.pool.queue))
      queued.add(local.grant!.pool);
  }
  const bitOf = space.locals.map(({ count }) => count.bits()[0]!);
  for (const local of space.locals) waitingAt.set(bitOf[local.number]!, local);
  const tables = symmetries.map((subtrees) => {
    const bits = subtrees.map((families) => families.flatMap((family) => bitsOf(space, family)));
    // Bits outside the subtrees go to a key after theirs.
    const [subtreeOf, offsetOf] = [new Int32Array(size).fill(bits.length), new Int32Array(size)];
    bits.forEach((own, subtree) => {
      for (const [offset, bit] of own.entries()) [subtreeOf[bit], offsetOf[bit]] = [subtree, offset];
    });
    return {
      bits,
      subtreeOf,
      offsetOf,
      keys: new Int32Array(bits.length + 1),
      order: [...bits.keys()],
      places: [...bits.keys()],
    };
  });
  const innerFirst = tables.length > 1 ? tables.toReversed() : [];
  /** The bits that are set, and after them one for each run in a queue, with the hash of each. */
  const [marks, hashes] = [
    new Int32Array(size + space.familyOf.size),
    new Int32Array(size + space.familyOf.size),
  ];
  let count = 0;

  function sumKeys({ keys, subtreeOf }: (typeof tables)[number]): void {
    keys.fill(0);
    for (let i = 0; i < count; i++) keys[subtreeOf[marks[i]!]!]! += hashes[i]!;
  }

  return (state) => {
    count = 0;
    for (let word = 0; word < masks.length; word++) {
      for (let rest = state[word]! & masks[word]!; rest !== 0; rest &= rest - 1) {
        marks[count] = 32 * word + 31 - Math.clz32(rest & -rest);
        hashes[count] = weights[marks[count++]!]!;
      }
    }
    const set = count;
    const lengths: number[] = [];
    for (const pool of queued) {
      queues.runsOf(state, pool).forEach(({ local, length }, position) => {
        marks[count] = bitOf[local.number]!;
        hashes[count] = mix(weights[marks[count++]!]! + mix(position) + length);
        lengths.push(length);
      });
    }
    for (const table of innerFirst) {
      sumKeys(table);
      const { keys, subtreeOf, order } = table;
      for (let i = 0; i < count; i++) {
        const subtree = subtreeOf[marks[i]!]!;
        if (subtree < order.length) hashes[i] = mix(hashes[i]! + keys[subtree]!);
      }
    }
    let hasMoved = false;
    for (const table of tables) {
      sumKeys(table);
      const { bits, subtreeOf, offsetOf, keys, order, places } = table;
      if (order.every((_, i) => i === 0 || keys[i - 1]! <= keys[i]!)) continue;
      hasMoved = true;
      order.sort((a, b) => keys[a]! - keys[b]! || a - b);
      for (let place = 0; place < order.length; place++) places[order[place]!] = place;
      for (let i = 0; i < count; i++) {
        const subtree = subtreeOf[marks[i]!]!;
        if (subtree < order.length) marks[i] = bits[places[subtree]!]![offsetOf[marks[i]!]!]!;
      }
    }
    if (hasMoved) {
      for (let word = 0; word < masks.length; word++) state[word]! &= ~masks[word]!;
      for (let i = 0; i < set; i++) state[marks[i]! >> 5]! |= 1 << marks[i]!;
      const runs = new Map<Pool, Run[]>();
      lengths.forEach((length, i) => {
        const local = waitingAt.get(marks[set + i]!)!;
        append(runs, local.grant!.pool, { local, length });
      });
      for (const pool of queued) queues.set(state, pool, runs.get(pool) ?? []);
    }
    return count * tables.length;
  };
}
