// What is read off a survival curve: its values at given times, its B-lives, and the span worth showing.
import {
  cumulativeHazardOf,
  FOREVER,
  type SurvivalCurve,
  tableOf,
  timesToCumulativeHazards,
  timeToCumulativeHazard,
} from "../distributions/survival.js";
import type { Analysis, BLives } from "./result.js";

/** Levels of −ln R within this share of each other differ by rounding alone. */
const SAME_LEVEL = 1e-12;

/** A curve that ends at the very level reaches it at a breakpoint or never, whatever rounding makes of it. */
function timeOnPlateau(curve: SurvivalCurve, level: number, time: number): number {
  const isAtLevel = (t: number) => Math.abs(cumulativeHazardOf(curve.at(t)) / level - 1) < SAME_LEVEL;
  return isAtLevel(FOREVER) ? ([0, ...curve.breakpoints].find(isAtLevel) ?? Infinity) : time;
}

export function bLivesOf(curve: SurvivalCurve, guess = 1): BLives {
  const levels = [0.01, 0.1, 0.5].map((share) => -Math.log1p(-share));
  const times = timesToCumulativeHazards(curve, levels, guess);
  const finite = times.filter((time) => time > 0 && time < Infinity);
  const table = tableOf(curve, finite);
  const [B1, B10, B50] = times.map((time, i) => {
    const isFalling = finite.includes(time) && time * table.hazard(finite.indexOf(time)) > 1e-6 * levels[i]!;
    return time === 0 || isFalling ? time : timeOnPlateau(curve, levels[i]!, time);
  }) as [number, number, number];
  return { B1, B10, B50 };
}

/** The time by which a falling curve has made 97% of its whole fall; 0 if it does not fall. */
export function horizonOf(curve: SurvivalCurve, guess = 1): number {
  const start = curve.at(0);
  const end = curve.at(FOREVER);
  const nearEnd = {
    reliability: 0.03 * start.reliability + 0.97 * end.reliability,
    unreliability: 0.03 * start.unreliability + 0.97 * end.unreliability,
  };
  return end.unreliability > start.unreliability
    ? timeToCumulativeHazard(curve, cumulativeHazardOf(nearEnd), guess)
    : 0;
}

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
