// The factors of a sparse elimination, in panels of four rows. A panel is a run of slices, each of which holds its four
// rows' values in one column: first the rates to earlier states, then the four slices of the panel's own states, then
// the chances of going to later ones. In its own slices, pivots lie on the diagonal, chances above it, and rates below.

export const HEIGHT = 4;
/** So many panels are reduced together, so that each earlier one is fetched from memory once for all of them. */
export const BATCH = 4;
/** In doubles: four values, and the column as a 32-bit integer. */
export const SLICE_LENGTH = 5;
/** Smaller flows are dropped: subnormal numbers are slow. */
export const SMALLEST_FLOW = 1e-300;

/**
 * A link of a sparse matrix in WASM: the byte offset of two neighbouring entries of the vector, then the address of
 * the values for them.
 */
export const LINK_WORDS = 2;
