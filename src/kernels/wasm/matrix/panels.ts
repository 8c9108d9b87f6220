// Each elimination has a WASM instance of its own. Its slices come last in memory, where they grow without being moved.
import { packedWasm } from "../../../generated/elimination-wasm.js";
import { panelsInJs } from "../../js/matrix/panels.js";
import {
  BATCH,
  HEIGHT,
  type PanelArrays,
  type PanelLoops,
  SLICE_LENGTH,
  SMALLEST_FLOW,
} from "../../matrix/panels.js";
import { layOut, wordsOf } from "../arrays.js";
import { WasmInstance } from "../instance.js";

type Address = number;

/** assembly/elimination/index.ts */
interface Exports {
  // biome-ignore format: as in the kernel
  reduce(
    rows: Address, listed: Address, marks: Address, columns: number,
    slices: Address, starts: Address, from: number, to: number,
  ): number;
  solve(x: Address, slices: Address, starts: Address, panels: number, floor: number): void;
}

/** Fewer panels save less time than an instance takes to start. */
const FEWEST_WORTHWHILE = 10;

export function panelsInWasm(columns: number, panels: number): PanelLoops {
  if (panels < FEWEST_WORTHWHILE) return panelsInJs(columns, panels);
  const instance = new WasmInstance<Exports>(packedWasm);
  const wasm = instance.exports;
  const width = BATCH * columns;
  const arraysFor = (length: number): PanelArrays => {
    const lengths = [
      HEIGHT * width,
      (width >> 1) + 1,
      (width >> 3) + 1,
      panels + 1,
      columns,
      length,
    ] as const;
    const [rows, listed, marks, starts, x, slices] = layOut(instance, lengths);
    return {
      rows,
      listed: wordsOf(listed),
      marks: new Uint8Array(marks.buffer, marks.byteOffset, width),
      starts: wordsOf(starts),
      x,
      slices,
      words: wordsOf(slices),
    };
  };
  let arrays = arraysFor(0);
  const addressOf = (name: keyof PanelArrays): Address => arrays[name].byteOffset;
  const [rows, listed, marks] = [addressOf("rows"), addressOf("listed"), addressOf("marks")];
  const [starts, x, slices] = [addressOf("starts"), addressOf("x"), addressOf("slices")];
  return {
    reserve(count) {
      if (SLICE_LENGTH * count > arrays.slices.length)
        arrays = arraysFor(Math.ceil(1.5 * SLICE_LENGTH * count));
      return arrays;
    },
    reduce: (first, from, to) =>
      wasm.reduce(rows, listed, marks, columns, slices, starts + 8 * first, from, to),
    solve: (first, count) => wasm.solve(x, slices, starts + 8 * first, count, SMALLEST_FLOW),
  };
}
