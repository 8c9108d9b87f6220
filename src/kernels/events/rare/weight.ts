// The weight of a path that met the goal: its true density, over that which all plans together give it.
import type { f64, i32 } from "../../numbers.js";
import type { Coin } from "../portable/records.js";
import { familySums } from "./families.js";
import { chanceToOutlast, decay, hazardOf, repairTimer } from "./hazards.js";
import { FIRST_EVENT, Goal, OF_KIND, PROLONGED, Prolonged } from "./layout.js";
import { delaysDeliveries, LATE_DELIVERY } from "./path.js";
import {
  type BasicEvent,
  edgeAt,
  type Failure,
  failureBefore,
  firstWayOfExtras,
  sampler,
} from "./records.js";

/** The likelihood ratio of a failure's lead time, had a regime forced that failure. */
function ratioOfDelivery(failure: Failure, block: i32): f64 {
  const kind = failure.kind!;
  if (failure.time === 0 || !delaysDeliveries(kind, block)) return 1;
  const needed = sampler.target - failure.time;
  const chance = chanceToOutlast(kind.leadTime!, needed);
  if (chance === 0 || chance === 1) return 1;
  return 1 - LATE_DELIVERY + (failure.leadTime > needed ? LATE_DELIVERY / chance : 0);
}

/** The rate of a regime's extra failures that are like this one, in time and in lead time. */
function extraRate(failure: Failure, block: i32): f64 {
  const kind = failure.kind!;
  const mean = sampler.proposal[block + kind.at + OF_KIND.extras]!;
  if (mean === 0) return 0;
  const first = firstWayOfExtras(kind, block);
  let density: f64 = 0;
  for (let i = 0; i < kind.ways.length; i++) {
    const chance = sampler.proposal[first + i]!;
    const width = Math.min(kind.ways[i]!.width, sampler.target);
    if (chance > 0 && sampler.target - failure.time <= width) density += chance / width;
  }
  return density > 0 ? mean * density * ratioOfDelivery(failure, block) : 0;
}

/** The likelihood ratio of a regime's extras, were they all that it forced. */
function ratioOfExtras(block: i32): f64 {
  let mean: f64 = 0;
  let reach: f64 = 0;
  for (let i = 0; i < sampler.events.length; i++) {
    const at = block + sampler.events[i]!.kind.at;
    mean += sampler.proposal[at + OF_KIND.extras]!;
    reach = Math.max(reach, sampler.proposal[at + OF_KIND.reach]!);
  }
  if (mean === 0) return 1;
  let ratio = decay(mean);
  for (let i = failureBefore(sampler.failureCount); i >= 0; i = failureBefore(i)) {
    const failure = sampler.failures[i]!;
    if (sampler.target - failure.time > reach) break;
    const rate = extraRate(failure, block);
    const hazard: f64 = rate > 0 && failure.time > 0 ? hazardOf(failure) : 0;
    if (hazard > 0) ratio *= 1 + rate / hazard;
  }
  return ratio;
}

/** For each way, the density that it gives a failure of its unit, or the chance if that came at the start. */
function measureWays(event: BasicEvent, failure: Failure): void {
  const ways = event.kind.ways;
  const target = sampler.target;
  const time = failure.time;
  event.firstWay = ways.length;
  for (let i = ways.length - 1; i >= 0; i--) {
    const way = ways[i]!;
    const width = way.isEarly ? way.width * target : Math.min(way.width, target);
    const fits = way.branch === event.branch && (way.width === 0) === failure.isAtStart;
    if (fits && (way.isEarly ? time : target - time) <= width) {
      event.densities[i] = 1 / (failure.isAtStart ? way.branchChance : way.branchChance * width);
      event.firstWay = i;
    } else event.densities[i] = 0;
  }
}

/** Its chance, if it came at the start. */
function trueHazard(failure: Failure): f64 {
  return failure.isAtStart ? failure.kind!.chance : failure.time > 0 ? hazardOf(failure) : 0;
}

function forcedDensity(event: BasicEvent, block: i32): f64 {
  const densities = event.densities;
  const proposal = sampler.proposal;
  const first = block + event.kind.at + OF_KIND.unforced + 1;
  let density: f64 = 0;
  for (let i = event.firstWay; i < densities.length; i++) density += densities[i]! * proposal[first + i]!;
  return density;
}

