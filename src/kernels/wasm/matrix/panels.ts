// Drives assembly/elimination. Each elimination has an instance of its own, in whose memory the slices come last, so
// that they grow without being moved.
import { wasmBase64 } from "../../../generated/elimination-wasm.js";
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
import { type Functions, WasmInstance } from "../instance.js";

/** Fewer panels save less time than an instance takes to start. */
const FEWEST_WORTHWHILE = 10;

export function panelsInWasm(columns: number, panels: number): PanelLoops {
  if (panels < FEWEST_WORTHWHILE) return panelsInJs(columns, panels);
  const instance = new WasmInstance<Functions<"reduce" | "solve">>(wasmBase64);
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
  const addressOf = (name: keyof PanelArrays) => arrays[name].byteOffset;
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
