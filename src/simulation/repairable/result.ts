import type { Estimates, Interval } from "../result.js";

export interface DowntimeQuantile {
  probability: number;
  /** With that probability, the system is down no longer than this in all, up to the latest time. */
  downtime: number;
  standardError: number;
}

export interface ComponentShare {
  component: string;
  /** Its fraction of the whole, up to the latest time. */
  share: number;
  standardError: number;
}

export interface SpareEstimates {
  /** The expected number of parts that failures have asked for so far. */
  used: number[];
  usedStandardError: number[];
  /** The share of those that were in stock. Null where none was asked for. */
  fillRate: (number | null)[];
  fillRateStandardError: (number | null)[];
}

/** Each is there where the model has what it needs. */
export interface PlantEstimates {
  /** The expected cost so far. */
  cost?: number[];
  costStandardError?: number[];
  /** The mean share of the demand that has been met so far. */
  productionAvailability?: number[];
  productionAvailabilityStandardError?: number[];
  spares?: Record<string, SpareEstimates>;
  /** The means so far, where `timeUnit` says how long a year is. Null at time 0. */
  downtimePerYear?: (number | null)[];
  downtimePerYearStandardError?: (number | null)[];
  failuresPerYear?: (number | null)[];
  failuresPerYearStandardError?: (number | null)[];
  /** With `tests`: the part of `failures` that a hidden failure completed. */
  hiddenFailures?: number[];
  hiddenFailuresStandardError?: number[];
  lostProductionShares?: ComponentShare[];
  costShares?: ComponentShare[];
}

export interface SteadyState {
  availability: number | null;
  unavailability: number | null;
  /** System failures in a unit of time. */
  failureFrequency: number | null;
  meanUpTime: number | null;
  meanDownTime: number | null;
  /** These are there where the model has what they need. */
  costRate?: number | null;
  productionAvailability?: number | null;
  downtimePerYear?: number | null;
  failuresPerYear?: number | null;
}

/** What the simulation of a system with repair adds. Its reliability and MTTF are those of the first failure. */
export interface RepairEstimates extends PlantEstimates {
  /** The probability that the system works at that time. */
  availability: number[];
  unavailability: number[];
  /** Of both the availability and the unavailability. */
  availabilityStandardError: number[];
  availabilityInterval: Interval[];
  /** The expected fraction of the time so far that it has worked. */
  meanAvailability: number[];
  meanAvailabilityStandardError: number[];
  /** The expected number of system failures so far. */
  failures: number[];
  failuresStandardError: number[];
  /** The expected time so far that it has been down. */
  downtime: number[];
  downtimeStandardError: number[];
  downtimeQuantiles: DowntimeQuantile[];
  /** An outage is charged to the component that began it. The largest come first, and those of 0 are left out. */
  downtimeShares: ComponentShare[];
  /** The same of the system's failures. */
  failureShares: ComponentShare[];
}

export type RepairableEstimates = Estimates & RepairEstimates;

/** What importance sampling gives with repair. */
export interface AvailabilityEstimates
  extends Estimates,
    Pick<
      RepairEstimates,
      "availability" | "unavailability" | "availabilityStandardError" | "availabilityInterval"
    > {
  unavailabilityInterval: Interval[];
}

export function hasAvailabilityAlone(result: Estimates): result is AvailabilityEstimates {
  return "unavailabilityInterval" in result;
}

export function hasAvailability(result: Estimates): result is RepairableEstimates {
  return "meanAvailability" in result;
}
