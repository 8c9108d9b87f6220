// The states of a network's frontier, level by level.
//
// A state has one word for each slot of the frontier: SOURCE if working links lead to the vertex from the source,
// SINK if they lead from it to the sink, and else the set of the other such undecided slots that they lead to.

export const SOURCE = 1 << 30;
export const SINK = 1 << 31;
export const MAX_SLOTS = 30;
/** Room for that many words in WASM, in whole vectors. */
export const STEP_ROW_BYTES = 128;

/** The nodes that end a path. The states of the next level are numbered from 2, as they are met. */
export const JOINED = 0;
export const CUT = 1;
