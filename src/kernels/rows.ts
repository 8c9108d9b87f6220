// Random draws and arithmetic on rows of trials, on either back end.
import { packedWasm } from "../generated/rows-wasm.js";
import { selectable } from "./backend.js";
import { startJs } from "./js/rows/index.js";
import type { RowKernels, RowOperations } from "./rows/types.js";
import { WasmInstance } from "./wasm/instance.js";

export type { Row, RowKernels, RowOperations } from "./rows/types.js";

function startWasm(): RowKernels {
  const instance = new WasmInstance<RowOperations>(packedWasm);
  const { exports: operations, scratch } = instance;
  return { backend: "wasm", operations, scratch, reserve: (bytes) => instance.reserve(bytes) };
}

export const rowKernels = /* @__PURE__ */ selectable(startWasm, startJs);
