// A chain up to the system's first failure: its reliability, hazard and mean time to failure.
import { once } from "../collections/remembering.js";
import type { SolvedCurve } from "../distributions/solved-curve.js";
import { ifPossible } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import type { ResolvedChain } from "../model/chain-types.js";
import type { Budget } from "../numerics/budget.js";
import { sortedDistinct } from "../numerics/search.js";
import { ageingTimeToFailure } from "./ageing-long-run.js";
import { arrangeChain, type Chain } from "./chain.js";
import { longRun, mayNeverFail } from "./long-run.js";
import { followChain, type Transient } from "./transient/transient.js";

/** In transitions. */
const LARGE_CHAIN = 2_000_000;
const NEVER_FAILS = { meanTime: Infinity, method: "the structure of the chain, which may never fail" };

export interface FirstFailure {
  /** Its `at` throws a LimitError for a time that cannot be reached. */
  readonly curve: SolvedCurve;
  /** Throws a LimitError where it cannot be had. */
  meanTime(): { readonly value: number; readonly method: string };
  /** From now on, allows so many multiply-adds, and beyond them only steps that are sure to pay. */
  limitWork(work: number): void;
}

/** The probability that the chain is up, with the rate at which it fails from there as the hazard. */
export function curveOf(chain: Chain, transient: Transient): SolvedCurve {
  return {
    at(t) {
      const { up, down, flow } = transient.momentAt(t);
      return { reliability: up, unreliability: down, hazard: flow / up };
    },
    breakpoints: sortedDistinct(chain.ageing?.lives.flatMap((life) => life.breakpoints) ?? []),
    get method() {
      const solvers = [...transient.used].map(({ method }) => method).join(", then ");
      return `a Markov chain of ${chain.size} state${chain.size > 1 ? "s" : ""}${solvers && `, by ${solvers}`}`;
    },
    accuracy: () => Math.max(1e-9, ...[...transient.used].map(({ accuracy }) => accuracy)),
  };
}

export function firstFailure(given: ResolvedChain, kernels: MatrixKernels, budget?: Budget): FirstFailure {
  const chain = arrangeChain(given, true);
  // The time is Infinity also where it passes the range of numbers.
  const mean = once(() => (mayNeverFail(chain) ? NEVER_FAILS : longRun(chain, kernels, true)));
  const known = once(() => ({
    limit: mayNeverFail(chain) ? ifPossible(() => longRun(chain, kernels).limit) : undefined,
    meanTimeToFailure: ifPossible(mean)?.meanTime,
    timesFrom: (initial: Float64Array) =>
      ifPossible(() => longRun({ ...chain, initial }, kernels, true).limit),
  }));
  // What its iteration takes is then free again before the curve needs as much.
  if (!chain.ageing && chain.rate.length > LARGE_CHAIN) ifPossible(mean);
  const transient = followChain(chain, kernels, known, budget);
  return {
    curve: curveOf(chain, transient),
    meanTime() {
      if (chain.ageing)
        return { value: ageingTimeToFailure(chain, transient), method: "the same Euler steps" };
      return { value: mean().meanTime, method: mean().method };
    },
    limitWork: (work) => transient.limitWork(work),
  };
}
