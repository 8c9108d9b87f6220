// The trials of a share. ../types.ts says in what order events are handled.
import { drawChance, restartDraws } from "../../js/events/draws.js";
import { firstBatch, firstTime, firstTimer, isFirst } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { TOTALS } from "../tally.js";
import { clearMarks, isAnyStale } from "./changes.js";
import type { Tally } from "./outages.js";
import { run } from "./run.js";
import { resetNodes, settle } from "./settle.js";
import { takeTimedExit } from "./shortcuts.js";

/** Runs until the system is in the wanted state, and returns when that is; Infinity if not by `limit`. */
function runUntil(wanted: boolean, limit: f64): f64 {
  const root = run.root!;
  let now = run.now;
  let batch = run.batch;
  let stepsLeft = run.stepsLeft;
  while (true) {
    if (!isFirst(now, batch)) {
      if (isAnyStale()) stepsLeft = settle(now, stepsLeft);
      if (root.works === wanted || firstTime() > limit || stepsLeft < 0) break;
      now = firstTime();
      batch = firstBatch();
    }
    takeTimedExit(firstTimer(), now);
    if (--stepsLeft < 0) break;
  }
  run.now = now;
  run.batch = batch;
  run.stepsLeft = stepsLeft;
  return root.works === wanted && stepsLeft >= 0 ? now : Infinity;
}

/** Runs a trial to the horizon, and returns the time of the system's first failure, or Infinity. */
function runTrial(tally: Tally): f64 {
  const origin: f64 = run.warmUp > 0 ? run.warmUp * (1 + drawChance()) : 0;
  const end = origin + tally.horizon;
  resetNodes();
  tally.openTrial();
  run.now = 0;
  run.batch = 1;

  const firstFailure = runUntil(false, end);
  for (let began = firstFailure; began < Infinity; ) {
    const cause = run.root!.cause;
    const ended = runUntil(true, end);
    if (ended >= origin) tally.addOutage(began - origin, ended - origin, cause);
    began = ended < Infinity ? runUntil(false, end) : Infinity;
  }
  tally.closeTrial();
  return firstFailure;
}

/** Takes a trial on to its first failure, if that lies past the horizon, within `allowance` steps for the share. */
function follow(tally: Tally, firstFailure: f64, allowance: f64): void {
  tally.add(TOTALS.followed, 1);
  if (firstFailure === Infinity) {
    const allowed = allowance - tally.sums[TOTALS.followSteps]!;
    run.stepsLeft = allowed;
    firstFailure = runUntil(false, Number.MAX_VALUE);
    tally.add(TOTALS.followSteps, allowed - run.stepsLeft);
    if (run.stepsLeft < 0) {
      tally.add(TOTALS.abandoned, 1);
      firstFailure = Math.max(run.now, tally.horizon);
    } else if (firstFailure === Infinity) {
      tally.add(TOTALS.endless, 1);
      return;
    }
  }
  const life = firstFailure * run.lifeScale;
  tally.add(TOTALS.life, life);
  tally.add(TOTALS.lifeSquared, life * life);
}

/** Returns −1, or the time that a trial had reached when it ran out of steps. */
export function runShare(
  tally: Tally,
  seed: f64,
  share: f64,
  trials: i32,
  firstFollowed: f64,
  followEvery: f64,
  allowance: f64,
): f64 {
  restartDraws(seed, share);
  clearMarks();
  tally.sums.fill(0);
  let nextFollowed = firstFollowed;
  for (let trial: f64 = 0; trial < trials; trial++) {
    run.stepsLeft = run.trialSteps;
    const firstFailure = runTrial(tally);
    if (run.stepsLeft < 0) return run.now;
    tally.add(TOTALS.steps, run.trialSteps - run.stepsLeft);
    if (trial !== nextFollowed) continue;
    nextFollowed += followEvery;
    follow(tally, firstFailure, allowance);
  }
  return -1;
}
