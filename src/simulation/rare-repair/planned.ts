// When a unit goes down by the clock, which no forced failure brings about. Trials are aimed at those times instead.
import type { Lifetime } from "../../distributions/lifetime.js";
import type { UnitType } from "../../model/system.js";
import { lengthsOf, momentOf } from "./outages.js";

/** A run of planned outages past this many gets no bins of its own. */
const MOST_WINDOWS = 2000;
/** A life is nearly fixed if it ends within this share of its length. */
const LITTLE_SCATTER = 0.1;

/** Whether the unit may go down by that time without a hazard: for planned work, or at the end of a fixed life. */
export const goesDownUnforced = (type: UnitType, time: number) =>
  endsFixedLife(type, time) ||
  Boolean(type.service?.duration || type.tests?.some(({ duration }) => duration > 0));

/** The ages between which nearly all lives end. */
const spanOf = (life: Lifetime) => [life.timeAt(1e-3), life.timeAt(7)] as const;

function isNearlyFixed(life: Lifetime): boolean {
  const [first, last] = spanOf(life);
  return last - first < LITTLE_SCATTER * first;
}

const isJump = (life: Lifetime, age: number) =>
  life.at(age * (1 + 1e-12)).unreliability - life.at(age * (1 - 1e-12)).unreliability > 1e-3;

/** Whether a life may end by that time, other than at time 0, too abruptly for forced failures to meet its hazard. */
export function endsFixedLife({ life, newLife }: UnitType, time: number): boolean {
  if (life.cumulativeHazard(0) === Infinity) return false;
  if (isNearlyFixed(newLife)) return spanOf(life)[0] <= time;
  return life.breakpoints.some((age) => age <= time && isJump(life, age));
}

/** Outages that recur. Each further one may begin `scatter` sooner or later, and those shifts add up as a random walk. */
interface Cycle {
  readonly first: number;
  readonly every: number;
  readonly duration: number;
  readonly scatter?: number;
}

/** A cycle that begins anew as each outage ends. */
function cycleAfter(first: number, up: number, outage: Lifetime, upScatter: number): Cycle {
  const lengths = lengthsOf(outage, Number.MAX_VALUE);
  const duration = outage.timeAt(2);
  const every = up + momentOf(lengths, 1) / momentOf(lengths, 0);
  return { first, every, duration, scatter: upScatter + duration - outage.timeAt(0.15) };
}

function cyclesOf(type: UnitType, to: number): Cycle[] {
  const { life, newLife, repair, service, tests = [], age } = type;
  const cycles: Cycle[] = tests.map(({ first, every, duration }) => ({ first, every, duration }));
  if (service?.duration) {
    const { first, every, duration, schedule } = service;
    cycles.push(
      schedule === "block"
        ? { first, every, duration: duration.timeAt(2) }
        : cycleAfter(Math.max(every - age, 0), every, duration, 0),
    );
  }
  if (repair && isNearlyFixed(newLife) && endsFixedLife(type, to)) {
    const [first, last] = spanOf(life);
    const cycle = cycleAfter(first, newLife.timeAt(Math.LN2), repair, (last - first) / 2);
    cycles.push({ ...cycle, duration: cycle.duration + last - first });
  }
  return cycles;
}

/** When planned work or a fixed life keeps a unit out between two times, if it has not failed before. */
export function plannedWindows(type: UnitType, from: number, to: number): [number, number][] {
  return cyclesOf(type, to).flatMap(({ first, every, duration, scatter = 0 }) => {
    const passed = Math.max(Math.ceil((from - duration - first) / every), 0);
    const count = Math.floor((to - first) / every) + 1 - passed;
    if (duration === 0 || count > MOST_WINDOWS) return [];
    return Array.from({ length: count }, (_, i): [number, number] => {
      const date = first + (passed + i) * every;
      const shift = scatter * Math.sqrt(passed + i);
      return [date - shift, date + duration + shift];
    });
  });
}

/** The share of the time in outages that trials meet only by luck, as their dates drift or are too many. */
export function strayShare(type: UnitType, from: number, to: number): number {
  return cyclesOf(type, to)
    .filter(
      ({ first, every, scatter }) =>
        first <= to && (scatter !== undefined || to - from > MOST_WINDOWS * every),
    )
    .reduce((sum, { every, duration }) => sum + Math.min(duration / every || 0, 1), 0);
}

/** About the chance that the unit is out by the clock at a moment between two times, which may be the same. */
export function plannedShare(type: UnitType, from: number, to: number): number {
  const shares = plannedWindows(type, from, to).map(([start, end]) =>
    from === to ? 1 : (Math.min(end, to) - Math.max(start, from)) / (to - from),
  );
  return Math.min(
    Math.max(
      shares.reduce((sum, share) => sum + share, 0),
      strayShare(type, from, to),
    ),
    1,
  );
}
