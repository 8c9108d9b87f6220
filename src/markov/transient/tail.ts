// Sooner or later a chain does nothing new: it has reached its limit or, if it stops at failure, its up states keep
// their proportions (the quasi-stationary distribution) and drain at one rate. From there on any time is a formula.
// A slow drift can pass for either, so each is accepted only if it agrees with what elimination has found.
import type { Chain } from "../chain.js";
import { dot, largestMagnitude, scaled } from "../vectors.js";
import { earnedAfter, type Moment, type TransientSolver, upAndDown } from "./moment.js";

const AGREEMENT = 1e-10;
const SAME_SHAPE = 1e-12;
const SMALLEST = 1e-300;
/** While the one starting state keeps this share of the up states, all that it fed at first is still seen to be fed. */
const LIKELY_START = 1e-6;

export interface KnownLongRun {
  /** Whether every state's probability counts, and not only as much of it as affects up, down and the flow. */
  readonly eachState?: boolean;
  readonly limit?: Float64Array;
  /** For a chain that stops at failure. */
  readonly meanTimeToFailure?: number;
  /** For the same: the mean time in each up state until failure, from other starting probabilities. */
  timesFrom?(start: Float64Array): Float64Array | undefined;
}

function agree(wanted: Float64Array, found: Float64Array, floor: number, tolerance: number): boolean {
  return wanted.every((share, i) => Math.abs(found[i]! - share) <= tolerance * (share + floor) + SMALLEST);
}

export class Tail {
  /** The proportions of the up states, as each solver last showed them. */
  private readonly shapes = new Map<TransientSolver, Float64Array>();
  /** A rate of decay that some state was found to outlast. */
  private outlasted = 0;
  private start: { time: number; moment: Moment; decay: number } | undefined;

  constructor(
    private readonly chain: Chain,
    private readonly failureRates: Float64Array,
    private readonly longRun: () => KnownLongRun,
  ) {}

  get from(): number {
    return this.start?.time ?? Infinity;
  }

  /**
   * The rate at which the up states drain for ever, if the tail has been reached; 0 at the limit. A solver
   * calls this at times that grow by a fifth or more, with probabilities that may all be scaled alike.
   */
  recognise(solver: TransientSolver, probabilities: Float64Array, upTime: number): number | undefined {
    const { limit, meanTimeToFailure, eachState } = this.longRun();
    const [up, down] = upAndDown(probabilities, this.chain.down);
    const total = up + down;
    const floor = limit && !eachState ? this.significanceFloor(limit) : 0;
    if (limit && agree(limit, scaled(probabilities, 1 / total), floor, AGREEMENT)) return 0;
    if (meanTimeToFailure === undefined) return undefined;
    if (up / total < SMALLEST) return 0;

    const before = this.shapes.get(solver);
    const shape = probabilities.map((share, i) => (this.chain.down[i] ? 0 : share / up));
    this.shapes.set(solver, shape);
    if (!before || !agree(shape, before, this.significanceFloor(shape, [1]), SAME_SHAPE)) return undefined;
    // However unlikely it is now, a state whose share grows may come to hold all that is left.
    if (shape.some((share, i) => share > before[i]! * (1 + SAME_SHAPE) + SMALLEST)) return undefined;
    const decay = dot(shape, this.failureRates);
    const mean = upTime + up / total / decay;
    if (meanTimeToFailure === Infinity) return mean === Infinity ? decay : undefined;
    return Math.abs(mean / meanTimeToFailure - 1) < AGREEMENT && !this.isOutlasted(shape, decay)
      ? decay
      : undefined;
  }

  /**
   * Whether some state drains more slowly than the rest, by one step of inverse iteration. If it was filled at the
   * start and is no longer fed, its share may grow too slowly to see.
   */
  private isOutlasted(shape: Float64Array, decay: number): boolean {
    const { initial, down } = this.chain;
    if (initial.every((share, i) => share === 0 || (share === 1 && shape[i]! > LIKELY_START))) return false;
    if (Math.abs(this.outlasted / decay - 1) < AGREEMENT) return true;
    const times = this.longRun().timesFrom?.(shape);
    if (times?.every((time, i) => down[i] || time * decay <= shape[i]! * (1 + 10 * AGREEMENT) + 1e-280))
      return false;
    this.outlasted = decay;
    return true;
  }

  /** The probability which, if every state had it, could at most equal the flow, a reward or a mass. */
  significanceFloor(
    probabilities: Float64Array,
    masses: number[] = upAndDown(probabilities, this.chain.down),
  ): number {
    const fastest = largestMagnitude(this.failureRates);
    const flowing = fastest > 0 ? dot(probabilities, this.failureRates) / fastest : 1;
    const earnings = earnedAfter(this.chain, {}, probabilities, 1) ?? [];
    return Math.min(flowing, ...masses, ...earnings) / probabilities.length;
  }

  begin(time: number, moment: Moment, decay: number): void {
    const gone = moment.up < SMALLEST ? { up: 0, flow: 0 } : undefined;
    if (time < this.from) this.start = { time, moment: { ...moment, ...gone }, decay };
  }

  momentAt(t: number): Moment {
    const { time, moment, decay } = this.start!;
    const elapsed = t - time;
    const x = decay * elapsed;
    const left = Math.exp(-x);
    const lost = -Math.expm1(-x);
    // The means of `left` and `lost` over the elapsed time; the series avoids a cancellation.
    const meanLeft = x > 0 ? lost / x : 1;
    const meanLost = x < 1e-3 ? (x / 2) * (1 - (x / 3) * (1 - (x / 4) * (1 - x / 5))) : 1 - meanLeft;
    return {
      up: moment.up * left,
      down: Math.min(1, moment.down + moment.up * lost),
      flow: moment.flow * left,
      upTime: moment.upTime + moment.up * meanLeft * elapsed,
      downTime: moment.downTime + (moment.down + moment.up * meanLost) * elapsed,
      // Only a chain that has a limit has rewards.
      earned: this.chain.rewards && earnedAfter(this.chain, moment, this.longRun().limit!, elapsed),
    };
  }
}
