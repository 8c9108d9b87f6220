// Where availability comes from: a Markov chain, or independent parts. Any method may throw a LimitError.
import { once, remembering } from "../../collections/remembering.js";
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { type SolvedChain, solveChain } from "../../markov/solved-chain.js";
import { type Decay, slowestDecay } from "../../markov/spectrum/eigenvalues.js";
import type { Moment } from "../../markov/transient/moment.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import type { Budget } from "../../numerics/budget.js";

export interface Level {
  readonly up: number;
  readonly down: number;
  /** The rate of system failures. NaN where it cannot be had. */
  readonly flow: number;
}

export interface AvailabilitySource {
  levelAt(t: number): Level;
  /** Quickest for times that ascend. */
  timesUntil(t: number): Pick<Moment, "upTime" | "downTime">;
  limit(): Level & { readonly method: string };
  /** The rate at which the slowest transient dies away. */
  decay(): Decay;
  /** How the levels so far were obtained, and their relative error. */
  method(): string;
  accuracy(): number;
  readonly breakpoints: readonly number[];
  readonly markov?: SolvedChain & Pick<ResolvedChain, "nameOf">;
}

export function chainSource(
  given: ResolvedChain,
  kernels: MatrixKernels,
  eachState = false,
  budget?: Budget,
): AvailabilitySource {
  const solved = solveChain(given, kernels, eachState, budget);
  const { chain, transient, curve } = solved;
  const momentAt = remembering((t: number) => transient.momentAt(t));
  return {
    levelAt: momentAt,
    timesUntil: momentAt,
    limit: solved.limit,
    decay: once(() => {
      if (chain.ageing) throw new LimitError("its rates go on changing with age");
      return slowestDecay(chain, ifPossible(solved.limit), kernels);
    }),
    method: () => curve.method,
    accuracy: curve.accuracy,
    breakpoints: curve.breakpoints,
    markov: { ...solved, nameOf: given.nameOf },
  };
}
