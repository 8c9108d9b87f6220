// The eigenvalues of a chain's generator: all of them for a small chain, and the slowest for any.
import { ifPossible } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { Budget } from "../../numerics/budget.js";
import { type Chain, classesOf, exitRates } from "../chain.js";
import type { Limit } from "../solved-chain.js";
import { arnoldiDecay, type Decay } from "./arnoldi.js";
import { birthDeathDecay } from "./birth-death.js";
import { blockOf, type DiagonalBlock } from "./blocks.js";
import { denseEigenvalues, type Eigenvalue, type Estimate, slowestFirst } from "./dense.js";
import { lanczosDecay } from "./lanczos.js";

export type { Decay, Eigenvalue };

export const MAX_SPECTRUM_STATES = 200;
const MAX_WORK = 2e9;

const holds = ({ real, error }: Estimate, tolerance: number) => error <= tolerance * -real;
const newBudget = () => new Budget(MAX_WORK, "the chain is too large to find its slowest eigenvalue");

function blockDecay(block: DiagonalBlock, kernels: MatrixKernels, budget: Budget): Decay {
  budget.spend(10_000);
  const rate = birthDeathDecay(block) ?? lanczosDecay(block, kernels, budget);
  if (rate !== undefined) return { rate, error: 0 };
  if (block.states > MAX_SPECTRUM_STATES) return arnoldiDecay(block, kernels, budget);
  budget.spend(10 * block.states ** 3);
  const slowest = denseEigenvalues(block, kernels)[0]!;
  const dense = { rate: -slowest.real, error: Math.abs(slowest.error / slowest.real) };
  if (holds(slowest, 1e-10)) return dense;
  return holds(slowest, 1e-3)
    ? (ifPossible(() => arnoldiDecay(block, kernels, budget)) ?? dense)
    : arnoldiDecay(block, kernels, budget);
}

export const NO_DECAY: Decay = { rate: Infinity, error: 0 };

export const slower = (a: Decay, b: Decay): Decay => ({
  ...(b.rate < a.rate ? b : a),
  mayBeSlower: a.mayBeSlower || b.mayBeSlower,
});

/** Minus the largest real part among the eigenvalues other than 0; Infinity if there are none. */
export function slowestDecay(chain: Chain, limit: Limit | undefined, kernels: MatrixKernels): Decay {
  const exits = exitRates(chain);
  const budget = newBudget();
  let slowest = NO_DECAY;
  for (const stateClass of classesOf(chain)) {
    if (stateClass.to - stateClass.from > 1)
      slowest = slower(slowest, blockDecay(blockOf(chain, stateClass, limit), kernels, budget));
    else if (!stateClass.closed) slowest = slower(slowest, { rate: exits[stateClass.from]!, error: 0 });
  }
  return slowest;
}

/** Slowest first. Undefined where rounding would leave one of them with less than six digits. */
export function eigenvaluesOf(chain: Chain, kernels: MatrixKernels): Eigenvalue[] | undefined {
  const values: Eigenvalue[] = [];
  for (const stateClass of classesOf(chain)) {
    const block = blockOf(chain, stateClass);
    if (stateClass.closed) values.push({ real: 0, imaginary: 0 });
    for (const [i, estimate] of denseEigenvalues(block, kernels).entries()) {
      const { real, imaginary } = estimate;
      if (i === 0 && imaginary === 0 && !holds(estimate, 1e-10)) {
        values.push({ real: -blockDecay(block, kernels, newBudget()).rate, imaginary });
      } else if (holds(estimate, 1e-6)) values.push({ real, imaginary });
      else return undefined;
    }
  }
  return values.sort(slowestFirst);
}
