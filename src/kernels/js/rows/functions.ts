// The twins of assembly/rows/tables.ts and exponential.ts. Rows and tables are given by their index in `m`.
import * as layout from "../../random/constants.js";
import * as tables from "../random/table.js";

// V8 folds a module's own constants into a loop, but loads and checks an import at every use.
const HALF_PIECE = layout.HALF_PIECE;
const SLOTS = layout.SLOTS;
const TERMS = layout.TERMS;
const polynomial = tables.polynomial;

export function lookUp(
  m: Float64Array,
  words: Int32Array,
  out: number,
  x: number,
  length: number,
  table: number,
  firstKey: number,
  offset: number,
  slope: number,
): boolean {
  let sum = 0;
  for (let from = 2 * x, to = out, end = out + length; to < end; from += 2, to++) {
    const high = words[from + 1]!;
    const slot = ((((high >>> 15) & 0xfffe) | (high >>> 31)) - firstKey) | 0;
    const place = (high & 0xffff) * 2 ** -20 + (words[from]! >>> 0) * 2 ** -52 - HALF_PIECE;
    // The mask changes nothing, but shows V8 that no index can overflow.
    const piece = (table + slot * TERMS) & 0x3fffffff;
    const value = slot >= 0 && slot < SLOTS ? offset + slope * polynomial(m, piece, place) : Number.NaN;
    m[to] = value;
    sum += value;
  }
  return Number.isNaN(sum);
}

/** ln 2 in two parts, the first with so few bits that its product with k is exact (Cody and Waite). */
const LN2_HIGH = 0.6931471803691238;
const LN2_LOW = 1.9082149292705877e-10;
/** 1.5 · 2^52 + 1023. Adding it and taking it away again rounds to a whole number. */
const ROUNDER = 6755399441056767;
const LEAST_EXPONENT = -708;
const MOST_EXPONENT = 710;

/** 2^k at k + 1023, by doubling, which is exact. */
function powersOfTwo(): Float64Array {
  const powers = new Float64Array(2048);
  for (let i = 1, power = Number.MIN_VALUE * 2 ** 52; i < powers.length; i++, power *= 2) powers[i] = power;
  return powers;
}

const POWERS_OF_TWO = /* @__PURE__ */ powersOfTwo();

export function exponential(m: Float64Array, out: number, x: number, length: number): void {
  for (let i = 0; i < length; i++) {
    const given = m[x + i]!;
    const clamped = Math.min(Math.max(given, LEAST_EXPONENT), MOST_EXPONENT);
    const k = ROUNDER + Math.LOG2E * clamped - ROUNDER;
    const r = clamped - k * LN2_HIGH - k * LN2_LOW;
    const r2 = r * r;
    const r4 = r2 * r2;
    const low = 1 + r + r2 * (1 / 2 + (1 / 6) * r);
    const middle = 1 / 24 + (1 / 120) * r + r2 * (1 / 720 + (1 / 5040) * r);
    const high = 1 / 40320 + (1 / 362880) * r + r2 * (1 / 3628800 + (1 / 39916800) * r);
    m[out + i] = given > -Infinity ? (low + r4 * (middle + r4 * high)) * POWERS_OF_TWO[(k | 0) + 1023]! : 0;
  }
}
