// Runs the behaviour as it is, but for the failures that the plan forces.
import { draw, drawChance } from "../../js/events/draws.js";
import { firstBatch, firstTime, firstTimer, isFirst, schedule } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { isAnyStale } from "../portable/changes.js";
import { deliver, enter } from "../portable/processes.js";
import { Outage, type Timer } from "../portable/records.js";
import { run } from "../portable/run.js";
import { settle } from "../portable/settle.js";
import { kindOfOutage } from "../portable/trials.js";
import { chanceToOutlast, describeFailure, drawLongerThan, hazardOf, repairTimer } from "./hazards.js";
import { Goal, OF_KIND } from "./layout.js";
import { type BasicEvent, edgeAt, Failure, type Kind, Role, sampler } from "./records.js";

/** The chance of a hand-over after a forced failure, where the cut set needs it to fail. */
export const BENT_HAND_OVER: f64 = 0.1;
/** The chance that a part which a forced failure orders is made to come after the target. */
const LATE_DELIVERY: f64 = 0.875;
const JUST_AFTER: f64 = 1 + 1e-15;

enum Status {
  Running,
  Failed,
  /** The path has left the plan, and counts for nothing. */
  Lost,
}

let status: Status = Status.Running;
let worked: boolean = true;
/** The number of forced failures that have come. */
let begun: i32 = 0;
const candidate: Failure = /* @__PURE__ */ new Failure();

function fail(event: BasicEvent, timer: Timer, now: f64): void {
  const process = timer.process;
  const failing = timer.exit.to;
  const exits = failing.chanceExits;
  describeFailure(event.failure, event, now);
  if (sampler.hasExtras) {
    if (sampler.failureCount === sampler.failures.length) sampler.failures.push(new Failure());
    describeFailure(sampler.failures[sampler.failureCount++]!, event, now);
  }
  if (exits !== null && event.forcedBranch >= 0) failing.chanceExits = event.branches[event.forcedBranch]!;
  enter(process, failing, now, timer);
  failing.chanceExits = exits;
  event.isOut = true;
  event.isOutFromStart = event.isDueAtStart;
  event.isDueAtStart = false;
  event.forcedBranch = -1;
  event.branch = 0;
  for (let i = 1; i < event.branches.length; i++)
    if (event.branches[i]!.to === process.state) event.branch = i;
}

// @inline
function take(timer: Timer, now: f64): void {
  const process = timer.process;
  const event = sampler.eventAt[timer.index];
  if (process.supplies !== null) deliver(process.supplies!, now);
  else if (event !== null && process.works && timer === process.timers) fail(event!, timer, now);
  else {
    enter(process, timer.exit.to, now, timer);
    if (event !== null && process.works) {
      event!.isOut = false;
      if (event!.mustLast) status = Status.Lost;
    }
  }
}

/** Draws anew each repair of a forced failure that has just begun, among those that end after the target. */
function prolongRepairs(now: f64): void {
  for (let i = 0; i < begun; i++) {
    const event = sampler.forced[i]!.event!;
    const timer = event.awaitsRepair ? repairTimer(event.process!) : null;
    if (timer === null) continue;
    const target = sampler.target;
    event.awaitsRepair = false;
    if (chanceToOutlast(event.kind.repair!, target - now) === 0) status = Status.Lost;
    else {
      timer.due = Math.max(now + drawLongerThan(event.kind.repair!, target - now), target * JUST_AFTER);
      schedule(timer, timer.due, timer.exit.batch);
    }
  }
}

/** Takes all events up to `limit`, unless the status changes first. */
function advance(limit: f64): void {
  const root = run.root!;
  const endsAtFailure = sampler.goal !== Goal.Down;
  while (status === Status.Running) {
    if (!isFirst(run.now, run.batch)) {
      if (isAnyStale()) run.stepsLeft = settle(run.now, run.stepsLeft);
      if (endsAtFailure && worked && !root.works && kindOfOutage() !== Outage.Planned) status = Status.Failed;
      worked = root.works;
      if (status === Status.Failed || firstTime() > limit) return;
      run.now = firstTime();
      run.batch = firstBatch();
    }
    take(firstTimer(), run.now);
    if (begun > 0) prolongRepairs(run.now);
    if (--run.stepsLeft < 0) status = Status.Lost;
  }
}

function hazardNow(event: BasicEvent, now: f64): f64 {
  if (!event.process!.works) return 0;
  describeFailure(candidate, event, now);
  return hazardOf(candidate);
}

