import { LEAST_EXPONENT, LN2_HIGH, LN2_LOW, MOST_EXPONENT, ROUNDER } from "../../src/kernels/rows/constants";
import { both } from "../random/lanes";
import { rowBytes } from "./arithmetic";

const TAYLOR = memory.data<f64>([
  1,
  1,
  1.0 / 2,
  1.0 / 6,
  1.0 / 24,
  1.0 / 120,
  1.0 / 720,
  1.0 / 5040,
  1.0 / 40320,
  1.0 / 362880,
  1.0 / 3628800,
  1.0 / 39916800,
]);

/** Four terms of the series, from the power `first` on, over r^first. */
function fourTerms(first: usize, r: v128, r2: v128): v128 {
  const at = TAYLOR + 8 * first;
  const low = f64x2.add(v128.load64_splat(at), f64x2.mul(v128.load64_splat(at, 8), r));
  const high = f64x2.add(v128.load64_splat(at, 16), f64x2.mul(v128.load64_splat(at, 24), r));
  return f64x2.add(low, f64x2.mul(r2, high));
}

/** Rows are taken in batches of this many bytes, in two short loops, whose passes overlap better than a long one's. */
const BATCH: usize = 1024;
const POWERS = memory.data(<i32>BATCH, 64);

/** Writes r to `out` and 2^k to POWERS, where x = k ln 2 + r. The power is 0 for x = −∞. */
function reduce(out: usize, x: usize, bytes: usize): void {
  const least = both(LEAST_EXPONENT);
  const most = both(MOST_EXPONENT);
  const rounder = both(ROUNDER);
  const log2e = both(Math.LOG2E);
  const ln2High = both(LN2_HIGH);
  const ln2Low = both(LN2_LOW);
  const nothing = both(-Infinity);
  for (let i: usize = 0; i < bytes; i += 16) {
    const given = v128.load(x + i);
    const clamped = f64x2.pmin(f64x2.pmax(given, least), most);
    const rounded = f64x2.add(rounder, f64x2.mul(log2e, clamped));
    const k = f64x2.sub(rounded, rounder);
    v128.store(out + i, f64x2.sub(f64x2.sub(clamped, f64x2.mul(k, ln2High)), f64x2.mul(k, ln2Low)));
    v128.store(i, v128.and(i64x2.shl(rounded, 52), f64x2.gt(given, nothing)), POWERS);
  }
}

/** 2^k e^r with |r| ≤ ln 2 / 2, by Taylor's series to r^11 in Estrin's order. */
export function exponential(out: usize, x: usize): void {
  for (const end = x + rowBytes; x < end; x += BATCH, out += BATCH) {
    const bytes = min(BATCH, end - x);
    reduce(out, x, bytes);
    for (let i: usize = 0; i < bytes; i += 16) {
      const r = v128.load(out + i);
      const r2 = f64x2.mul(r, r);
      const r4 = f64x2.mul(r2, r2);
      const upper = inline.always(f64x2.add(fourTerms(4, r, r2), f64x2.mul(r4, fourTerms(8, r, r2))));
      const series = f64x2.add(inline.always(fourTerms(0, r, r2)), f64x2.mul(r4, upper));
      v128.store(out + i, f64x2.mul(series, v128.load(i, POWERS)));
    }
  }
}
