// In a cycle, a life acts on the flows only by its remainder after whole periods. With that remainder for its life, a
// unit has the same cycle but for a factor, and reaches it in a few periods, not in many lives.
import type { Lifetime } from "../../distributions/lifetime.js";
import type { Budget } from "../../numerics/budget.js";
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import { type Law, lawOf } from "./delay.js";
import { integralOf, offsetOf, roughnessOf, sizeOf, valuesOf, zeros } from "./polynomial.js";
import { Table } from "./table.js";

/** Of the probability: the error of a period's fit, and what the last period that is summed may hold. */
const NEGLIGIBLE = 1e-11;

/** For a life that is sure to end, and has no atom. `budget` counts periods. */
export function wrappedLaw(life: Lifetime, period: number, budget: Budget): Law {
  const whole = lawOf(life);
  const { breakpoints } = whole;
  // The periods in which the density is smooth are summed into one fit. The others are kept, by their starts.
  const rough: number[] = [];
  let sums = zeros();
  for (let start = 0, count = 1; ; start = period * count++) {
    budget.spend(1);
    const end = start + period;
    const values = valuesOf((i) => whole.at(start + offsetOf(i, period)).density);
    const mass = whole.mass(start, end);
    const error = roughnessOf(values) * period + Math.abs(mass - integralOf(values, period));
    const passed = countAtMost(breakpoints, end);
    const isSmooth = start > 0 && passed === countAtMost(breakpoints, start);
    if (isSmooth && error <= NEGLIGIBLE * (sizeOf(values) * period + 1e-3))
      sums = valuesOf((i) => sums[i]! + values[i]!);
    else if (mass > 0) rough.push(start);
    const { left } = whole.at(end);
    if (left > 1e-3 || mass > NEGLIGIBLE || passed < breakpoints.length) continue;
    sums = valuesOf((i) => sums[i]! + left / period);
    break;
  }
  const smooth = new Table();
  smooth.push(period, sums);
  const massAfter = (age: number, duration: number) =>
    -life.at(age).reliability * Math.expm1(-life.hazardOver(age, duration));
  const mass = (from: number, to: number) =>
    rough.reduce((sum, start) => sum + massAfter(start + from, to - from), smooth.massBetween(from, to));
  return {
    atOnce: 0,
    end: period,
    atEnd: 0,
    breakpoints: sortedDistinct(breakpoints.map((t) => t % period).filter((t) => t > 0)),
    at: (t) => ({
      density: rough.reduce((sum, start) => sum + whole.at(start + t).density, smooth.valueIn(0, t)),
      left: mass(t, period),
    }),
    mass,
    timeAt: (share) => Math.min(share * period, life.timeAt(share)),
  };
}
