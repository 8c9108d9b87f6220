import type { i32 } from "../numbers.js";

/** The draws that a source makes at a time, from the share's one stream. */
export const BATCH: i32 = 64;
/** The first sources of every program. */
export const CHANCES: i32 = 0;
export const HAZARDS: i32 = 1;
export const ENDLESS: i32 = 2;
/** In place of a curve: each draw is the source's scale, and takes nothing from the stream. */
export const CONSTANT: i32 = -1;
