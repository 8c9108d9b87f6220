// Importance sampling. Each share gives some of its trials to plain simulation, for the MTTF and the times by which
// failure is common, and divides the rest evenly among the stages.
import { InputError } from "../../errors.js";
import { Z_95 } from "../../numerics/normal.js";
import { type Engine, shareCount, type Tally, trialsIn } from "../job.js";
import { PlainEngine } from "../lifetime/plain.js";
import type { Trials } from "../lifetime/trials.js";
import type { Estimates } from "../result.js";
import { meanError, meanInterval } from "../statistics.js";
import type { Stage } from "./proposal.js";
import { effectiveFailures, stageRunner } from "./stage.js";
import type { RareJob } from "./tune.js";

/** Plain trials are at most one in so many. */
const PLAIN_PARTS = 8;
const LEAST_STAGE_TRIALS = 10;
/** Clear of the blocks of the plain trials and of the pilots. */
const FIRST_BLOCK = 2 ** 51;
/** Below this many effective failures, a standard error is rough. Below the second number it says nothing. */
const FEW_FAILURES = 100;
const LEAST_FAILURES = 10;

const TOO_MANY_CUTS =
  "The system has more likely cut sets than the search could list, so the estimate may be low. The standard error includes an allowance for them.";
const FEW_TRIALS =
  "At some times the estimate rests on few trials, so it and its standard error may be too low. Run more trials.";
const ONLY_BOUNDED =
  "At some times the biased trials may have missed most of the ways to fail, so the estimate may be far too low. The standard error and the upper end of the interval are then those of the plain trials.";

/** The estimate for one time of the grid. */
interface Point {
  readonly value: number;
  /** From the scatter of the trials alone. */
  readonly error: number;
  readonly failures: number;
  readonly missed: Stage["missed"];
}

/** The error with what was missed, and the warning that goes with it. `bound` is the plain trials' upper one. */
function judge(
  { value, error, failures, missed }: Point,
  bound: number,
): { error: number; warning?: string } {
  if (missed === null || failures < (missed > 0 ? FEW_FAILURES : LEAST_FAILURES))
    return { error: Math.max(error, (bound - value) / Z_95), warning: ONLY_BOUNDED };
  if (missed > 0) return { error: Math.hypot(error, missed * value), warning: TOO_MANY_CUTS };
  return { error, warning: failures < FEW_FAILURES ? FEW_TRIALS : undefined };
}

/** A tally holds the number of plain trials and their sums, then for each stage its trials and its sums. */
export class RareEngine implements Engine<Estimates> {
  private readonly plain: PlainEngine;
  private readonly runners: ReturnType<typeof stageRunner>[];

  constructor(
    private readonly job: RareJob,
    private readonly trials: Trials,
  ) {
    const least = LEAST_STAGE_TRIALS * (job.stages.length + 1);
    if (job.trials < least)
      throw new InputError(`must be at least ${least} for \`rare\` with this model and these times`, {
        option: "trials",
      });
    const last = shareCount(job) - 1;
    const shareTrials = this.plainPart(job.shareTrials);
    this.plain = new PlainEngine(
      { ...job, shareTrials, trials: last * shareTrials + this.plainPart(trialsIn(job, last)) },
      trials,
    );
    this.runners = job.stages.map((stage) => stageRunner(trials, stage, this.plain.grid.times));
  }

  run(share: number): Tally {
    const { job, runners } = this;
    const plain = this.plain.run(share);
    const biased = trialsIn(job, share) - plain.trials;
    let block = FIRST_BLOCK + share * (Math.ceil(job.shareTrials / this.trials.width) + runners.length);
    const parts = runners.map((runStage, i) => {
      const trials = Math.floor((biased + i) / runners.length);
      return { trials, sums: runStage(() => this.trials.space.streams(job.seed, block++), trials) };
    });
    return {
      trials: trialsIn(job, share),
      sums: [plain, ...parts].flatMap(({ trials, sums }) => [trials, ...Array.from(sums)]),
    };
  }

  /** More trials would not shrink the allowance for what was missed, so that is left out. */
  relativeError(total: Tally): number {
    const { plain, points } = this.split(total);
    let worst = this.plain.relativeError(plain, (index) => !points.has(index));
    for (const { value, error, failures } of points.values()) {
      worst = Math.max(worst, failures < FEW_FAILURES ? Infinity : error / value);
    }
    return worst;
  }

  estimate(total: Tally): Estimates {
    const { plain, points } = this.split(total);
    const result = this.plain.estimate(plain, (index) => !points.has(index));
    this.plain.grid.places.forEach((place, i) => {
      const point = points.get(place);
      if (!point) return;
      const { value } = point;
      const { error, warning } = judge(point, result.unreliabilityInterval[i]![1]);
      const [low] = meanInterval(value, point.error);
      const [, high] = meanInterval(value, error, 1);
      result.unreliability[i] = value;
      result.reliability[i] = 1 - value;
      result.standardError[i] = error;
      result.unreliabilityInterval[i] = [low, high];
      result.reliabilityInterval[i] = [1 - high, 1 - low];
      if (warning && !result.notes.includes(warning)) result.notes.push(warning);
    });
    const method =
      `Monte Carlo simulation with importance sampling: ${total.trials - plain.trials} trials biased towards failure and weighted ` +
      `back, and ${plain.trials} plain ones for the MTTF and for times by which failure is common. ` +
      "Each estimate has a standard error and a 95% confidence interval.";
    return { ...result, trials: total.trials, method };
  }

  private plainPart(trials: number): number {
    return Math.ceil(trials / Math.max(PLAIN_PARTS, this.job.stages.length + 1));
  }

  private split({ sums }: Tally): { plain: Tally; points: Map<number, Point> } {
    let at = 1 + this.plain.size;
    const plain = { trials: sums[0]!, sums: Array.from(sums).slice(1, at) };
    const points = new Map<number, Point>();
    for (const { first, last, scale, missed } of this.job.stages) {
      const trials = sums[at++]!;
      for (let index = first; index <= last; index++, at += 2) {
        const [sum, squares] = [sums[at]!, sums[at + 1]!];
        const value = Math.min(scale * (sum / trials), 1);
        const error = trials > 1 ? scale * meanError(sum, squares, trials) : value;
        points.set(index, { value, error, failures: effectiveFailures(sum, squares), missed });
      }
    }
    return { plain, points };
  }
}
