// Integrates the forward equations of a chain whose rates vary with age, step by step, with each state's relative
// error under control. Positions are kept along the way, so that times may be asked in any order.
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import type { MatrixKernels } from "../../kernels/matrix.js";
import type { Budget } from "../../numerics/budget.js";
import { sortedDistinct } from "../../numerics/search.js";
import { type Chain, failureRates, fastestRate, frozenAt } from "../chain.js";
import { largestMagnitude } from "../vectors.js";
import { Euler, ORDER, UNDERFLOW } from "./euler.js";
import {
  type Checkpoint,
  earnedAfter,
  type Moment,
  momentOf,
  type Position,
  type TransientSolver,
} from "./moment.js";

const TOLERANCE = 1e-10;
/** A step of this share of the time so far is as short as rounding lets it be. */
const SLIVER = 1e-13;
/** The first step takes this share of each cumulative hazard; its error is of the order of the square. */
const FIRST_SHARE = 1e-7;
/** A first step is off by the square of its hazard, or by the inverse. Weibull shapes under 0.015 pass this. */
const FIRST_HAZARD = 3e-5;
/** Past this many jumps at the fastest constant rate, a step could not tell it from an infinite one. */
const MAX_JUMPS = 1e100;
/** An error in the hazard that is below all stated accuracy. */
const LEAST_HAZARD = 1e-308;
const MAGNIFICATION = 1e260;
/** Of all kept positions together: 160 MB. */
const MAX_KEPT = 20_000_000;

interface StepEnd extends Checkpoint {
  /** The length of the next step to try. */
  readonly step: number;
}

export class EulerIntegration implements TransientSolver {
  readonly method = "extrapolated implicit Euler steps";
  readonly accuracy = 1e-8;
  readonly used = new Set<TransientSolver>([this]);
  private readonly euler: Euler;
  private readonly breakpoints: number[];
  private checkpoints: StepEnd[] = [];
  /** The same chain with all its probabilities scaled up, so that far smaller ones can be followed. */
  private magnified: EulerIntegration | undefined;
  /** The last time to which steps can be taken. */
  private readonly horizon: number;
  /** Of the stays that the constant rates set. */
  private readonly shortestStay: number;

  constructor(
    private readonly chain: Chain,
    private readonly kernels: MatrixKernels,
    private readonly budget: Budget,
  ) {
    this.euler = new Euler(chain, kernels, budget);
    this.breakpoints = sortedDistinct(chain.ageing!.lives.flatMap((life) => life.breakpoints));
    const constant = frozenAt(chain, undefined);
    this.horizon = Math.min(FOREVER, MAX_JUMPS / largestMagnitude(constant.rate));
    this.shortestStay = 1 / fastestRate(constant);
  }

  momentAt(t: number): Moment {
    const moment = this.summarise(this.positionAt(t), t);
    if (t === 0 || !this.suffersUnderflow(moment, t)) return moment;
    const { chain, kernels, budget } = this;
    this.magnified ??= new EulerIntegration(
      { ...chain, initial: chain.initial.map((p) => p * MAGNIFICATION) },
      kernels,
      budget,
    );
    const { up, down, flow } = this.summarise(this.magnified.positionAt(t), t);
    return { ...moment, up, down, flow };
  }

  probabilitiesAt(t: number): Float64Array {
    return this.positionAt(t).probabilities;
  }

  limitWork(work: number): void {
    this.budget.limitTo(work);
  }

  /** A state that is too unlikely to hold may still carry the hazard, if it fails at a huge rate. */
  private suffersUnderflow({ up, down, flow }: Moment, t: number): boolean {
    if (up === 0 || MAGNIFICATION * Math.min(up, down) > 1) return false;
    const fastest = failureRates(frozenAt(this.chain, t)).reduce((a, b) => Math.max(a, b), 0);
    return UNDERFLOW * fastest > TOLERANCE * flow + LEAST_HAZARD * up;
  }

  private summarise(position: Position, t: number): Moment {
    const { probabilities } = position;
    // A state that cannot be occupied adds nothing, even at an infinite rate; at time 0 that is left open.
    const rates = failureRates(frozenAt(this.chain, t)).map((rate, i) =>
      probabilities[i]! > 0 || t === 0 ? rate : 0,
    );
    return momentOf(position, this.chain.down, rates);
  }

