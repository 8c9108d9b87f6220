import type { Backend } from "../kernels/backend.js";

/** A 95% confidence interval. */
export type Interval = [low: number, high: number];

/** What one phase adds to the risk of a mission. The standard errors are there if it was simulated. */
export interface PhaseRisk {
  name: string;
  start: number;
  end: number;
  /** That the mission is lost in this phase. */
  probability: number;
  /** That over the risk of the whole mission. Null if there is none. */
  share: number | null;
  /** The part of `probability` that falls at the moment when the phase begins. */
  atStart: number;
  standardError?: number;
  shareStandardError?: number | null;
  atStartStandardError?: number;
}

/** What every simulation estimates. Arrays follow `times`. Null stands for a value that cannot be had; `notes` say why. */
export interface Estimates {
  times: number[];
  reliability: number[];
  unreliability: number[];
  /** Of both the reliability and the unreliability. */
  standardError: number[];
  reliabilityInterval: Interval[];
  unreliabilityInterval: Interval[];
  mttf: number | null;
  mttfStandardError: number | null;
  mttfInterval: Interval | null;
  /** Of a mission: each of its phases, whatever the times. */
  phases?: PhaseRisk[];
  /** The number that were run. */
  trials: number;
  seed: number;
  backend: Backend;
  /** How the result was obtained, and how accurate it is. */
  method: string;
  notes: string[];
}

export type MeanEstimates = Pick<Estimates, "mttf" | "mttfStandardError" | "mttfInterval" | "notes">;

export function withoutMean(mttf: number | null, ...notes: string[]): MeanEstimates {
  return { mttf, mttfStandardError: null, mttfInterval: null, notes };
}

export function meanLeftOut(reason: string): MeanEstimates {
  return withoutMean(null, `The MTTF is left out, because ${reason}.`);
}
