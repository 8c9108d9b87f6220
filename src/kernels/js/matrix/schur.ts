// The real Schur form of a Hessenberg matrix by Francis's double-shift QR steps: the plain form of
// assembly/matrix/schur.ts. ml-matrix has this iteration too, but nothing there ends it if it fails to
// converge.
import { type Square, TINY } from "./square.js";

/** After each run of this many steps without a deflation, one step takes an arbitrary shift to break a cycle. */
const EXCEPTIONAL_PERIOD = 10;
/** After this many, an entry need only be small beside the whole matrix, not beside its neighbours. */
const STRICT_STEPS = 30;
const MAX_STEPS = 1000;

/** The unreduced block `low`…`high` of H. With Z, all of H and the rows of Z are transformed along with it. */
interface Block {
  readonly h: Square;
  readonly z: Square | undefined;
  readonly low: number;
  readonly high: number;
}

/** Applies from index k the reflection that maps (p, q, r) to (s, 0, 0), and returns s. Leaves column k − 1. */
function reflect({ h, z, low, high }: Block, k: number, p: number, q: number, r: number): number {
  const size = (p < 0 ? -1 : 1) * Math.sqrt(p * p + q * q + r * r);
  if (Math.abs(size) < TINY) return p;
  const [v1, v2] = [q / (p + size), r / (p + size)];
  const [u0, u1, u2] = [(p + size) / size, q / size, r / size];
  // At the foot of the block r is 0, and any index will do for the third.
  const third = Math.min(k + 2, high);
  for (let pass = 0; pass < (z ? 2 : 1); pass++) {
    const rows = pass === 0 ? h : z!;
    const [x, y, w] = [rows[k]!, rows[k + 1]!, rows[third]!];
    for (let j = pass === 0 ? k : 0, end = z ? h.length : high + 1; j < end; j++) {
      const sum = x[j]! + v1 * y[j]! + v2 * w[j]!;
      x[j]! -= u0 * sum;
      y[j]! -= u1 * sum;
      w[j]! -= u2 * sum;
    }
  }
  for (let i = z ? 0 : low, last = Math.min(k + 3, high); i <= last; i++) {
    const row = h[i]!;
    const sum = row[k]! + v1 * row[k + 1]! + v2 * row[third]!;
    row[k]! -= u0 * sum;
    row[k + 1]! -= u1 * sum;
    row[third]! -= u2 * sum;
  }
  return -size;
}

/** One step, with the shifts `real` ± i·`imaginary`. */
function francisStep(block: Block, real: number, imaginary: number): void {
  const { h, low, high } = block;
  const shifted = h[low]![low]! - real;
  const below = h[low + 1]![low]!;
  const p = shifted * shifted + imaginary * imaginary + below * h[low]![low + 1]!;
  const q = below * (shifted + (h[low + 1]![low + 1]! - real));
  const r = below * h[low + 2]![low + 1]!;
  const size = Math.abs(p) + Math.abs(q) + Math.abs(r);
  reflect(block, low, p / size, q / size, r / size);
  for (let k = low + 1; k < high; k++) {
    const last = k + 2 <= high ? h[k + 2]![k - 1]! : 0;
    h[k]![k - 1] = reflect(block, k, h[k]![k - 1]!, h[k + 1]![k - 1]!, last);
    h[k + 1]![k - 1] = 0;
    if (last !== 0) h[k + 2]![k - 1] = 0;
  }
}

/**
 * The eigenvalues of the 2 × 2 block at k, as offsets from its last diagonal entry:
 * near ± i·imaginary, or the real `near` and `far`.
 */
export function blockEigenvalues(h: Square, k: number): { near: number; far: number; imaginary: number } {
  const halfGap = (h[k]![k]! - h[k + 1]![k + 1]!) / 2;
  const product = h[k]![k + 1]! * h[k + 1]![k]!;
  const discriminant = halfGap * halfGap + product;
  if (discriminant < 0) return { near: halfGap, far: halfGap, imaginary: Math.sqrt(-discriminant) };
  const far = halfGap + (halfGap < 0 ? -1 : 1) * Math.sqrt(discriminant);
  return { near: far === 0 ? 0 : -product / far, far, imaginary: 0 };
}

function triangulateIfReal(block: Block): void {
  const { h, low, high } = block;
  const { near, far, imaginary } = blockEigenvalues(h, low);
  if (imaginary > 0) return;
  const last = h[high]![high]!;
  reflect(block, low, far, h[high]![low]!, 0);
  h[low]![low] = last + far;
  h[high]![low] = 0;
  h[high]![high] = last + near;
}

function isNegligible(h: Square, k: number, floor: number): boolean {
  const below = Math.abs(h[k]![k - 1]!);
  if (below <= floor) return true;
  const [upper, lower] = [h[k - 1]![k - 1]!, h[k]![k]!];
  if (below > Number.EPSILON * (Math.abs(upper) + Math.abs(lower))) return false;
  const rounding = Number.EPSILON * Math.abs(lower);
  return below * Math.abs(h[k - 1]![k]!) <= rounding * Math.max(Math.abs(upper - lower), rounding);
}

function step(block: Block, exceptional: boolean): void {
  const { h, high } = block;
  if (exceptional) {
    const size = Math.abs(h[high]![high - 1]!) + Math.abs(h[high - 1]![high - 2]!);
    francisStep(block, h[high]![high]! + 0.75 * size, Math.sqrt(0.4375) * size);
  } else {
    const { near, imaginary } = blockEigenvalues(h, high - 1);
    francisStep(block, h[high]![high]! + near, imaginary);
  }
}

/** H ← U·H·Uᵀ and Z ← U·Z. Without Z, only the diagonal blocks of H are right. False if it does not converge. */
export function reduceToSchur(h: Square, z: Square | undefined): boolean {
  for (let high = h.length - 1, steps = 0; high > 0; ) {
    let low = high;
    while (low > 0 && !isNegligible(h, low, steps < STRICT_STEPS ? TINY : Number.EPSILON)) low--;
    if (low > 0) h[low]![low - 1] = 0;
    if (low >= high - 1) {
      if (low < high) triangulateIfReal({ h, z, low, high });
      high = low - 1;
      steps = 0;
    } else if (++steps > MAX_STEPS) return false;
    else step({ h, z, low, high }, steps % EXCEPTIONAL_PERIOD === 0);
  }
  return true;
}
