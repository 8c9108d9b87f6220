import type { SurvivalCurve } from "./survival.js";

/** A curve that an engine has worked out, with what to tell the user of how. */
export interface SolvedCurve extends SurvivalCurve {
  /** A phrase, such as "numerical convolution". */
  readonly method: string;
  /** The relative error that R and Q keep to, in the evaluations made so far. */
  accuracy(): number;
  /** Its mean, where there is a quicker way to that than quadrature. */
  readonly solveMean?: (() => { readonly value: number; readonly method: string } | undefined) | undefined;
}
