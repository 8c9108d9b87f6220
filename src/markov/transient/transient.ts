// A chain over time, by whichever solver gets there first. Uniformization costs in proportion to the time, unless
// the chain reaches its tail; resolvent steps cost in proportion to how much happens. Neither is known beforehand,
// so the steps are tried after each turn of uniformization, until squaring, whose cost is known, is the cheaper.
import { ifPossible, LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import { Budget } from "../../numerics/budget.js";
import type { Chain } from "../chain.js";
import { eliminationWork } from "../elimination-work.js";
import { UniformizedChain } from "./jumps.js";
import type { Moment, TransientSolver } from "./moment.js";
import { Resolvent } from "./resolvent.js";
import { MAX_DENSE_STATES, Squaring, squaringWork } from "./squaring.js";
import { EulerIntegration } from "./stepping.js";
import { type KnownLongRun, Tail } from "./tail.js";
import { Uniformization } from "./uniformization.js";

const TOO_LONG =
  "the chain is too large, and its rates too far apart, to reach that time within the work limit";
/** In multiply-adds, of which a thousand million take about a second: for all curves of an analysis, and for one. */
const MAX_WORK = 4e10;
const CURVE_WORK = 3e10;
/** What Euler steps get, and resolvent steps, either of which may never arrive. */
const STEPPING_WORK = 1e10;
const RESOLVENT_WORK = 2e10;
/** From the start to the tail, resolvent steps take up to about the work of so many eliminations. */
const ELIMINATIONS = 50;
/** Of the work that uniformization has done, resolvent steps may waste this share. */
const TRIAL_SHARE = 0.6;

export const curvesBudget = () => new Budget(MAX_WORK, TOO_LONG);

export interface Transient {
  /** Throws a LimitError where the time cannot be reached. */
  momentAt(t: number): Moment;
  /** Quickest for times that ascend. */
  probabilitiesAt(t: number): Float64Array;
  /** The solvers that have answered so far. */
  readonly used: ReadonlySet<TransientSolver>;
  /** Before asking for what is not worth a long wait: allows so many multiply-adds, and steps that are sure to pay. */
  limitWork(work: number): void;
}

class ConstantTransient implements Transient {
  readonly used = new Set<TransientSolver>();
  private readonly jumps: UniformizedChain;
  private readonly tail: Tail;
  private readonly uniformization: Uniformization;
  /** What resolvent steps to the tail are likely to take. */
  private readonly stepsWork: number;
  private resolvent: Resolvent | undefined;
  /** What uniformization had spent when the resolvent last got its share. */
  private shared = 0;
  private squaring: Squaring | undefined;

  constructor(
    private readonly chain: Chain,
    kernels: MatrixKernels,
    private readonly longRun: () => KnownLongRun,
    private readonly budget: Budget,
  ) {
    this.jumps = new UniformizedChain(chain, kernels);
    this.tail = new Tail(chain, this.jumps.failureRates, longRun);
    const { least, likely, fits } = eliminationWork(chain, 0, chain.size);
    this.stepsWork = fits ? ELIMINATIONS * likely : Infinity;
    const checkpoints = least < RESOLVENT_WORK;
    this.uniformization = new Uniformization(this.jumps, this.tail, budget, checkpoints);
  }

  limitWork(work: number): void {
    this.budget.limitTo(work + (this.stepsWork < 2 * RESOLVENT_WORK ? this.stepsWork : 0));
  }

  momentAt(t: number): Moment {
    return this.solve(t).moment;
  }

  probabilitiesAt(t: number): Float64Array {
    return this.solve(t).solver?.probabilitiesAt(t) ?? this.longRun().limit!;
  }

  private solve(t: number): { moment: Moment; solver?: TransientSolver } {
    for (const solver of t > this.tail.from ? [] : this.turns(t)) {
      const moment = ifPossible(() => solver.momentAt(t));
      if (moment || t > this.tail.from) this.used.add(solver);
      if (moment) return { moment, solver };
      if (t > this.tail.from) break;
    }
    if (t > this.tail.from) return { moment: this.tail.momentAt(t) };
    throw new LimitError(TOO_LONG);
  }

  /** The solvers to try for a time. */
  private *turns(t: number): Generator<TransientSolver> {
    const { chain, jumps, uniformization, budget } = this;
    const dense = chain.size <= MAX_DENSE_STATES ? squaringWork(jumps, t) : Infinity;
    do {
      yield uniformization;
      if (this.squaring || uniformization.spent > dense / 8) break;
      if (uniformization.checkpoint) yield this.readyResolvent(dense);
    } while (uniformization.nextTurn());
    if (!this.squaring && dense > budget.left) return;
    this.squaring ??= new Squaring(jumps, this.tail, budget);
    yield this.squaring;
  }

  private readyResolvent(dense: number): Resolvent {
    const { spent, jumpWork, checkpoint } = this.uniformization;
    const budget = this.budget.share(Math.min(dense, RESOLVENT_WORK));
    this.resolvent ??= new Resolvent(this.jumps, this.tail, budget, this.longRun().eachState);
    this.resolvent.grant(TRIAL_SHARE * (spent - this.shared), jumpWork, checkpoint!);
    this.shared = spent;
    return this.resolvent;
  }
}

/** `longRun` is asked only once a chain has been followed for a while. `whole` is shared with other curves. */
export function followChain(
  chain: Chain,
  kernels: MatrixKernels,
  longRun: () => KnownLongRun,
  whole = curvesBudget(),
): Transient {
  return chain.ageing
    ? new EulerIntegration(chain, kernels, whole.share(STEPPING_WORK))
    : new ConstantTransient(chain, kernels, longRun, whole.share(CURVE_WORK));
}
