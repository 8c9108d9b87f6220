// Drives assembly/frontier. A search may take a gigabyte, so it has an instance to itself, which goes when it does.
import { packedWasm } from "../../generated/frontier-wasm.js";
import { STEP_ROW_BYTES } from "../frontier/constants.js";
import { bucketsFor, type Frontier, type Step } from "../frontier/types.js";
import { WasmInstance } from "./instance.js";

interface Exports {
  setStep(
    words: number,
    stateBytes: number,
    tail: number,
    head: number,
    twoWay: boolean,
    needed: number,
  ): void;
  setLevel(states: number, capacity: number, table: number, buckets: number): void;
  expand(states: number, size: number, children: number): number;
}

export class WasmFrontier implements Frontier {
  size = 1;
  private readonly instance = new WasmInstance<Exports>(packedWasm);
  private readonly stateBytes: number;

  constructor(width: number) {
    this.stateBytes = 16 * Math.ceil(width / 4);
  }

  advance({ tail, head, twoWay, entering, kept, needed }: Step, capacity: number): Int32Array | undefined {
    const { instance, size, stateBytes } = this;
    const { exports: wasm, scratch } = instance;
    const buckets = bucketsFor(capacity);
    // The step's `entering` and `kept` come first, and then the state in hand.
    const states = scratch + 3 * STEP_ROW_BYTES;
    const next = states + size * stateBytes;
    const table = next + (capacity + 1) * stateBytes;
    const children = table + 4 * buckets;
    const memory = instance.reserve(children + 8 * size - scratch);

    new Int32Array(memory, scratch).set(entering);
    new Int32Array(memory, scratch + STEP_ROW_BYTES).set(kept);
    wasm.setStep(scratch, stateBytes, tail, head, twoWay, needed);
    wasm.setLevel(next, capacity, table, buckets);
    this.size = wasm.expand(states, size, children);
    if (this.size > capacity) return undefined;
    const nodes = new Int32Array(memory, children, 2 * size).slice();
    new Uint8Array(memory).copyWithin(states, next, next + this.size * stateBytes);
    return nodes;
  }
}
