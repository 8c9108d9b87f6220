// The plain form of assembly/conjunction: the AND of two decision diagrams, on a stack of its own.
import * as layout from "../diagram/constants.js";
import { NodeTable } from "../diagram/node-table.js";
import { type ConjunctionTable, FALSE, TRUE } from "../diagram/types.js";

// V8 folds a module's own constants into a loop, but not its imports.
const NODE_WORDS = layout.NODE_WORDS;
const LOW = layout.LOW;
const HIGH = layout.HIGH;
const FRAME_WORDS = layout.FRAME_WORDS;
const PENDING = layout.PENDING;

export class JsConjunctionTable extends NodeTable implements ConjunctionTable {
  private readonly stack: Int32Array;

  constructor(variables: number) {
    super(1, Infinity);
    this.stack = new Int32Array(FRAME_WORDS * (variables + 1));
  }

  branch(variable: number, low: number, high: number): number {
    if (low === high) return low;
    const negated = low & 1;
    return 2 * this.intern(variable, low ^ negated, high ^ negated) + negated;
  }

  and(first: number, second: number): number {
    const { stack } = this;
    let top = 0;
    for (;;) {
      const f = Math.min(first, second);
      const g = Math.max(first, second);
      let result = f === TRUE || f === g ? g : f === FALSE || (f ^ g) === 1 ? FALSE : this.recall(f, g);
      if (result < 0) {
        const { nodes } = this;
        const atF = NODE_WORDS * (f >> 1);
        const atG = NODE_WORDS * (g >> 1);
        const ofF = nodes[atF]!;
        const ofG = nodes[atG]!;
        stack[top] = f;
        stack[top + 1] = g;
        stack[top + 2] = Math.min(ofF, ofG);
        stack[top + 3] = ofF <= ofG ? nodes[atF + HIGH]! ^ (f & 1) : f;
        stack[top + 4] = ofG <= ofF ? nodes[atG + HIGH]! ^ (g & 1) : g;
        stack[top + 5] = PENDING;
        first = ofF <= ofG ? nodes[atF + LOW]! ^ (f & 1) : f;
        second = ofG <= ofF ? nodes[atG + LOW]! ^ (g & 1) : g;
        top += FRAME_WORDS;
        continue;
      }
      while (top > 0 && stack[top - 1] !== PENDING) {
        top -= FRAME_WORDS;
        result = this.branch(stack[top + 2]!, stack[top + 5]!, result);
        this.remember(stack[top]!, stack[top + 1]!, result);
      }
      if (top === 0) return result;
      stack[top - 1] = result;
      first = stack[top - 3]!;
      second = stack[top - 2]!;
    }
  }
}
