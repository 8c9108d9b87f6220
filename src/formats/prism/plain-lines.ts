// The quick way through transitions as PRISM writes them, of which there may be twenty million: `from to rate [action]`
// with single spaces. A large chain has few different rates, so each is converted once and then known by its text.
import type { CompactChain } from "../../model/chain-types.js";
import type { Lines } from "./lines.js";

const ENDING = /^(\d+(?:\.\d*)?(?:[eE][+-]?\d+)?)(?: [A-Za-z_]\w*)? ?\n$/;
const NEWLINE = 10;
const SPACE = 32;
const ZERO = 48;
/** So many endings of lines are remembered. */
const MEMO_BITS = 12;

export class PlainLines {
  private readonly bytes: Uint8Array;
  /** Where each remembered ending stands in the text, and its rate. */
  private readonly places = new Int32Array(2 ** MEMO_BITS).fill(-1);
  private readonly rates = new Float64Array(2 ** MEMO_BITS);
  private at = 0;

  constructor(
    private readonly lines: Lines,
    private readonly chain: Omit<CompactChain, "initial" | "down">,
  ) {
    this.bytes = lines.bytes();
  }

  /** Adds to the first `count` transitions, up to a line of any other form or with a fault. Returns their new number. */
  read(count: number): number {
    this.at = this.lines.offset;
    while (count < this.chain.rate.length && this.readLine(count)) count++;
    return count;
  }

  private readLine(index: number): boolean {
    const { chain, lines } = this;
    const from = this.state();
    const to = from < 0 ? -1 : this.state();
    const rate = to < 0 ? Number.NaN : this.rate();
    if (!(rate < Infinity)) return false;
    chain.from[index] = from;
    chain.to[index] = to;
    chain.rate[index] = rate;
    lines.offset = this.at;
    lines.line++;
    return true;
  }

  /** Passes a state and the space after it, or returns −1. */
  private state(): number {
    const { bytes, at: start, chain } = this;
    for (let at = start, state = 0; at < bytes.length && state < chain.states; at++) {
      const code = bytes[at]!;
      if (code === SPACE && at > start) {
        this.at = at + 1;
        return state;
      }
      if (code < ZERO || code > ZERO + 9) break;
      state = 10 * state + code - ZERO;
    }
    return -1;
  }

  /** Passes the rest of the line, up to any control character, and returns its rate or NaN. */
  private rate(): number {
    const { bytes, at: start } = this;
    let end = start;
    let hash = 0;
    for (let code = SPACE; code >= SPACE && end < bytes.length; end++) {
      code = bytes[end]!;
      hash = ((hash << 5) - hash + code) | 0;
    }
    this.at = end;
    const slot = Math.imul(hash, 0x9e3779b1) >>> (32 - MEMO_BITS);
    const known = this.places[slot]!;
    let same = 0;
    while (known >= 0 && start + same < end && bytes[known + same] === bytes[start + same]) same++;
    if (start + same < end || bytes[end - 1] !== NEWLINE) {
      this.places[slot] = start;
      this.rates[slot] = Number(ENDING.exec(this.lines.text.slice(start, end))?.[1]);
    }
    return this.rates[slot]!;
  }
}
