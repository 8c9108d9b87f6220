// The analysis of a system without repair.
import { DYNAMIC_TREES, STATIC_BLOCKS, supports } from "../behaviour/support.js";
import { meanLife } from "../distributions/mean-life.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import type { System } from "../model/system.js";
import { roundTimes } from "../model/time-grid.js";
import type { Integral } from "../numerics/quadrature.js";
import { percentilesOf, tabulate } from "./curve-measures.js";
import type { AnalyzeSettings } from "./options.js";
import type { Analysis } from "./result.js";
import { systemCurve } from "./system-curve.js";

/** With these, nothing happens after time 0 if no unit's life ends then. */
const CONSTANT_CURVE = {
  name: "a constant curve",
  supports: [...STATIC_BLOCKS, ...DYNAMIC_TREES],
} as const;

/** The median life of some unit that can fail after time 0, or undefined if nothing changes after that time. */
export function typicalLife(system: System): number | undefined {
  const { units } = system;
  for (const { component } of units) {
    const median = component.life.timeAt(Math.LN2);
    if (median > 0 && median < Infinity) return median;
  }
  return units.every(({ component }) => component.life.timeless) && supports(CONSTANT_CURVE, system)
    ? undefined
    : 1;
}

/** The `method` of a result whose curve and mean life are these. */
export function describeMethod(curve: SolvedCurve, mean?: Integral): string {
  const figure = (error: number) => error.toExponential(0);
  const curves = `Computed, not simulated: ${curve.method}. R and Q are accurate to ${figure(curve.accuracy())} relative, down to 1e-300.`;
  if (!mean || !(mean.value > 0 && mean.value < Infinity)) return curves;
  return `${curves} The MTTF is found by adaptive quadrature, to ${figure(Math.max(curve.accuracy(), mean.error / mean.value))}.`;
}

export const NOT_COHERENT =
  "With `not`, a failed system can work again: reliability is the probability that it works at that time, " +
  "the hazard is the net rate at which that falls, and there is no MTTF or B-life.";

export function analyzeLifetime(system: System, settings: AnalyzeSettings): Analysis {
  const solved = systemCurve(system, settings.backend);
  const scale = typicalLife(system);
  // Fixed probabilities give the same at all times, and one pass over a large diagram may take seconds.
  const fixed = scale === undefined ? solved.at(0) : undefined;
  const curve = fixed ? { at: () => fixed, breakpoints: [] } : solved;

  const { bLives = null, horizon = 5 * (scale ?? 0) } = system.coherent
    ? percentilesOf(curve, scale, !settings.times)
    : {};
  const own = bLives ? solved.solveMean?.() : undefined;
  const mean = bLives && !own ? meanLife(curve, { guess: bLives.B50 }) : undefined;
  const times = settings.times ?? roundTimes(horizon);
  const { notes, ...table } = tabulate(curve, times, scale ?? 1);
  return {
    ...table,
    mttf: (own ?? mean)?.value ?? null,
    bLives,
    method: describeMethod(solved, mean) + (own ? ` The MTTF comes from ${own.method}.` : ""),
    notes: [...system.notes, ...(system.coherent ? [] : [NOT_COHERENT]), ...notes],
  };
}
