// The times of a job as the trials see them: distinct and ascending.
import { countAtMost, sortedDistinct } from "../../numerics/search.js";
import { extremeLife } from "./blocks.js";
import type { Trials } from "./trials.js";

export const NOT_COHERENT =
  "With `not`, a failed system can work again: reliability is the probability that it works at that time, " +
  "and there is no MTTF.";

export class Grid {
  /** One time stands for all where nothing ages. */
  readonly times: readonly number[];
  /** For each time as it was asked for, its index in `times`. */
  readonly places: readonly number[];
  readonly notes: readonly string[];
  private earliest: number | undefined;

  constructor(
    private readonly trials: Trials,
    asked: readonly number[],
  ) {
    const { units, coherent, notes } = trials.system;
    this.times = units.every(({ component }) => component.life.timeless) ? [0] : sortedDistinct(asked);
    this.places = asked.map((t) => countAtMost(this.times, t) - 1);
    this.notes = coherent ? notes : [...notes, NOT_COHERENT];
  }

  /** Whether the system has failed by this time in the worst case. Where it has not, no trials will show a failure. */
  canFailBy(index: number): boolean {
    const { trials } = this;
    if (!trials.survey.monotone) {
      return (
        this.times[index]! > 0 ||
        trials.system.units.some(({ component }) => component.life.cumulativeHazard(0) > 0)
      );
    }
    this.earliest ??= extremeLife(trials, "worst");
    return this.earliest <= trials.encode(this.times[index]!);
  }
}
