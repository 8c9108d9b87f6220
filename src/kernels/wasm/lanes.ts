// Drives assembly/lanes. One instance serves all programs, and holds the code of the latest.
import { packedWasm } from "../../generated/lanes-wasm.js";
import { EVENT_ROWS, SLOT_BYTES } from "../lanes/constants.js";
import type { LaneProgram, OpenBlock } from "../lanes/types.js";
import { WasmInstance } from "./instance.js";

interface Exports {
  layOut(rows: number, events: number, root: number, lanes: number, withRates: boolean): void;
  run(code: number, end: number): void;
  tiltedCounts(inputs: number, count: number): void;
  powerSums(inputs: number, count: number, terms: number): void;
}

export function startWasmLanes(): OpenBlock {
  const instance = new WasmInstance<Exports>(packedWasm);
  const { exports: wasm, scratch } = instance;
  const at = (word: number): number => scratch + 4 * word;
  let loaded = new WeakSet<LaneProgram>();

  return (program, lanes, withRates) => {
    const { code, events, root, workRows, slots } = program;
    const codeBytes = Math.ceil(code.byteLength / SLOT_BYTES) * SLOT_BYTES;
    const length = (EVENT_ROWS * events + workRows) * lanes;
    const memory = instance.reserve(codeBytes + 8 * length + slots * SLOT_BYTES);
    if (!loaded.has(program)) {
      new Int32Array(memory, scratch).set(code);
      loaded = new WeakSet([program]);
    }
    wasm.layOut(scratch + codeBytes, events, root, lanes, withRates);
    return {
      rows: new Float64Array(memory, scratch + codeBytes, length),
      run: (from, to) => wasm.run(at(from), at(to)),
      tiltedCounts: (inputs, count) => wasm.tiltedCounts(at(inputs), count),
      powerSums: (inputs, count, terms) => wasm.powerSums(at(inputs), count, terms),
    };
  };
}
