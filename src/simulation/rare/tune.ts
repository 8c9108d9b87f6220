// Tunes importance sampling to a model and its times. Going back from the last time, it leaves to plain trials the
// times by which many of them fail, and then makes a stage for each run of times that one proposal serves well.
import { LimitError } from "../../errors.js";
import type { Job } from "../job.js";
import { Grid } from "../lifetime/grid.js";
import type { Trials } from "../lifetime/trials.js";
import { proposalFor } from "./mixtures.js";
import { Pilot } from "./pilot.js";
import type { Stage } from "./proposal.js";
import { effectiveFailures, stageRunner } from "./stage.js";

/** Evaluations of one event in one trial, for the search and the fits of one stage: about a second. */
const BUDGET = 1e8;
/** From this unreliability on, plain trials do. */
const COMMON = 0.1;
const PILOT_TRIALS = { least: 256, most: 4096 };
/** A stage serves an earlier time while that keeps this share of its effective failures. */
const KEPT_SHARE = 0.25;
/** With `not`, each time takes a stage of its own. */
const MAX_TIMES_WITH_NOT = 200;

/** A job with its importance sampling tuned. The times that no stage serves are left to plain trials. */
export interface RareJob extends Job {
  readonly stages: readonly Stage[];
}

/** The effective failures of a pilot run by each time of a stage, over its trials. */
function effectiveShareOf(pilot: Pilot, stage: Stage, times: readonly number[]): (index: number) => number {
  const { trials } = pilot;
  const count = Math.ceil(
    Math.min(Math.max(BUDGET / 10 / trials.survey.work, PILOT_TRIALS.least), PILOT_TRIALS.most),
  );
  const sums = stageRunner(trials, stage, times)(() => pilot.nextStreams(), count);
  return (index) =>
    effectiveFailures(sums[2 * (index - stage.first)]!, sums[2 * (index - stage.first) + 1]!) / count;
}

export function tune(job: Job, trials: Trials): Job | RareJob {
  const grid = new Grid(trials, job.times);
  const { times } = grid;
  const { coherent } = trials.system;
  if (!coherent && times.length > MAX_TIMES_WITH_NOT) {
    const reason = `takes at most ${MAX_TIMES_WITH_NOT} times for a model with \`not\`; ask for fewer`;
    throw new LimitError(reason, { option: "rare" });
  }
  const pilot = new Pilot(trials, job.seed);
  const plain = { events: [], mixtures: [[{ share: 1, biases: [] }]], scale: 1, missed: 0 };
  const whole = coherent
    ? effectiveShareOf(pilot, { ...plain, first: 0, last: times.length - 1 }, times)
    : undefined;
  const stages: Stage[] = [];
  for (let last = times.length - 1; last >= 0; last--) {
    const failing = whole ?? effectiveShareOf(pilot, { ...plain, first: last, last }, times);
    if (failing(last) >= COMMON || !grid.canFailBy(last)) continue;
    const stage = { ...proposalFor(pilot, times[last]!, BUDGET), first: 0, last };
    let first = last;
    if (coherent && last > 0) {
      const effectiveShare = effectiveShareOf(pilot, stage, times);
      while (first > 0 && effectiveShare(first - 1) >= KEPT_SHARE * effectiveShare(last)) first--;
    }
    stages.push({ ...stage, first });
    last = first;
  }
  if (stages.length === 0) return job;
  // Every share has trials of every stage, and enough of each to fill a row.
  const shareTrials = Math.max(job.shareTrials, (stages.length + 1) * trials.width);
  return { ...job, shareTrials, stages };
}
