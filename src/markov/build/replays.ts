// Like subtrees come to the same conditions again and again. What a delay does within one is worked out once for each
// condition of that subtree and of what lies around them all, and then replayed.
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { countersIn } from "./fields.js";
import type { Delay, StateSpace } from "./state-space.js";
import { StateTable } from "./state-table.js";
import type { Symmetry } from "./symmetries.js";

/** It starts afresh past so many words of conditions. */
const MAX_WORDS = 500_000;
const OUTSIDE = -1;

/** The states passed without the passing of time: how many, whether the last was down, and how often the system fell. */
export interface Way {
  readonly length: number;
  readonly isDown: boolean;
  readonly falls: number;
  /** It may have forgotten less outside its subtree than it could, so it is not to lead to a new state. */
  readonly isReplayed: boolean;
}

interface Replay {
  /** Each word of the state that changes, followed by what is added to it. */
  readonly change: readonly number[];
  readonly way: Way;
}

type Subtrees = Symmetry["subtrees"];

function subtreesOf({ all }: StateSpace, subtrees: Subtrees): Int32Array {
  const subtreeOf = new Int32Array(all.length).fill(OUTSIDE);
  for (const [subtree, families] of subtrees.entries())
    for (const { index } of families) subtreeOf[index] = subtree;
  return subtreeOf;
}

/** For the first like subtrees that make up most of the model and do not act on each other directly. */
export function replaysFor(space: StateSpace, symmetries: readonly Symmetry[]): Replays | undefined {
  const chosen = symmetries.find(({ subtrees }) => {
    if (2 * subtrees.length * subtrees[0]!.length < space.all.length) return false;
    const subtreeOf = subtreesOf(space, subtrees);
    return subtrees.flat().every(({ index, inputs }) => {
      const { targets, influences, uses } = space.links[index]!;
      const others = [inputs, targets, influences, uses].flat();
      return others.every((other) => [subtreeOf[index], OUTSIDE].includes(subtreeOf[other.index]));
    });
  });
  return chosen && new Replays(space, chosen.subtrees);
}

export class Replays {
  /** By family. */
  private readonly subtreeOf: Int32Array;
  /** The bits of each subtree, and last the others. */
  private readonly masks: readonly ChainState[];
  /** The families outside, and their inputs. */
  private readonly rim: readonly number[];
  private surroundings!: StateTable;
  private conditions!: StateTable;
  private known: Map<Delay, Replay>[] = [];
  /** In the state that was entered. */
  private surrounding = 0;
  private readonly current: (Map<Delay, Replay> | undefined)[];
  /** The subtree to which the move at hand has kept so far. */
  private within = OUTSIDE;

  constructor(
    private readonly space: StateSpace,
    subtrees: Subtrees,
  ) {
    const { all, width } = space;
    this.subtreeOf = subtreesOf(space, subtrees);
    const outside = all.filter(({ index }) => this.subtreeOf[index] === OUTSIDE);
    this.rim = [...new Set(outside.flatMap((family) => [family, ...family.inputs]))].map(
      ({ index }) => index,
    );
    this.masks = [...subtrees, outside].map((families) => {
      const mask = new Array<number>(width).fill(0);
      for (const { index } of families)
        for (const counter of [countersIn(space, index), space.poolOf[index]?.queue ?? []].flat())
          counter.set(mask, (1 << counter.bits) - 1);
      return mask;
    });
    this.current = subtrees.map(() => undefined);
  }

  /** `facts` has, by family, all else on which settling and forgetting depend. */
  enter(state: ChainState, facts: readonly Int32Array[]): void {
    const key = this.masked(state, this.masks.length - 1);
    for (const each of facts) for (const index of this.rim) key.push(each[index]!);
    if (
      !this.conditions ||
      this.surroundings.size * key.length + this.known.length * state.length > MAX_WORDS
    )
      [this.surroundings, this.conditions, this.known] = [
        new StateTable(key.length),
        new StateTable(state.length + 1),
        [],
      ];
    this.surrounding = this.surroundings.numberOf(key);
    this.current.fill(undefined);
  }

  /** Begins a move in the state that was entered, and gives those that are known of its subtree. */
  begin(state: ChainState, { index }: Family): Map<Delay, Replay> | undefined {
    const subtree = this.subtreeOf[index]!;
    this.within = subtree;
    if (subtree === OUTSIDE || this.current[subtree]) return this.current[subtree];
    const key = this.masked(state, subtree);
    key.push(this.surrounding * this.current.length + subtree);
    const number = this.conditions.numberOf(key);
    this.known[number] ??= new Map();
    this.current[subtree] = this.known[number];
    return this.known[number];
  }

  /** Hears of a family that the move has reached. A gate outside may be read, since its inputs are in the surroundings. */
  reach(index: number, isForgotten: boolean): void {
    if (this.within === OUTSIDE || this.subtreeOf[index] === this.within) return;
    const { kind } = this.space.all[index]!;
    if (isForgotten || this.subtreeOf[index] !== OUTSIDE || kind === "process" || kind === "resource")
      this.abandon();
  }

  /** The move at hand is not to be replayed. */
  abandon(): void {
    this.within = OUTSIDE;
  }

  get hasKeptWithin(): boolean {
    return this.within !== OUTSIDE;
  }

  private masked(state: ChainState, subtree: number): number[] {
    return this.masks[subtree]!.map((mask, word) => state[word]! & mask);
  }
}
