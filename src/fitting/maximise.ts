// Maxima of functions of one variable, from their values alone.
import { ConvergenceError } from "../errors.js";

/** In strides: the step of the central differences, and a Newton step so short that the next would be 1e-10. */
const PROBE = 4e-5;
const CONVERGED = 1e-5;
const SHORT = 0.05;
const MAX_STEPS = 300;
const GRID = 32;

export interface Peak {
  readonly at: number;
  readonly value: number;
  /** −f″, for a first idea of how sharp the peak is. */
  readonly curvature: number;
  /** Whether f still rises at an end of the range. */
  readonly atLimit: boolean;
}

/**
 * The maximum of a function that rises and then falls. Newton's method on central differences, in a bracket that
 * is doubled outwards or halved wherever Newton is slow. `strideAt` is the scale on which f curves. Where only
 * the height is wanted, a short step that promises less than `leastRise` is the last.
 */
export function maximise(
  f: (x: number) => number,
  start: number,
  strideAt: (x: number) => number,
  [least, most]: readonly [number, number] = [-Infinity, Infinity],
  leastRise = 0,
): Peak {
  let [low, high] = [-Infinity, Infinity];
  let x = Math.min(Math.max(start, least), most);
  let lastNewton = Infinity;
  let reach = strideAt(x) / 2;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const stride = Math.max(strideAt(x), 1e-9 * Math.abs(x));
    const probe = x + PROBE * stride - x;
    const [value, before, after] = [f(x), f(x - probe), f(x + probe)];
    const slope = (after - before) / (2 * probe);
    const curvature = (2 * value - before - after) / probe ** 2;
    if (Number.isNaN(slope)) break;
    const newton = curvature > 0 ? slope / curvature : Math.sign(slope) * Number.MAX_VALUE;
    if (Math.abs(newton) < ((slope * newton) / 2 < leastRise ? SHORT : CONVERGED) * stride) {
      return { at: x + newton, value: value + (slope * newton) / 2, curvature, atLimit: false };
    }
    if (slope > 0) low = x;
    else high = x;
    const atLimit = low >= most || high <= least;
    if (atLimit || high - low < CONVERGED * stride) return { at: x, value, curvature, atLimit };

    const isQuick = Math.abs(newton) < Math.min(lastNewton / 2, 2 * reach);
    lastNewton = Math.abs(newton);
    if (isQuick && x + newton > low && x + newton < high) x += newton;
    else if (high - low < Infinity) x = (low + high) / 2;
    else {
      reach *= 2;
      x += Math.sign(slope) * reach;
    }
    x = Math.min(Math.max(x, least), most);
  }
  throw new ConvergenceError("the search for the maximum likelihood did not converge");
}

/** The same for a function that may have several peaks: each that shows on a grid is climbed. */
export function highestPeak(
  f: (x: number) => number,
  strideAt: (x: number) => number,
  [least, most]: readonly [number, number],
): Peak {
  const grid = Array.from({ length: GRID + 1 }, (_, i) => most - ((most - least) * (GRID - i)) / GRID);
  const values = grid.map(f);
  const top = Math.max(...values);
  const isPeak = (i: number) =>
    i === values.indexOf(top) ||
    (values[i]! > (values[i - 1] ?? -Infinity) && values[i]! > (values[i + 1] ?? -Infinity));
  return grid
    .flatMap((x, i) => (isPeak(i) ? maximise(f, x, strideAt, [grid[i - 1] ?? x, grid[i + 1] ?? x]) : []))
    .reduce((a, b) => (b.value > a.value ? b : a));
}
