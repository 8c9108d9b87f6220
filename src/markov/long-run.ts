// Where a chain ends up, and how long it spends on the way. Probability is followed from class to class. Unless
// detailed balance solves it, each is eliminated if that is cheap, else iterated, and eliminated at length last.
import { once } from "../collections/remembering.js";
import { attempt, LimitError } from "../errors.js";
import type { MatrixKernels } from "../kernels/matrix.js";
import { Budget } from "../numerics/budget.js";
import { balancedWeights } from "./balance.js";
import { type Chain, classesOf, exitRates, type StateClass } from "./chain.js";
import { Elimination, passOn } from "./elimination.js";
import { sweepClass } from "./sweeps.js";
import { sum } from "./vectors.js";

const TOO_HARD = "the chain is too large to eliminate, and iteration does not converge within the work limit";

/** Up to this size, elimination is quick whatever the transitions. */
const SMALL_CLASS = 300;

const fails = (work: () => void) => attempt(work) instanceof LimitError;

export interface LongRun {
  /** The limit of the state probabilities. */
  readonly limit: Float64Array;
  /** The mean time until a closed class is entered. */
  readonly meanTime: number;
  readonly method: string;
  /** The first states of the classes in which detailed balance was found to hold. */
  readonly reversible: ReadonlySet<number>;
}

class ClassSolver {
  private readonly elimination = once(() => new Elimination(this.chain, this.kernels));
  private readonly exits: Float64Array;
  private readonly quick: Budget;
  private readonly iterative = new Budget(7e9, TOO_HARD);
  private readonly lengthy = new Budget(7e9, TOO_HARD);
  readonly reversible = new Set<number>();
  method = "GTH elimination";

  constructor(
    private readonly chain: Chain,
    private readonly kernels: MatrixKernels,
  ) {
    this.exits = exitRates(chain);
    this.quick = new Budget(1e8 + 200 * chain.size, TOO_HARD);
  }

  /** Replaces what enters the class by the time spent in each state; by a multiple of it, if it is closed. */
  solve(x: Float64Array, stateClass: StateClass): void {
    const states = stateClass.to - stateClass.from;
    if (states === 1) {
      if (!stateClass.closed) x[stateClass.from]! /= this.exits[stateClass.from]!;
      return;
    }
    const weights = stateClass.closed && states > SMALL_CLASS && balancedWeights(this.chain, stateClass);
    if (weights) {
      x.set(weights, stateClass.from);
      this.reversible.add(stateClass.from);
      this.method = "detailed balance";
      return;
    }
    if (!fails(() => this.eliminate(x, stateClass, this.quick))) return;
    const { likely, fits } = this.elimination().workFor(stateClass.from, stateClass.to);
    // Iteration may never arrive, so it gets no more than an elimination that is within reach would take.
    const share = this.iterative.share(fits && likely < this.lengthy.left ? likely : this.iterative.left);
    if (fails(() => this.iterate(x, stateClass, share))) this.eliminate(x, stateClass, this.lengthy);
  }

  private eliminate(x: Float64Array, { from, to, closed }: StateClass, budget: Budget): void {
    const elimination = this.elimination();
    elimination.factor(from, to, 0, budget);
    if (closed) elimination.stationary(x.subarray(from, to));
    else elimination.solve(x, from, to);
  }

  private iterate(x: Float64Array, stateClass: StateClass, budget: Budget): void {
    const { chain, exits, kernels } = this;
    const { rowStart, target, rate } = chain;
    const { from, to, closed } = stateClass;
    const states = x.subarray(from, to);
    const entering = sum(states);
    states.set(sweepClass({ ...stateClass, chain, exits, entering: states }, kernels, budget));
    this.method = "Gauss–Seidel iteration";
    if (closed) return;
    let leaving = 0;
    for (let i = from; i < to; i++) {
      for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
        if (target[edge]! >= to) leaving += x[i]! * rate[edge]!;
      }
    }
    for (let i = from; i < to; i++) x[i]! *= entering / leaving;
  }
}

/** With `timeOnly`, `limit` holds the mean time in each state outside the closed classes. */
export function longRun(chain: Chain, kernels: MatrixKernels, timeOnly = false): LongRun {
  const solver = new ClassSolver(chain, kernels);
  const x = chain.initial.slice();
  let meanTime = 0;
  for (const stateClass of classesOf(chain)) {
    const states = x.subarray(stateClass.from, stateClass.to);
    const entering = sum(states);
    if (entering === 0) continue;
    solver.solve(x, stateClass);
    const total = sum(states);
    if (!Number.isFinite(total)) {
      if (!timeOnly) throw new LimitError("the time spent in some states passes the range of numbers");
      meanTime = Infinity;
      break;
    }
    if (!stateClass.closed) {
      meanTime += total;
      passOn(chain, chain.rate, x, stateClass.from, stateClass.to);
    }
    if (timeOnly) continue;
    for (let i = 0; i < states.length; i++)
      states[i] = stateClass.closed ? (states[i]! / total) * entering : 0;
  }
  return { limit: x, meanTime, method: solver.method, reversible: solver.reversible };
}

/** Whether a chain that stops at failure can stay up for ever. */
export function mayNeverFail(chain: Chain): boolean {
  for (const { from, closed } of classesOf(chain)) if (closed && !chain.down[from]) return true;
  return false;
}
