// Importance sampling in the event kernel: the calls that describe it, and its trials. These files are portable, as those
// of ../portable are. src/simulation/rare-repair/engine.ts gives the method.
import { restartDraws } from "../../js/events/draws.js";
import type { f64, i32 } from "../../numbers.js";
import { clearMarks } from "../portable/changes.js";
import { ChanceExit, type Process, type Resource } from "../portable/records.js";
import { run } from "../portable/run.js";
import { startTrial } from "../portable/trials.js";
import { openFamilySums, sumFamilies } from "./families.js";
import { FIRST_CHOICE, type Goal, SUM } from "./layout.js";
import { runPath } from "./path.js";
import { drawPlan } from "./plan.js";
import { BasicEvent, Delay, Kind, sampler, Way } from "./records.js";
import { weighPath } from "./weight.js";

export { openSampler } from "./records.js";

export function newKind(at: i32, rate: f64, firstHazard: i32, laterHazard: i32, failsAtStart: f64): Kind {
  const kind = new Kind(at);
  kind.rate = rate;
  kind.firstHazard = firstHazard;
  kind.laterHazard = laterHazard;
  kind.failsAtStart = failsAtStart;
  return kind;
}

/** Its lead time if `parts` are given, and else its repair. */
export function addDelay(kind: Kind, parts: Resource | null, hazardAt: i32, ageAt: i32, scale: f64): void {
  if (parts === null) kind.repair = new Delay(hazardAt, ageAt, scale);
  else {
    kind.parts = parts;
    kind.leadTime = new Delay(hazardAt, ageAt, scale);
  }
}

export function addWay(kind: Kind, branch: i32, branchChance: f64, width: f64, isEarly: boolean): void {
  kind.ways.push(new Way(branch, branchChance, width, isEarly));
}

/** Comes after all processes have been made. */
export function addEvent(kind: Kind, process: Process | null, resource: Resource | null): void {
  const event = new BasicEvent(kind, process, resource);
  sampler.events.push(event);
  if (process === null) return;
  while (sampler.eventAt.length < run.processes.length) sampler.eventAt.push(null);
  sampler.eventAt[process.timers!.index] = event;
  let exit = process.start.timedExits!.to.chanceExits;
  while (exit !== null) {
    event.branches.push(new ChanceExit(1, exit.to, exit.action, null));
    exit = exit.next;
  }
}

export function addFamily(others: i32, left: i32, right: i32): void {
  sampler.families.push(others);
  sampler.families.push(left);
  sampler.families.push(right);
}

export function closeSampler(root: i32, families: i32, firstBin: i32): void {
  sampler.root = root;
  sampler.firstBin = firstBin;
  openFamilySums(families);
}

/** The places must come in order. */
export function setProposal(place: i32, value: f64): void {
  if (place === sampler.proposal.length) sampler.proposal.push(value);
  else sampler.proposal[place] = value;
}

export function sumOfRareShare(place: i32): f64 {
  return sampler.sums[place]!;
}

function add(place: i32, amount: f64): void {
  sampler.sums[place] = sampler.sums[place]! + amount;
}

function runTrial(): f64 {
  const events = sampler.events;
  if (!drawPlan()) return 0;
  for (let i = 0; i < events.length; i++) {
    const event = events[i]!;
    event.isOut = event.mustLast = event.awaitsRepair = false;
    event.forcedBranch = -1;
  }
  startTrial(0);
  const isHit = runPath();
  if (run.ledger !== null) run.ledger!.closeTrial();
  clearMarks();
  return isHit ? weighPath() : 0;
}

/** Returns −1, or the time that a trial had reached when it ran out of steps. */
export function runRareShare(goal: Goal, bins: i32, scale: f64, seed: f64, share: f64, trials: i32): f64 {
  sampler.goal = goal;
  sampler.bins = bins;
  sampler.stride = sampler.firstBin + bins;
  while (sampler.sums.length < FIRST_CHOICE + 2 * sampler.proposal.length) sampler.sums.push(0);
  sampler.sums.fill(0);
  sumFamilies();
  restartDraws(seed, share);
  clearMarks();
  for (let trial = 0; trial < trials; trial++) {
    run.stepsLeft = run.trialSteps;
    const weight = runTrial();
    if (run.stepsLeft < 0) return run.now;
    const scaled = weight * scale;
    const square = scaled * scaled;
    add(SUM.steps, run.trialSteps - run.stepsLeft);
    add(SUM.weights, weight);
    add(SUM.scaled, scaled);
    add(SUM.squares, square);
    add(SUM.fourthPowers, square * square);
    for (let i = 0; i < sampler.choiceCount; i++) {
      add(FIRST_CHOICE + 2 * sampler.choices[i]!, 1);
      add(FIRST_CHOICE + 2 * sampler.choices[i]! + 1, scaled);
    }
  }
  return -1;
}
