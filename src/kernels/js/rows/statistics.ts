// The twins of assembly/rows/statistics.ts. Rows are given by their index in `m`.
import { GUIDE_ENTRIES } from "../../rows/constants.js";

/** V8 folds a module's own constant into a loop, but not an import. */
const LAST_ENTRY = GUIDE_ENTRIES - 1;

/** It never falls as x rises, for a finite `low` and a positive, finite `slope`. */
export function guideEntry(x: number, low: number, slope: number): number {
  const place = (x - low) * slope;
  return place > 0 ? (place < LAST_ENTRY ? place | 0 : LAST_ENTRY) : 0;
}

export function histogram(
  m: Float64Array,
  words: Int32Array,
  counts: number,
  x: number,
  length: number,
  edges: number,
  guide: number,
  span: number,
  low: number,
  slope: number,
): void {
  for (let i = 0; i < length; i++) {
    const value = m[x + i]!;
    let bin = words[guide + guideEntry(value, low, slope)]!;
    for (let step = span >> 1; step > 0; step >>= 1)
      bin += step & -Number(m[edges + bin + step - 1]! < value);
    words[counts + bin]!++;
  }
}

export function moments(
  m: Float64Array,
  out: number,
  x: number,
  length: number,
  centre: number,
  most: number,
): void {
  const inverse = 1 / centre;
  let [sumA, sumB, squaresA, squaresB] = [0, 0, 0, 0];
  for (let i = 0; i < length; i += 2) {
    const a = (Math.min(m[x + i]!, most) - centre) * inverse;
    const b = (Math.min(m[x + i + 1]!, most) - centre) * inverse;
    sumA += a;
    sumB += b;
    squaresA += a * a;
    squaresB += b * b;
  }
  m[out] = sumA + sumB;
  m[out + 1] = squaresA + squaresB;
}
