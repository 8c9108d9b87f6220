export { addScaled, dot } from "../kernels/js/matrix/vectors.js";
export { largestMagnitude } from "../kernels/matrix/scaling.js";

/** Compensated, so that a million terms lose no more than two do. */
export function sum(values: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < values.length; i++) {
    const term = values[i]! - lost;
    const next = total + term;
    lost = next - total - term;
    total = next;
  }
  return total;
}

/** Multiplies each entry by its own factor within `size` of 1, the same in every run. */
export function disturb(values: Float64Array, size: number): void {
  let seed = 1;
  for (let i = 0; i < values.length; i++) {
    seed = (seed * 48271) % 2147483647; // Park and Miller's generator
    values[i]! *= 1 + size * ((2 * seed) / 2147483647 - 1);
  }
}

export function scaled(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i]! * factor;
  return result;
}

/** With a sum of 1. */
export function normalised(values: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0, total = sum(values); i < values.length; i++) result[i] = values[i]! / total;
  return result;
}
