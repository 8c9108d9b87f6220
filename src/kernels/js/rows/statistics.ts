// The twins of assembly/rows/statistics.ts.
import { GUIDE_ENTRIES } from "../../rows/constants.js";
import { keepInHeaps } from "../../rows/heaps.js";
import type { Row } from "../../rows/types.js";
import { JsExponential } from "./exponential.js";

/** V8 folds a module's own constant into a loop, but not an import. */
const LAST_ENTRY = GUIDE_ENTRIES - 1;

/** It never falls as x rises, for a finite `low` and a positive, finite `slope`. */
export function guideEntry(x: number, low: number, slope: number): number {
  const place = (x - low) * slope;
  return place > 0 ? (place < LAST_ENTRY ? place | 0 : LAST_ENTRY) : 0;
}

export class JsStatistics extends JsExponential {
  keepLargest(out: Row, x: Row, kept: number, size: number): void {
    keepInHeaps(this.numbers, out >>> 3, x >>> 3, this.length, kept >>> 3, size);
  }

  histogram(
    counts: number,
    x: Row,
    length: number,
    edges: number,
    guide: number,
    span: number,
    low: number,
    slope: number,
  ): void {
    const { numbers: m, words } = this;
    for (let i = 0; i < length; i++) {
      const value = m[(x >>> 3) + i]!;
      let bin = words[(guide >>> 2) + guideEntry(value, low, slope)]!;
      for (let step = span >> 1; step > 0; step >>= 1)
        bin += step & -Number(m[(edges >>> 3) + bin + step - 1]! < value);
      words[(counts >>> 2) + bin]!++;
    }
  }

  moments(out: number, x: Row, centre: number, most: number): void {
    const { numbers: m, length } = this;
    const inverse = 1 / centre;
    let [sumA, sumB, squaresA, squaresB] = [0, 0, 0, 0];
    for (let i = x >>> 3, end = i + length; i < end; i += 2) {
      const a = (Math.min(m[i]!, most) - centre) * inverse;
      const b = (Math.min(m[i + 1]!, most) - centre) * inverse;
      sumA += a;
      sumB += b;
      squaresA += a * a;
      squaresB += b * b;
    }
    m[out >>> 3] = sumA + sumB;
    m[(out >>> 3) + 1] = squaresA + squaresB;
  }
}