/** For each way, the chance that it picks the last toss that did harm, over the chance of that harm. */
function measureTosses(event: BasicEvent, coin: Coin): void {
  const ways = event.kind.ways;
  const target = sampler.target;
  for (let i = 0; i < ways.length; i++) {
    const width = Math.min(ways[i]!.width, target);
    const overlap = coin.harmedAt - Math.max(coin.harmedAfter, target - width);
    const isFirst = coin.harmedAt >= 0 && coin.harmedAfter < 0;
    const picks: f64 = width > 0 ? Math.max(overlap, 0) / width : isFirst ? 1 : 0;
    event.densities[i] = picks / event.kind.chance;
  }
}

/** Adds to the entry of each passing event what each failure of its unit gives, as any may be the one that was forced. */
function enterPassingEvents(block: i32): void {
  const whole = familySums[sampler.regimes]!.whole;
  for (let i = failureBefore(sampler.failureCount); i >= 0; i = failureBefore(i)) {
    const failure = sampler.failures[i]!;
    if (failure.passing < 0) continue;
    const event = sampler.events[failure.passing]!;
    const hazard = trueHazard(failure);
    if (hazard === 0) continue;
    measureWays(event, failure);
    const ratio =
      forcedDensity(event, block) / (failure.isAtStart ? hazard : hazard + extraRate(failure, block));
    const at = FIRST_EVENT + failure.passing;
    whole[at] = whole[at]! + sampler.proposal[block + event.kind.at + OF_KIND.weight]! * ratio;
  }
}

/** Sets an event's entries to its weights in a regime, times the likelihood ratios of what the regime may do to it. */
function enterEvent(index: i32, block: i32): void {
  const event = sampler.events[index]!;
  const sums = familySums[sampler.regimes]!;
  const at = block + event.kind.at;
  let ratio = sampler.proposal[at + OF_KIND.unforced]!;
  if (event.coin !== null) ratio += forcedDensity(event, block);
  let lastRatio: f64 = 0;
  if (event.isOut && event.hazard > 0) {
    const failure = event.failure;
    const hazard = failure.isAtStart ? event.hazard : event.hazard + extraRate(failure, block);
    if (event.lasting > 0)
      ratio += (forcedDensity(event, block) * ratioOfDelivery(failure, block)) / (hazard * event.lasting);
    if (failure.time === sampler.target) lastRatio = 1 / hazard;
  }
  sums.whole[FIRST_EVENT + index] = sampler.proposal[at + OF_KIND.weight]! * ratio;
  sums.withLast[FIRST_EVENT + index] = sampler.proposal[at + OF_KIND.lastWeight]! * lastRatio;
}

function measureOutage(event: BasicEvent): void {
  measureWays(event, event.failure);
  const timer = repairTimer(event.process!);
  event.hazard = trueHazard(event.failure);
  if (timer === null || sampler.goal === Goal.FailedAtStart) event.lasting = 1;
  else event.lasting = chanceToOutlast(event.kind.repair!, sampler.target - timer.since);
}

export function weighPath(): f64 {
  const events = sampler.events;
  const proposal = sampler.proposal;
  for (let i = 0; i < events.length; i++) {
    const event = events[i]!;
    if (event.isOut) measureOutage(event);
    else if (event.coin !== null) measureTosses(event, event.coin!);
  }
  let bin = 0;
  while (bin < sampler.bins - 1 && edgeAt(bin + 1) < sampler.target) bin++;

  let ratio = proposal[0]!;
  for (let regime = 1; regime < sampler.regimes; regime++) {
    const block = regime * sampler.stride;
    const total = familySums[regime]!.total();
    if (!(total > 0)) continue;
    for (let i = 0; i < events.length; i++) enterEvent(i, block);
    if (events[events.length - 1]!.isPassing) enterPassingEvents(block);
    let ofRegime = familySums[sampler.regimes]!.addUp() / total;
    if (ofRegime === 0) continue;
    if (proposal[block + PROLONGED]! !== (Prolonged.Nothing as f64)) ofRegime *= ratioOfExtras(block);
    if (sampler.goal === Goal.FirstFailure)
      ofRegime *= proposal[block + sampler.firstBin + bin]! / (edgeAt(bin + 1) - edgeAt(bin));
    ratio += proposal[block]! * ofRegime;
  }
  const weight = sampler.correction / ratio;
  // A ratio that overflows stands for a weight too small to hold.
  return Number.isNaN(weight) ? 0 : weight;
}
