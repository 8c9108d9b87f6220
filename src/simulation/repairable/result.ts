import type { Estimates, Interval } from "../result.js";

export interface DowntimeQuantile {
  probability: number;
  /** With that probability, the system is down no longer than this in all, up to the latest time. */
  downtime: number;
  standardError: number;
}

export interface DowntimeShare {
  component: string;
  /** The fraction of the downtime, up to the latest time, in outages that this component began. */
  share: number;
  standardError: number;
}

export interface SteadyState {
  availability: number | null;
  unavailability: number | null;
  /** System failures in a unit of time. */
  failureFrequency: number | null;
  meanUpTime: number | null;
  meanDownTime: number | null;
}

/** What the simulation of a system with repair adds. Its reliability and MTTF are those of the first failure. */
export interface RepairEstimates {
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
  /** The largest first. Components that began no outage are left out. */
  downtimeShares: DowntimeShare[];
}

export type RepairableEstimates = Estimates & RepairEstimates;

export function hasAvailability(result: Estimates): result is RepairableEstimates {
  return "availability" in result;
}
