// The survival curve of any block without repair, from its Markov chain.

import type { SolvedCurve } from "../distributions/solved-curve.js";
import { ifPossible } from "../errors.js";
import type { Backend } from "../kernels/backend.js";
import { type MatrixKernels, matrixKernels } from "../kernels/matrix.js";
import { isCoherent, type Node, nodesUnder, UNLIMITED_CREWS } from "../model/system.js";
import { buildChain } from "./build/explore.js";
import { firstFailure } from "./first-failure.js";
import { solveChain } from "./solved-chain.js";

/** Past so many states, following the curve to its end takes far longer than solving for its mean. */
const LARGE_CHAIN = 20_000;

/** With `not`, the curve is the probability of working, and its hazard counts recoveries against failures. */
function netCurve(root: Node, kernels: MatrixKernels): SolvedCurve {
  const chain = buildChain({ root, crews: UNLIMITED_CREWS });
  const failing = solveChain(chain, kernels);
  const recovering = solveChain({ ...chain, down: chain.down.map((flag) => 1 - flag) }, kernels);
  return Object.assign(failing.curve, {
    at(t: number) {
      const { up, down, flow } = failing.transient.momentAt(t);
      const netFlow = flow - recovering.transient.momentAt(t).flow;
      return { reliability: up, unreliability: down, hazard: netFlow / up };
    },
  });
}

/**
 * Takes exponential lives and fixed probabilities in any arrangement, and other lives where each unit ages with
 * the system. Throws a LimitError, here or from `at`, for anything else and past the limits of size and work.
 */
export function markovGroupCurve(root: Node, backend?: Backend): SolvedCurve {
  const kernels = matrixKernels(backend);
  if (![...nodesUnder(root)].every(isCoherent)) return netCurve(root, kernels);
  const chain = buildChain({ root, crews: UNLIMITED_CREWS, untilFailure: true });
  const { curve, meanTime } = firstFailure(chain, kernels);
  const isLarge = !chain.ageing && chain.states > LARGE_CHAIN;
  return isLarge ? Object.assign(curve, { solveMean: () => ifPossible(meanTime) }) : curve;
}
