// Writes the words of a lane program.
import { withRoom } from "../../collections/growing.js";
import type { Diagram } from "../../kernels/diagram/types.js";
import { LEVEL_WORDS, NODE_WORDS, Operation, SLOT_BYTES } from "../../kernels/lanes/constants.js";
import { lastUses } from "../diagram/nodes.js";

export class Code {
  length = 0;
  /** The most that any diagram needs. */
  slots = 0;
  private words = new Int32Array(256);
  private readonly double = new Float64Array(1);
  private readonly halves = new Int32Array(this.double.buffer);

  push(...words: number[]): void {
    this.words = withRoom(this.words, this.length + words.length);
    for (const word of words) this.words[this.length++] = word;
  }

  pushDouble(value: number): void {
    this.double[0] = value;
    this.push(this.halves[0]!, this.halves[1]!);
  }

  /** A node's slot is used again as soon as its last parent is done, so that a large diagram stays in the cache. */
  pushDiagram(diagram: Diagram, inputs: readonly number[], output: number): void {
    const { low, high, bounds, root } = diagram;
    const size = LEVEL_WORDS * inputs.length + NODE_WORDS * (low.length - 2);
    const words = withRoom(this.words, this.length + 4 + size);
    const last = lastUses(diagram);
    const slotOf = new Int32Array(low.length).fill(SLOT_BYTES, 1, 2);
    const free = new Int32Array(low.length);
    let [at, freed, slots] = [this.length + 4, 0, 2];
    for (let v = inputs.length - 1, node = 2; v >= 0; v--) {
      words[at++] = inputs[v]!;
      words[at++] = bounds[v]! - node;
      for (const end = bounds[v]!; node < end; node++, at += NODE_WORDS) {
        const ifNo = slotOf[low[node]!]!;
        const ifYes = slotOf[high[node]!]!;
        if (last[low[node]!] === node) free[freed++] = ifNo;
        if (last[high[node]!] === node) free[freed++] = ifYes;
        words[at] = slotOf[node] = freed > 0 ? free[--freed]! : SLOT_BYTES * slots++;
        words[at + 1] = ifNo;
        words[at + 2] = ifYes;
      }
    }
    words.set([Operation.diagram, output, slotOf[root]!, size], this.length);
    [this.words, this.length, this.slots] = [words, at, Math.max(this.slots, slots)];
  }

  finish(): Int32Array {
    return this.words.subarray(0, this.length);
  }
}
