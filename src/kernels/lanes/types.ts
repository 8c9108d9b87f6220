// Running a lane program. constants.ts describes its rows and its code.

export interface LaneProgram {
  readonly code: Int32Array;
  readonly events: number;
  /** The event of the system's failure. Without rates, only its second row is accurate. */
  readonly root: number;
  /** The scratch space that its votes and its diagrams need at most. */
  readonly workRows: number;
  readonly slots: number;
}

/** One block of lanes, good until another is opened. Places in the code are counted in words. */
export interface LaneBlock {
  /** The rows of all events, and after them the work rows. */
  readonly rows: Float64Array;
  run(from: number, to: number): void;
  /**
   * For a vote with `count` pairs `input, copies` in the code, whose odds are multiplied by work row 0. Finds the
   * mean counts of true and of false inputs, and their variance.
   */
  tiltedCounts(inputs: number, count: number): void;
  /**
   * An input is flipped if its tilted chance is over a half, p is its smaller tilted chance, and its weight is the
   * sum of the two before they are made to add up to 1. Finds Σ ln weight, where the weight of a flipped
   * input is over the factor. Sum number k is Σ p^k for each k under `terms`, and then come likewise Σ p^k·rate / weight.
   */
  powerSums(inputs: number, count: number, terms: number): void;
}

export type OpenBlock = (program: LaneProgram, lanes: number, withRates: boolean) => LaneBlock;
