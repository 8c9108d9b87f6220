// Importance sampling in the event kernel: the calls that describe it, and its trials. These files are portable, as those
// of ../portable are. src/simulation/rare-repair/engine.ts gives the method.
import type { f64, i32 } from "../../numbers.js";
import { ChanceExit, Coin, type Node, NodeKind, type Process, type Resource } from "../portable/records.js";
import { run } from "../portable/run.js";
import { openFamilySums } from "./families.js";
import { BasicEvent, Delay, Kind, sampler, Way } from "./records.js";
import { openBatches } from "./trials.js";

export { openSampler } from "./records.js";
export { runRareShare } from "./trials.js";

export function newKind(at: i32, rate: f64, firstHazard: i32, laterHazard: i32, chance: f64): Kind {
  const kind = new Kind(at);
  kind.rate = rate;
  kind.firstHazard = firstHazard;
  kind.laterHazard = laterHazard;
  kind.chance = chance;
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

function listEvent(event: BasicEvent): BasicEvent {
  sampler.events.push(event);
  event.kind.events.push(event);
  return event;
}

/** For a resource or a process. Without one, the event is some luck. */
export function addDraw(kind: Kind, node: Node | null): void {
  const coin: Coin | null = node === null ? null : new Coin();
  listEvent(new BasicEvent(kind, null, coin, false, null));
  if (node === null) return;
  if (node.kind === NodeKind.Resource) (node as Resource).coin = coin;
  else (node as Process).coin = coin;
}

/** Comes after the unit's own event. */
export function addPassingEvent(kind: Kind, process: Process): void {
  sampler.eventAt[process.timers!.index]!.failure.passing = sampler.events.length;
  listEvent(new BasicEvent(kind, process, null, true, null));
}

/** Comes after all processes have been made. */
export function addEvent(kind: Kind, process: Process, follows: Node | null): void {
  const event = listEvent(new BasicEvent(kind, process, null, false, follows));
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
  openBatches();
}

/** The places must come in order. */
export function setProposal(place: i32, value: f64): void {
  if (place === sampler.proposal.length) sampler.proposal.push(value);
  else sampler.proposal[place] = value;
}

export function sumOfRareShare(place: i32): f64 {
  return sampler.sums[place]!;
}
