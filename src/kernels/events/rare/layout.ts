// A proposal is one array of numbers: a block for each regime, and then the edges of the bins of time. A block has the
// regime's chance, what it prolongs, a run of numbers for each kind of unit, and the chance of each bin. Regime 0 is plain.
import type { i32 } from "../../numbers.js";

/** What a trial looks for. */
export enum Goal {
  /** The system is down at the last edge. */
  Down,
  /** It fails at time 0. */
  FailedAtStart,
  /** It first fails after the first edge, and by the last. */
  FirstFailure,
  /** The same, where a phase begins between them, and no unit need fail just then. */
  FailedAtBoundary,
}

/** What a regime draws longer than it would be, besides the repairs of the cut set. Only those that do have extras. */
export enum Prolonged {
  Nothing,
  RepairsOfExtras,
  Deliveries,
  /** These are drawn shorter, so that the unit can fail again. */
  QuickRepairs,
}

export const PROLONGED: i32 = 1;
export const FIRST_KIND: i32 = 2;

export enum OF_KIND {
  /** A cut set is chosen in proportion to the product of its units' weights. */
  weight,
  /** Stands in for the weight of the unit that fails last, where the goal is the first failure. */
  lastWeight,
  /** The mean number of further failures that are forced on each unit. None is longer than `reach` before the target. */
  extras,
  reach,
  /** The chance that a unit of the cut set is left to itself. Those of the kind's ways follow, and then theirs for an extra. */
  unforced,
}

/** Sums over trials. The last three are over batches, of the sum of a batch's weights times a scale. */
export enum SUM {
  steps,
  batches,
  weights,
  scaled,
  squares,
  fourthPowers,
}
/** Then come two for each number of the proposal: the trials that made that choice, and their scaled weights. */
export const FIRST_CHOICE: i32 = SUM.fourthPowers + 1;

/** The first two families of cut sets: none at all, and the empty set alone. Those of one event each follow. */
export const NO_SET: i32 = 0;
export const EMPTY_SET: i32 = 1;
export const FIRST_EVENT: i32 = 2;
