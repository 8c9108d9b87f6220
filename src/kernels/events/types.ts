// A discrete-event kernel. It runs processes, resources and gates, and knows nothing of what they stand for.
//
// Events at one time are handled in two batches: first those that lead to a working state, and then the others, each
// in the order of the processes' places. The nodes are settled after each batch, and only then is the system's state read:
// at the end, and between the turns of triggers. What the second batch sets off at once waits for its end.
// Work is counted in steps, about one for each event and each node that it reaches, and is bounded for each trial.
import type * as Portable from "./portable/index.js";
import type { Tally } from "./portable/outages.js";
import type { Node } from "./portable/records.js";
import type { CurveProgram } from "./table-cache.js";

export type Kernel = typeof Portable;

/** Draws `scale` times the value of the curve with the index `quantile` at a random tail probability. See batch.ts. */
export interface SourceProgram {
  readonly quantile: number;
  readonly scale: number;
}

export interface SystemProgram {
  readonly curves: readonly CurveProgram[];
  /** The first is uniform between 0 and 1, the second standard exponential, and the third always Infinity. */
  readonly sources: readonly SourceProgram[];
  /** The number of things that an outage can be charged to. */
  readonly components: number;
  /** Whether the tally has its last two parts: only with a demand, a cost, a stock or a hidden state. */
  readonly hasLedger: boolean;
  /** The number of resources that are restocked. */
  readonly stocks: number;
  /** What the system should carry, or 0 if that is not asked. */
  readonly demand: number;
  /** The cost of a whole loss, in each unit of time. */
  readonly lossCost: number;
  /** Adds the nodes, and returns that of the system. */
  assemble(kernel: Kernel): Node;
}

export interface EventProgram extends SystemProgram {
  /** Distinct and ascending. The last is the horizon. */
  readonly times: readonly number[];
  /** Times count from a moment that each trial draws between this and twice this. */
  readonly warmUp: number;
  /** A power of two that brings the horizon below 2. */
  readonly downtimeScale: number;
  readonly costScale: number;
  readonly lifeScale: number;
  readonly trialSteps: number;
}

export interface EventShare {
  readonly seed: number;
  readonly share: number;
  readonly trials: number;
  /** These trials go on past the horizon to their first system failure, with `allowance` steps between them. */
  readonly firstFollowed: number;
  readonly followEvery: number;
  readonly allowance: number;
}

/** The sums of tally.ts, or else the time that a trial had reached when it ran out of steps. */
export type ShareOutcome = { readonly tally: Float64Array } | { readonly stoppedAt: number };

/** What differs between the back ends. */
export interface EventHost {
  readonly backend: "wasm" | "js";
  readonly kernel: Kernel;
  /** Forgets the last program, and takes the curves of the next. */
  open(curves: readonly CurveProgram[]): void;
  copySums(tally: Tally): Float64Array;
}
