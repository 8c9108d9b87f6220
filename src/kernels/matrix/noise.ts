// A result is checked against others that were rounded otherwise. More squarings alone may repeat every rounding
// error, as they do where A² = 0, so those others are given errors of their own.

/** Adds to each entry of `sum` up to `share` of that of `sizes`, up or down, in a pattern that the seed decides. */
export function addNoise(sum: Float64Array, sizes: Float64Array, share: number, seed: number): void {
  for (let i = 0, state = 40692 * seed; i < sum.length; i++) {
    state = (state * 48271) % 2147483647;
    sum[i]! += sizes[i]! * share * (state / 2 ** 30 - 1);
  }
}
