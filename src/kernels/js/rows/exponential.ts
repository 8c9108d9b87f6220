// The twin of assembly/rows/exponential.ts.
import * as rows from "../../rows/constants.js";
import type { Row } from "../../rows/types.js";
import { JsScreening } from "./screening.js";

// V8 folds a module's own constants into a loop, but loads and checks an import at every use.
const LN2_HIGH = rows.LN2_HIGH;
const LN2_LOW = rows.LN2_LOW;
const ROUNDER = rows.ROUNDER;
const LEAST_EXPONENT = rows.LEAST_EXPONENT;
const MOST_EXPONENT = rows.MOST_EXPONENT;

/** 2^k at k + 1023, by doubling, which is exact. */
function powersOfTwo(): Float64Array {
  const powers = new Float64Array(2048);
  for (let i = 1, power = Number.MIN_VALUE * 2 ** 52; i < powers.length; i++, power *= 2) powers[i] = power;
  return powers;
}

const POWERS_OF_TWO = /* @__PURE__ */ powersOfTwo();

export class JsExponential extends JsScreening {
  exponential(out: Row, x: Row): void {
    const { numbers: m, length } = this;
    for (let i = 0; i < length; i++) {
      const given = m[(x >>> 3) + i]!;
      const clamped = Math.min(Math.max(given, LEAST_EXPONENT), MOST_EXPONENT);
      const k = ROUNDER + Math.LOG2E * clamped - ROUNDER;
      const r = clamped - k * LN2_HIGH - k * LN2_LOW;
      const r2 = r * r;
      const r4 = r2 * r2;
      const low = 1 + r + r2 * (1 / 2 + (1 / 6) * r);
      const middle = 1 / 24 + (1 / 120) * r + r2 * (1 / 720 + (1 / 5040) * r);
      const high = 1 / 40320 + (1 / 362880) * r + r2 * (1 / 3628800 + (1 / 39916800) * r);
      const series = low + r4 * (middle + r4 * high);
      m[(out >>> 3) + i] = given > -Infinity ? series * POWERS_OF_TWO[(k | 0) + 1023]! : 0;
    }
  }
}
