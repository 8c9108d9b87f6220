// Where availability comes from: a Markov chain, or independent parts. Any method may throw a LimitError.
import { once } from "../../collections/remembering.js";
import type { Level, UnitHistory } from "../../distributions/history.js";
import type { SurvivalPoint } from "../../distributions/survival.js";
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { SolvedChain } from "../../markov/solved-chain.js";
import { type Decay, slowestDecay } from "../../markov/spectrum/eigenvalues.js";
import type { Moment } from "../../markov/transient/moment.js";
import type { ResolvedChain } from "../../model/chain-types.js";
import type { Accounts } from "./accounts.js";
import { type ChainRequest, solveWithAccounts } from "./chain-accounts.js";

export type { Level };

export interface AvailabilitySource {
  levelAt(t: number): Level;
  /** The unavailability alone, where that is quicker. */
  downAt?(t: number): number;
  /** Quickest for times that ascend. */
  timesUntil(t: number): Pick<Moment, "upTime" | "downTime">;
  /** Until a time, of each block that a source of independent parts was asked to watch. */
  watchedDownTimes?(t: number): number[];
  limit(): Level & { readonly method: string };
  /** The rate at which the slowest transient dies away. */
  decay(): Decay;
  /** How the levels so far were obtained, and their relative error. */
  method(): string;
  accuracy(): number;
  /** The absolute error of the unavailability at a time, where that may be more than the relative one, and else 0. */
  absoluteErrorAt?(t: number, down: number): number;
  readonly accounts?: Accounts;
  readonly markov?: SolvedChain & Pick<ResolvedChain, "nameOf"> & { readonly given: ResolvedChain };
}

/** Why there is no settling time. */
export const AGEING_RATES = "it is defined only for constant rates, and some rates here vary with age";

export function levelOf({ reliability: up, unreliability: down, hazard }: SurvivalPoint): Level {
  return { up, down, flow: up > 0 ? up * hazard : 0 };
}

/** The time Infinity is the long run. */
export function levelOrLimit(source: Pick<UnitHistory, "levelAt" | "limit">, t: number): Level {
  return t === Infinity ? source.limit() : source.levelAt(t);
}

export function chainSource(
  given: ResolvedChain,
  kernels: MatrixKernels,
  request: ChainRequest = {},
): AvailabilitySource {
  const { solved, accounts } = solveWithAccounts(given, kernels, request);
  const { chain, momentAt, curve } = solved;
  return {
    levelAt: momentAt,
    timesUntil: momentAt,
    limit: solved.limit,
    decay: once(() => {
      if (chain.ageing) throw new LimitError(AGEING_RATES);
      return slowestDecay(chain, ifPossible(solved.limit), kernels);
    }),
    method: () => curve.method,
    accuracy: curve.accuracy,
    accounts,
    markov: { ...solved, nameOf: given.nameOf, given },
  };
}
