// The kernels of decision diagrams. In WASM, each job has an instance to itself.
import { type Backend, selectable } from "./backend.js";
import type { ConjunctionTable, Diagram, DiagramPasses } from "./diagram/types.js";
import type { Frontier } from "./frontier/types.js";
import { JsConjunctionTable } from "./js/conjunction.js";
import { JsDiagramPasses } from "./js/diagram.js";
import { JsFrontier } from "./js/frontier.js";
import { WasmConjunctionTable } from "./wasm/conjunction.js";
import { startDiagramModule, wasmDiagramPasses } from "./wasm/diagram.js";
import { WasmFrontier } from "./wasm/frontier.js";

/** For fewer nodes, or a narrower frontier, a WASM instance costs more than it saves. */
const MIN_WASM_NODES = 20_000;
const MIN_WASM_WIDTH = 6;

/** All three modules need the same features, so where one starts the others do. */
const usesWasm = /* @__PURE__ */ selectable(
  () => Boolean(startDiagramModule()),
  () => false,
);

/** A table in which diagrams are built. Both back ends give the same functions. */
export function conjunctionTable(variables: number, backend?: Backend): ConjunctionTable {
  return usesWasm(backend) ? new WasmConjunctionTable(variables) : new JsConjunctionTable(variables);
}

/** Both back ends give the same bits. */
export function diagramPasses(diagram: Diagram, backend?: Backend): DiagramPasses {
  const isLarge = diagram.low.length >= MIN_WASM_NODES;
  return isLarge && usesWasm(backend) ? wasmDiagramPasses(diagram) : new JsDiagramPasses(diagram);
}

/** The search of a network's frontier. Both back ends give the same states in the same order. */
export function startFrontier(width: number, backend?: Backend): Frontier {
  return width >= MIN_WASM_WIDTH && usesWasm(backend) ? new WasmFrontier(width) : new JsFrontier(width);
}
