// A unit's levels at any time: its solution is carried on as far as it is asked, or until it has settled.
import type { Course, Cycle, Level, Work } from "../../distributions/history.js";
import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import { ON_DATE } from "../../numerics/lateness.js";
import { countAtMost } from "../../numerics/search.js";
import { Levels } from "./levels.js";
import type { LongRun } from "./long-run.js";
import { integralOf, offsetOf, valuesOf } from "./polynomial.js";
import { DEPTH, type Solution } from "./solution.js";

/** Relative: the error of a level while the chances still sum to 1, and what may be left of a transient that has ended. */
export const BASE_ERROR = 6e-8;
const SETTLED = 2e-8;
/** A unit has settled if it has kept to its limit or its cycle for this last share of the time. */
const WINDOW = 0.3;
const MAX_DATES = 1e6;
/** The pace of a solution is taken over so much work. */
const PACE_WORK = 1e6;

/** What a unit settles to: a limit, or a cycle of this period. */
export type Destination = {
  /** No earlier time can show that it has. */
  readonly earliest: number;
  /** For a unit that is serviced by age: the time that it will take at least, by a rough estimate. */
  readonly expected?: number;
} & ({ readonly limit: LongRun } | { readonly period: number });

export class RenewalCourse implements Course {
  private readonly levels: Levels;
  /** The time from which the limit holds, or the last period is repeated. */
  private settledAt = Infinity;
  /** Earlier times need no more solving. */
  private reached = 0;
  private nextCheck: number;
  /** The time and the work that was left when the pace was last taken, and the work for a unit of time until then. */
  private pace: { time: number; left: number; rate: number };

  constructor(
    private readonly solution: Solution,
    private readonly destination: Destination | undefined,
    readonly shortestTime: number,
  ) {
    this.levels = new Levels(solution);
    this.nextCheck = destination?.earliest ?? Infinity;
    this.pace = { time: 0, left: solution.budget.left, rate: 0 };
  }

  accuracy(): number {
    return BASE_ERROR + this.solution.drift;
  }

  levelAt(t: number): Level {
    if (this.reaches(t)) return this.levels.levelAt(t);
    const destination = this.destination!;
    return "limit" in destination
      ? destination.limit.level
      : this.levels.levelAt(this.phaseOf(t, destination.period));
  }

  absoluteErrorAt(t: number): number {
    return this.levels.absoluteErrorAt(this.reaches(t) ? t : this.settledAt);
  }

  recoveriesAt(t: number): number {
    if (this.reaches(t)) return this.levels.recoveriesAt(t);
    const destination = this.destination!;
    return this.levels.recoveriesAt(
      "limit" in destination ? this.settledAt : this.phaseOf(t, destination.period),
    );
  }

  workUntil(t: number): Work {
    if (this.reaches(t)) return this.levels.workUntil(t);
    const destination = this.destination!;
    const known = "limit" in destination ? this.settledAt : this.phaseOf(t, destination.period);
    const rates = "limit" in destination ? destination.limit.work : this.workRates(destination.period);
    const { repairs, services } = this.levels.workUntil(known);
    return {
      repairs: repairs + rates.repairs * (t - known),
      services: services + rates.services * (t - known),
    };
  }

  datesBetween(from: number, to: number): number[] {
    const isSolved = this.reaches(to);
    const dates = this.solvedDates(from, Math.min(to, this.settledAt)).filter((date) => date < to);
    const destination = this.destination!;
    if (isSolved || "limit" in destination) return dates;
    return dates.concat(this.repeatedDates(Math.max(from, this.settledAt), to, destination.period));
  }

  /** Of a unit that has a period. Its chances of being down and its flows are multiplied by `factor`. */
  cycle(period: number, factor: number): Cycle {
    this.reaches(Infinity);
    return {
      period,
      shortestTime: this.shortestTime,
      levelAt: (t) => scaled(this.levels.levelAt(this.phaseOf(t, period)), factor),
      datesBetween: (from, to) => this.repeatedDates(from, to, period),
    };
  }

  /** Of a unit that has a period. */
  meansOverCycle(period: number): LongRun {
    this.reaches(Infinity);
    const { failures, process } = this.solution;
    const [start, end] = [this.settledAt - period, this.settledAt];
    let [up, down, share] = [0, 0, 1 - process.shown];
    for (let panel = failures.panelAt(start); failures.edges[panel]! < end; panel++) {
      const from = Math.max(failures.edges[panel]!, start);
      const width = Math.min(failures.edges[panel + 1]!, end) - from;
      const levels = valuesOf((i) => i).map((i) => this.levels.levelAt(from + offsetOf(i, width)));
      up += integralOf(
        levels.map((level) => level.up),
        width / period,
      );
      down += integralOf(
        levels.map((level) => level.down),
        width / period,
      );
    }
    const work = this.workRates(period);
    if (process.hidden.length === 0) share = 0;
    const density = process.running.law.atEnd > 0 ? Number.NaN : failures.massBetween(start, end) / period;
    const flow = share > 0 ? density : work.repairs;
    return { level: { up, down, flow, hiddenFlow: share * flow }, work };
  }

  /** Whether this time is in the solution, and not past where that settled. */
  private reaches(t: number): boolean {
    if (!(t * (1 + 2 * ON_DATE) < this.reached)) this.solveUntil(t);
    return t <= this.settledAt;
  }

