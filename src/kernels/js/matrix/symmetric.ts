// The symmetric eigenproblem: tridiagonal form, then implicit QL steps with Wilkinson's shift.
// d is the diagonal, and e[k] joins k and k + 1.
import type { EigenJob } from "../../matrix/loops.js";
import { reduce } from "./householder.js";
import { rowsOf, type Square, TINY } from "./square.js";

/** After this many steps on one eigenvalue, an entry need only be small beside the whole matrix. */
const STRICT_STEPS = 30;
const MAX_STEPS = 100;

function rotate(x: Float64Array, y: Float64Array, c: number, s: number): void {
  for (let j = 0; j < x.length; j++) {
    const xj = x[j]!;
    const yj = y[j]!;
    x[j] = c * xj - s * yj;
    y[j] = s * xj + c * yj;
  }
}

function step(d: Float64Array, e: Float64Array, low: number, high: number, z: Square | undefined): void {
  const gap = (d[low + 1]! - d[low]!) / 2;
  const square = e[low]! ** 2;
  const shift = d[low]! - square / (gap + (gap < 0 ? -1 : 1) * Math.sqrt(gap * gap + square));
  let g = d[high]! - shift;
  let c = 1;
  let s = 1;
  let p = 0;
  for (let i = high - 1; i >= low; i--) {
    const f = s * e[i]!;
    const b = c * e[i]!;
    const r = Math.sqrt(f * f + g * g);
    e[i + 1] = r;
    c = r < TINY ? 1 : g / r;
    s = r < TINY ? 0 : f / r;
    g = d[i + 1]! - p;
    const t = (d[i]! - g) * s + 2 * c * b;
    p = s * t;
    d[i + 1] = g + p;
    g = c * t - b;
    if (z) rotate(z[i]!, z[i + 1]!, c, s);
  }
  d[low]! -= p;
  e[low] = g;
  e[high] = 0;
}

/** The last row of the unreduced block that starts at `low`. */
function blockEnd(d: Float64Array, e: Float64Array, low: number, floor: number): number {
  let k = low;
  while (Math.abs(e[k]!) > floor + (Number.EPSILON / 2) * (Math.abs(d[k]!) + Math.abs(d[k + 1] ?? 0))) k++;
  return k;
}

export function symmetricEigen({ matrix, n, real: d, wantVectors }: EigenJob): boolean {
  const a = rowsOf(matrix.slice(), n);
  const z = wantVectors ? rowsOf(matrix, n) : undefined;
  reduce(a, z, true);
  const e = new Float64Array(n);
  for (let k = 0; k < n; k++) {
    d[k] = a[k]![k]!;
    e[k] = a[k + 1]?.[k] ?? 0;
  }
  for (let low = 0; low < n; low++) {
    for (let steps = 0; ; steps++) {
      const high = blockEnd(d, e, low, steps < STRICT_STEPS ? TINY : Number.EPSILON);
      if (high === low) break;
      if (steps === MAX_STEPS) return false;
      step(d, e, low, high, z);
    }
  }
  return true;
}
