// The twin of assembly/random/table.ts.
import { FIRST_KEY_AT, HALF_PIECE, SLOTS, TERMS } from "../../random/constants.js";

const number = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ viewHalves();

function viewHalves(): Int32Array {
  return new Int32Array(number.buffer);
}

/** The exponent of x, four bits of its mantissa and then its sign. */
export function keyOf(x: number): number {
  number[0] = x;
  const high = halves[1]!;
  return ((high >>> 15) & 0xfffe) | (high >>> 31);
}

export function placeInPiece(x: number): number {
  number[0] = x;
  return (halves[1]! & 0xffff) * 2 ** -20 + (halves[0]! >>> 0) * 2 ** -52 - HALF_PIECE;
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
