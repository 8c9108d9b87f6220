// The twins of assembly/draws, on a memory of their own with the same byte addresses.
import * as layout from "../../random/constants.js";
import type { DrawOperations, Row } from "../../rows/types.js";
import { fillTails, startStream } from "../random/stream.js";
import * as tables from "../random/table.js";

// V8 folds a module's own constants into a loop, but loads and checks an import at every use.
const HALF_PIECE = layout.HALF_PIECE;
const SLOTS = layout.SLOTS;
const TERMS = layout.TERMS;
const polynomial = tables.polynomial;

export class JsDraws implements DrawOperations {
  // The memory, in all the views that the row kernels read.
  protected numbers = new Float64Array(0);
  protected words = new Int32Array(0);
  protected halves = new Uint16Array(0);
  protected bytes = new DataView(this.words.buffer);
  protected length = 0;

  setLength(length: number): void {
    this.length = length;
  }

  reserve(bytes: number): ArrayBuffer {
    const old = this.words;
    if (bytes > old.byteLength) {
      this.words = new Int32Array(2 * Math.ceil(Math.max(bytes, 1.5 * old.byteLength) / 8));
      this.words.set(old);
      const { buffer } = this.words;
      this.numbers = new Float64Array(buffer);
      this.halves = new Uint16Array(buffer);
      this.bytes = new DataView(buffer);
    }
    return this.words.buffer;
  }

  startStream(state: number, seed: number, block: number, stream: number): void {
    startStream(this.words, state, seed, block, stream);
  }

  fillTails(state: number, out: Row, count: number): void {
    fillTails(this.words, this.numbers, state, out, count);
  }

  nextGap(x: Row, from: number): number {
    const { numbers: m, length } = this;
    while (from < length && !Number.isNaN(m[(x >>> 3) + from])) from++;
    return from;
  }

  lookUp(out: Row, x: Row, table: number, offset: number, slope: number): boolean {
    const { numbers: m, words, length } = this;
    const firstKey = words[(table + layout.FIRST_KEY_AT) >>> 2]!;
    const pieces = table >>> 3;
    let sum = 0;
    for (let from = x >>> 2, to = out >>> 3, end = to + length; to < end; from += 2, to++) {
      const high = words[from + 1]!;
      const slot = ((((high >>> 15) & 0xfffe) | (high >>> 31)) - firstKey) | 0;
      const place = (high & 0xffff) * 2 ** -20 + (words[from]! >>> 0) * 2 ** -52 - HALF_PIECE;
      // The mask changes nothing, but shows V8 that no index can overflow.
      const piece = (pieces + slot * TERMS) & 0x3fffffff;
      const value = slot >= 0 && slot < SLOTS ? offset + slope * polynomial(m, piece, place) : Number.NaN;
      m[to] = value;
      sum += value;
    }
    return Number.isNaN(sum);
  }
}
