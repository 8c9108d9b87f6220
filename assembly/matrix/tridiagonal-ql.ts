// The eigenvalues of a symmetric tridiagonal matrix by implicit QL steps with Wilkinson's shift.
// d is the diagonal, and e[k] joins k and k + 1.

import { Vector } from "../linear/storage";
import { rotate } from "../linear/vectors";
import { EPSILON, TINY } from "./precision";

/** After this many steps on one eigenvalue, an entry need only be small beside the whole matrix. */
const STRICT_STEPS = 30;
const MAX_STEPS = 100;

function step(d: Vector, e: Vector, low: i32, high: i32, z: Vector, stride: i32, width: i32): void {
  const gap = (d[low + 1] - d[low]) / 2;
  const shift = d[low] - (e[low] * e[low]) / (gap + copysign(sqrt(gap * gap + e[low] * e[low]), gap));
  let g = d[high] - shift;
  let c: f64 = 1;
  let s: f64 = 1;
  let p: f64 = 0;
  for (let i = high - 1; i >= low; i--) {
    const f = s * e[i];
    const b = c * e[i];
    const r = sqrt(f * f + g * g);
    e[i + 1] = r;
    c = r < TINY ? 1 : g / r;
    s = r < TINY ? 0 : f / r;
    g = d[i + 1] - p;
    const t = (d[i] - g) * s + 2 * c * b;
    p = s * t;
    d[i + 1] = g + p;
    g = c * t - b;
    rotate(z.from(i * stride), z.from((i + 1) * stride), c, s, width);
  }
  d[low] -= p;
  e[low] = g;
  e[high] = 0;
}

/** d ← the eigenvalues. The rotations go to n rows of Z, `width` long. False if it does not converge. */
export function diagonalise(d: Vector, e: Vector, n: i32, z: Vector, stride: i32, width: i32): bool {
  for (let low = 0; low < n; low++) {
    for (let steps = 0; ; steps++) {
      const floor = steps < STRICT_STEPS ? TINY : EPSILON;
      let high = low;
      while (high < n - 1 && abs(e[high]) > floor + (EPSILON / 2) * (abs(d[high]) + abs(d[high + 1]))) high++;
      if (high === low) break;
      if (steps === MAX_STEPS) return false;
      step(d, e, low, high, z, stride, width);
    }
  }
  return true;
}
