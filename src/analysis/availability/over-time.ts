// Amounts that follow from the levels of independent parts: their integrals up to a time, and their means in the long run.
import { once, remembering } from "../../collections/remembering.js";
import { type Course, type Level, scratchLevel, type UnitHistory } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { Budget } from "../../numerics/budget.js";
import { commonPeriod } from "../../numerics/periods.js";
import { type Integrand, runningIntegral } from "../../numerics/running-integral.js";

export interface Amounts extends Pick<Integrand, "size" | "checked"> {
  /** What they are called in a refusal. */
  readonly name: string;
  /** What one evaluation costs, in parts and nodes. */
  readonly work: number;
  /** From the level of each history. In the long run the time is Infinity. The next call may overwrite the answer. */
  of(levels: readonly Level[], t: number): Float64Array;
}

/** The history of so many like parts. */
export interface Copies {
  readonly history: Omit<UnitHistory, "workUntil">;
  readonly count: number;
}

/** In the unit of `Amounts.work`: some twenty seconds up to a time, and some three for the long run. */
const MAX_WORK = { transient: 4e8, longRun: 6e7 };
/** What a sample costs besides. */
const SAMPLE_WORK = 20;
/** After a date, the first panel is as wide as this many of the shortest transients. */
const TRANSIENTS = 16;
/** The least that the stretch after a date takes. */
const SAMPLES_PER_DATE = 21;

/** Of the shortest period, in the common one. */
const MAX_PERIODS = 1e5;
const NO_COMMON_PERIOD = "the calendars of service and tests repeat together only after too many dates";

/** All dates of several courses. */
export function datesOf(courses: readonly Course[], from: number, to: number): number[] {
  const dates = new Set<number>();
  for (const course of courses) for (const date of course.datesBetween(from, to)) dates.add(date);
  return Array.from(Float64Array.from(dates).sort());
}

export const shortestTimeOf = (courses: readonly Course[]) =>
  courses.reduce((least, { shortestTime }) => Math.min(least, shortestTime), Infinity);

/**
 * For levels that are sums of exponentials. The first panel and the scale of its samples are so many of the shortest
 * transients. Where the 11-point rule that gives the estimate is off by the tolerance, the 21-point rule is within 1e-9.
 */
const EXPONENTIAL = { transients: 128, logScale: 4, tolerance: 3e-6 };

const areExponential = (parts: readonly Copies[]) => parts.every(({ history }) => history.isExponential);

/** The error of a panel is overestimated by far, and there is no use in asking for much more than the parts have. */
function toleranceOf(parts: readonly Copies[], hasDates: boolean): number {
  if (hasDates && areExponential(parts)) return EXPONENTIAL.tolerance;
  return parts.reduce(
    (worst, { history }) => Math.max(worst, history.accuracy() / 10),
    hasDates ? 1e-8 : 1e-10,
  );
}

/** The levels of several courses at a time. The next call overwrites the answer. */
export function levelReader(courses: readonly Course[]): (t: number) => readonly Level[] {
  const scratch = courses.map(scratchLevel);
  const levels: Level[] = [...scratch];
  return (t) => {
    for (let i = 0; i < courses.length; i++) levels[i] = courses[i]!.levelAt(t, scratch[i]);
    return levels;
  };
}

function integrator(amounts: Amounts, parts: readonly Copies[], courses: readonly Course[], period?: number) {
  const levelsAt = levelReader(courses);
  const speed = courses.reduce((sum, { shortestTime }, i) => sum + parts[i]!.count / shortestTime, 0);
  const [isSmooth, shortest] = [areExponential(parts), shortestTimeOf(courses)];
  const [first, afterDate] = [1 / speed, (isSmooth ? EXPONENTIAL.transients : TRANSIENTS) * shortest];
  const integrand: Integrand = {
    size: amounts.size,
    checked: amounts.checked,
    valuesAt: (t) => amounts.of(levelsAt(t), period ? Infinity : t),
    datesBetween(from, to) {
      const dates = datesOf(courses, from, to);
      budget.require(SAMPLES_PER_DATE * dates.length);
      return dates;
    },
    logScale: isSmooth ? EXPONENTIAL.logScale * shortest : undefined,
    firstWidth: (date) => Math.max(date === 0 ? first : afterDate, 1e-300),
    tolerance: (date) => toleranceOf(parts, date > 0),
  };
  const samples = MAX_WORK[period ? "longRun" : "transient"] / (amounts.work + courses.length + SAMPLE_WORK);
  const tooMany = period
    ? NO_COMMON_PERIOD
    : `the ${amounts.name} must be followed through too many dates and times`;
  const budget = new Budget(samples, tooMany).atPace(1000);
  const until = runningIntegral(integrand, budget, period);
  return (t: number) => {
    const sums = until(t);
    const allowed = 10 * toleranceOf(parts, true);
    return (i: number) => {
      const error = i < amounts.checked ? sums[amounts.size + i]! : 0;
      if (Number.isFinite(sums[i]) && error <= allowed * Math.abs(sums[i]!) + 1e-290) return sums[i]!;
      throw new LimitError(`the integral of the ${amounts.name} over time does not converge`);
    };
  };
}

export function steadyCourse(level: Level): Course {
  return { levelAt: () => level, datesBetween: () => [], shortestTime: Infinity };
}

/** Every amount is linear in each part's level, so the phase of a calendar matters only beside that of another. */
export function phasesMatter(parts: readonly Copies[]): boolean {
  return parts.reduce((sum, { history, count }) => sum + (history.cycle() ? count : 0), 0) > 1;
}

/** The means over the common period of the parts' cycles. */
export function meansOverCycles(amounts: Amounts, parts: readonly Copies[]): (i: number) => number {
  const cycles = parts.map(({ history }) => history.cycle());
  const periods = [...new Set(cycles.flatMap((cycle) => cycle?.period ?? []))];
  const period = commonPeriod(periods);
  if (period > MAX_PERIODS * Math.min(...periods)) throw new LimitError(NO_COMMON_PERIOD);
  const courses = cycles.map((cycle, i) => cycle ?? steadyCourse(parts[i]!.history.limit()));
  const integralOf = integrator(amounts, parts, courses, period)(2 * period);
  return (i) => integralOf(i) / period;
}

/** The amount with an index, from time 0 to `t` or, for Infinity, in each unit of time in the long run. */
export function overTime(amounts: Amounts, parts: readonly Copies[]): (t: number) => (i: number) => number {
  const histories = parts.map(({ history }) => history);
  const until = once(() => integrator(amounts, parts, histories));
  const longRun = once(() => {
    if (phasesMatter(parts)) return meansOverCycles(amounts, parts);
    const limits = histories.map((history) => history.limit());
    const values = amounts.of(limits, Infinity).slice();
    return (i: number) => values[i]!;
  });
  const known = remembering((t: number) => until()(t));
  return (t) => (t === Infinity ? longRun() : known(t));
}