/**
 * Like units of the cut set could have had each other's times, so the next time goes to one of them by its hazard. That
 * makes cold spares fail in turn. Returns false if none can fail now.
 */
function assignByHazard(now: f64): boolean {
  const next = sampler.forced[begun]!;
  const planned = next.event!;
  let chosen = next;
  let chosenHazard: f64 = 0;
  let total: f64 = 0;
  let count: f64 = 0;
  for (let i = begun; i < sampler.forcedCount; i++) {
    const other = sampler.forced[i]!;
    if (other.role === Role.Extra || other.event!.kind !== planned.kind) continue;
    const hazard = hazardNow(other.event!, now);
    count++;
    total += hazard;
    if (hazard > 0 && (hazard === total || drawChance() * total < hazard)) {
      chosen = other;
      chosenHazard = hazard;
    }
  }
  if (total === 0) return false;
  next.event = chosen.event;
  chosen.event = planned;
  sampler.correction *= total / (count * chosenHazard);
  return true;
}

/** In a regime that empties the stock, the part that is about to be ordered mostly comes too late. */
function delayDelivery(kind: Kind, now: f64): void {
  const stock = kind.parts!.stock!;
  const needed = sampler.target - now;
  const chance = chanceToOutlast(kind.leadTime!, needed);
  if (chance === 0 || chance === 1) return;
  const lead = drawChance() < LATE_DELIVERY ? drawLongerThan(kind.leadTime!, needed) : draw(stock.leadTime);
  sampler.correction /= 1 - LATE_DELIVERY + (lead > needed ? LATE_DELIVERY / chance : 0);
  stock.nextLeadTime = lead;
}

/** Runs an instant in which the hand-overs of the cut set mostly fail. */
function advanceWithBentSwitches(now: f64): void {
  for (let i = 0; i < sampler.switchCount; i++) {
    const resource = sampler.switches[i]!.resource!;
    resource.bentHandOver = BENT_HAND_OVER;
    resource.likelihood = 1;
  }
  advance(now);
  for (let i = 0; i < sampler.switchCount; i++) {
    const resource = sampler.switches[i]!.resource!;
    resource.bentHandOver = -1;
    sampler.correction *= resource.likelihood;
  }
}

/** Makes the next forced failure due. */
function bringForward(now: f64): void {
  const next = sampler.forced[begun++]!;
  const event = next.event!;
  const timer = event.process!.timers!;
  timer.rest = timer.pace * (now - timer.since);
  timer.due = now;
  schedule(timer, now, timer.exit.batch);
  event.forcedBranch = next.branch;
  event.mustLast = next.role === Role.Member && sampler.goal !== Goal.FailedAtStart;
  event.awaitsRepair = event.mustLast;
}

function forceNext(): void {
  const next = sampler.forced[begun]!;
  const now = next.time;
  advance(now);
  if (
    status === Status.Running &&
    (next.role === Role.Extra ? hazardNow(next.event!, now) > 0 : assignByHazard(now))
  ) {
    const kind = next.event!.kind;
    const parts = kind.parts;
    if (parts !== null && sampler.proposal[sampler.block + kind.at + OF_KIND.extras]! > 0)
      delayDelivery(kind, now);
    bringForward(now);
    advanceWithBentSwitches(now);
    if (parts !== null) parts.stock!.nextLeadTime = -1;
  } else status = Status.Lost;
}

/** Follows the plan from the start of a trial. Returns whether it met the goal, at the time that is then the target. */
export function runPath(): boolean {
  const events = sampler.events;
  status = Status.Running;
  worked = true;
  begun = sampler.failureCount = 0;
  while (begun < sampler.forcedCount && sampler.forced[begun]!.time === 0) bringForward(0);
  for (let i = 0; i < events.length; i++) {
    const process = events[i]!.process;
    events[i]!.isDueAtStart = process !== null && process.timers!.due === 0;
  }
  if (begun > 0) advanceWithBentSwitches(0);
  while (begun < sampler.forcedCount && status === Status.Running) forceNext();
  advance(sampler.target);
  return hasMetGoal();
}

function hasMetGoal(): boolean {
  if (sampler.goal === Goal.Down) return status === Status.Running && !run.root!.works;
  if (status !== Status.Failed || begun < sampler.forcedCount) return false;
  sampler.target = run.now;
  return sampler.goal === Goal.FailedAtStart || run.now > edgeAt(0);
}