  private solveUntil(t: number): void {
    const { solution } = this;
    if (t > solution.end && this.settledAt === Infinity) solution.requireReach(Math.min(t, this.nextCheck));
    while (this.settledAt === Infinity && solution.end <= t * (1 + 2 * ON_DATE)) {
      this.requirePace(t);
      solution.advance();
      if (solution.end >= this.nextCheck) this.checkSettled();
    }
    const allowed = solution.process.hidden.length > 0 ? 1e-7 : 1e-6;
    if (this.accuracy() > allowed) {
      const name = quote(solution.process.type.name);
      throw new LimitError(
        `the renewal equation of ${name} could not be solved to a relative error of ${allowed}`,
      );
    }
    this.reached = this.settledAt < Infinity ? Infinity : solution.end;
  }

  /** Throws a LimitError as soon as it is plain that the work would run out on the way to this time. */
  private requirePace(t: number): void {
    const { budget, end } = this.solution;
    const { time, left } = this.pace;
    if (left - budget.left > PACE_WORK && end > time + this.solution.process.serviceAge)
      this.pace = { time: end, left: budget.left, rate: (left - budget.left) / (end - time) };
    budget.require(this.pace.rate * (Math.min(t, this.destination?.expected ?? 0) - end));
  }

  /** The time in the last period that is a whole number of periods from t. It is a date if t is, but for rounding. */
  private phaseOf(t: number, period: number): number {
    const { dates } = this.solution;
    const phase = this.settledAt - ((((this.settledAt - t) % period) + period) % period);
    const rounding = ON_DATE * Math.max(t, this.settledAt);
    const date = dates[countAtMost(dates, phase + rounding) - 1] ?? -Infinity;
    return date >= phase - rounding ? date : phase;
  }

  /** After `from`, and up to `to`. */
  private solvedDates(from: number, to: number): number[] {
    const { dates } = this.solution;
    return dates.slice(countAtMost(dates, from), countAtMost(dates, to));
  }

  private repeatedDates(from: number, to: number, period: number): number[] {
    const last = this.solvedDates(this.settledAt - period, this.settledAt);
    if (last.length === 0) return last;
    if ((last.length * (to - from)) / period > MAX_DATES) {
      const name = quote(this.solution.process.type.name);
      throw new LimitError(
        `the availability of ${name} has more than ${MAX_DATES} corners to follow in that time`,
      );
    }
    const dates: number[] = [];
    for (let k = Math.floor((from - this.settledAt) / period); last[0]! + k * period < to; k++) {
      for (const date of last)
        if (date + k * period > from && date + k * period < to) dates.push(date + k * period);
    }
    return dates;
  }

  private workRates(period: number): Work {
    const [before, after] = [
      this.levels.workUntil(this.settledAt - period),
      this.levels.workUntil(this.settledAt),
    ];
    return {
      repairs: (after.repairs - before.repairs) / period,
      services: (after.services - before.services) / period,
    };
  }

  /** Compares the middle of each recent panel with the limit, or with the same phase of two earlier periods. */
  private checkSettled(): void {
    const { solution, levels } = this;
    const destination = this.destination!;
    const { edges, before } = solution.failures;
    const { end, total, process } = solution;
    const middleOf = (panel: number) => edges[panel]! + 0.47 * (edges[panel + 1]! - edges[panel]!);
    const last = edges.length - 2;
    const now = middleOf(last);
    this.nextCheck = end * (1 + WINDOW / 2);
    if (now < destination.earliest) return;
    const leastFlow = (DEPTH * before.at(-1)!) / end;
    const near = (a: number, b: number, least: number) => !(Math.abs(a - b) > SETTLED * Math.max(b, least));
    const agree = (a: Level, b: Level) =>
      near(a.down, b.down, DEPTH * process.highestDown) &&
      near(a.up, b.up, 1e-4) &&
      near(a.flow, b.flow, leastFlow);
    const workNow = levels.workUntil(now);
    const keepsPace = (t: number, rates: Work) => {
      const work = levels.workUntil(t);
      return (["repairs", "services"] as const).every((key) =>
        near(work[key] + rates[key] * (now - t), workNow[key], 0),
      );
    };

    let isSettledAt: (t: number) => boolean;
    let from = (1 - WINDOW) * now;
    if ("limit" in destination) {
      const { level, work } = destination.limit;
      isSettledAt = (t) => agree(scaled(levels.levelAt(t), 1 / total), level) && keepsPace(t, work);
    } else {
      const { period } = destination;
      const lags = [period, period * Math.ceil((WINDOW * now) / period)];
      from = now - period;
      isSettledAt = (t) => lags.every((lag) => agree(levels.levelAt(t - lag), levels.levelAt(t)));
    }
    for (let panel = last; panel >= 0 && edges[panel + 1]! > from; panel--) {
      // In the narrowest panels, a time cannot be moved by whole periods and keep its place.
      const isWide = edges[panel + 1]! - edges[panel]! > 1e-6 * end;
      if ((isWide || "limit" in destination) && !isSettledAt(Math.max(middleOf(panel), from))) return;
    }
    this.settledAt = now;
  }
}

export function scaled(level: Level, factor: number): Level {
  if (factor === 1) return level;
  const { up, down, flow, hiddenFlow = 0 } = level;
  return {
    up: 1 - factor + factor * up,
    down: factor * down,
    flow: factor * flow,
    hiddenFlow: factor * hiddenFlow,
  };
}
