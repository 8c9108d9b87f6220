// The layout of a table of polynomials, which table.ts fills and both back ends read.
import type { f64 } from "../numbers.js";

export const SLOTS = 2048;
/** A piece takes 2 to this power bytes, which is one cache line. */
export const PIECE_SHIFT = 6;
/** The coefficients of a piece. */
export const TERMS = (1 << PIECE_SHIFT) >> 3;
/** The byte after the last piece, where the key of the first is kept. */
export const FIRST_KEY_AT = SLOTS << PIECE_SHIFT;
/** Within its piece, a number lies up to this far to either side of the middle. */
export const HALF_PIECE: f64 = 1 / 32;
