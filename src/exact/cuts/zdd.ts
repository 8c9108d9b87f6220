// Families of sets as zero-suppressed decision diagrams (Minato, 1993), and the minimal sets that make a function
// true (Rauzy, 1993). A node is the sets of its low child, and those of its high child with its variable added.
import * as layout from "../../kernels/diagram/constants.js";
import { NodeTable } from "../../kernels/diagram/node-table.js";
import type { Diagram } from "../../kernels/diagram/types.js";
import { layOut } from "../diagram/lay-out.js";

// V8 folds a module's own constants into a loop, but not its imports.
const NODE_WORDS = layout.NODE_WORDS;
const LOW = layout.LOW;
const HIGH = layout.HIGH;

const NO_SET = 0;
/** The family that holds the empty set and nothing else. */
const EMPTY_SET = 1;

/** A frame of `without`: its operands, how many of its three calls it has made, and the result of the first. */
const FRAME = 4;

export class Zdd extends NodeTable {
  private readonly stack: Int32Array;

  /** In a monotone function, a minimal set with the variable can contain one without it only by being equal to it. */
  constructor(
    private readonly variables: number,
    private readonly monotone: boolean,
    maxEffort: number,
  ) {
    super(2, maxEffort);
    this.stack = new Int32Array(FRAME * (variables + 2));
  }

  /**
   * The minimal sets of variables that, by leaving their `rest` values, change the function from its own.
   * They come as a diagram in which a skipped variable is absent.
   */
  minimalChanges(diagram: Diagram, rest: readonly number[], restValue: number): Diagram {
    const families = new Int32Array(diagram.low.length);
    families[1 - restValue] = EMPTY_SET;
    for (let v = this.variables - 1, node = 2; v >= 0; v--) {
      const kept = rest[v] ? diagram.high : diagram.low;
      // What is failed at rest in a monotone structure, a network with no path, stays failed.
      const changed = rest[v] && !this.monotone ? diagram.low : diagram.high;
      for (; node < diagram.bounds[v]!; node++) {
        const low = families[kept[node]!]!;
        families[node] = this.branch(v, low, this.without(families[changed[node]!]!, low));
      }
    }
    return layOut(this.nodes, families[diagram.root]!, this.variables, 0);
  }

  private branch(variable: number, low: number, high: number): number {
    return high === NO_SET ? low : this.intern(variable, low, high);
  }

  /** The sets of `first` that contain no set of `second`. In neither family does one set contain another. */
  private without(first: number, second: number): number {
    const { stack } = this;
    let top = 0;
    for (;;) {
      const { nodes } = this;
      while (first > EMPTY_SET && nodes[NODE_WORDS * second]! < nodes[NODE_WORDS * first]!)
        second = nodes[NODE_WORDS * second + LOW]!;
      let result = first === second || second === EMPTY_SET ? NO_SET : -1;
      if (result < 0) result = first <= EMPTY_SET || second === NO_SET ? first : this.recall(first, second);
      if (result < 0) {
        stack[top] = first;
        stack[top + 1] = second;
        stack[top + 2] = 1;
        top += FRAME;
        first = nodes[NODE_WORDS * first + LOW]!;
        continue;
      }
      for (; top > 0; top -= FRAME) {
        const f = stack[top - 4]!;
        const g = stack[top - 3]!;
        const calls = stack[top - 2]!++;
        const variable = this.nodes[NODE_WORDS * f]!;
        const inBoth = variable === this.nodes[NODE_WORDS * g];
        if (calls === 1) {
          stack[top - 1] = result;
          result = this.nodes[NODE_WORDS * f + HIGH]!;
        }
        if ((calls === 1 && inBoth) || (calls <= Number(inBoth) + 1 && !this.monotone)) {
          first = result;
          second = calls === 1 && inBoth ? this.nodes[NODE_WORDS * g + HIGH]! : g;
          break;
        }
        result = this.branch(variable, stack[top - 1]!, result);
        this.remember(f, g, result);
      }
      if (top === 0) return result;
    }
  }
}
