import type { SurvivalPoint } from "./survival.js";

/** A mission, or an independent part of one, phase by phase. */
export interface MissionCurve {
  /**
   * For a mission that was not lost before this phase: so long after it began, from 0 to its duration. What is lost at
   * the moment that it begins is included.
   */
  at(phase: number, elapsed: number): SurvivalPoint;
  /** What it was computed on. */
  readonly size: { readonly nodes?: number; readonly states?: number };
  /** The relative error of what it has answered so far. */
  accuracy(): number;
}

export const SAFE: SurvivalPoint = { reliability: 1, unreliability: 0, hazard: 0 };
export const LOST: SurvivalPoint = { reliability: 0, unreliability: 1, hazard: Number.NaN };
