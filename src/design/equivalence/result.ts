import type { Score } from "./criterion.js";
import type { Measure } from "./options.js";

/** What reducing the hazard of some components can do. */
export interface Reduction {
  /** The share of their hazard, from 0 to 1, at which the system meets the target. */
  factor: number | null;
  /** A cautious estimate of the factor's absolute error. */
  factorError: number | null;
  /** Why there is no factor. */
  reason?: string;
  /** The measure with their hazard at 0. */
  reachable: number;
}

/** A reduction, with what the ranking and the method need to know of it. */
export interface Finding {
  readonly reduction: Reduction;
  /** The score with the hazard of the units at 0. */
  readonly best: Score;
  readonly closedForm: boolean;
}

export interface RankedComponent extends Reduction {
  name: string;
  /** 1 less a reachable probability, with its own relative accuracy. */
  complement?: { reachable: number };
  /** With `costs`: its cost for each halving of the hazard, times the halvings that the factor takes. */
  cost?: number | null;
  /** With `spare`: what the measure would gain from such spares for this component instead. */
  shenXie?: number | null;
}

/** In a ranking, the factor and what goes with it are those of the first component. */
export interface EquivalenceResult extends Reduction {
  measure: Measure;
  /** When the systems are compared: Infinity in the steady state, and null for the MTTF. */
  time: number | null;
  reduce: string[];
  /** The measure of the system as it is. */
  baseline: number;
  /** The measure of the system with spares, or the target that was given. */
  target: number;
  /** 1 less each probability, with its own relative accuracy. */
  complement?: { baseline: number; target: number; reachable: number };
  /** For each name in `spare`, what its spares alone add to the measure. */
  shenXie?: Record<string, number>;
  /** Best first. */
  ranking?: RankedComponent[];
  method: string;
  notes: string[];
}
