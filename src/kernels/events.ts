// The discrete-event simulation of a behaviour. Both back ends run the code of events/portable, and give the same bits.
import { LimitError } from "../errors.js";
import { selectable } from "./backend.js";
import type { Tally } from "./events/portable/outages.js";
import type { EventHost, EventProgram, EventShare, Kernel, ShareOutcome } from "./events/types.js";
import { jsEventHost } from "./js/events/index.js";
import { wasmEventHost } from "./wasm/events.js";

export function numbersIn(kernel: Kernel, values: readonly number[]): number[] {
  const numbers = kernel.newNumbers();
  for (const value of values) kernel.addNumber(numbers, value);
  return numbers;
}

function load({ kernel, open }: EventHost, program: EventProgram): Tally {
  try {
    open(program.curves);
    kernel.openRun(program.components, program.warmUp, program.lifeScale, program.trialSteps);
    for (const { quantile, scale } of program.sources) kernel.addSource(quantile, scale);
    const { times, downtimeScale, hasLedger, costScale, lossCost } = program;
    const root = program.assemble(kernel);
    return kernel.closeRun(root, numbersIn(kernel, times), downtimeScale, hasLedger, costScale, lossCost);
  } catch (error) {
    // A module traps when its memory cannot grow.
    if (!(error instanceof Error) || error.name !== "RuntimeError") throw error;
    throw new LimitError("the simulation needs more memory than WASM can have here");
  }
}

/** A kernel holds one program. Another that is run takes its place. */
function running(host: EventHost) {
  let resident: { program: EventProgram; tally: Tally } | undefined;
  function hold(program: EventProgram): Tally {
    if (resident?.program !== program) {
      resident = undefined;
      resident = { program, tally: load(host, program) };
    }
    return resident.tally;
  }
  return {
    backend: host.backend,
    kernelWith(program: EventProgram): Kernel {
      hold(program);
      return host.kernel;
    },
    runShare(program: EventProgram, share: EventShare): ShareOutcome {
      const tally = hold(program);
      const { seed, trials, firstFollowed, followEvery, allowance } = share;
      const stoppedAt = host.kernel.runShare(
        tally,
        seed,
        share.share,
        trials,
        firstFollowed,
        followEvery,
        allowance,
      );
      return stoppedAt < 0 ? { tally: host.copySums(tally) } : { stoppedAt };
    },
  };
}

export const eventKernels = /* @__PURE__ */ selectable(
  () => running(wasmEventHost()),
  () => running(jsEventHost()),
);
