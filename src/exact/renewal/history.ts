// The history of one unit that never waits, for any life, repair, service and tests, from its renewal equations.
// The outage of a test's own `duration` is left out.
import { UNIT_KEYS } from "../../behaviour/unit.js";
import { once } from "../../collections/remembering.js";
import { Fixed } from "../../distributions/fixed.js";
import type { Cycle, UnitHistory } from "../../distributions/history.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { FOREVER } from "../../distributions/survival.js";
import { ifPossible, LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { commonPeriod } from "../../numerics/periods.js";
import { BASE_ERROR, type Destination, RenewalCourse, scaled } from "./course.js";
import { finalState, type LongRun, renewalReward } from "./long-run.js";
import { minimalRepairHistory, requireMinimalRepair } from "./minimal-repair.js";
import { Solution } from "./solution.js";
import { RenewalWork } from "./work.js";
import { wrappedLaw } from "./wrapped-life.js";

/** Of the shortest calendar in the common period, and of the common period in the longest life. */
const MAX_DATES_IN_PERIOD = 2000;
const MAX_PERIODS_IN_LIFE = 3e5;

/** The time by which all but a negligible share of the delays that ever end have done so. */
function longestOf(delay: Lifetime | undefined): number {
  if (!delay || delay.timeless || delay.constantRate !== undefined) return 0;
  return delay.timeAt(Math.min(20, delay.cumulativeHazard(FOREVER) * (1 - 1e-9)));
}

function shortestTimeOf({ life, newLife, repair, service }: UnitType): number {
  const medians = [life, newLife, repair, service?.duration].map(
    (delay) => delay?.timeAt(Math.LN2) || Infinity,
  );
  return Math.min(...medians, service?.every ?? Infinity);
}

/** A transient has died away after so many of its time constants. */
const TIME_CONSTANTS = 20;

/** Services by age lose the phase that they start with only by repairs, and by the scatter of their own durations. */
function timeOutOfStep({ newLife, service, tests, diagnosticCoverage }: UnitType): number {
  if (service?.schedule !== "age") return 0;
  const { every, duration } = service;
  const wait = tests ? Math.min(...tests.map((test) => test.every / 2), every / 2) : 0;
  const [shown, found] = [newLife.cumulativeHazard(every), newLife.cumulativeHazard(every - wait)];
  const repairs = diagnosticCoverage * shown + (1 - diagnosticCoverage) * found;
  const spread = duration ? (duration.timeAt(3) - duration.timeAt(0.05)) / 2 : 0;
  const decay = repairs + 2 * ((Math.PI * spread) / every) ** 2;
  return decay > 0 ? (TIME_CONSTANTS * every) / decay : 0;
}

/** Throws a LimitError where the long run cannot be had. */
function destinationOf(type: UnitType, isWrapped = false): Destination {
  const { name, life, newLife, repair, service, tests = [] } = type;
  const corner = Math.max(life.breakpoints.at(-1) ?? 0, newLife.breakpoints.at(-1) ?? 0);
  const final = finalState(type);
  if (final) {
    const memory =
      service?.every ?? (final.level.up > 0 ? Math.max(longestOf(life), longestOf(newLife)) : corner);
    return { limit: final, earliest: 2 * memory };
  }
  const canFail = !service || newLife.cumulativeHazard(service.every) > 0;
  const calendars = [...(canFail ? tests : []), ...(service?.schedule === "block" ? [service] : [])];
  if (calendars.length === 0) {
    const { length, isLattice, ...limit } = renewalReward(type);
    if (isLattice) return { period: length, earliest: 4 * length };
    return { limit, earliest: length < Infinity ? 4 * length : Infinity, expected: timeOutOfStep(type) };
  }
  const intervals = calendars.map(({ every }) => every);
  const period = commonPeriod(intervals);
  if (period > MAX_DATES_IN_PERIOD * Math.min(...intervals))
    throw new LimitError(`the calendars of ${quote(name)} repeat together only after too many dates`);
  if (newLife instanceof Fixed && service?.schedule !== "block")
    throw new LimitError(`${quote(name)} has a fixed life, so it need not settle to the period of its tests`);
  if (
    service?.schedule === "block" &&
    service.duration instanceof Fixed &&
    service.duration.value > service.every
  )
    throw new LimitError(
      `the service of ${quote(name)} outlasts its interval, so it need not settle to that period`,
    );
  const start = Math.max(...calendars.map(({ first }) => first));
  const memory = service?.every ?? (isWrapped ? 0 : Math.max(longestOf(life), longestOf(newLife)));
  const fixed = [repair, service?.duration].map((delay) => (delay instanceof Fixed ? delay.value : 0));
  return {
    period,
    earliest: 1.5 * (start + memory + Math.max(...fixed)) + 3 * period,
    expected: timeOutOfStep(type),
  };
}

/** For a tested unit that wears and is not serviced, and so forgets its start only after many lives. */
function wrappedCycle(type: UnitType, period: number, shared: RenewalWork): LongRun & { cycle: Cycle } {
  const budget = new Budget(
    MAX_PERIODS_IN_LIFE,
    `the life of ${quote(type.name)} spans too many of its tests`,
  );
  const solution = new Solution(type, shared, wrappedLaw(type.newLife, period, budget));
  const course = new RenewalCourse(solution, destinationOf(type, true), shortestTimeOf(type));
  const { level, work } = course.meansOverCycle(period);
  const factor = 1 / (level.down + level.flow * type.newLife.mean());
  return {
    level: scaled(level, factor),
    work: { repairs: factor * work.repairs, services: 0 },
    cycle: course.cycle(period, factor),
  };
}

/** It does no work until it is asked. */
export function unitHistory(given: UnitType, shared = new RenewalWork()): UnitHistory {
  const type = given.repair ? given : { ...given, restoration: 1 };
  const { newLife, service } = type;
  const isImperfect = UNIT_KEYS.restoration(type);
  if (isImperfect && !service) return minimalRepairHistory(type);
  const shortestTime = shortestTimeOf(type);
  const destination = once(() => {
    if (isImperfect) requireMinimalRepair(type, "long run");
    return destinationOf(type);
  });
  let solved: RenewalCourse | undefined;
  const course = once(() => {
    if (isImperfect) requireMinimalRepair(type, "course");
    solved = new RenewalCourse(new Solution(type, shared), ifPossible(destination), shortestTime);
    return solved;
  });
  const longRun = once((): LongRun & { cycle?: Cycle } => {
    const end = destination();
    if ("limit" in end) return end.limit;
    if (!service && type.tests && newLife.constantRate === undefined)
      return wrappedCycle(type, end.period, shared);
    const means =
      type.tests || service?.schedule === "block" ? course().meansOverCycle(end.period) : renewalReward(type);
    return { ...means, cycle: course().cycle(end.period, 1) };
  });
  let hasCycle = false;
  const settled = () => {
    const found = longRun();
    hasCycle = found.cycle !== undefined;
    return found;
  };
  return {
    shortestTime,
    levelAt: (t) => course().levelAt(t),
    absoluteErrorAt: (t) => course().absoluteErrorAt(t),
    datesBetween: (from, to) => course().datesBetween(from, to),
    recoveriesAt: (t) => course().recoveriesAt(t),
    workUntil: (t) => (t === Infinity ? settled().work : course().workUntil(t)),
    limit: () => settled().level,
    cycle: () => settled().cycle,
    method: () => (solved || hasCycle ? "renewal equations" : ""),
    accuracy: () => solved?.accuracy() ?? (hasCycle ? BASE_ERROR : 1e-10),
  };
}
