import type { PanelLoops } from "./panels.js";

/** A real eigen decomposition A·V = V·D, where D is block diagonal. */
export interface Eigensystem {
  /** Ascending if the matrix is symmetric, and otherwise in no set order. */
  readonly real: Float64Array;
  /** The two members of a complex pair are adjacent, the one with the positive part first. */
  readonly imaginary: Float64Array;
  /**
   * V, by rows; empty if only values were asked for. Column j is a right eigenvector of length 1. For a pair,
   * columns j and j + 1 are the real and imaginary parts of the first member's vector.
   */
  readonly vectors: Float64Array;
}

/** The square matrix diag(`diagonal`) + `scale`·S, with S in compressed rows. Repeated entries add up. */
export interface SparseMatrix {
  /** Row i of S holds the entries from `rowStarts[i]` up to `rowStarts[i + 1]`. */
  readonly rowStarts: ArrayLike<number>;
  readonly columns: ArrayLike<number>;
  readonly values: ArrayLike<number>;
  readonly scale: number;
  /** Its length is the size of the matrix. */
  readonly diagonal: ArrayLike<number>;
}

export interface SparseJob {
  readonly matrix: SparseMatrix;
  /** The first row vector. */
  readonly start: ArrayLike<number>;
  /** The vectors that `reward` multiplies by. */
  readonly rewards?: readonly ArrayLike<number>[];
  /** How many running sums `accumulate` keeps. Each starts at zero. */
  readonly sums?: number;
}

/** A row vector x and a resident matrix. Its views may be written to. */
export interface SparseIteration {
  /** x ← x·matrix. Entries under `NEGLIGIBLE` in size become 0. Returns about how many multiply-adds it took. */
  step(): number;
  /** The same in place, last entry first, as in a Gauss–Seidel sweep. Back ends differ in which updates an entry sees. */
  sweep(): void;
  /** A view of x, good until the next step. */
  vector(): Float64Array;
  /** The dot product of x and `rewards[index]`. */
  reward(index: number): number;
  /** Adds weight·x to a running sum. */
  accumulate(index: number, weight: number): void;
  /** A view of a running sum. */
  sum(index: number): Float64Array;
}

/** Far enough above the subnormal numbers, which are slow, that products with it seldom reach them. */
export const NEGLIGIBLE = 1e-290;

/** Dense matrices are stored by rows and must be finite. Arguments are left unchanged, and results are copies. */
export interface MatrixKernels {
  /** The product of an m × k and a k × n matrix, by plain sums of products. */
  multiply(a: Float64Array, b: Float64Array, m: number, k: number, n: number): Float64Array;
  /**
   * X in A·X = B, by LU with partial pivoting, for A of n × n and B of n rows.
   * Undefined if a pivot is zero or X overflows.
   */
  solve(a: Float64Array, b: Float64Array, n: number): Float64Array | undefined;
  /** e^A, accurate in norm but not entry by entry. Throws a LimitError on overflow. */
  expm(a: Float64Array, n: number): Float64Array;
  /** Exact symmetry is detected. Throws a ConvergenceError, or a LimitError on overflow. */
  eigen(a: Float64Array, n: number, options?: { valuesOnly?: boolean }): Eigensystem;
  /** Loads a sparse matrix once, for any number of steps. Several may be alive, and none needs freeing. */
  iterate(job: SparseJob): SparseIteration;
  /** Room and loops for sparse factors of so many panels, and fewer than so many columns. These too need no freeing. */
  panels(columns: number, panels: number): PanelLoops;
}
