// The sawtooth that a tested unit settles to: the stationary state of the chain that steps one common period at a time.
import type { Cycle } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { LATENESS } from "../../numerics/lateness.js";
import { commonPeriod } from "../../numerics/periods.js";
import { MAX_TEST_DATES, requireFewDates, Sawtooth, type TestedUnit } from "./sawtooth.js";

/** By the elimination of Grassmann, Taksar and Heyman, which never subtracts. It overwrites `steps`. */
function stationary(steps: number[][]): number[] {
  const exits: number[] = [];
  let kept = steps.length - 1;
  for (; kept > 0; kept--) {
    const row = steps[kept]!.slice(0, kept);
    const exit = row.reduce((sum, chance) => sum + chance);
    if (exit < 1e-290) break;
    exits[kept] = exit;
    for (const from of steps.slice(0, kept)) {
      row.forEach((chance, to) => {
        from[to]! += from[kept]! * (chance / exit);
      });
    }
  }
  let state = steps.map((_, i): number => (i === kept ? 1 : 0));
  for (let to = kept + 1; to < steps.length; to++) {
    const weight = state.reduce((sum, chance, from) => sum + chance * steps[from]![to]!, 0) / exits[to]!;
    state = state.map((chance, i) => (i === to ? weight : chance) / (1 + weight));
  }
  return state;
}

/** For a unit whose every failure is revealed and repaired in the end. */
export function cycleOf(given: TestedUnit, shortestTime: number): Cycle {
  const tests = given.tests.map(({ first, every, reveals }) => ({
    first: Math.max(first - every * Math.floor((first * LATENESS.test) / every), 0),
    every,
    reveals,
  }));
  const unit = { ...given, tests };
  const period = commonPeriod(tests.map(({ every }) => every));
  if (tests.reduce((dates, { every }) => dates + period / every, 0) > MAX_TEST_DATES / 10) {
    throw new LimitError(
      `the tests of ${quote(unit.name)} do not repeat within ${MAX_TEST_DATES / 10} dates`,
    );
  }
  const states = [0, 0, ...unit.hiddenRates];
  const stepFrom = (from: number) =>
    new Sawtooth(
      unit,
      states.map((_, i) => (i === from ? 1 : 0)),
    ).stateAt(period);
  const steps = states.map((_, from) => stepFrom(from));
  const sawtooth = new Sawtooth(unit, stationary(steps));
  const dates = sawtooth.datesFrom(0, period / LATENESS.test);
  return {
    period,
    shortestTime,
    levelAt(t, into) {
      const early = t / LATENESS.test;
      const start = (Math.ceil(early / period) - 1) * period;
      return sawtooth.levelAt(t - start, into, early - start);
    },
    datesBetween(from, to) {
      requireFewDates(unit, to - from);
      const found: number[] = [];
      for (let n = Math.floor(from / period); n * period < to; n++) {
        for (const offset of dates) {
          const date = n * period + offset;
          if (date > from && date < to) found.push(date);
        }
      }
      return found;
    },
  };
}
