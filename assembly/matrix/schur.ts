// The real Schur form of a Hessenberg matrix by shifted QR, with the deflation test of Ahues and Tisseur
// (1997). A 2 × 2 block is left on the diagonal only for a complex pair.
import { Square, Vector } from "../linear/storage";
import { francisStep, reflect } from "./francis";
import { EPSILON, TINY } from "./precision";

/** After each run of this many steps without a deflation, one step takes an arbitrary shift to break a cycle. */
const EXCEPTIONAL_PERIOD = 10;
/** After this many, an entry need only be small beside the whole matrix, not beside its neighbours. */
const STRICT_STEPS = 30;
const MAX_STEPS = 1000;

function isNegligible(h: Square, k: i32, floor: f64): bool {
  const below = abs(h.get(k, k - 1));
  if (below <= floor) return true;
  const upper = h.get(k - 1, k - 1);
  const lower = h.get(k, k);
  if (below > EPSILON * (abs(upper) + abs(lower))) return false;
  return below * abs(h.get(k - 1, k)) <= EPSILON * abs(lower) * max(abs(upper - lower), EPSILON * abs(lower));
}

/** The first row of the unreduced block that ends at `high`. */
export function splitOff(h: Square, high: i32, floor: f64): i32 {
  let low = high;
  while (low > 0 && !isNegligible(h, low, floor)) low--;
  if (low > 0) h.set(low, low - 1, 0);
  return low;
}

/** The eigenvalues of the 2 × 2 block at k are its last diagonal entry + halfGap ± √discriminant. */
export function halfGap(h: Square, k: i32): f64 {
  return (h.get(k, k) - h.get(k + 1, k + 1)) / 2;
}

function discriminant(h: Square, k: i32): f64 {
  const p = halfGap(h, k);
  return p * p + h.get(k, k + 1) * h.get(k + 1, k);
}

/** From the last diagonal entry of a block with real eigenvalues to the one farther from it. */
function farOffset(h: Square, k: i32): f64 {
  const p = halfGap(h, k);
  return p + copysign(sqrt(discriminant(h, k)), p);
}

function nearEigenvalue(h: Square, k: i32): f64 {
  const offset = farOffset(h, k);
  return h.get(k + 1, k + 1) - (offset === 0 ? 0 : (h.get(k, k + 1) * h.get(k + 1, k)) / offset);
}

function triangulate(h: Square, z: Square | null, k: i32): void {
  const offset = farOffset(h, k);
  const far = h.get(k + 1, k + 1) + offset;
  const near = nearEigenvalue(h, k);
  reflect(h, z, k, k + 1, k, offset, h.get(k + 1, k), 0);
  h.set(k, k, far);
  h.set(k + 1, k, 0);
  h.set(k + 1, k + 1, near);
}

/** A step whose shifts come from the last 2 × 2 block: its complex pair, or twice its nearer real eigenvalue. */
function standardStep(h: Square, z: Square | null, low: i32, high: i32): void {
  const square = discriminant(h, high - 1);
  if (square >= 0) francisStep(h, z, low, high, nearEigenvalue(h, high - 1), 0);
  else francisStep(h, z, low, high, h.get(high, high) + halfGap(h, high - 1), sqrt(-square));
}

/** The constants are those of EISPACK's hqr. */
function exceptionalStep(h: Square, z: Square | null, low: i32, high: i32): void {
  const size = abs(h.get(high, high - 1)) + abs(h.get(high - 1, high - 2));
  francisStep(h, z, low, high, h.get(high, high) + 0.75 * size, sqrt(0.4375) * size);
}

/** Reduces the rows from `first` to `high`, which are split off from the others. False if it does not converge. */
export function reduceBlock(h: Square, z: Square | null, first: i32, high: i32): bool {
  let steps = 0;
  while (high > first) {
    const low = splitOff(h, high, steps < STRICT_STEPS ? TINY : EPSILON);
    if (low >= high - 1) {
      if (low < high && discriminant(h, low) >= 0) triangulate(h, z, low);
      high = low - 1;
      steps = 0;
    } else if (++steps > MAX_STEPS) return false;
    else if (steps % EXCEPTIONAL_PERIOD === 0) exceptionalStep(h, z, low, high);
    else standardStep(h, z, low, high);
  }
  return true;
}

export function readEigenvalues(t: Square, real: Vector, imaginary: Vector): void {
  for (let k = 0; k < t.size; k++) {
    real[k] = t.get(k, k);
    imaginary[k] = 0;
    if (k === 0 || t.get(k, k - 1) === 0) continue;
    real[k] += halfGap(t, k - 1);
    real[k - 1] = real[k];
    imaginary[k - 1] = sqrt(-discriminant(t, k - 1));
    imaginary[k] = -imaginary[k - 1];
  }
}
