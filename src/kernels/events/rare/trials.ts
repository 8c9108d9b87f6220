// The trials of a share, in batches. Those of a batch share one unforced history, and each leaves it at the last
// checkpoint before its first forced failure. Batches are independent, so errors are taken from their sums.
import { restartDraws } from "../../js/events/draws.js";
import type { f64, i32 } from "../../numbers.js";
import { run } from "../portable/run.js";
import { Checkpoint } from "./checkpoints.js";
import { sumFamilies } from "./families.js";
import { FIRST_CHOICE, type Goal, SUM } from "./layout.js";
import { advance, clearPlan, finishPath, startPath } from "./path.js";
import { drawPlan } from "./plan.js";
import { edgeAt, sampler } from "./records.js";
import { weighPath } from "./weight.js";

let checkpoints: Checkpoint[] = [];

export function openBatches(): void {
  checkpoints = [];
}

function add(place: i32, amount: f64): void {
  sampler.sums[place] = sampler.sums[place]! + amount;
}

/** A batch of n trials has n − 1 checkpoints, evenly spread. */
function timeOfCheckpoint(index: i32, batchSize: i32): f64 {
  return (edgeAt(sampler.bins) * (index + 1)) / batchSize;
}

function runHistory(batchSize: i32): void {
  sampler.forcedCount = sampler.failureCount = 0;
  clearPlan();
  if (batchSize > 1) startPath();
  for (let i = 0; i < batchSize - 1; i++) {
    if (i === checkpoints.length) checkpoints.push(new Checkpoint());
    advance(timeOfCheckpoint(i, batchSize));
    checkpoints[i]!.save();
  }
  sampler.firstOwnFailure = sampler.failureCount;
}

function runTrial(batchSize: i32): f64 {
  if (!drawPlan()) return 0;
  const departure = sampler.forcedCount > 0 ? sampler.forced[0]!.time : sampler.target;
  let passed = batchSize - 1;
  while (passed > 0 && timeOfCheckpoint(passed - 1, batchSize) >= departure) passed--;
  clearPlan();
  sampler.failureCount = sampler.firstOwnFailure;
  if (passed > 0) checkpoints[passed - 1]!.restore();
  else startPath();
  return finishPath() ? weighPath() : 0;
}

/** Returns −1, or the time that a trial had reached when it ran out of steps. */
export function runRareShare(
  goal: Goal,
  bins: i32,
  scale: f64,
  seed: f64,
  share: f64,
  trials: i32,
  batchSize: i32,
): f64 {
  sampler.goal = goal;
  sampler.bins = bins;
  sampler.stride = sampler.firstBin + bins;
  while (sampler.sums.length < FIRST_CHOICE + 2 * sampler.proposal.length) sampler.sums.push(0);
  sampler.sums.fill(0);
  sumFamilies();
  restartDraws(seed, share);
  for (let trial = 0; trial < trials; ) {
    let ofBatch: f64 = 0;
    run.stepsLeft = run.trialSteps;
    runHistory(batchSize);
    for (const end = trial + batchSize; trial < end && trial < trials; trial++) {
      if (run.stepsLeft < 0) return run.now;
      add(SUM.steps, run.trialSteps - run.stepsLeft);
      run.stepsLeft = run.trialSteps;
      const weight = runTrial(batchSize);
      ofBatch += weight * scale;
      add(SUM.weights, weight);
      for (let i = 0; i < sampler.choiceCount; i++) {
        add(FIRST_CHOICE + 2 * sampler.choices[i]!, 1);
        add(FIRST_CHOICE + 2 * sampler.choices[i]! + 1, weight * scale);
      }
    }
    if (run.stepsLeft < 0) return run.now;
    const square = ofBatch * ofBatch;
    add(SUM.steps, run.trialSteps - run.stepsLeft);
    add(SUM.batches, 1);
    add(SUM.scaled, ofBatch);
    add(SUM.squares, square);
    add(SUM.fourthPowers, square * square);
  }
  return -1;
}
