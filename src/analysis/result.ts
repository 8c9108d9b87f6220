import type { PhaseRisk } from "../simulation/result.js";

/** The times by which 1%, 10% and 50% of such systems have failed. */
export interface BLives {
  B1: number;
  B10: number;
  B50: number;
}

/** What every analysis gives. Arrays follow `times`. Null stands for a value that cannot be had; `notes` say why. */
export interface Analysis {
  times: number[];
  reliability: number[];
  unreliability: number[];
  hazard: (number | null)[];
  mttf: number | null;
  bLives: BLives | null;
  /** With `renewEvery`: the failures to expect by each time, in the long run. */
  correctiveActions?: number[];
  /** Of a mission: each of its phases, whatever the times. */
  phases?: PhaseRisk[];
  /** Only where the reliability was simulated: its standard error, which is that of the unreliability too. */
  standardError?: number[];
  mttfStandardError?: number | null;
  trials?: number;
  seed?: number;
  /** How the result was obtained, and how accurate it is. */
  method: string;
  notes: string[];
}
