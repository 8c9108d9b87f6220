// Draws the plan of a trial: a regime, a target time, a cut set, and when each of its units is made to fail.
import { drawChance, drawHazard } from "../../js/events/draws.js";
import type { f64, i32 } from "../../numbers.js";
import { type FamilySums, familySums } from "./families.js";
import { FIRST_EVENT, Goal, OF_KIND, PROLONGED, Prolonged } from "./layout.js";
import {
  type BasicEvent,
  edgeAt,
  ForcedFailure,
  firstWayOfExtras,
  Role,
  sampler,
  type Way,
} from "./records.js";

function noteChoice(place: i32): void {
  if (sampler.choiceCount === sampler.choices.length) sampler.choices.push(place);
  sampler.choices[sampler.choiceCount++] = place;
}

/** One of so many, whose chances lie `step` apart in the proposal. */
function choose(first: i32, count: i32, step: i32): i32 {
  let chance = drawChance();
  let chosen = 0;
  for (; chosen < count - 1; chosen++) {
    chance -= sampler.proposal[first + chosen * step]!;
    if (chance < 0) break;
  }
  noteChoice(first + chosen * step);
  return chosen;
}

function force(event: BasicEvent, role: Role, time: f64, branch: i32): void {
  const forced = sampler.forced;
  let at = sampler.forcedCount++;
  if (at === forced.length) forced.push(new ForcedFailure());
  const failure = forced[at]!;
  failure.event = event;
  failure.role = role;
  failure.time = time;
  failure.branch = branch;
  for (; at > 0 && forced[at - 1]!.time > time; at--) forced[at] = forced[at - 1]!;
  forced[at] = failure;
}

function drawTime(way: Way): f64 {
  const target = sampler.target;
  return way.isEarly
    ? drawChance() * way.width * target
    : target - drawChance() * Math.min(way.width, target);
}

function planEvent(event: BasicEvent, isLast: boolean): void {
  const at = sampler.block + event.kind.at;
  noteChoice(at + (isLast ? OF_KIND.lastWeight : OF_KIND.weight));
  if (isLast) force(event, Role.Last, sampler.target, -1);
  else {
    const chosen = choose(at + OF_KIND.unforced, event.kind.ways.length + 1, 1);
    if (chosen === 0) return;
    const way = event.kind.ways[chosen - 1]!;
    force(event, Role.Member, drawTime(way), way.branch);
  }
}

function planCutSet(sums: FamilySums, family: i32, hasLast: boolean): void {
  const whole = sums.whole;
  const withLast = sums.withLast;
  const firstCompound = FIRST_EVENT + sampler.events.length;
  while (family >= firstCompound) {
    const at = 3 * (family - firstCompound);
    const others = sampler.families[at]!;
    const weights = hasLast ? withLast : whole;
    const rest = drawChance() * weights[family]! - weights[others]!;
    if (rest < 0) {
      family = others;
      continue;
    }
    const left = sampler.families[at + 1]!;
    family = sampler.families[at + 2]!;
    const isLeftLast = hasLast && rest < withLast[left]! * whole[family]!;
    planCutSet(sums, left, isLeftLast);
    if (isLeftLast) hasLast = false;
  }
  if (family >= FIRST_EVENT) planEvent(sampler.events[family - FIRST_EVENT]!, hasLast);
}

/** A Poisson process of further failures. */
function planExtras(): void {
  let gap = drawHazard();
  for (let i = 0; i < sampler.events.length; i++) {
    const event = sampler.events[i]!;
    const kind = event.kind;
    const at = sampler.block + kind.at + OF_KIND.extras;
    for (gap -= sampler.proposal[at]!; gap < 0; gap += drawHazard()) {
      noteChoice(at);
      const way = kind.ways[choose(firstWayOfExtras(kind, sampler.block), kind.ways.length, 1)]!;
      force(event, Role.Extra, drawTime(way), -1);
    }
  }
}

/** Returns false if the regime that it drew has no cut set. */
export function drawPlan(): boolean {
  sampler.choiceCount = sampler.forcedCount = 0;
  sampler.correction = 1;
  sampler.target = edgeAt(sampler.bins);
  const regime = choose(0, sampler.regimes, sampler.stride);
  sampler.block = regime * sampler.stride;
  if (regime === 0) return true;
  const sums = familySums[regime]!;
  if (!(sums.total() > 0)) return false;
  const hasLast = sampler.goal === Goal.FirstFailure;
  if (hasLast) {
    const bin = choose(sampler.block + sampler.firstBin, sampler.bins, 1);
    sampler.target = edgeAt(bin + 1) - drawChance() * (edgeAt(bin + 1) - edgeAt(bin));
  }
  planCutSet(sums, sampler.root, hasLast);
  if (sampler.proposal[sampler.block + PROLONGED]! !== (Prolonged.Nothing as f64)) planExtras();
  return true;
}
