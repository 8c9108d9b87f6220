// The twin of assembly/frontier.
import { bucketsFor, CUT, type Frontier, JOINED, SINK, SOURCE, type Step } from "../frontier/types.js";

const FULL = -1;

/** Adds a working link to the state, and tells whether it joins the terminals. */
function connect(state: Int32Array, tail: number, head: number): boolean {
  const ahead = state[head]!;
  if (state[tail] === SINK || ahead === SOURCE) return false;
  if (state[tail] === SOURCE) {
    if (ahead === SINK) return true;
    for (let i = 0; i < state.length; i++) state[i] = ahead & (1 << i) ? SOURCE : state[i]! & ~ahead;
  } else {
    for (let i = 0; i < state.length; i++) {
      if (state[i]! & (1 << tail)) state[i] = ahead === SINK ? SINK : state[i]! | ahead;
    }
  }
  return false;
}

/** The distinct states of one level, in an open hash table. */
class Level {
  size = 0;
  readonly words: Int32Array;
  private readonly table: Int32Array;

  constructor(
    private readonly width: number,
    private readonly capacity: number,
    /** A level that is done with, whose memory may be used again. */
    spent?: Level,
  ) {
    const length = width * (capacity + 1);
    this.words = spent && spent.words.length >= length ? spent.words : new Int32Array(2 * length);
    this.table = new Int32Array(bucketsFor(capacity));
  }

  /** The node for a state after the step, once what no later link can use is forgotten. */
  nodeFor(state: Int32Array, { kept, needed }: Step): number {
    const { words, table, width } = this;
    const start = this.size * width;
    let hash = 0;
    let present = 0;
    for (let i = 0; i < width; i++) {
      const word = state[i]! & kept[i]!;
      words[start + i] = word;
      present |= word;
      hash = Math.imul(hash ^ word ^ (hash >>> 15), 0x9e3779b1);
    }
    if ((present & needed) !== needed) return CUT;
    let bucket = hash >>> (Math.clz32(table.length) + 1);
    for (; table[bucket] !== 0; bucket = (bucket + 1) & (table.length - 1)) {
      const other = (table[bucket]! - 2) * width;
      let i = 0;
      while (i < width && words[other + i] === words[start + i]) i++;
      if (i === width) return table[bucket]!;
    }
    if (this.size === this.capacity) return FULL;
    table[bucket] = 2 + this.size++;
    return table[bucket]!;
  }
}

/** Two numbers for each state of a level: the node of the next if the link works, and if it has failed. */
function expand({ size, words }: Level, step: Step, next: Level, state: Int32Array): Int32Array {
  const { tail, head, twoWay, entering } = step;
  const children = new Int32Array(2 * size);
  for (let node = 0, at = 0; node < size; node++) {
    for (let i = 0; i < state.length; i++) state[i] = words[at++]! | entering[i]!;
    children[2 * node + 1] = next.nodeFor(state, step);
    const joined = connect(state, tail, head) || (twoWay && connect(state, head, tail));
    children[2 * node] = joined ? JOINED : next.nodeFor(state, step);
  }
  return children;
}

export class JsFrontier implements Frontier {
  private readonly state: Int32Array;
  private level: Level;
  private previous: Level | undefined;

  constructor(width: number) {
    this.state = new Int32Array(width);
    this.level = new Level(width, 1);
    this.level.size = 1;
  }

  get size(): number {
    return this.level.size;
  }

  advance(step: Step, capacity: number): Int32Array | undefined {
    [this.previous, this.level] = [this.level, new Level(this.state.length, capacity, this.previous)];
    const children = expand(this.previous, step, this.level, this.state);
    return this.size === capacity && children.includes(FULL) ? undefined : children;
  }
}
