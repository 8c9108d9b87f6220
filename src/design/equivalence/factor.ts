// Finds the factor at which a reduced system meets its goal. A quick residual, the reduction's gain less
// the gain that is needed, serves unless those two nearly cancel; then a careful one takes over.
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { findRoot } from "../../numerics/roots.js";
import type { Estimate } from "./criterion.js";
import { ROUNDING } from "./decomposed-system.js";

/** How far the system, reduced by a factor, is above its goal. */
export type Residual = (factor: number) => Estimate;

export interface Equation {
  residual(careful: boolean): Residual;
  /** The root, from the residual at the factor 0, where a formula gives it. */
  closedForm?(surplus: number): number;
  /** Whether a smaller factor never makes the system worse. */
  readonly monotone: boolean;
  /** The relative error of the inputs, which no care can better. */
  accuracy(): number;
}

/** `short`: no factor reaches the goal; `past`: all pass it; `jump`: only 0 reaches it, and passes it. */
export type Obstacle = "short" | "past" | "jump";

type Solution =
  | { readonly factor: number; readonly error: number }
  | { readonly factor: null; readonly obstacle: Obstacle };

/** The relative error of a factor that calls for no more care. */
const GOOD_ENOUGH = 1e-9;
const LEAST_FACTOR = 1e-300;
/** How many factors are tried for a change of sign, where the residual need not be monotone. */
const SCAN = 64;
/** The relative step over which the residual's slope is taken. */
const STEP = 0.01;

const isZero = ({ value, error }: Estimate) => Math.abs(value) <= error;

/** Ever smaller factors below 1: evenly spaced at first, and then each the square of the last. */
function* trialFactors(monotone: boolean): Generator<number> {
  const steps = monotone ? 2 : SCAN;
  for (let step = steps - 1; step > 0; step--) yield step / steps;
  for (let factor = steps ** -2; factor > LEAST_FACTOR; factor *= factor) yield factor;
  yield LEAST_FACTOR;
}

/** The largest root. It is sought on a logarithmic scale, so that 1e-40 is found as well as 0.4. */
function bracketedRoot(residual: Residual, atOne: number, equation: Equation): number | undefined {
  // u = ln(factor) − 1. The shift makes the root finder's relative tolerance a relative one on the factor.
  const known = new Map([[-1, atOne]]);
  const valueAt = (u: number) => getOrMake(known, u, () => residual(Math.exp(u + 1)).value);
  let above = -1;
  for (const factor of trialFactors(equation.monotone)) {
    const below = Math.log(factor) - 1;
    if (Math.sign(valueAt(below)) !== Math.sign(atOne)) {
      return Math.exp(findRoot(valueAt, below, above, equation.accuracy() / 10) + 1);
    }
    above = below;
  }
  return undefined;
}

function withError(residual: Residual, factor: number): Solution {
  const { value, error } = residual(factor);
  const uncertainty = Math.abs(value) + error;
  const step = factor > 0 ? -STEP * factor : STEP;
  const slope = (residual(factor + step).value - value) / step;
  return { factor, error: Math.min(1, uncertainty / Math.abs(slope) + ROUNDING * factor) };
}

function solveOn(residual: Residual, equation: Equation): Solution {
  const atOne = residual(1);
  if (isZero(atOne)) return withError(residual, 1);
  const atZero = residual(0);
  if (isZero(atZero)) return withError(residual, 0);
  const crosses = Math.sign(atZero.value) !== Math.sign(atOne.value);
  const missed = { factor: null, obstacle: crosses ? "jump" : atOne.value > 0 ? "past" : "short" } as const;
  if (!crosses && (equation.monotone || equation.closedForm)) return missed;
  const factor = equation.closedForm?.(atZero.value) ?? bracketedRoot(residual, atOne.value, equation);
  return factor ? withError(residual, Math.min(factor, 1)) : missed;
}

/** The root within the error of a rough one, which saves most of the search where each residual is costly. */
function refine(residual: Residual, factor: number, error: number, equation: Equation): Solution | undefined {
  const [low, high] = [factor - error, factor + error];
  if (equation.closedForm || !(error < STEP * factor && high < 1)) return undefined;
  const valueAt = remembering((at: number) => residual(at).value);
  if (Math.sign(valueAt(low)) === Math.sign(valueAt(high))) return undefined;
  return withError(residual, findRoot(valueAt, low, high, equation.accuracy()));
}

export function solveFactor(equation: Equation): Solution {
  const quick = solveOn(equation.residual(false), equation);
  if (quick.factor === null) return quick;
  const trusted = quick.error <= quick.factor * Math.max(GOOD_ENOUGH, 100 * equation.accuracy());
  if (trusted) return quick;
  const careful = equation.residual(true);
  return refine(careful, quick.factor, quick.error, equation) ?? solveOn(careful, equation);
}
