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

/**
 * The part of a measure that is kept with a chance which varies in time, and brings kinks, peaks and an error of its
 * own. An atom is kept with the chance at `offset` from it.
 */
export function thinned(
  whole: Measure,
  chance: (at: Instant) => number,
  own: Pick<Measure, "breakpoints" | "peaks" | "error">,
  offset = 0,
): Measure {
  return {
    logDensity: (at) => whole.logDensity(at) + Math.log(chance(at)),
    atoms: whole.atoms.map(({ time, mass }) => ({ time, mass: mass * chance({ anchor: time, offset }) })),
    breakpoints: [...whole.breakpoints, ...own.breakpoints],
    peaks: [...whole.peaks, ...own.peaks],
    error: whole.error + own.error,
  };
}
