// The real Schur form of a large Hessenberg matrix. Early deflation alternates with runs of QR steps that
// take their shifts from it. Small blocks, and any that resist, go to the plain iteration.
import { Square, Vector } from "../linear/storage";
import { deflateEarly } from "./early-deflation";
import { francisStep } from "./francis";
import { TINY } from "./precision";
import { reduceBlock, splitOff } from "./schur";

// These were found by measurement. The time hardly changes within a factor of two either way.
const LARGE_BLOCK = 60;
const SMALLEST_WINDOW = 8;
const LARGEST_WINDOW = 56;
const MAX_STALLED_ROUNDS = 8;

/** One step for each two of the last `shifts` eigenvalues that end at index `last`, while the block stays large. */
// biome-ignore format: the block, then the shifts
function runSteps(
  h: Square, z: Square | null, high: i32,
  real: Vector, imaginary: Vector, last: i32, shifts: i32,
): void {
  for (let k = last; k > last - shifts; k -= 2) {
    const low = splitOff(h, high, TINY);
    if (high - low < SMALLEST_WINDOW) return;
    francisStep(h, z, low, high, real[k], imaginary[k]);
  }
}

/** H ← U·H·Uᵀ and Z ← U·Z. Without Z, only the diagonal blocks of H are right. False if it does not converge. */
export function reduceToSchur(h: Square, z: Square | null, work: Vector): bool {
  const window = min(SMALLEST_WINDOW + h.size / 16, LARGEST_WINDOW);
  const real = work;
  const imaginary = real.from(h.stride);
  let stalledRounds = 0;
  for (let high = h.size - 1; high > 0; ) {
    const low = splitOff(h, high, TINY);
    if (high - low < LARGE_BLOCK || stalledRounds === MAX_STALLED_ROUNDS) {
      if (!reduceBlock(h, z, low, high)) return false;
      high = low - 1;
      stalledRounds = 0;
      continue;
    }
    const left = deflateEarly(h, z, low, high, window, real, imaginary, imaginary.from(h.stride));
    if (left < 0) return false;
    stalledRounds = left === window ? stalledRounds + 1 : 0;
    // Where many eigenvalues have deflated, more are likely to do so without a step.
    if (4 * left >= 3 * window)
      runSteps(h, z, high - (window - left), real, imaginary, left, (2 * window) / 3);
  }
  return true;
}