  private positionAt(t: number): Position {
    const origin = { probabilities: this.chain.initial, upTime: 0, downTime: 0 };
    if (t === 0) return origin;
    if (t > this.horizon) return this.beyondHorizon(t);
    // The steps so far serve unless their first is too long for t, or a new first step would pass them all.
    const first = this.firstStep(t);
    const [earliest, latest] = [this.checkpoints[0], this.checkpoints.at(-1)];
    if (!earliest || first < earliest.time || first > latest!.time) this.restart(origin, first);
    let index = this.checkpoints.findLastIndex(({ time }) => time <= t);
    let here = this.checkpoints[index]!;
    while (here.time < t) {
      here = this.stepFrom(here, t);
      index = this.keep(here, index);
    }
    return here.position;
  }

  private beyondHorizon(t: number): Position {
    const position = this.positionAt(this.horizon);
    const { up, down, flow } = this.summarise(position, this.horizon);
    if (flow * this.horizon > 1e-20 * up)
      throw new LimitError(
        "the probabilities are still changing at the greatest age that the solver can reach",
      );
    const rest = t - this.horizon;
    return {
      ...position,
      upTime: position.upTime + up * rest,
      downTime: position.downTime + down * rest,
      earned: earnedAfter(this.chain, position, position.probabilities, rest),
    };
  }

  /** The length of a first step whose error no longer matters at t. */
  private firstStep(t: number): number {
    let time = FIRST_SHARE * Math.min(t, this.shortestStay);
    for (const life of this.chain.ageing!.lives) {
      const hazard = FIRST_SHARE * Math.min(1, life.cumulativeHazard(t));
      if (hazard > 0) time = Math.min(time, life.timeAt(hazard) / 2);
    }
    return Math.min(t, Math.max(time, 1e-305));
  }

  private restart(origin: Position, time: number): void {
    for (const life of this.chain.ageing!.lives) {
      const hazard = life.hazardOver(0, time);
      if (hazard > FIRST_HAZARD && hazard < 1 / FIRST_HAZARD ** 2)
        throw new LimitError(
          "a life is too likely to end before the age 1e-305, which is the least that the solver can reach",
        );
    }
    this.checkpoints = [{ time, position: this.euler.plain(origin, 0, time), step: time / 4 }];
  }

  /** Keeps a checkpoint after the one at `index`, and returns where the last one not past it now is. */
  private keep(checkpoint: StepEnd, index: number): number {
    this.checkpoints.splice(index + 1, 0, checkpoint);
    if (this.checkpoints.length * (this.chain.size + 500) <= MAX_KEPT) return index + 1;
    this.checkpoints = this.checkpoints.filter((_, i) => i % 2 === 0);
    return (index + 1) >> 1;
  }

  /** One step towards t. It stops a sliver short of a breakpoint, and the next crosses that sliver. */
  private stepFrom({ time, position, step }: StepEnd, t: number): StepEnd {
    const edge = this.breakpoints.find((breakpoint) => breakpoint > time) ?? Infinity;
    if (edge - time <= 2 * SLIVER * time) {
      const near = this.euler.plain(
        position,
        time,
        Math.max(time, Math.min(t, edge * (1 - 2 * Number.EPSILON))),
      );
      return t < edge
        ? { time: t, position: near, step }
        : { time: edge, position: this.euler.forcedTransitions(near, edge), step };
    }
    for (let length = step; ; ) {
      const end = Math.min(t, edge * (1 - SLIVER), time + Math.max(length, SLIVER * time));
      const taken = end - time;
      if (taken <= 2 * SLIVER * time) {
        return {
          time: end,
          position: this.euler.plain(position, time, end),
          step: Math.max(length, 4 * taken),
        };
      }
      // The rounding of the times themselves limits what a very short step can reach.
      const tolerance = TOLERANCE + (10 * Number.EPSILON * time) / taken;
      const trial = this.euler.extrapolated(position, time, end, tolerance);
      const change = trial.early
        ? 4
        : Math.min(4, Math.max(0.1, 0.85 * (tolerance / trial.error) ** (1 / ORDER)));
      if (trial.error <= tolerance) {
        return {
          time: end,
          position: trial.position,
          step: Math.max(change * taken, taken < length ? length : 0),
        };
      }
      length = change * taken;
    }
  }
}
