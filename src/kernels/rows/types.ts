export * from "./constants.js";

/** The byte address of a row: one number for each trial of a block. */
export type Row = number;

/** What it takes to draw rows from a distribution. */
export interface DrawOperations {
  /** Sets the length of every row, which must be even. */
  setLength(length: number): void;
  /** Starts the 64 bytes at `state` as the random stream with this address. */
  startStream(state: number, seed: number, block: number, stream: number): void;
  /** The stream's next tail probabilities, uniform on (−½, ½). */
  fillTails(state: number, out: Row, count: number): void;
  /** offset + slope · table(x), or NaN where the table has no value yet. False if there is no NaN. */
  lookUp(out: Row, x: Row, table: number, offset: number, slope: number): boolean;
  /** The index of the first NaN in x from this one on, or else the length. */
  nextGap(x: Row, from: number): number;
}

/**
 * The operations of screened trials. For each trial, a row of cells has 16 bits, and a row of bounds has a
 * lower and an upper code of 16 bits each. All but the last two need a length that is a multiple of 16.
 */
export interface ScreeningOperations {
  /** The top 10 bits of each 16 that the stream gives next. */
  drawCells(cells: Row, state: number): void;
  /** The codes of the two ends of each cell, from a table of CELLS + 1. */
  lookUpBounds(out: Row, cells: Row, codes: number): void;
  minimumBounds(out: Row, a: Row, b: Row, c: Row, d: Row): void;
  maximumBounds(out: Row, a: Row, b: Row, c: Row, d: Row): void;
  /** As `widen`. */
  widenBounds(to: Row, from: Row, edge: Row): boolean;
  /** Turns bounds into a window: the same range of codes, in the form that the next two read. */
  openWindow(bounds: Row): void;
  /** Replaces bounds by the window where they overlap it, and elsewhere by a window that nothing overlaps. */
  passWindow(bounds: Row, window: Row): void;
  /** Notes the unit in `candidates`, of 32 bits that start at 0, where its bounds overlap the window. */
  addCandidate(candidates: Row, bounds: Row, window: Row, unit: number): void;
  /**
   * Queues each of the first `length` trials: the cell of its only candidate, or else the cells of all units.
   * `counts` has 32 bits for the length of each unit's DECIDED_QUEUE, and then for that of every UNDECIDED_QUEUE.
   */
  queueTrials(counts: number, records: number, candidates: Row, length: number, units: number): void;
  /** Shrinks each tail probability into its cell, so that it is uniform there. */
  placeInCells(tails: Row, cells: Row): void;
}

/**
 * Whole-row operations. Both back ends give the same bits. No row may hold NaN, and `out` may be one of the
 * inputs, except in `lookUp`.
 */
export interface RowOperations extends DrawOperations, ScreeningOperations {
  /** e^x, to 1e-14. It is 0 for x = −∞ alone, and otherwise at least 3e-308. */
  exponential(out: Row, x: Row): void;
  scale(out: Row, x: Row, factor: number): void;
  minimum(out: Row, a: Row, b: Row): void;
  maximum(out: Row, a: Row, b: Row): void;
  /** base + factor · (x − from) where x > from, and base elsewhere. */
  addExcess(out: Row, base: Row, x: Row, from: Row, factor: number): void;
  /** a > b ? yes : no. */
  choose(out: Row, a: Row, b: Row, yes: Row, no: Row): void;
  /** low ≤ x ≤ high ? inside : outside. */
  classify(out: Row, x: Row, low: number, high: number, inside: number, outside: number): void;
  /** Raises `to` to min(from, edge). False if nothing changed. */
  widen(to: Row, from: Row, edge: Row): boolean;
  /**
   * Offers x to the `size` largest so far, and writes the least of them to `out`. They lie at `kept`, in as much
   * room as `size` rows, which starts filled with one value.
   */
  keepLargest(out: Row, x: Row, kept: number, size: number): void;
  /**
   * Adds 1 to `counts[number of edges below x]` for the first `length` of x. The edges ascend. The search starts at
   * `guide[guideEntry(x, low, slope)]` and passes fewer than `span` edges, a power of two. Counts and guide have 32 bits.
   */
  histogram(
    counts: number,
    x: Row,
    length: number,
    edges: number,
    guide: number,
    span: number,
    low: number,
    slope: number,
  ): void;
  /** Writes Σ d and Σ d² to `out`, for d = (min(x, most) − centre) / centre. */
  moments(out: number, x: Row, centre: number, most: number): void;
}

export interface RowKernels<Operations> {
  readonly backend: "wasm" | "js";
  readonly operations: Operations;
  /** The first free address, on a cache line. */
  readonly scratch: number;
  /** Makes room for this many bytes from `scratch` on, keeping what they hold, and returns all the memory. */
  reserve(bytes: number): ArrayBuffer;
}
