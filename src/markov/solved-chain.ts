// A chain for all time, repairs included: its availability, its limit and what follows from that.
import { once, remembering } from "../collections/remembering.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { ifPossible } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { ResolvedChain } from "../model/chain-types.js";
import type { Budget } from "../numerics/budget.js";
import { settledChain } from "./ageing-long-run.js";
import { arrangeChain, type Chain, failureRates, type Reward } from "./chain.js";
import { curveOf } from "./first-failure.js";
import { type LongRun, longRun } from "./long-run.js";
import { type Moment, momentOf } from "./transient/moment.js";
import { followChain, type Transient } from "./transient/transient.js";

export interface Limit extends Pick<Moment, "up" | "down" | "flow">, Pick<LongRun, "method" | "reversible"> {
  /** The chain with constant rates whose states `probabilities` follows. */
  readonly chain: Chain;
  readonly probabilities: Float64Array;
}

export interface SolvedChain {
  readonly chain: Chain;
  readonly transient: Transient;
  /** That of the transient, worked out once for each time. */
  momentAt(t: number): Moment;
  /** Availability, as if it were reliability. */
  readonly curve: SolvedCurve;
  /** Throws a LimitError where it cannot be had. */
  limit(): Limit;
}

function limitOf(chain: Chain, kernels: MatrixKernels): Limit {
  const { limit: probabilities, method, reversible } = longRun(chain, kernels);
  const { up, down, flow } = momentOf(
    { probabilities, upTime: 0, downTime: 0 },
    chain.down,
    failureRates(chain),
  );
  return { up, down, flow, chain, probabilities, method, reversible };
}

/** `eachState` asks that the least likely states keep their relative accuracy too, which may take longer. */
export function solveChain(
  given: ResolvedChain,
  kernels: MatrixKernels,
  eachState = false,
  budget?: Budget,
  rewardsOf?: (chain: Chain) => Reward[],
): SolvedChain {
  const chain = arrangeChain(given, false);
  const limit = once(() => limitOf(chain.ageing ? settledChain(chain, transient) : chain, kernels));
  const transient: Transient = followChain(
    rewardsOf ? { ...chain, rewards: rewardsOf(chain) } : chain,
    kernels,
    () => ({
      eachState,
      limit: ifPossible(limit)?.probabilities,
    }),
    budget,
  );
  const momentAt = remembering((t: number) => transient.momentAt(t));
  return { chain, transient, momentAt, curve: curveOf(chain, transient), limit };
}
