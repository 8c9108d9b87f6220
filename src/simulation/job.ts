// A run is a job that is cut into numbered shares. A share's tally depends on the job and its number alone, and
// tallies are added in the order of their numbers. So the result has the same bits whoever runs which share, and when.
import type { Backend } from "../kernels/backend.js";
import type { SystemModel } from "../model/types.js";

/** All that a run depends on. It survives JSON, unless the model has a hazard function. */
export interface Job {
  readonly model: SystemModel;
  /** As asked for, in any order. */
  readonly times: readonly number[];
  readonly seed: number;
  /** With `precision`, the most that may be run. */
  readonly trials: number;
  /** The trials in each share but the last. */
  readonly shareTrials: number;
  /** Ends the run with the first share after which the relative standard error is at most this. */
  readonly precision?: number;
  readonly backend?: Backend;
}

/** Finite sums over trials. What each stands for is its engine's business. */
export interface Tally {
  readonly trials: number;
  readonly sums: ArrayLike<number>;
}

/** A job made ready to run on this thread. Several may be open at once. */
export interface Engine<Result> {
  run(share: number): Tally;
  /** What `precision` is compared with: the largest relative standard error, or Infinity while it is unknown. */
  relativeError(total: Tally): number;
  /** The estimates from any number of trials above 0. */
  estimate(total: Tally): Result;
}

export function shareCount({ trials, shareTrials }: Job): number {
  return Math.ceil(trials / shareTrials);
}

export function trialsIn({ trials, shareTrials }: Job, share: number): number {
  return Math.min(shareTrials, trials - share * shareTrials);
}

/** Takes the tallies of a job's shares in any order, and counts each once. */
export class Ledger<Result extends { notes: string[] }> {
  private readonly early = new Map<number, Tally>();
  /** The sum of the shares before the first that is missing. */
  readonly total = { trials: 0, sums: [] as number[] };
  /** The first share that has not been counted. */
  nextShare = 0;
  private precise = false;

  constructor(
    private readonly job: Job,
    private readonly engine: Engine<Result>,
  ) {}

  /** Whether no more shares are needed. */
  get done(): boolean {
    return this.precise || this.nextShare === shareCount(this.job);
  }

  /** Starts from the total of an unfinished ledger of the same job. */
  resume({ trials, sums }: Tally): void {
    Object.assign(this.total, { trials, sums: Array.from(sums) });
    this.nextShare = trials / this.job.shareTrials;
  }

  add(share: number, tally: Tally): void {
    if (share >= this.nextShare) this.early.set(share, tally);
    const { total, early } = this;
    const { precision } = this.job;
    for (let due = early.get(this.nextShare); due && !this.done; due = early.get(this.nextShare)) {
      early.delete(this.nextShare++);
      total.trials += due.trials;
      for (let i = 0; i < due.sums.length; i++) total.sums[i] = (total.sums[i] ?? 0) + due.sums[i]!;
      this.precise = precision !== undefined && this.engine.relativeError(total) <= precision;
    }
  }

  /** The result so far, once a share has been counted. */
  finish(): Result & { partial: boolean } {
    const { trials, precision } = this.job;
    const result = this.engine.estimate(this.total);
    if (!this.done) {
      result.notes.push(
        `The run was stopped after ${this.total.trials} of ${trials} trials, so this result is partial.`,
      );
    } else if (precision !== undefined && !this.precise) {
      const error = this.engine.relativeError(this.total);
      const reached =
        error < Infinity ? `It is ${error.toPrecision(2)}` : "Too few trials have failed to estimate it";
      result.notes.push(
        `The relative error of ${precision} was not reached in ${trials} trials. ${reached}. Allow more trials.`,
      );
    }
    return { ...result, partial: !this.done };
  }
}

/** Runs a job on this thread. */
export function runJob<Result extends { notes: string[] }>(
  job: Job,
  engine: Engine<Result>,
): Result & { partial: boolean } {
  const ledger = new Ledger(job, engine);
  for (let share = 0; !ledger.done; share++) ledger.add(share, engine.run(share));
  return ledger.finish();
}
