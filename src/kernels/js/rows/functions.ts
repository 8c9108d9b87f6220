// The twins of assembly/rows/tables.ts and exponential.ts.
import * as layout from "../../random/constants.js";
import * as rows from "../../rows/constants.js";
import type { Row } from "../../rows/types.js";
import * as tables from "../random/table.js";
import { JsScreening } from "./screening.js";

// V8 folds a module's own constants into a loop, but loads and checks an import at every use.
const HALF_PIECE = layout.HALF_PIECE;
const SLOTS = layout.SLOTS;
const TERMS = layout.TERMS;
const LN2_HIGH = rows.LN2_HIGH;
const LN2_LOW = rows.LN2_LOW;
const ROUNDER = rows.ROUNDER;
const LEAST_EXPONENT = rows.LEAST_EXPONENT;
const MOST_EXPONENT = rows.MOST_EXPONENT;
const polynomial = tables.polynomial;

/** 2^k at k + 1023, by doubling, which is exact. */
function powersOfTwo(): Float64Array {
  const powers = new Float64Array(2048);
  for (let i = 1, power = Number.MIN_VALUE * 2 ** 52; i < powers.length; i++, power *= 2) powers[i] = power;
  return powers;
}

const POWERS_OF_TWO = /* @__PURE__ */ powersOfTwo();

export class JsFunctions extends JsScreening {
  lookUp(out: Row, x: Row, table: number, offset: number, slope: number): boolean {
    const { numbers: m, words, length } = this;
    const firstKey = words[(table + layout.FIRST_KEY_AT) >>> 2]!;
    const pieces = table >>> 3;
    let sum = 0;
    for (let from = x >>> 2, to = out >>> 3, end = to + length; to < end; from += 2, to++) {
      const high = words[from + 1]!;
      const slot = ((((high >>> 15) & 0xfffe) | (high >>> 31)) - firstKey) | 0;
      const place = (high & 0xffff) * 2 ** -20 + (words[from]! >>> 0) * 2 ** -52 - HALF_PIECE;
      // The mask changes nothing, but shows V8 that no index can overflow.
      const piece = (pieces + slot * TERMS) & 0x3fffffff;
      const value = slot >= 0 && slot < SLOTS ? offset + slope * polynomial(m, piece, place) : Number.NaN;
      m[to] = value;
      sum += value;
    }
    return Number.isNaN(sum);
  }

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
