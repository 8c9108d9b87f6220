/** A state of the chain: its counters, packed into a few integers, so that it is quick to copy and to look up. */
export type ChainState = number[];

/** Small enough for JS engines to keep a word as an integer. */
const WORD_BITS = 30;

export class Counter {
  constructor(
    private readonly word: number,
    private readonly shift: number,
    private readonly mask: number,
  ) {}

  in(state: ChainState): number {
    return (state[this.word]! >> this.shift) & this.mask;
  }

  add(state: ChainState, change: number): void {
    state[this.word]! += change << this.shift;
  }

  set(state: ChainState, value: number): void {
    this.add(state, value - this.in(state));
  }

  /** Its places in a state, with 32 to a word. */
  bits(): number[] {
    return Array.from({ length: 32 - Math.clz32(this.mask) }, (_, i) => 32 * this.word + this.shift + i);
  }
}

/** Gives each counter its bits. */
export class Counters {
  width = 0;
  private bitsLeft = 0;

  upTo(most = 2 ** WORD_BITS - 1): Counter {
    const bits = 32 - Math.clz32(most);
    if (bits > this.bitsLeft) [this.width, this.bitsLeft] = [this.width + 1, WORD_BITS];
    this.bitsLeft -= bits;
    return new Counter(this.width - 1, this.bitsLeft, 2 ** bits - 1);
  }
}
