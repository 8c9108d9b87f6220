// Loops over the entries of two vectors from `start` up to `end`.

export function dot(x: Float64Array, y: Float64Array, start = 0, end = x.length): number {
  let even = 0;
  let odd = 0;
  let i = start;
  for (; i + 1 < end; i += 2) {
    even += x[i]! * y[i]!;
    odd += x[i + 1]! * y[i + 1]!;
  }
  return even + odd + (i < end ? x[i]! * y[i]! : 0);
}

/** y ← y + factor·x */
export function addScaled(y: Float64Array, factor: number, x: Float64Array, start = 0, end = x.length): void {
  let i = start;
  for (; i + 3 < end; i += 4) {
    y[i]! += factor * x[i]!;
    y[i + 1]! += factor * x[i + 1]!;
    y[i + 2]! += factor * x[i + 2]!;
    y[i + 3]! += factor * x[i + 3]!;
  }
  for (; i < end; i++) y[i]! += factor * x[i]!;
}
