export { CUT, JOINED, MAX_SLOTS, SINK, SOURCE } from "./constants.js";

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
