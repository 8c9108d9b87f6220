// The loops of a sparse elimination, and their arrays. constants.ts describes the panels.
import { HEIGHT, SLICE_LENGTH } from "./constants.js";

export * from "./constants.js";

/** Where the column of a slice lies among the `words`. */
export const columnAt = (slice: number) => 2 * (SLICE_LENGTH * slice + HEIGHT);

/** All zeros at first. The first three have a part for each panel of a batch, which starts at a multiple of `columns`. */
export interface PanelArrays {
  /** The four rows of a panel that is being reduced, column by column. */
  readonly rows: Float64Array;
  /** How many columns those rows have, and then each of them. They also have a 1 among the marks. */
  readonly listed: Int32Array;
  readonly marks: Uint8Array;
  /** Panel p starts at slice `starts[2p]`, and its own slices at `starts[2p + 1]`. */
  readonly starts: Int32Array;
  readonly x: Float64Array;
  /** The same memory, as doubles and as integers. */
  readonly slices: Float64Array;
  readonly words: Int32Array;
}

/** Panels and columns are numbered within one matrix, whose panel 0 is number `first` of all. */
export interface PanelLoops {
  /** The arrays, with room for so many slices. They keep their contents, but earlier views of them may be detached. */
  reserve(slices: number): PanelArrays;
  /** Eliminates the states of the panels from `from` up to `to` from the batch. Returns how many slices that took. */
  reduce(first: number, from: number, to: number): number;
  /** Replaces what enters each state of so many panels, in x, by the time that is spent there. */
  solve(first: number, panels: number): void;
}
