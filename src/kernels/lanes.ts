import { selectable } from "./backend.js";
import type { OpenBlock } from "./lanes/types.js";
import { startWasmLanes } from "./wasm/lanes.js";

/** JS has no vectors, so its back end runs no program: it takes the lanes one by one through the solvers. */
export const laneKernel = /* @__PURE__ */ selectable<{ readonly open?: OpenBlock }>(
  () => ({ open: startWasmLanes() }),
  () => ({}),
);
