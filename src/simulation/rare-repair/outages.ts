// Rough figures for how often a unit goes down, and for how long. They steer the trials, and never enter a result.
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { UnitType } from "../../model/system.js";
import type { Branch } from "./kinds.js";

/** A distribution as a few lengths and their chances. */
export type Lengths = readonly { readonly length: number; readonly chance: number }[];

const HAZARDS = [0, 0.1, 0.3, 0.7, 1.2, 2, 3, 4.5, 6.5, 9, 12, 16, 22];
/** A run of planned outages past this many gets no bins of its own. */
const MOST_WINDOWS = 2000;

export function lengthsOf(delay: Lifetime | undefined, most: number): Lengths {
  return HAZARDS.slice(1).map((to, i) => ({
    length: Math.min(delay?.timeAt((HAZARDS[i]! + to) / 2) ?? most, most),
    chance: Math.exp(-HAZARDS[i]!) - Math.exp(-to),
  }));
}

export const momentOf = (lengths: Lengths, power: number) =>
  lengths.reduce((sum, { length, chance }) => sum + chance * length ** power, 0);

/** Favours the longer ones, as the failures that gather during an outage do. */
export function favourLong(lengths: Lengths, power: number): Lengths {
  const total = momentOf(lengths, power);
  return total > 0
    ? lengths.map(({ length, chance }) => ({ length, chance: (chance * length ** power) / total }))
    : lengths;
}

/** How long before `time` a failure may have come and still keep the unit down. With `isExact`, the dates of tests count. */
export function downtimeOf(type: UnitType, { tests }: Branch, time: number, isExact: boolean): Lengths {
  const repairs = lengthsOf(type.repair, time);
  const renewal = type.service?.every ?? Infinity;
  if (!tests) return repairs;
  const interval = Math.min(time, renewal, ...tests.map(({ first, every }) => Math.max(first, every)));
  if (!isExact)
    return [...[1, 3, 5, 7].map((i) => ({ length: (i * interval) / 8, chance: 1 / 4 })), ...repairs];
  const since = Math.min(
    time,
    renewal,
    ...tests.map(({ first, every }) => (time > first ? (time - first) % every || every : time)),
  );
  const stillRepaired = type.repair!.at(since).reliability;
  return [
    { length: since, chance: 1 },
    { length: Math.min(since + interval, time), chance: stillRepaired },
  ];
}

/** The rate of failures within `span` before `time`, where a group may drive the unit at up to this pace. */
export function failureRateOf(
  { life, newLife, service }: UnitType,
  time: number,
  span: number,
  pace: number,
): number {
  if (time === 0) return 0;
  const age = Math.min(time, service?.every ?? time);
  const recent = Math.min(Math.max(span, age / 16), age);
  const rateOf = (delay: Lifetime, driven: number) => {
    if (delay instanceof Fixed) return 0;
    const hazardBy = (t: number) => Math.min(delay.cumulativeHazard(driven * t), 1e3);
    const gathered = hazardBy(age) - hazardBy(0);
    if (gathered > 1) return 1 / delay.durationFor(0, 1);
    return Math.max((hazardBy(age) - hazardBy(age - recent)) / recent, gathered / age / 4);
  };
  const rateAt = (driven: number) => Math.max(rateOf(life, driven), rateOf(newLife, driven) / 4);
  return rateAt(1) || rateAt(pace);
}

/** Whether the unit may go down by that time without a hazard: for planned work, or at the end of a fixed life. */
export const goesDownUnforced = (type: UnitType, time: number) =>
  endsFixedLife(type, time) ||
  Boolean(type.service?.duration || type.tests?.some(({ duration }) => duration > 0));

/** Whether a life ends by that time with a probability that no finite hazard gives, other than at time 0. */
export const endsFixedLife = ({ life }: UnitType, time: number) =>
  life.cumulativeHazard(0) < Infinity && life.breakpoints.some((age) => age <= time && isJump(life, age));

const isJump = (life: Lifetime, age: number) =>
  life.at(age * (1 + 1e-12)).unreliability - life.at(age * (1 - 1e-12)).unreliability > 1e-3;

/** When planned work keeps a unit out between two times, if it has not failed before. */
export function plannedWindows(
  { service, tests = [], age }: UnitType,
  from: number,
  to: number,
): [number, number][] {
  const runs = tests.map(({ first, every, duration }) => ({ first, every, duration }));
  if (service?.duration) {
    const duration = service.duration.timeAt(2);
    const { first, every } = service;
    if (service.schedule === "block") runs.push({ first, every, duration });
    else
      runs.push({
        first: Math.max(every - age, 0),
        every: every + service.duration.timeAt(Math.LN2),
        duration,
      });
  }
  return runs.flatMap(({ first, every, duration }) => {
    const passed = Math.max(Math.ceil((from - duration - first) / every), 0);
    const count = Math.floor((to - first) / every) + 1 - passed;
    if (duration === 0 || count > MOST_WINDOWS) return [];
    return Array.from({ length: count }, (_, i): [number, number] => {
      const date = first + (passed + i) * every;
      return [date, date + duration];
    });
  });
}
