// The trials of a share. ../types.ts says in what order events are handled.
import { drawChance, restartDraws } from "../../js/events/draws.js";
import { firstTime } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { IN_LEDGER, TOTALS } from "../tally.js";
import { clearMarks, isAnyStale } from "./changes.js";
import { batchGoesOn } from "./instants.js";
import type { Tally } from "./outages.js";
import { OUTAGE_BITS, Outage } from "./records.js";
import { run } from "./run.js";
import { kindOfOutage, resetNodes, settle } from "./settle.js";
import { takeEvents } from "./shortcuts.js";
import type { Sums } from "./sums.js";

/** So many events may be taken between two looks at the steps that are left. */
const STRIDE: i32 = 1024;

/** Runs until the system is in the wanted state, and returns when that is; Infinity if not by `limit`. */
function runUntil(wanted: boolean, limit: f64): f64 {
  const root = run.root!;
  let stepsLeft = run.stepsLeft;
  while (stepsLeft >= 0) {
    const isInBatch = batchGoesOn();
    if (!isInBatch) {
      if (isAnyStale()) stepsLeft = settle(run.now, stepsLeft, true, wanted);
      if (root.works === wanted || firstTime() > limit || stepsLeft < 0) break;
    }
    stepsLeft -= takeEvents(limit, isInBatch ? 1 : STRIDE);
  }
  run.stepsLeft = stepsLeft;
  return root.works === wanted && stepsLeft >= 0 ? run.now : Infinity;
}

/** Without a demand, all is lost while the system is down. */
function noteLoss(share: f64, component: i32): void {
  const ledger = run.ledger;
  if (ledger === null || run.demand > 0) return;
  ledger.losses.noteMove(run.root!, component, 1, share > 0 ? 0 : 1, run.now);
  ledger.setLoss(share, run.now);
}

// @inline
export function startTrial(origin: f64): void {
  if (run.ledger !== null) run.ledger!.openTrial(origin);
  run.now = 0;
  run.batch = 1;
  run.setAside.length = 0;
  run.beganAt.fill(-1);
  resetNodes();
}

/** Runs a trial to the horizon, and returns the time of the system's first failure, or Infinity. */
function runTrial(tally: Tally): f64 {
  const origin: f64 = run.warmUp > 0 ? run.warmUp * (1 + drawChance()) : 0;
  const end = origin + tally.sums.horizon;
  const ledger = run.ledger;
  tally.openTrial();
  startTrial(origin);

  let firstFailure: f64 = Infinity;
  for (let began = runUntil(false, end); began < Infinity; began = runUntil(false, end)) {
    const component = run.root!.cause >> OUTAGE_BITS;
    const outage = kindOfOutage();
    if (outage !== Outage.Planned && began < firstFailure) firstFailure = began;
    if (outage === Outage.Hidden) ledger!.count(IN_LEDGER.hiddenFailures, 1, began);
    noteLoss(1, component);
    const ended = runUntil(true, end);
    if (ended >= origin)
      tally.addOutage(began - origin, ended - origin, component, outage !== Outage.Planned);
    if (ended === Infinity) break;
    noteLoss(0, component);
  }
  tally.closeTrial();
  if (ledger !== null) ledger.closeTrial();
  return firstFailure;
}

/** Runs on through any planned outages. */
function runToFailure(): f64 {
  const limit = Number.MAX_VALUE;
  while (run.root!.works || runUntil(true, limit) < Infinity) {
    const began = runUntil(false, limit);
    if (began === Infinity || kindOfOutage() !== Outage.Planned) return began;
  }
  return Infinity;
}

/** Takes a trial on to its first failure, if that lies past the horizon, within `allowance` steps for the share. */
function follow(sums: Sums, firstFailure: f64, allowance: f64): void {
  sums.add(TOTALS.followed, 1);
  if (firstFailure === Infinity) {
    const allowed = allowance - sums.values[TOTALS.followSteps]!;
    run.stepsLeft = allowed;
    firstFailure = runToFailure();
    sums.add(TOTALS.followSteps, allowed - run.stepsLeft);
    if (run.stepsLeft < 0) {
      sums.add(TOTALS.abandoned, 1);
      firstFailure = Math.max(run.now, sums.horizon);
    } else if (firstFailure === Infinity) {
      sums.add(TOTALS.endless, 1);
      return;
    }
  }
  const life = firstFailure * run.lifeScale;
  sums.add(TOTALS.life, life);
  sums.add(TOTALS.lifeSquared, life * life);
}

export function openShare(seed: f64, share: f64): void {
  restartDraws(seed, share);
  clearMarks();
}

/** Runs the next trial of the open share to its first failure. For a system that comes to rest. */
export function drawLife(): f64 {
  run.stepsLeft = Infinity;
  startTrial(0);
  return runUntil(false, Number.MAX_VALUE);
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
  openShare(seed, share);
  const sums = tally.sums;
  sums.values.fill(0);
  let nextFollowed = firstFollowed;
  for (let trial: f64 = 0; trial < trials; trial++) {
    run.stepsLeft = run.trialSteps;
    const firstFailure = runTrial(tally);
    if (run.stepsLeft < 0) return run.now;
    sums.add(TOTALS.steps, run.trialSteps - run.stepsLeft);
    if (trial !== nextFollowed) continue;
    nextFollowed += followEvery;
    follow(sums, firstFailure, allowance);
  }
  return -1;
}
