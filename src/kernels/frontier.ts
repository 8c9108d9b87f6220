// The search of a network's frontier. Both back ends give the same states in the same order.
import { type Backend, selectable } from "./backend.js";
import type { Frontier } from "./frontier/types.js";
import { JsFrontier } from "./js/frontier.js";
import { startFrontierModule, WasmFrontier } from "./wasm/frontier.js";

/** For a narrower frontier, a WASM instance costs more than it saves. */
const MIN_WASM_WIDTH = 6;

const kindFor = /* @__PURE__ */ selectable<new (width: number) => Frontier>(
  () => {
    startFrontierModule();
    return WasmFrontier;
  },
  () => JsFrontier,
);

export function startFrontier(width: number, backend?: Backend): Frontier {
  return new (kindFor(width < MIN_WASM_WIDTH ? "js" : backend))(width);
}
