// The expected times up and down, as integrals of the availability and the unavailability.
import { remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import type { Unit } from "../../model/system.js";
import { integrate } from "../../numerics/quadrature.js";
import { sortedDistinct } from "../../numerics/search.js";
import type { AvailabilitySource, Level } from "./source.js";

/** Panels grow by this factor, so that no transient, however short, falls between the samples. */
const GROWTH = 8;

/** A time in which the quickest of the units is as likely as not to change. */
function shortestTime(units: readonly Unit[]): number {
  let speed = 0;
  for (const { component } of units) {
    const median = component.life.timeAt(Math.LN2);
    speed += median > 0 ? 1 / median : 0;
    speed += component.repair?.constantRate ?? 0;
  }
  return Math.max(1e-300, 1 / speed);
}

export function occupancy(
  levelAt: (t: number) => Level,
  breakpoints: readonly number[],
  units: readonly Unit[],
): AvailabilitySource["timesUntil"] {
  const origin = { time: 0, upTime: 0, downTime: 0 };
  let last = origin;
  let first: number | undefined;
  return (time) => {
    first ??= shortestTime(units);
    const from = last.time <= time ? last : origin;
    const edges = [from.time, time, ...breakpoints.filter((edge) => edge > from.time && edge < time)];
    for (let edge = Math.max(first, GROWTH * from.time); edge < time; edge *= GROWTH) edges.push(edge);
    const knownLevelAt = remembering(levelAt);
    const integralOf = (side: "up" | "down", before: number): number => {
      const heightAt = (t: number) => knownLevelAt(t)[side];
      const { value, error } = integrate(heightAt, sortedDistinct(edges), {
        tolerance: 1e-10,
        maxSplits: 300,
      });
      if (error > 1e-8 * (before + value) + 1e-300)
        throw new LimitError("the integral of the availability over time does not converge");
      return before + value;
    };
    if (time === from.time) return from;
    last = { time, upTime: integralOf("up", from.upTime), downTime: integralOf("down", from.downTime) };
    return last;
  };
}
