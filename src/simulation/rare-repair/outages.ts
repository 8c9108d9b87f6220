// Rough figures for how often a unit goes down, and for how long. They steer the trials, and never enter a result.
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { UnitType } from "../../model/system.js";
import type { Branch } from "./kinds.js";

/** A distribution as a few lengths and their chances. */
export type Lengths = readonly { readonly length: number; readonly chance: number }[];

const HAZARDS = [0, 0.1, 0.3, 0.7, 1.2, 2, 3, 4.5, 6.5, 9, 12, 16, 22];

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
