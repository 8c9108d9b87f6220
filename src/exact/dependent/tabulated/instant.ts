// A density may be infinite or vanish at a breakpoint, so what matters near one is the distance to it, which a
// single double loses. A time is therefore held as a breakpoint and an offset from it.
import { roundToDigits } from "../../../numerics/rounding.js";

export interface Instant {
  readonly anchor: number;
  readonly offset: number;
}

/** The least offset that is sampled. It leaves room to multiply by a dormancy or divide by a scale. */
export const LEAST_OFFSET = 1e-280;

/** Sums of breakpoints, taken in different orders, differ by up to this share. */
const ROUNDING = 2 ** -46;

export function sameTime(a: number, b: number): boolean {
  return Math.abs(a - b) < ROUNDING * a || a === b;
}

/** How long after `time` the instant is, exact where `time` is its anchor. */
export function since({ anchor, offset }: Instant, time: number): number {
  return sameTime(anchor, time) ? offset : anchor - time + offset;
}

export function instantOf(t: number): Instant {
  return { anchor: 0, offset: t };
}

/** A sum of times without the excess of rounding, so that lives of 0.1 and 0.2 have ended at 0.3. */
export function roundedSum(time: number): number {
  return Math.min(time, roundToDigits(time, 15));
}

/** 0, then the different finite times in ascending order. */
export function edgesOf(times: readonly number[]): number[] {
  const edges = [0];
  for (const time of times.toSorted((a, b) => a - b)) {
    if (time > 0 && time < Infinity && !sameTime(time, edges.at(-1)!)) edges.push(time);
  }
  return edges;
}

/**
 * The logarithm `f` of a density or hazard at an instant, although `f` takes a plain time. Close to an anchor it is
 * taken as a power of the offset, through two offsets that a double holds exactly.
 */
export function logAtInstant(f: (t: number) => number, { anchor, offset }: Instant): number {
  const distance = Math.abs(offset);
  if (distance >= 1e-3 * anchor) return f(anchor + offset);
  const least = 4 * Number.EPSILON * anchor;
  const near = anchor + Math.sign(offset) * Math.max(distance, least);
  const far = anchor + Math.sign(offset) * (1.001 * distance + 16 * least);
  const value = f(near);
  const power = (f(far) - value) / Math.log((far - anchor) / (near - anchor));
  const level = distance < least && Math.abs(power) < 1e-9;
  return level || !Number.isFinite(power) ? value : value + power * Math.log(offset / (near - anchor));
}
