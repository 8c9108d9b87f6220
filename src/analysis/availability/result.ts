import type { ClosedForm } from "../../markov/spectrum/closed-form.js";
import type { Eigenvalue } from "../../markov/spectrum/eigenvalues.js";
import type { SteadyState } from "../../simulation/repairable/result.js";
import type { Analysis } from "../result.js";

export type { ClosedForm, Eigenvalue, SteadyState };

/** One value for each time. */
type Series = (number | null)[];

export interface StateProbability {
  name: string;
  down: boolean;
  probability: Series;
  steadyState: number | null;
  closedForm: ClosedForm | null;
}

/** What repair adds to an analysis. Reliability, hazard, MTTF and B-lives then describe the first system failure. */
export interface AvailabilityMeasures {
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
  /** Only where the availability was simulated. */
  availabilityStandardError?: number[];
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
