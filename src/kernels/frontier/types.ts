// The states of a network's frontier, level by level.
//
// A state has one word for each slot of the frontier: SOURCE if working links lead to the vertex from the source,
// SINK if they lead from it to the sink, and else the set of the other such undecided slots that they lead to.

export const SOURCE = 1 << 30;
export const SINK = 1 << 31;
export const MAX_SLOTS = 30;

/** The nodes that end a path. The states of the next level are numbered from 2, as they are met. */
export const JOINED = 0;
export const CUT = 1;

/** What one link does to the frontier. */
export interface Step {
  /** The slots of its ends. */
  readonly tail: number;
  readonly head: number;
  readonly twoWay: boolean;
  /** By slot, the word of a vertex that enters the frontier with this link, and else 0. */
  readonly entering: Int32Array;
  /** By slot, the bits that later links can use. */
  readonly kept: Int32Array;
  /** Of SOURCE and SINK, those whose terminal has been met, so that a state without one is cut. */
  readonly needed: number;
}

/** It starts with one state, of no vertices. */
export interface Frontier {
  /** The states of the present level. */
  readonly size: number;
  /**
   * Moves on a level, and returns two numbers for each state of the old: the node of the new if the link works, and
   * if it has failed. Undefined if the new level has more states than `capacity`.
   */
  advance(step: Step, capacity: number): Int32Array | undefined;
}

/** The buckets of a level's hash table. */
export const bucketsFor = (capacity: number): number => 2 << (32 - Math.clz32(capacity));
