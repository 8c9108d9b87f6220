// Random draws and arithmetic on rows of trials, on either back end.
import { packedWasm as drawsWasm } from "../generated/draws-wasm.js";
import { packedWasm as rowsWasm } from "../generated/rows-wasm.js";
import { selectable } from "./backend.js";
import { JsDraws } from "./js/rows/draws.js";
import { JsRows } from "./js/rows/index.js";
import type { DrawOperations, RowKernels, RowOperations } from "./rows/types.js";
import { WasmInstance } from "./wasm/instance.js";

export type { DrawOperations, Row, RowKernels, RowOperations } from "./rows/types.js";

function onBothBackends<Operations>(packedWasm: string, Twin: new () => Operations & JsDraws) {
  return selectable<RowKernels<Operations>>(
    () => {
      const instance = new WasmInstance<Operations>(packedWasm);
      const { exports: operations, scratch } = instance;
      return { backend: "wasm", operations, scratch, reserve: (bytes) => instance.reserve(bytes) };
    },
    () => {
      const operations = new Twin();
      return { backend: "js", operations, scratch: 0, reserve: (bytes) => operations.reserve(bytes) };
    },
  );
}

export const rowKernels = /* @__PURE__ */ onBothBackends<RowOperations>(rowsWasm, JsRows);

/** A part of `rowKernels`, so that an app which only samples bundles no more. */
export const drawKernels = /* @__PURE__ */ onBothBackends<DrawOperations>(drawsWasm, JsDraws);
