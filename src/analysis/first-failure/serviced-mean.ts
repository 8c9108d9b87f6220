// The mean life of a system in which service goes on for ever. R is integrated from date to date. Where it lasts through
// very many, the areas under it in the calendars' common periods vary smoothly, and Gregory's formula sums them.
import { meanLife } from "../../distributions/mean-life.js";
import { FOREVER, type SurvivalCurve } from "../../distributions/survival.js";
import { Budget } from "../../numerics/budget.js";
import { commonPeriod } from "../../numerics/periods.js";
import { integrate } from "../../numerics/quadrature.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { ServicedLife } from "./serviced-life.js";

export interface ServicedSystem {
  /** R(t + shift), with each serviced life shifted as its own `at` does it. */
  shifted(shift: number): SurvivalCurve;
  readonly lives: readonly ServicedLife[];
  /** The time after which all its other curves change little within a period of that length. */
  smoothFrom(period: number): number;
  /** The mean hazard, if the hazard repeats with the services. */
  readonly rate: number | undefined;
  /** What one value of R costs, in lives. */
  readonly work: number;
}

/** In lives evaluated: some three seconds. */
const MAX_WORK = 3e7;
/** Periods that are added one by one, and about how many more the formula takes. */
const [FIRST_PERIODS, TAIL_PERIODS] = [64, 400];
/** Of the forward differences, from the 0th on. */
const GREGORY = [1 / 2, -1 / 12, 1 / 24, -19 / 720, 3 / 160, -863 / 60480, 275 / 24192];
const SAMPLES_PER_DATE = 21;

/** A time past which the area under the curve does not count. */
function endOf(curve: SurvivalCurve, start: number): number {
  let least = 0;
  for (let end = start; end < FOREVER; end *= 2) {
    const area = end * curve.at(end).reliability;
    least = Math.max(least, area);
    if (area <= 1e-13 * least) return end;
  }
  return Infinity;
}

/** The sum of `term` at 0, `step`, 2 `step` and so on, for a term that falls slowly and smoothly. */
function gregorySum(term: (x: number) => number, step: number, guess: number): number {
  let differences = GREGORY.map((_, n) => term(n * step));
  const start = differences[0]!;
  if (start === 0) return 0;
  const at = (x: number) => {
    const reliability = Math.min(term(x) / start, 1);
    return { reliability, unreliability: 1 - reliability, hazard: Number.NaN };
  };
  let sum = (start * meanLife({ at, breakpoints: [] }, { guess }).value) / step;
  for (const weight of GREGORY) {
    sum += weight * differences[0]!;
    differences = differences.slice(1).map((next, n) => next - differences[n]!);
  }
  return sum;
}

/** Throws a LimitError where there are too many dates. */
export function servicedMeanLife({ shifted, lives, smoothFrom, rate, work }: ServicedSystem): number {
  const whole = shifted(0);
  if (whole.at(FOREVER).reliability > 0) return Infinity;
  const budget = new Budget(
    MAX_WORK / work,
    "the first failure must be followed through too many dates of service",
  );
  const periods = [...new Set(lives.map(({ period }) => period))];
  const shortest = Math.min(...periods);
  const areaOf = (curve: SurvivalCurve, from: number, to: number): number => {
    budget.require((SAMPLES_PER_DATE * (to - from)) / shortest);
    const dates = [...curve.breakpoints, ...lives.flatMap((life) => life.datesBetween(from, to))];
    const edges = sortedDistinct([from, to, ...dates.filter((date) => date > from && date < to)]);
    const heightAt = (t: number) => {
      budget.spend(1);
      return curve.at(t).reliability;
    };
    let area = 0;
    for (let i = 1; i < edges.length; i++) {
      const accuracy = {
        tolerance: 1e-10,
        absolute: (1e-10 * area) / edges.length,
        resolution: 1e-12 * edges[i - 1]!,
      };
      area += integrate(heightAt, edges.slice(i - 1, i + 1), accuracy).value;
    }
    return area;
  };

  const period = commonPeriod(periods);
  const start = lives.reduce((latest, { first }) => Math.max(latest, first), smoothFrom(period));
  const end = endOf(whole, shortest);
  if (end <= start + period * (rate === undefined ? FIRST_PERIODS + TAIL_PERIODS : 1))
    return areaOf(whole, 0, end);
  const periodAfter = (shift: number) => areaOf(shifted(shift), start, start + period);
  if (rate !== undefined) return areaOf(whole, 0, start) + periodAfter(0) / -Math.expm1(-rate * period);
  const early = FIRST_PERIODS * period;
  const guess = Math.min(end, FOREVER) / 50;
  return areaOf(whole, 0, start + early) + gregorySum((shift) => periodAfter(early + shift), period, guess);
}
