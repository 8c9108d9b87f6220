import { withRoom } from "../../collections/growing.js";

/** Numbers states, which are lists of integers of one length, in the order that they are met. */
export class StateTable {
  private entries = new Int32Array(0);
  /** Open addressing: a state's number plus 1, or 0 where free. */
  private buckets = new Int32Array(64);
  size = 0;

  constructor(private readonly width: number) {}

  stateOf(number: number): number[] {
    const state = new Array<number>(this.width);
    for (let i = 0; i < this.width; i++) state[i] = this.entries[number * this.width + i]!;
    return state;
  }

  /** The state's number, or −1. */
  find(state: readonly number[]): number {
    return this.buckets[this.bucketOf(state)]! - 1;
  }

  numberOf(state: readonly number[]): number {
    const known = this.find(state);
    return known < 0 ? this.add(state) : known;
  }

  /** Gives a new state the next number. */
  add(state: readonly number[]): number {
    const bucket = this.bucketOf(state);
    this.entries = withRoom(this.entries, (this.size + 1) * this.width);
    this.entries.set(state, this.size * this.width);
    this.buckets[bucket] = ++this.size;
    if (2 * this.size > this.buckets.length) {
      this.buckets = new Int32Array(4 * this.buckets.length);
      for (let i = 0; i < this.size; i++) this.buckets[this.bucketOf(this.stateOf(i))] = i + 1;
    }
    return this.size - 1;
  }

  private bucketOf(state: readonly number[]): number {
    const { width, entries, buckets } = this;
    let hash = 0;
    for (let i = 0; i < width; i++) {
      hash = Math.imul(hash ^ state[i]!, 0x9e3779b1) + 1;
      hash ^= hash >>> 15;
    }
    for (; ; hash++) {
      const bucket = hash & (buckets.length - 1);
      const start = (buckets[bucket]! - 1) * width;
      let same = 0;
      while (start >= 0 && same < width && entries[start + same] === state[same]) same++;
      if (start < 0 || same === width) return bucket;
    }
  }
}
