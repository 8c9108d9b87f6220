// The sums over trials that the event kernel gathers, as one array in four parts. Downtimes and lives are
// multiplied by the program's scales, so that their squares cannot overflow.
import type { i32 } from "../numbers.js";

/** The first part. Lives are times to the first system failure, of the trials that are followed that far. */
export enum TOTALS {
  steps,
  /** The steps taken past the horizon. */
  followSteps,
  followed,
  /** Followed trials that ran out of steps. Their lives count as far as they got. */
  abandoned,
  /** Followed trials that came to rest with the system working. */
  endless,
  life,
  lifeSquared,
  downtimeByFailures,
}

/**
 * The second part is a histogram of the downtimes that are not 0, from the longest down: 32 bins an octave
 * for 40 octaves, each with its count, its sum and its sum of squares.
 */
export const FIRST_BIN: i32 = TOTALS.downtimeByFailures + 1;
export const BINS_PER_OCTAVE_LOG2: i32 = 5;
export const BINS: i32 = 40 << BINS_PER_OCTAVE_LOG2;

/**
 * The third part has three sums for each component, and for no component: of the downtime charged to it, of
 * its square, and of its product with the trial's whole downtime.
 */
export const FIRST_COMPONENT: i32 = FIRST_BIN + 3 * BINS;

/** The last part has these for each time. All but `down` are gains since the time before. */
export enum AT_TIME {
  firstFailures,
  down,
  downtime,
  downtimeSquared,
  failures,
  failuresSquared,
}
export const SUMS_PER_TIME: i32 = AT_TIME.failuresSquared + 1;

export function startOfTimes(components: i32): i32 {
  return FIRST_COMPONENT + 3 * (components + 1);
}
