// The time to the first failure of a unit that service makes new. Until then it keeps to a timetable: it runs to its first
// service, and from there on is out for a fixed time and runs for a fixed time by turns.
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { pointOf, type SurvivalCurve, type SurvivalPoint } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { firstServiceOf } from "../../model/plant.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import { LATENESS } from "../../numerics/lateness.js";

/** Nothing, taken any number of times, is nothing. */
const times = (count: number, amount: number) => (count > 0 && amount > 0 ? count * amount : 0);

export class ServicedLife implements SurvivalCurve {
  /** When the first service starts, how long each takes, and the time from one start to the next. */
  readonly first: number;
  readonly duration: number;
  readonly period: number;
  /** The mean hazard over a period. */
  readonly rate: number;
  /** Up to the first service. `datesBetween` gives them all. */
  readonly breakpoints: readonly number[];
  private readonly run: number;
  private readonly life: Lifetime;
  private readonly newLife: Lifetime;
  /** The cumulative hazards of the first run, and of each later one. */
  private readonly ofFirstRun: number;
  private readonly ofRun: number;

  /** A duration that varies is taken at its mean. */
  constructor(type: UnitType) {
    const { name, life, newLife, service } = type;
    const { every, schedule, duration } = service!;
    this.duration = duration?.mean() ?? 0;
    this.first = firstServiceOf(type);
    this.run = schedule === "age" ? every : every - this.duration;
    this.period = schedule === "age" ? every + this.duration : every;
    if (!(this.run > 0 && this.period < Infinity))
      throw new LimitError(`a service of ${quote(name)} lasts until the next is due`);
    if (duration && newLife.cumulativeHazard(0) > 0)
      throw new LimitError(`${quote(name)} can fail at the very end of a service`);
    [this.life, this.newLife] = [life, newLife];
    [this.ofFirstRun, this.ofRun] = [life.cumulativeHazard(this.first), newLife.cumulativeHazard(this.run)];
    this.rate = this.ofRun / this.period;
    this.breakpoints = [...life.breakpoints.filter((t) => t < this.first), this.first].filter((t) => t > 0);
  }

  /** After the first service, a `shift` of whole periods gives the point at `t + shift`. Others interpolate smoothly. */
  at(t: number, shift = 0): SurvivalPoint {
    const { first, period, duration, newLife } = this;
    const elapsed = t / LATENESS.service - first;
    if (elapsed <= 0) return this.life.at(Math.min(t, first));
    const periods = Math.max(Math.ceil(elapsed / period) - 1, 0);
    const before = this.ofFirstRun + times(periods, this.ofRun) + times(shift, this.rate);
    if (!(elapsed - periods * period > duration)) return pointOf(before, duration > 0 ? 0 : this.rate);
    // A fixed life follows its service by a fixed time, so it too ends just after that time.
    const sinceFirst = newLife instanceof Fixed ? elapsed : t - first;
    const age = Math.min(sinceFirst - periods * period - duration, this.run);
    return pointOf(before + newLife.cumulativeHazard(age), newLife.hazard(age));
  }

  /** The times between these two, in no order, at which the curve may have a jump or a kink. */
  datesBetween(from: number, to: number): number[] {
    const { first, period, duration, run } = this;
    const ages = this.newLife.breakpoints.filter((age) => age < run);
    const offsets = [...new Set([0, duration, ...ages.map((age) => duration + age)])];
    const dates = [...this.breakpoints];
    for (let n = Math.max(Math.floor((from - first) / period), 0); first + n * period < to; n++)
      for (const offset of offsets) dates.push(first + n * period + offset);
    return dates.filter((date) => date > from && date < to);
  }
}
