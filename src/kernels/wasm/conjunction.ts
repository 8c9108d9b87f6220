// Drives assembly/conjunction. The kernel stops when its table is full; the memory is then laid out anew at twice
// the size, and the operation resumes.
import { packedWasm } from "../../generated/conjunction-wasm.js";
import { ENTRY_WORDS, FRAME_WORDS, FULL, NODE_WORDS } from "../diagram/constants.js";
import {
  MAX_CACHE_ENTRIES,
  NO_VARIABLE,
  NODES_PER_CACHE_ENTRY,
  STEPS_PER_NODE,
  TableFull,
} from "../diagram/node-table.js";
import type { ConjunctionTable } from "../diagram/types.js";
import { WasmInstance } from "./instance.js";

const FIRST_CAPACITY = 1 << 12;

interface Exports {
  nodesMade(): number;
  stepsTaken(): number;
  limit(nodes: number, steps: number): void;
  place(
    stack: number,
    nodes: number,
    buckets: number,
    capacity: number,
    cache: number,
    entries: number,
  ): void;
  branch(variable: number, low: number, high: number): number;
  and(f: number, g: number): number;
  resume(): number;
}

/** Several tables live at once, so each has an instance to itself: a stack, the nodes, their buckets and the cache. */
export class WasmConjunctionTable implements ConjunctionTable {
  nodes = new Int32Array(0);
  private readonly instance = new WasmInstance<Exports>(packedWasm);
  private readonly exports = this.instance.exports;
  private readonly stackBytes: number;
  private capacity = FIRST_CAPACITY / 2;
  private allowed = Infinity;

  constructor(variables: number) {
    this.stackBytes = 64 * Math.ceil((4 * FRAME_WORDS * (variables + 1)) / 64);
    this.grow();
    this.nodes[0] = NO_VARIABLE;
  }

  get size(): number {
    return this.exports.nodesMade();
  }

  get effort(): number {
    return Math.max(this.size, this.exports.stepsTaken() / STEPS_PER_NODE);
  }

  get maxEffort(): number {
    return this.allowed;
  }

  set maxEffort(allowed: number) {
    this.allowed = allowed;
    this.exports.limit(Math.min(allowed, this.capacity), Math.min(STEPS_PER_NODE * allowed, 2 ** 31 - 1));
  }

  branch(variable: number, low: number, high: number): number {
    const edge = this.exports.branch(variable, low, high);
    if (edge !== FULL) return edge;
    this.makeRoom();
    return this.exports.branch(variable, low, high);
  }

  and(f: number, g: number): number {
    let edge = this.exports.and(f, g);
    for (; edge === FULL; edge = this.exports.resume()) this.makeRoom();
    return edge;
  }

  private makeRoom(): void {
    if (this.size < this.capacity || this.effort >= this.allowed) throw new TableFull();
    this.grow();
  }

  /** The new buckets start where the old cache ended, or later, so they are on fresh memory. */
  private grow(): void {
    const { instance, stackBytes } = this;
    const capacity = 2 * this.capacity;
    const entries = Math.min(capacity / NODES_PER_CACHE_ENTRY, MAX_CACHE_ENTRIES);
    const nodes = instance.scratch + stackBytes;
    const buckets = nodes + 4 * NODE_WORDS * capacity;
    const cache = buckets + 4 * capacity;
    const memory = instance.reserve(cache + 4 * ENTRY_WORDS * entries - instance.scratch);
    this.exports.place(instance.scratch, nodes, buckets, capacity, cache, entries);
    this.nodes = new Int32Array(memory, nodes, NODE_WORDS * capacity);
    this.capacity = capacity;
    this.maxEffort = this.allowed;
  }
}
