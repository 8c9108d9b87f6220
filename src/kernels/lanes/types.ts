// A solved structure as a flat program, which runs over a block of lanes. A lane is a time and a set of parameters.
//
// A row holds one number for each lane. An event has three rows: the chance that it is true, the chance that it is
// false, and its rate, which is RATE_SCALE times the slope of the first in ln t. A literal is twice an event's
// number, plus 1 to negate it. The first events are inputs, and event 0 has the times in its first row.

/** It keeps rates from underflowing before the chances do. */
export const RATE_SCALE = 2 ** 500;
/** Lanes come in multiples of this, or of half as many with rates. */
export const LANE_GROUP = 8;
/** In one block. assembly/lanes/elementary.ts has room for no more. */
export const MAX_LANES = 256;
export const SLOT_BYTES = 8 * LANE_GROUP;

/** The first word of an instruction. The words that follow it are given here; a double takes two. */
export const Operation = {
  /** `literal, shift`: sets the event's second row to the logarithm of its first over 2^shift. */
  logarithms: 0,
  /**
   * `output, count`, and for each unit `sets, copies, shape, ln scale`. Where the literal `sets` is not 0, the two
   * doubles are replaced by the third and the second row of its event.
   */
  weibullSeries: 1,
  /** `output, count, …inputs`: the output is true if any input is. */
  junction: 2,
  /**
   * `output, root, words`, and then so many words. From the last variable to the first they are `input, count`, and
   * for each node `own, low, high`. Nodes are named by the offset of their slot; slots 0 and 1 are false and true.
   */
  diagram: 3,
} as const;

export interface LaneProgram {
  readonly code: Int32Array;
  readonly events: number;
  /** The event of the system's failure. Without rates, only its second row is accurate. */
  readonly root: number;
  /** The scratch space that its votes and its diagrams need at most. */
  readonly workRows: number;
  readonly slots: number;
}

/** One block of lanes, good until another is opened. Places in the code are counted in words. */
export interface LaneBlock {
  /** The rows of all events, and after them the work rows. */
  readonly rows: Float64Array;
  run(from: number, to: number): void;
  /**
   * For a vote with `count` pairs `input, copies` in the code, whose odds are multiplied by work row 0. Sets work
   * rows 1 to 3 to the mean counts of true and of false inputs, and their variance.
   */
  tiltedCounts(inputs: number, count: number): void;
  /**
   * An input is flipped if its tilted chance is over a half, p is its smaller tilted chance, and its weight is the
   * sum of the two before they are made to add up to 1. Sets work row 1 to Σ ln weight, where the weight of a flipped
   * input is over the factor. Then come Σ p^k for each k under `terms`, and likewise Σ p^k·rate / weight. Each of
   * these has two rows: over all inputs, and over the flipped.
   */
  powerSums(inputs: number, count: number, terms: number): void;
}

export type OpenBlock = (program: LaneProgram, lanes: number, withRates: boolean) => LaneBlock;
