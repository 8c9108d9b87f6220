// Runs the behaviour as it is, but for the failures that the plan forces.
import { draw, drawChance, drawHazard, lookUp } from "../../js/events/draws.js";
import { firstBatch, firstTime, firstTimer, schedule } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { clearMarks, isAnyStale } from "../portable/changes.js";
import { batchGoesOn } from "../portable/instants.js";
import { deliver, enter } from "../portable/processes.js";
import { Outage, type Timer } from "../portable/records.js";
import { run } from "../portable/run.js";
import { kindOfOutage, settle } from "../portable/settle.js";
import { startTrial } from "../portable/trials.js";
import { chanceToOutlast, decay, describeFailure, drawLongerThan, hazardOf, repairTimer } from "./hazards.js";
import { Goal, OF_KIND, PROLONGED, Prolonged } from "./layout.js";
import { type BasicEvent, type Delay, edgeAt, Failure, type Kind, Role, Status, sampler } from "./records.js";

/** The chance that a part which a forced failure orders is made to come after the target. */
export const LATE_DELIVERY: f64 = 0.875;
const SLOW_REPAIR: f64 = 0.25;
/** How much less likely a failure is to be given to a unit whose turn has not come. */
const OUT_OF_ORDER: f64 = 1e-3;
const JUST_AFTER: f64 = 1 + 1e-15;

/** The number of forced failures that have come. */
let begun: i32 = 0;
const candidate: Failure = /* @__PURE__ */ new Failure();

function fail(event: BasicEvent, timer: Timer, now: f64): void {
  const process = timer.process;
  const failing = timer.exit.to;
  const exits = failing.chanceExits;
  const parts = event.kind.parts;
  describeFailure(event.failure, event, now);
  event.failure.isAtStart = event.isDueAtStart;
  if (parts !== null) {
    const stock = parts.stock!;
    if (stock.nextLeadTime < 0) stock.nextLeadTime = draw(stock.leadTime);
    event.failure.leadTime = stock.nextLeadTime;
  }
  if (sampler.hasExtras) {
    if (sampler.failureCount === sampler.failures.length) sampler.failures.push(new Failure());
    const listed = sampler.failures[sampler.failureCount++]!;
    describeFailure(listed, event, now);
    listed.leadTime = event.failure.leadTime;
    listed.isAtStart = event.isDueAtStart;
    listed.passing = event.failure.passing;
  }
  if (exits !== null && event.forcedBranch >= 0) failing.chanceExits = event.branches[event.forcedBranch]!;
  enter(process, failing, now, timer);
  failing.chanceExits = exits;
  if (parts !== null) parts.stock!.nextLeadTime = -1;
  event.isOut = true;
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
      if (event!.mustLast) sampler.status = Status.Lost;
    }
  }
}

function prolongs(delays: Prolonged): boolean {
  return sampler.proposal[sampler.block + PROLONGED] === (delays as f64);
}

/** Half of them are drawn at another pace: a slow one, or one that mostly ends well within the time that is `left`. */
function drawRepairOfExtra(repair: Delay, left: f64): f64 {
  let pace = SLOW_REPAIR;
  if (prolongs(Prolonged.QuickRepairs)) {
    const ending = 1 - chanceToOutlast(repair, left / 2);
    pace = ending > 0 ? 1 / ending : 1;
  }
  const hazard = drawChance() < 0.5 ? drawHazard() : drawHazard() / pace;
  const ratio = pace < 1 ? pace / decay((1 - pace) * hazard) : pace * decay((pace - 1) * hazard);
  sampler.correction /= 0.5 + 0.5 * ratio;
  return repair.scale * lookUp(repair.ageAt, hazard);
}

/** Draws anew each repair of a forced failure that has just begun. In the cut set, it must end after the target. */
function prolongRepairs(now: f64): void {
  const target = sampler.target;
  for (let i = 0; i < begun; i++) {
    const event = sampler.forced[i]!.event!;
    if (!event.awaitsRepair) continue;
    const timer = repairTimer(event.process!);
    if (timer === null) continue;
    const repair = event.kind.repair!;
    event.awaitsRepair = false;
    if (!event.mustLast) timer.due = now + drawRepairOfExtra(repair, target - now);
    else if (chanceToOutlast(repair, target - now) === 0) sampler.status = Status.Lost;
    else timer.due = Math.max(now + drawLongerThan(repair, target - now), target * JUST_AFTER);
    schedule(timer, timer.due, timer.exit.batch);
  }
}

/** Takes all events up to `limit`, unless the status changes first. */
export function advance(limit: f64): void {
  const root = run.root!;
  const endsAtFailure = sampler.goal !== Goal.Down;
  while (sampler.status === Status.Running) {
    if (!batchGoesOn()) {
      if (isAnyStale())
        run.stepsLeft = settle(run.now, run.stepsLeft, endsAtFailure && sampler.worked, false);
      if (endsAtFailure && sampler.worked && !root.works && kindOfOutage() !== Outage.Planned)
        sampler.status = Status.Failed;
      sampler.worked = root.works;
      if (sampler.status === Status.Failed || firstTime() > limit) return;
      run.now = firstTime();
      run.batch = firstBatch();
    }
    take(firstTimer(), run.now);
    if (begun > 0) prolongRepairs(run.now);
    if (--run.stepsLeft < 0) sampler.status = Status.Lost;
  }
}

function hazardNow(event: BasicEvent, now: f64): f64 {
  if (!event.process!.works) return 0;
  describeFailure(candidate, event, now);
  return hazardOf(candidate) * (event.follows !== null && event.follows!.works ? OUT_OF_ORDER : 1);
}

