import type { ClosedForm } from "../../markov/spectrum/closed-form.js";
import type { Eigenvalue } from "../../markov/spectrum/eigenvalues.js";
import type { ComponentShare, SteadyState } from "../../simulation/repairable/result.js";
import type { Analysis } from "../result.js";

export type { ClosedForm, Eigenvalue, SteadyState };

/** One value for each time. */
export type Series = (number | null)[];

export interface StateProbability {
  name: string;
  down: boolean;
  probability: Series;
  steadyState: number | null;
  closedForm: ClosedForm | null;
}

export interface SpareMeasures {
  /** The expected number of parts that failures have asked for so far. */
  used: Series;
  /** The share of those that were in stock. Null where none was asked for. */
  fillRate: Series;
  usedStandardError?: Series;
  fillRateStandardError?: Series;
}

/** Each is there where the model has what it needs, and its standard error where it was simulated. */
export interface PlantMeasures {
  /** The expected cost so far. */
  cost?: Series;
  costStandardError?: Series;
  /** The mean share of the demand that has been met so far. */
  productionAvailability?: Series;
  productionAvailabilityStandardError?: Series;
  spares?: Record<string, SpareMeasures>;
  /** The means so far, where `timeUnit` says how long a year is. Null at time 0. */
  downtimePerYear?: Series;
  downtimePerYearStandardError?: Series;
  failuresPerYear?: Series;
  failuresPerYearStandardError?: Series;
  /** Up to the latest time, the largest first. Components with no share are left out. */
  downtimeShares?: ComponentShare[] | null;
  lostProductionShares?: ComponentShare[] | null;
  costShares?: ComponentShare[] | null;
  /**
   * Computed shares are in proportion to what is `avoidable` if a unit works whenever it is down. Simulated ones are
   * charged to the `cause` that began the outage.
   */
  sharesBy?: "avoidable" | "cause" | null;
}

/** What repair adds to an analysis. Reliability, hazard, MTTF and B-lives then describe the first system failure. */
export interface AvailabilityMeasures extends PlantMeasures {
  availability: Series;
  unavailability: Series;
  /** Over the period from 0 to each time. */
  meanAvailability: Series;
  meanUnavailability: Series;
  failureFrequency: Series;
  steadyState: SteadyState;
  settlingTime: number | null;
  /** Of the generator, slowest first; only for a small chain with constant rates. */
  eigenvalues?: Eigenvalue[] | null;
  /** A(t); only where `eigenvalues` is. */
  closedForm?: ClosedForm | null;
  /** With the option `states`. */
  states?: StateProbability[] | null;
  /** Only where something was, or might have been, simulated. */
  availabilityStandardError?: number[];
  /** Only where the mean availability was simulated. */
  meanAvailabilityStandardError?: Series;
  /** Only where the steady state was simulated. */
  steadyStateStandardError?: SteadyState;
}

/** Of a chain, or with `exact`: no simulation stands in for a reliability that is past a limit. */
export interface AvailabilityAnalysis
  extends Omit<Analysis, "reliability" | "unreliability">,
    AvailabilityMeasures {
  reliability: Series;
  unreliability: Series;
}
