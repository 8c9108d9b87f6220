// The quick way through transitions as PRISM writes them, of which there may be twenty million: `from to rate [action]`
// with single spaces. A large chain has few different rates, so each is converted once and then known by its text.
import type { CompactChain } from "../../model/chain-types.js";
import type { Lines } from "./lines.js";

const ENDING = /^(\d+(?:\.\d*)?(?:[eE][+-]?\d+)?)(?: [A-Za-z_]\w*)? ?$/;
const [SPACE, ZERO] = [32, 48];
/** So many endings of lines are remembered. */
const MEMO_BITS = 12;

export class PlainLines {
  private readonly endings = new Array<string>(2 ** MEMO_BITS).fill("");
  private readonly rates = new Float64Array(2 ** MEMO_BITS).fill(Number.NaN);
  private at = 0;

  constructor(
    private readonly lines: Lines,
    private readonly chain: Omit<CompactChain, "initial" | "down">,
  ) {}

  /** Adds to the first `count` transitions, up to a line of any other form or with a fault. Returns their new number. */
  read(count: number): number {
    const { lines } = this;
    const { from, to, rate } = this.chain;
    for (; count < rate.length; count++) {
      this.at = lines.offset;
      from[count] = this.state();
      to[count] = this.state();
      if (from[count]! < 0 || to[count]! < 0) break;
      const end = lines.text.indexOf("\n", this.at);
      rate[count] = end < 0 ? Number.NaN : this.rateUpTo(end);
      if (!(rate[count]! < Infinity)) break;
      lines.offset = end + 1;
      lines.line++;
    }
    return count;
  }

  /** Passes a state and the space after it, or returns −1. */
  private state(): number {
    const { text } = this.lines;
    let { at } = this;
    for (let state = 0; at < text.length && state < this.chain.states; at++) {
      const code = text.charCodeAt(at);
      if (code === SPACE && at > this.at) {
        this.at = at + 1;
        return state;
      }
      if (code < ZERO || code > ZERO + 9) break;
      state = 10 * state + code - ZERO;
    }
    return -1;
  }

  private rateUpTo(end: number): number {
    const { text } = this.lines;
    let hash = 0;
    for (let at = this.at; at < end; at++) hash = (31 * hash + text.charCodeAt(at)) | 0;
    const slot = Math.imul(hash, 0x9e3779b1) >>> (32 - MEMO_BITS);
    const ending = text.slice(this.at, end);
    if (ending !== this.endings[slot]) {
      this.endings[slot] = ending;
      this.rates[slot] = Number(ENDING.exec(ending)?.[1]);
    }
    return this.rates[slot]!;
  }
}
