// The tables in which decision diagrams are built, as both back ends lay them out in words of 32 bits.

export const FALSE = 0;
export const TRUE = 1;

/** A node is its variable, its low and its high edge, and the next node in its bucket. */
export const NODE_WORDS = 4;
export const LOW = 1;
export const HIGH = 2;
export const NEXT = 3;

/** An entry of the cache is two operands, the first of them never 0, and the result. */
export const ENTRY_WORDS = 3;

/** A frame of `and` is its operands, their top variable, their high cofactors, and the low result once known. */
export const FRAME_WORDS = 6;
export const PENDING = -1;

/** What the WASM kernel returns when it needs more room. */
export const FULL = -1;
