export { FALSE, TRUE } from "./constants.js";

/**
 * A finished binary decision diagram, laid out for evaluation. Node 0 is false and node 1 true. The others are
 * sorted from the last variable to the first, so that each comes after its children.
 */
export interface Diagram {
  /** The child to follow when the node's variable is false. */
  readonly low: Int32Array;
  readonly high: Int32Array;
  /** The nodes of variable v are those from `bounds[v + 1]` up to, and not including, `bounds[v]`. */
  readonly bounds: Int32Array;
  readonly root: number;
}

/** The passes over one diagram, with their buffers. The caller sets the entries of the two constants. */
export interface DiagramPasses {
  /** Two numbers a variable: the chances that it is true and that it is false. */
  readonly chances: Float64Array;
  /** Two numbers a node. */
  readonly values: Float64Array;
  /** One number a node. */
  readonly weights: Float64Array;
  /** Two numbers a variable. */
  readonly sums: Float64Array;
  /** Sets each node's `values` to the mean of its children's. */
  ascend(): void;
  /**
   * Shares each node's weight out to its children. A variable's `sums` are those, over its nodes, of the weight times
   * the rise in the first value from the low child to the high, and times the size of the two terms of that rise.
   * The two values of a node add up to 1, and the rise is taken from the smaller pair.
   */
  descend(): void;
}

/**
 * Reduced ordered binary decision diagrams with complement edges (Brace, Rudell and Bryant, 1990). An edge is twice
 * a node's number, plus 1 to negate it; a low edge is never negated. Nothing recurses, so depth has no limit.
 */
export interface ConjunctionTable {
  /** As in a NodeTable. Good until the next operation. */
  readonly nodes: Int32Array;
  readonly size: number;
  readonly effort: number;
  /** An operation that would pass this throws TableFull, and may be repeated once it is raised. */
  maxEffort: number;
  branch(variable: number, low: number, high: number): number;
  and(f: number, g: number): number;
}
