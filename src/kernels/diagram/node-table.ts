// The store of a decision diagram under construction: unique nodes and a lossy cache of results, in typed arrays.
// Nodes are numbered in the order of their making, so a node always comes after its children.
import * as layout from "./constants.js";

// V8 folds a module's own constants into a loop, but not its imports.
const NODE_WORDS = layout.NODE_WORDS;
const LOW = layout.LOW;
const HIGH = layout.HIGH;
const NEXT = layout.NEXT;
const ENTRY_WORDS = layout.ENTRY_WORDS;

/** The variable of a constant, which is later than any other. */
export const NO_VARIABLE = 0x3fffffff;
/** The table has reached the effort it was allowed. */
export class TableFull extends Error {}

/** An operation may run long and make few nodes, so its steps count against the limit too. */
export const STEPS_PER_NODE = 3;
const FIRST_CAPACITY = 64;
/** A larger cache misses the processor's own more often than it saves work. */
export const NODES_PER_CACHE_ENTRY = 4;
export const MAX_CACHE_ENTRIES = 1 << 22;

function hash(a: number, b: number, c: number): number {
  const mixed = Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35);
  return mixed ^ (mixed >>> 15);
}

export class NodeTable {
  nodes = new Int32Array(NODE_WORDS * FIRST_CAPACITY);
  size: number;
  private steps = 0;
  private buckets = new Int32Array(FIRST_CAPACITY);
  private cache = new Int32Array(ENTRY_WORDS * FIRST_CAPACITY);
  private cacheMask = FIRST_CAPACITY - 1;

  constructor(
    private readonly constants: number,
    public maxEffort: number,
  ) {
    this.size = constants;
    for (let node = 0; node < constants; node++) this.nodes[NODE_WORDS * node] = NO_VARIABLE;
  }

  /** The nodes made, or as many as the time spent would usually have made. */
  get effort(): number {
    return Math.max(this.size, this.steps / STEPS_PER_NODE);
  }

  /** The number of the one node with these fields. */
  protected intern(variable: number, low: number, high: number): number {
    const { nodes, buckets } = this;
    const bucket = hash(variable, low, high) & (buckets.length - 1);
    // A bucket runs from its newest node to its oldest, and no node is older than its children.
    const newestChild = Math.max(low, high) >> 1;
    for (let node = buckets[bucket]!; node > newestChild; node = nodes[NODE_WORDS * node + NEXT]!) {
      const at = NODE_WORDS * node;
      if (nodes[at + LOW] === low && nodes[at + HIGH] === high && nodes[at] === variable) return node;
    }
    if (this.size >= this.maxEffort) throw new TableFull();
    const node = this.size++;
    nodes[NODE_WORDS * node] = variable;
    nodes[NODE_WORDS * node + LOW] = low;
    nodes[NODE_WORDS * node + HIGH] = high;
    nodes[NODE_WORDS * node + NEXT] = buckets[bucket]!;
    buckets[bucket] = node;
    if (this.size === buckets.length) this.grow();
    return node;
  }

  /** The remembered result, or −1. */
  protected recall(a: number, b: number): number {
    const entry = ENTRY_WORDS * (hash(a, b, 0) & this.cacheMask);
    return this.cache[entry] === a && this.cache[entry + 1] === b ? this.cache[entry + 2]! : -1;
  }

  protected remember(a: number, b: number, result: number): void {
    if (++this.steps > STEPS_PER_NODE * this.maxEffort) throw new TableFull();
    this.store(a, b, result);
  }

  private store(a: number, b: number, result: number): void {
    const entry = ENTRY_WORDS * (hash(a, b, 0) & this.cacheMask);
    this.cache[entry] = a;
    this.cache[entry + 1] = b;
    this.cache[entry + 2] = result;
  }

  private fillBuckets(): void {
    const { nodes, buckets, size } = this;
    for (let node = this.constants; node < size; node++) {
      const at = NODE_WORDS * node;
      const bucket = hash(nodes[at]!, nodes[at + LOW]!, nodes[at + HIGH]!) & (buckets.length - 1);
      nodes[at + NEXT] = buckets[bucket]!;
      buckets[bucket] = node;
    }
  }

  private grow(): void {
    const { nodes, cache, size } = this;
    const capacity = size < 1 << 20 ? 4 * size : 2 * size;
    this.nodes = new Int32Array(NODE_WORDS * capacity);
    this.nodes.set(nodes);
    this.buckets = new Int32Array(capacity);
    this.fillBuckets();
    const entries = capacity / NODES_PER_CACHE_ENTRY;
    if (entries > MAX_CACHE_ENTRIES) return;
    this.cache = new Int32Array(ENTRY_WORDS * entries);
    this.cacheMask = entries - 1;
    for (let i = 0; i < cache.length; i += ENTRY_WORDS)
      if (cache[i]) this.store(cache[i]!, cache[i + 1]!, cache[i + 2]!);
  }
}
