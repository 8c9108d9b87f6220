// Plain Monte Carlo for a system without repair: counts the trials that have failed by each time, and sums their lives.
import { type Engine, type Job, type Tally, trialsIn } from "../job.js";
import { type Estimates, withoutMean } from "../result.js";
import { curveFromCounts, relativeErrorOf } from "../statistics.js";
import { forEachBlock } from "./blocks.js";
import { Grid } from "./grid.js";
import { Histogram } from "./histogram.js";
import { MEAN_SUMS, MeanLife } from "./mean.js";
import { screenedIfFaster } from "./screening/choice.js";
import type { LivesVisitor, ScreenedTrials } from "./screening/trials.js";
import type { Trials } from "./trials.js";

export const NONE_FAILED =
  "No trial had failed at some of the times. The interval there still bounds the unreliability. To estimate it, simulate with `rare`.";

/** Whether the time with this index in the grid is left to plain trials. */
type Serves = (index: number) => boolean;

/** A tally holds the sums of the mean life, and then the trials that are down at each time of the grid. */
export class PlainEngine implements Engine<Estimates> {
  readonly grid: Grid;
  /** The number of sums in a tally. */
  readonly size: number;
  private readonly screened: ScreenedTrials | undefined;
  private readonly mean: MeanLife | undefined;
  private readonly edges: readonly number[];

  constructor(
    private readonly job: Job,
    private readonly trials: Trials,
    until?: number,
  ) {
    this.grid = new Grid(trials, job.times);
    this.mean = trials.system.coherent ? new MeanLife(trials, until) : undefined;
    this.screened = screenedIfFaster(trials, job);
    const { times } = this.grid;
    this.size = MEAN_SUMS + times.length;
    this.edges = times.map((t) => trials.encode(t));
  }

  run(share: number): Tally {
    const sums = new Float64Array(this.size);
    if (this.mean) this.tallyLives(share, sums, this.mean);
    else this.tallyStates(share, sums);
    return { trials: trialsIn(this.job, share), sums };
  }

  relativeError({ trials, sums }: Tally, serves: Serves = () => true): number {
    const { mttf, mttfStandardError } = this.mean?.estimate(sums, trials) ?? withoutMean(null);
    let worst = mttf && mttfStandardError ? mttfStandardError / mttf : 0;
    for (const i of this.grid.times.keys()) {
      const failures = sums[MEAN_SUMS + i]!;
      if (serves(i) && (failures > 0 || this.grid.canFailBy(i)))
        worst = Math.max(worst, relativeErrorOf(failures, trials));
    }
    return worst;
  }

  estimate({ trials, sums }: Tally, serves: Serves = () => true): Estimates {
    const { grid, job } = this;
    const failures = grid.places.map((place) => sums[MEAN_SUMS + place]!);
    const { notes, ...mean } = this.mean?.estimate(sums, trials) ?? withoutMean(null);
    const unseen = grid.times.findLastIndex((_, i) => serves(i) && sums[MEAN_SUMS + i] === 0);
    return {
      times: [...job.times],
      ...curveFromCounts(failures, trials),
      ...mean,
      trials,
      seed: job.seed,
      backend: this.trials.space.backend,
      method: `Monte Carlo simulation of ${trials} independent trials, by the inverse CDF. Each estimate has a standard error and a 95% confidence interval.`,
      notes: [...grid.notes, ...notes, ...(unseen >= 0 && grid.canFailBy(unseen) ? [NONE_FAILED] : [])],
    };
  }

  /** The lives of the first shares that together have at least so many trials, or of all, ascending. */
  sortedLives(least: number): Float64Array {
    const { job, trials } = this;
    const lives = new Float64Array(
      Math.min(job.trials, Math.ceil(least / job.shareTrials) * job.shareTrials),
    );
    for (let share = 0, done = 0; done < lives.length; share++) {
      this.forEachRow(share, (row, length) => {
        lives.set(trials.space.take(trials.decode(row), length), done);
        done += length;
      });
    }
    return lives.sort();
  }

  private forEachRow(share: number, visit: LivesVisitor): void {
    if (this.screened) this.screened.run(this.job, share, visit);
    else this.forEachBlock(share, (length) => visit(this.trials.lifeAt(), length));
  }

  private tallyLives(share: number, sums: Float64Array, mean: MeanLife): void {
    const { space } = this.trials;
    const histogram = space.use(this.trials, 0, () =>
      space.cached(this, () => new Histogram(space, this.edges)),
    );
    this.forEachRow(share, (lives, length) => {
      histogram.add(lives, length);
      mean.add(sums, lives, length);
      space.release(lives);
    });
    histogram.emptyInto(sums.subarray(MEAN_SUMS));
  }

  private tallyStates(share: number, sums: Float64Array): void {
    const { space } = this.trials;
    this.forEachBlock(share, (length) => {
      this.grid.times.forEach((time, i) => {
        const states = this.trials.lifeAt(time);
        const edge = this.edges[i]!;
        const { numbers } = space;
        let down = 0;
        for (let at = states >>> 3, end = at + length; at < end; at++) down += Number(numbers[at]! <= edge);
        sums[MEAN_SUMS + i]! += down;
        space.release(states);
      });
    });
  }

  private forEachBlock(share: number, tally: (length: number) => void): void {
    const { job, trials } = this;
    forEachBlock(job, share, trials.width, (block, length) =>
      trials.inBlock(length, trials.space.streams(job.seed, block), () => tally(length)),
    );
  }
}
