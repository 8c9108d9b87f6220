// The states of a tested unit, carried from each date to the next, and kept for every date reached.
import type { Calendar } from "../../behaviour/types.js";
import { type Level, scratchLevel } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { LATENESS } from "../../numerics/lateness.js";
import { countWhile } from "../../numerics/search.js";
import { type Rates, type Stretch, stretchOf } from "./stretch.js";

export const MAX_TEST_DATES = 1_000_000;

export interface TestedUnit {
  readonly name: string;
  readonly rates: Rates;
  /** The rate of each class of hidden failures, from the shallowest. */
  readonly hiddenRates: readonly number[];
  /** Each test, and how many of those classes it reveals. */
  readonly tests: readonly (Calendar & { readonly reveals: number })[];
}

/** Just after a date. */
interface Start {
  readonly date: number;
  readonly working: number;
  readonly underRepair: number;
  readonly hidden: number;
  readonly repairs: number;
}

export class Sawtooth {
  readonly stretch: Stretch;
  private readonly starts: Start[];
  /** The chance of each class of hidden failures at the last start, and the number of each test's dates until then. */
  private readonly hidden: number[];
  private readonly held: number[];
  private nextDate: number;
  /** The start that was found last, and the times that it serves. */
  private cursor = 0;
  private cursorFrom = Infinity;
  private cursorTo = Infinity;

  /** `state` holds the chances at time 0: that it works, that it is under repair, and of each class. */
  constructor(
    private readonly unit: TestedUnit,
    [working, underRepair, ...hidden]: readonly number[],
  ) {
    this.stretch = stretchOf(unit.rates);
    this.hidden = hidden;
    this.held = unit.tests.map(() => 0);
    this.nextDate = Math.min(...unit.tests.map(({ first }) => first));
    this.starts = [
      { date: 0, working: working!, underRepair: underRepair!, hidden: sum(hidden), repairs: 0 },
    ];
  }

  private holdNextTests(): void {
    const { rates, hiddenRates, tests } = this.unit;
    const { hidden, held, nextDate: date } = this;
    const last = this.starts.at(-1)!;
    const { working, underRepair, upTime } = this.stretch.after(
      date - last.date,
      last.working,
      last.underRepair,
    );
    let depth = 0;
    this.nextDate = Infinity;
    tests.forEach(({ first, every, reveals }, i) => {
      if (first + held[i]! * every <= date * LATENESS.test) {
        held[i]!++;
        depth = Math.max(depth, reveals);
      }
      this.nextDate = Math.min(this.nextDate, first + held[i]! * every);
    });
    let revealed = 0;
    for (let i = 0; i < hidden.length; i++) {
      hidden[i]! += hiddenRates[i]! * upTime;
      if (i >= depth) continue;
      revealed += hidden[i]!;
      hidden[i] = 0;
    }
    const repairs = last.repairs + rates.shown * upTime + revealed;
    this.starts.push({ date, working, underRepair: underRepair + revealed, hidden: sum(hidden), repairs });
  }

  /** The index of the last start before `t`. */
  private find(t: number): number {
    return t > this.cursorFrom && t <= this.cursorTo ? this.cursor : this.search(t);
  }

  private search(t: number): number {
    const { starts } = this;
    if (this.nextDate < t) {
      requireFewDates(this.unit, t);
      while (this.nextDate < t) this.holdNextTests();
    }
    this.cursor = Math.max(countWhile(starts.length, (i) => starts[i]!.date < t) - 1, 0);
    this.cursorFrom = starts[this.cursor]!.date;
    this.cursorTo = starts[this.cursor + 1]?.date ?? this.nextDate;
    return this.cursor;
  }

  private reach(t: number) {
    const start = this.starts[this.find(t / LATENESS.test)]!;
    return { start, passage: this.stretch.after(t - start.date, start.working, start.underRepair) };
  }

  /** The dates before `early` have passed. */
  levelAt(t: number, into = scratchLevel(), early = t / LATENESS.test): Level {
    const { shown, hidden } = this.unit.rates;
    const start = this.starts[this.find(early)]!;
    const passage = this.stretch.after(t - start.date, start.working, start.underRepair);
    into.up = Math.min(passage.working, 1);
    into.down = Math.min(passage.underRepair + start.hidden + hidden * passage.upTime, 1);
    into.flow = (shown + hidden) * into.up;
    into.hiddenFlow = hidden * into.up;
    return into;
  }

  recoveriesAt(t: number): number {
    const { shown, repair } = this.unit.rates;
    const { working, underRepair } = this.reach(t).passage;
    return repair === Infinity ? shown * working : repair * underRepair;
  }

  repairsUntil(t: number): number {
    const { start, passage } = this.reach(t);
    return start.repairs + this.unit.rates.shown * passage.upTime;
  }

  /** As the constructor takes it. No later time may have been asked for. */
  stateAt(t: number): number[] {
    const { working, underRepair, upTime } = this.reach(t).passage;
    return [
      working,
      underRepair,
      ...this.hidden.map((chance, i) => chance + this.unit.hiddenRates[i]! * upTime),
    ];
  }

  /** From `from` itself until before `to`. */
  datesFrom(from: number, to: number): number[] {
    const last = this.find(to);
    return this.starts.slice(this.find(from) + 1, last + 1).map(({ date }) => date);
  }
}

const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

export function requireFewDates({ name, tests }: TestedUnit, span: number): void {
  if (sum(tests.map(({ first, every }) => Math.max(span - first, 0) / every)) <= MAX_TEST_DATES) return;
  throw new LimitError(`the tests of ${quote(name)} pass the limit of ${MAX_TEST_DATES} dates`);
}
