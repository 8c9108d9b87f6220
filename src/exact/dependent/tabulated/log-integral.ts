// Integrals of positive quantities that are held as logarithms.
import { integrate } from "../../../numerics/quadrature.js";

/** The quadrature's estimate is that of its lower rule; the value returned is then good to about 1e-13. */
const TOLERANCE = 1e-9;
const MAX_SPLITS = 60;
/** e^−32 is 1e-14: what lies this far below the largest term is left out. */
const NEGLIGIBLE = 32;
/** A logarithm this low has no digits left to integrate, and is 0 for any use. */
const LOG_ZERO = -1e5;
/** A power law as flat as t^0.001 has died away by here. */
const MAX_REACH = 1e5;

/** ln ∫ eᶠ over ascending `edges`. `top` is a value that f takes, near its largest. */
export function logIntegral(f: (x: number) => number, edges: readonly number[], top: number): number {
  for (let scale = top; scale > LOG_ZERO && scale < Infinity; scale = top) {
    const scaled = (x: number) => {
      const value = f(x);
      if (value > top) top = value;
      return Math.exp(value - scale);
    };
    const { value } = integrate(scaled, edges, { tolerance: TOLERANCE, maxSplits: MAX_SPLITS });
    if (!(top > scale + 600)) return scale + Math.log(value);
  }
  return top;
}

/** ln ∫ eᶠ over the whole line. f has no peak far outside the `landmarks`. */
export function logIntegralOverLine(f: (x: number) => number, landmarks: readonly number[]): number {
  const edges = landmarks.toSorted((a, b) => a - b);
  const values = edges.map(f);
  let top = Math.max(...values);
  for (let side = 0; side < 2; side++) {
    for (let step = 2; step < MAX_REACH; step *= 2.5) {
      edges.push(edges.at(-1)! + (side === 0 ? step : -step));
      values.push(f(edges.at(-1)!));
      top = Math.max(top, values.at(-1)!);
      if (!(values.at(-1)! > Math.min(top - NEGLIGIBLE, values.at(-2)!))) break;
    }
    edges.reverse();
    values.reverse();
  }
  const matters = (value: number) => value > top - NEGLIGIBLE;
  const first = Math.max(values.findIndex(matters) - 1, 0);
  return logIntegral(f, edges.slice(first, values.findLastIndex(matters) + 2), top);
}
