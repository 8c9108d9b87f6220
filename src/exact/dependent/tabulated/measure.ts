// Probability spread over time, of any total: a density that can be asked anywhere, and atoms at single times.
import { logSum } from "../../../numerics/logarithms.js";
import type { Instant } from "./instant.js";
import type { Peak } from "./piece.js";

export interface Atom {
  readonly time: number;
  readonly mass: number;
}

export interface Measure {
  logDensity(at: Instant): number;
  readonly atoms: readonly Atom[];
  /** Where the density may not be smooth, in any order. */
  readonly breakpoints: readonly number[];
  readonly peaks: readonly Peak[];
  /** The relative error of the tables that it is made from. */
  readonly error: number;
}

/** The sum of measures, each with its weight. */
export function mixture(terms: readonly (readonly [weight: number, measure: Measure])[]): Measure {
  const used = terms.filter(([weight]) => weight > 0);
  return {
    logDensity: (at) =>
      used.reduce(
        (sum, [weight, measure]) => logSum(sum, Math.log(weight) + measure.logDensity(at)),
        -Infinity,
      ),
    atoms: used.flatMap(([weight, { atoms }]) =>
      atoms.map(({ time, mass }) => ({ time, mass: weight * mass })),
    ),
    breakpoints: used.flatMap(([, { breakpoints }]) => breakpoints),
    peaks: used.flatMap(([, { peaks }]) => peaks),
    error: used.reduce((worst, [, { error }]) => Math.max(worst, error), 0),
  };
}
