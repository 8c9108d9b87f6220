/** A state of the chain: its counters, packed into a few integers, so that it is quick to copy and to look up. */
export type ChainState = number[];

/** Small enough for JS engines to keep a word as an integer. */
export const WORD_BITS = 30;

export class Counter {
  private word = 0;
  private shift = 0;
  private readonly mask: number;

  constructor(readonly bits: number) {
    this.mask = (1 << bits) - 1;
  }

  in(state: ChainState): number {
    return (state[this.word]! >> this.shift) & this.mask;
  }

  add(state: ChainState, change: number): void {
    state[this.word]! += change << this.shift;
  }

  set(state: ChainState, value: number): void {
    this.add(state, value - this.in(state));
  }

  /** Which of its bits are those of counters that lie within it. */
  maskOf(parts: readonly Counter[]): number {
    return parts.reduce((bits, { mask, shift }) => bits | (mask << (shift - this.shift)), 0);
  }

  moveTo(word: number, shift: number): void {
    [this.word, this.shift] = [word, shift];
  }
}

/** Gives each counter its bits. */
export class Counters {
  readonly all: Counter[] = [];
  width = 0;
  private bitsLeft = 0;

  upTo(most = 2 ** WORD_BITS - 1): Counter {
    const counter = new Counter(32 - Math.clz32(most));
    this.all.push(counter);
    this.join([counter]);
    return counter;
  }

  /** Puts these side by side, and returns the counter that they make up. */
  join(parts: readonly Counter[]): Counter {
    const whole = new Counter(parts.reduce((sum, { bits }) => sum + bits, 0));
    if (whole.bits > this.bitsLeft) [this.width, this.bitsLeft] = [this.width + 1, WORD_BITS];
    for (const part of parts) {
      this.bitsLeft -= part.bits;
      part.moveTo(this.width - 1, this.bitsLeft);
    }
    whole.moveTo(this.width - 1, this.bitsLeft);
    return whole;
  }
}
