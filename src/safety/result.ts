export interface SubsystemPfd {
  name: string;
  /** The mean unavailability of this member of the top series. */
  pfd: number | null;
  /** The part of the function's downtime in which it is down. Outages overlap, so shares can add up to more than 1. */
  share: number | null;
  /** Of its `pfd`, where that is simulated. */
  standardError?: number;
}

export interface CommonCauseShare {
  name: string;
  /** The part of the PFD that would go if the common event never happened. */
  share: number | null;
  standardError?: number;
}

/** Null stands for a value that cannot be had; `notes` say why. Only a simulated figure has a standard error. */
export interface SilResult {
  /** The mission time, which the means are over. */
  time: number;
  /** The mean probability of failure on demand: the mean unavailability. */
  pfd: number;
  pfdStandardError?: number;
  riskReductionFactor: number;
  /** The highest unavailability, and when it is reached or approached. */
  peakPfd: number | null;
  peakPfdStandardError?: number;
  peakTime: number | null;
  /** The mean frequency of failures, for each hour. */
  pfh: number | null;
  pfhStandardError?: number;
  /** The part of `pfh` that a hidden failure completes. */
  pfhUndetected: number | null;
  pfhUndetectedStandardError?: number;
  /** The band of IEC 61508-1, from 0 to 4. */
  lowDemandSil: number;
  highDemandSil: number | null;
  subsystems: SubsystemPfd[];
  commonCauses: CommonCauseShare[];
  /** These two are there if a target was given. The factor is Infinity where the target is met without any test. */
  target?: number;
  longestIntervalFactor?: number | null;
  trials?: number;
  seed?: number;
  method: string;
  notes: string[];
}
