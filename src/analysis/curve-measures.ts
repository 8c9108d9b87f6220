// What is read off a survival curve: its values at given times, its B-lives, and the span worth showing.
import {
  type Crossing,
  crossingsOf,
  cumulativeHazardOf,
  FOREVER,
  type SurvivalCurve,
  tableOf,
  timeToCumulativeHazard,
} from "../distributions/survival.js";
import { countWhile } from "../numerics/search.js";
import type { Analysis, BLives } from "./result.js";

/** Levels of −ln R within this share of each other differ by rounding alone. */
const SAME_LEVEL = 1e-12;

/**
 * A curve that rests at the very level has reached it at a breakpoint, and one that only tends to it never does,
 * whatever rounding makes of the search.
 */
function timeOfLevel(curve: SurvivalCurve, level: number, { time, hazard }: Crossing): number {
  if (time === 0) return 0;
  const excessAt = (t: number) => cumulativeHazardOf(curve.at(t)) / level - 1;
  const isSteep = time < Infinity && time * hazard > 1e-6 * level;
  const latest = !isSteep && Math.abs(excessAt(FOREVER)) < SAME_LEVEL ? Infinity : time;
  const earlier = [0, ...curve.breakpoints].filter((t) => t < latest);
  const fallsShort = (index: number) => !(excessAt(earlier[index]!) > -SAME_LEVEL);
  return fallsShort(earlier.length - 1) ? latest : earlier[countWhile(earlier.length - 1, fallsShort)]!;
}

/** −ln R once a curve has made 97% of its whole fall; 0 if it does not fall. */
function horizonLevel(curve: SurvivalCurve): number {
  const start = curve.at(0);
  const end = curve.at(FOREVER);
  const nearEnd = {
    reliability: 0.03 * start.reliability + 0.97 * end.reliability,
    unreliability: 0.03 * start.unreliability + 0.97 * end.unreliability,
  };
  return end.unreliability > start.unreliability ? cumulativeHazardOf(nearEnd) : 0;
}

/** The end of the span that is worth showing. */
export function horizonOf(curve: SurvivalCurve, guess = 1): number {
  return timeToCumulativeHazard(curve, horizonLevel(curve), guess);
}

/** The B-lives and, if it is wanted, the horizon, from one joint search. */
export function percentilesOf(
  curve: SurvivalCurve,
  guess = 1,
  withHorizon = false,
): { bLives: BLives; horizon?: number } {
  const levels = [0.01, 0.1, 0.5].map((share) => -Math.log1p(-share));
  const crossings = crossingsOf(curve, withHorizon ? [...levels, horizonLevel(curve)] : levels, guess);
  const timeOf = (i: number) => timeOfLevel(curve, levels[i]!, crossings[i]!);
  return { bLives: { B1: timeOf(0), B10: timeOf(1), B50: timeOf(2) }, horizon: crossings[3]?.time };
}

export const bLivesOf = (curve: SurvivalCurve, guess?: number): BLives => percentilesOf(curve, guess).bLives;

/** Redundant units with infinite hazards at time 0 give 0 · ∞ there. The curve starts as a power of t, which settles it. */
function startingHazard(curve: SurvivalCurve, timeScale: number): number {
  const near = curve.at(1e-60 * timeScale).hazard;
  const nearer = curve.at(1e-120 * timeScale).hazard;
  if (Math.abs(nearer / near - 1) < 1e-9) return nearer;
  if (nearer === 0 || Math.abs(nearer / near) < 0.5) return 0;
  return nearer / near > 2 ? Infinity : Number.NaN;
}

/** R, Q and the hazard at each time. `timeScale` is any typical life. */
export function tabulate(
  curve: SurvivalCurve,
  times: number[],
  timeScale: number,
): Pick<Analysis, "times" | "reliability" | "unreliability" | "hazard" | "notes"> {
  const table = tableOf(curve, times);
  const [reliability, unreliability, hazard] = [times.slice(), times.slice(), times.slice()];
  let hasGaps = false;
  for (let i = 0; i < times.length; i++) {
    reliability[i] = table.reliability[i]!;
    unreliability[i] = table.unreliability[i]!;
    const value = table.hazard(i);
    const open = Number.isNaN(value) && times[i] === 0 && reliability[i]! > 0;
    hazard[i] = open ? startingHazard(curve, timeScale) : value;
    hasGaps ||= Number.isNaN(hazard[i]);
  }
  return {
    times,
    reliability,
    unreliability,
    hazard: hasGaps ? hazard.map((value) => (Number.isNaN(value) ? null : value)) : hazard,
    notes: hasGaps ? ["No hazard is given where the reliability is 0 or has no defined slope."] : [],
  };
}
