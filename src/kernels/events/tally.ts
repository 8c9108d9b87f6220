// The sums over trials that the event kernel gathers, as one array in four parts, or six with a ledger. Downtimes,
// losses, costs and lives are multiplied by the program's scales, so that their squares cannot overflow.
// A planned outage adds downtime, but is no failure and ends no life.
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
 * The third part has two triples for each component, and for no component. A triple has the sum of the amounts charged to
 * it, that of their squares, and that of their products with the trial's whole amount.
 */
export const FIRST_COMPONENT: i32 = FIRST_BIN + 3 * BINS;
export const SUMS_PER_COMPONENT: i32 = 6;
export enum OF_OUTAGES {
  downtime = 0,
  failures = 3,
}

/** The fourth part has these for each time. All but `down` are gains since the time before. */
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
  return FIRST_COMPONENT + SUMS_PER_COMPONENT * (components + 1);
}

/**
 * The fifth part is like the third, with these triples. A loss is charged to the component whose event caused it, until it
 * is made good. A component's cost is that of its exits, and that of the loss charged to it.
 */
export enum CHARGED {
  loss = 0,
  cost = 3,
}

export function startOfCharges(components: i32, times: i32): i32 {
  return startOfTimes(components) + SUMS_PER_TIME * times;
}

/**
 * The sixth part has a row for each time, of gains since the time before: these, and then `OF_STOCK` for each resource that
 * is restocked. The loss is the integral of the share of the demand that is not met, in the scale of downtimes. Without a
 * demand, it is the downtime.
 */
export enum IN_LEDGER {
  loss,
  lossSquared,
  cost,
  costSquared,
  /** The failures that began in a hidden state. */
  hiddenFailures,
  hiddenFailuresSquared,
}

export enum OF_STOCK {
  claims,
  claimsSquared,
  /** The claims that were met at once. */
  met,
  metSquared,
  claimsByMet,
}

/** Where a stock's sums begin within a row. For the number of stocks, that is the length of a row. */
export function startOfStock(stock: i32): i32 {
  return IN_LEDGER.hiddenFailuresSquared + 1 + (OF_STOCK.claimsByMet + 1) * stock;
}

export function startOfLedger(components: i32, times: i32): i32 {
  return startOfCharges(components, times) + SUMS_PER_COMPONENT * (components + 1);
}
