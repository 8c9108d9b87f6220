// A solved structure as a flat program, which runs over a block of lanes. A lane is a time and a set of parameters.
//
// A row holds one number for each lane. An event has three rows: the chance that it is true, the chance that it is
// false, and its rate, which is RATE_SCALE times the slope of the first in ln t. A literal is twice an event's
// number, plus 1 to negate it. The first events are inputs, and event 0 has the times in its first row.
import type { f64, i32 } from "../numbers.js";

export const EVENT_ROWS = 3;
export const RATE_ROW = 2;
/** 2^500, which keeps rates from underflowing before the chances do. */
export const RATE_SCALE: f64 = 3.273390607896142e150;
/** Lanes come in multiples of this, or of half as many with rates. */
export const LANE_GROUP = 8;
/** In one block. */
export const MAX_LANES = 256;
export const SLOT_BYTES = 8 * LANE_GROUP;

/** The first word of an instruction. The words that follow it are given here; a double takes two. */
export enum Operation {
  /** `literal, shift`: sets the event's second row to the logarithm of its first over 2^shift. */
  logarithms,
  /**
   * `output, count`, and for each unit `sets, copies, shape, ln scale`. Where the literal `sets` is not 0, the two
   * doubles are replaced by the third and the second row of its event.
   */
  weibullSeries,
  /** `output, count, …inputs`: the output is true if any input is. */
  junction,
  /**
   * `output, root, words`, and then so many words. From the last variable to the first they are `input, count`, and
   * for each node `own, low, high`. Nodes are named by the offset of their slot; slots 0 and 1 are false and true.
   */
  diagram,
}

export const LEVEL_WORDS = 2;
export const NODE_WORDS = 3;
/** `input, copies` */
export const VOTE_INPUT_WORDS = 2;

// The work rows of a vote. Row 0 multiplies the odds of its inputs, and `LaneBlock` says what fills the others.
export const TRUES_ROW = 1;
export const FALSES_ROW = 2;
export const VARIANCE_ROW = 3;
export const LOG_WEIGHT_ROW = 1;

/** The row of sum number k over all inputs. That over the flipped inputs follows it. */
export function sumRow(k: i32): i32 {
  return 2 + 2 * k;
}
