// The twin of assembly/random/table.ts.
import { FIRST_KEY_AT, HALF_PIECE, SLOTS, TERMS } from "../../random/constants.js";

const number = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ viewHalves();

function viewHalves(): Int32Array {
  return new Int32Array(number.buffer);
}

const keyOfWord = (high: number) => ((high >>> 15) & 0xfffe) | (high >>> 31);
const placeOfWords = (low: number, high: number) =>
  (high & 0xffff) * 2 ** -20 + (low >>> 0) * 2 ** -52 - HALF_PIECE;

/** The exponent of x, four bits of its mantissa and then its sign. */
export function keyOf(x: number): number {
  number[0] = x;
  return keyOfWord(halves[1]!);
}

export function placeInPiece(x: number): number {
  number[0] = x;
  return placeOfWords(halves[0]!, halves[1]!);
}

export function polynomial(c: Float64Array, at: number, d: number): number {
  const square = d * d;
  const even = ((c[at + 6]! * square + c[at + 4]!) * square + c[at + 2]!) * square + c[at]!;
  const odd = ((c[at + 7]! * square + c[at + 5]!) * square + c[at + 3]!) * square + c[at + 1]!;
  return even + d * odd;
}

export function tableValue(words: Int32Array, numbers: Float64Array, table: number, x: number): number {
  const slot = keyOf(x) - words[(table + FIRST_KEY_AT) >>> 2]!;
  if (slot < 0 || slot >= SLOTS) return Number.NaN;
  return polynomial(numbers, (table >>> 3) + slot * TERMS, placeInPiece(x));
}

/** Fills `out` with `slope` times `tableValue`, for a table at address 0 and the numbers that `x` holds as pairs of words. */
export function tableValues(
  out: Float64Array,
  x: Int32Array,
  words: Int32Array,
  numbers: Float64Array,
  slope: number,
): void {
  const firstKey = words[FIRST_KEY_AT >>> 2]!;
  for (let i = 0; i < out.length; i++) {
    const high = x[2 * i + 1]!;
    const slot = keyOfWord(high) - firstKey;
    out[i] =
      slot >>> 0 < SLOTS
        ? slope * polynomial(numbers, slot * TERMS, placeOfWords(x[2 * i]!, high))
        : Number.NaN;
  }
}
