// A unit is out during a test whatever its state, and meanwhile goes on as before. So its history without those outages
// holds between them.
import type { UnitTest } from "../../behaviour/proof-tests.js";
import { once } from "../../collections/remembering.js";
import type { Course, Level, UnitHistory } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { ON_DATE } from "../../numerics/lateness.js";
import { commonPeriod } from "../../numerics/periods.js";
import { sortedDistinct } from "../../numerics/search.js";
import { type Amounts, meansOverCycles, steadyCourse } from "./over-time.js";

const MAX_DATES = 1e6;

const OUT: Level = { up: 0, down: 1, flow: 0 };

const LEVEL: Amounts = {
  name: "availability",
  size: 4,
  checked: 4,
  work: 1,
  of: ([level]) => Float64Array.of(level!.up, level!.down, level!.flow, level!.hiddenFlow ?? 0),
};

/** How many of the dates `first`, `first + every`, … lie before a time, and not by rounding alone. */
const countBefore = (first: number, every: number, t: number) =>
  Math.max(Math.ceil((t * (1 - ON_DATE) - first) / every), 0);

/** The number of tests before a time or, for Infinity, in each unit of time. */
export function testsUntil(tests: readonly UnitTest[], t: number): number {
  return tests.reduce(
    (sum, { first, every }) => sum + (t === Infinity ? 1 / every : countBefore(first, every, t)),
    0,
  );
}

const isOut = (tests: readonly UnitTest[], t: number) =>
  tests.some(
    ({ first, every, duration }) => countBefore(first, every, t) > countBefore(first + duration, every, t),
  );

function interrupted(course: Course, tests: readonly UnitTest[]): Course {
  return {
    levelAt: (t, into) => (isOut(tests, t) ? OUT : course.levelAt(t, into)),
    datesBetween(from, to) {
      if (testsUntil(tests, to) - testsUntil(tests, from) > MAX_DATES) throw tooManyDates();
      const dates = course.datesBetween(from, to).slice();
      for (const { first, every, duration } of tests) {
        for (const start of [first, first + duration]) {
          for (let i = countBefore(start, every, from); start + i * every < to; i++)
            dates.push(start + i * every);
        }
      }
      return sortedDistinct(dates.filter((date) => date > from));
    },
    shortestTime: course.shortestTime,
  };
}

const tooManyDates = () => new LimitError(`the tests pass the limit of ${MAX_DATES} dates`);

export function withTestOutages(history: UnitHistory, all: readonly UnitTest[]): UnitHistory {
  const tests = all.filter(({ duration }) => duration > 0);
  if (tests.length === 0) return history;
  const cycle = once(() => {
    const own = history.cycle();
    const settled = own ?? steadyCourse(history.limit());
    // In the long run every date has one before it.
    const endless = tests.map((test) => ({ ...test, first: (test.first % test.every) - test.every }));
    const period = commonPeriod([...tests.map(({ every }) => every), ...(own ? [own.period] : [])]);
    return { ...interrupted(settled, endless), period };
  });
  return {
    ...history,
    ...interrupted(history, tests),
    recoveriesAt: (t) => (isOut(tests, t) ? 0 : history.recoveriesAt(t)),
    cycle,
    limit: once(() => {
      const meanOf = meansOverCycles(LEVEL, [{ history: { ...history, cycle }, count: 1 }]);
      return { up: meanOf(0), down: meanOf(1), flow: meanOf(2), hiddenFlow: meanOf(3) };
    }),
  };
}