/** The choice of one among several units, each by its hazard. */
class Lottery {
  winner: i32 = -1;
  private winnersHazard: f64 = 0;
  private total: f64 = 0;
  private count: f64 = 0;

  open(): void {
    this.winner = -1;
    this.total = this.count = 0;
  }

  enter(number: i32, event: BasicEvent, now: f64): void {
    const hazard = hazardNow(event, now);
    this.count++;
    this.total += hazard;
    if (hazard === 0 || (this.winner >= 0 && drawChance() * this.total >= hazard)) return;
    this.winner = number;
    this.winnersHazard = hazard;
  }

  /** Makes up for the plan's even choice. Returns false if none can fail now. */
  close(): boolean {
    if (this.winner >= 0) sampler.correction *= this.total / (this.count * this.winnersHazard);
    return this.winner >= 0;
  }
}

const lottery: Lottery = /* @__PURE__ */ new Lottery();

/**
 * The plan could as well have given the next failure to another unit of its kind, so it goes to one of those by its hazard.
 * That makes cold spares fail in turn. Returns false if none can fail now.
 */
function assignByHazard(now: f64): boolean {
  const next = sampler.forced[begun]!;
  const planned = next.event!;
  lottery.open();
  if (next.role === Role.Extra) {
    const events = planned.kind.events;
    for (let i = 0; i < events.length; i++) lottery.enter(i, events[i]!, now);
    if (!lottery.close()) return false;
    next.event = events[lottery.winner]!;
    return true;
  }
  for (let i = begun; i < sampler.forcedCount; i++) {
    const other = sampler.forced[i]!;
    if (other.role !== Role.Extra && other.event!.kind.at === planned.kind.at)
      lottery.enter(i, other.event!, now);
  }
  if (!lottery.close()) return false;
  const chosen = sampler.forced[lottery.winner]!;
  next.event = chosen.event;
  chosen.event = planned;
  return true;
}

export function delaysDeliveries(kind: Kind, block: i32): boolean {
  if (kind.parts === null || sampler.proposal[block + kind.at + OF_KIND.extras]! === 0) return false;
  return sampler.proposal[block + PROLONGED]! === (Prolonged.Deliveries as f64);
}

/** In a regime that empties the stock, the part that is about to be ordered mostly comes too late. */
function delayDelivery(kind: Kind, now: f64): void {
  const stock = kind.parts!.stock!;
  const needed = sampler.target - now;
  const chance = chanceToOutlast(kind.leadTime!, needed);
  if (chance > 0 && chance < 1 && drawChance() < LATE_DELIVERY)
    stock.nextLeadTime = drawLongerThan(kind.leadTime!, needed);
}

/** Makes the next forced failure due, or the next toss of its coin harmful. */
function bringForward(now: f64): void {
  const next = sampler.forced[begun++]!;
  const event = next.event!;
  if (event.coin !== null) {
    event.coin!.isForced = true;
    return;
  }
  const timer = event.process!.timers!;
  timer.rest = timer.pace * (now - timer.since);
  timer.due = now;
  schedule(timer, now, timer.exit.batch);
  event.forcedBranch = next.branch;
  event.mustLast = next.role === Role.Member && !event.isPassing && sampler.goal !== Goal.FailedAtStart;
  event.awaitsRepair = event.mustLast || (next.role === Role.Extra && !prolongs(Prolonged.Deliveries));
}

function forceNext(): void {
  const next = sampler.forced[begun]!;
  const now = next.time;
  advance(now);
  if (sampler.status !== Status.Running || (next.event!.coin === null && !assignByHazard(now))) {
    sampler.status = Status.Lost;
    return;
  }
  const kind = next.event!.kind;
  if (delaysDeliveries(kind, sampler.block)) delayDelivery(kind, now);
  bringForward(now);
  advance(now);
}

/** Forgets what the last plan asked of the units. */
export function clearPlan(): void {
  begun = 0;
  clearMarks();
  for (let i = 0; i < sampler.events.length; i++) {
    const event = sampler.events[i]!;
    event.mustLast = event.awaitsRepair = false;
    event.forcedBranch = -1;
    if (event.coin !== null) event.coin!.isForced = false;
  }
}

/** Starts a path at time 0, with the failures that the plan forces then. */
export function startPath(): void {
  const events = sampler.events;
  startTrial(0);
  sampler.status = Status.Running;
  sampler.worked = true;
  sampler.sharedFailures = 0;
  while (begun < sampler.forcedCount && sampler.forced[begun]!.time === 0) bringForward(0);
  for (let i = 0; i < events.length; i++) {
    const process = events[i]!.process;
    const coin = events[i]!.coin;
    if (coin !== null) coin.tossedAt = coin.harmedAt = coin.harmedAfter = -1;
    events[i]!.isOut = false;
    events[i]!.isDueAtStart = process !== null && !events[i]!.isPassing && process.timers!.due === 0;
  }
}

/** Follows the rest of the plan. Returns whether the path met the goal, at the time that is then the target. */
export function finishPath(): boolean {
  while (begun < sampler.forcedCount && sampler.status === Status.Running) forceNext();
  advance(sampler.target);
  return hasMetGoal();
}

function hasMetGoal(): boolean {
  // A toss that was forced must be the last of its coin to do harm.
  for (let i = 0; i < begun; i++) {
    const time = sampler.forced[i]!.time;
    const coin = sampler.forced[i]!.event!.coin;
    if (coin !== null && (time <= coin.harmedAfter || time > coin.harmedAt)) return false;
  }
  if (sampler.goal === Goal.Down) return sampler.status === Status.Running && !run.root!.works;
  if (sampler.status !== Status.Failed || begun < sampler.forcedCount) return false;
  sampler.target = run.now;
  return sampler.goal === Goal.FailedAtStart || run.now > edgeAt(0);
}
