// A hazard given as a function. Nothing is known of its time scale, so it is integrated an octave at a
// time, upwards from a time too short to matter, and the running totals are kept at the ends of the panels.
import { InputError, LimitError } from "../errors.js";
import { integrate } from "../numerics/quadrature.js";
import { invertIncreasing } from "../numerics/roots.js";
import { countAtMost } from "../numerics/search.js";
import { Lifetime } from "./lifetime.js";

const FIRST_OCTAVE = -100;
const LAST_OCTAVE = 1023;
/** A unit has surely failed here, whatever factor applies to its hazard, so the function is asked no further. */
const CERTAIN_FAILURE = 1e30;
/** Of each integral. Where the hazard steps down, a quantile has many times this error. */
const TOLERANCE = 1e-14;
/** What will do where that cannot be had. After thousands of cycles, the rounding of their phase is about so large. */
const LOOSE_TOLERANCE = 1e-10;
/** How finely an octave is cut at each attempt. The later ones are for a hazard that cycles thousands of times. */
const ATTEMPTS = [
  { pieces: 1, tolerance: TOLERANCE },
  { pieces: 2 ** 13, tolerance: LOOSE_TOLERANCE },
  { pieces: 2 ** 16, tolerance: LOOSE_TOLERANCE },
];

export class HazardFunction extends Lifetime {
  /** Ascending, and the last a power of two. The totals are the cumulative hazards there. */
  private readonly times = [2 ** FIRST_OCTAVE];
  private readonly totals: number[] = [];

  constructor(private readonly rate: (t: number) => number) {
    super();
  }

  hazard(t: number): number {
    const rate = this.rate(t);
    if (typeof rate === "number" && rate >= 0) return rate;
    throw new InputError(
      `a hazard function must return a number of at least 0, but gave ${rate} at t = ${t}`,
    );
  }

  override at(t: number): ReturnType<Lifetime["at"]> {
    if (this.cumulativeHazard(t) < Infinity) return super.at(t);
    return { reliability: 0, unreliability: 1, hazard: Number.NaN };
  }

  cumulativeHazard(t: number): number {
    if (t <= 2 ** FIRST_OCTAVE) return this.powerLawUpTo(t);
    const { times, totals } = this;
    if (totals.length === 0) totals.push(this.powerLawUpTo(times[0]!));
    const end = Math.min(t, 2 ** LAST_OCTAVE);
    while (times.at(-1)! < end && totals.at(-1)! < Infinity) this.addOctave();
    const knot = countAtMost(times, end) - 1;
    return totals[knot]! + this.integral(totals[knot]!, times[knot]!, end).value;
  }

  timeAt(cumulativeHazard: number): number {
    if (cumulativeHazard === 0 || cumulativeHazard === Infinity) return cumulativeHazard;
    const hazards = (t: number) => {
      const value = this.cumulativeHazard(t);
      return { value, slope: value < Infinity ? this.hazard(t) : Number.NaN };
    };
    return invertIncreasing(hazards, cumulativeHazard, 1);
  }

  /** So close to 0, the hazard is taken to be a power of t. */
  private powerLawUpTo(t: number): number {
    const rate = t > 0 ? this.hazard(t) : 0;
    if (rate === 0) return 0;
    const power = 1 + Math.log2(rate / this.hazard(t / 2));
    return power > 0 ? (rate * t) / power : Infinity;
  }

  /** Keeps the total at the end of each panel, unless its error is too large for so small a total. */
  private addOctave(): void {
    const { times, totals } = this;
    const [from, start] = [times.at(-1)!, totals.at(-1)!];
    const { value, error: whole, panels } = this.integral(start, from, 2 * from);
    const tolerance = Math.max(TOLERANCE, whole / (start + value) || 0);
    let [total, error] = [start, 0];
    for (const panel of panels.sort((a, b) => a.from - b.from).slice(0, -1)) {
      total += panel.value;
      error += panel.error;
      if (!(error <= tolerance * total && panel.to > times.at(-1)!)) continue;
      times.push(panel.to);
      totals.push(total);
    }
    times.push(2 * from);
    totals.push(start + value);
  }

  private integral(total: number, from: number, to: number): ReturnType<typeof integrate> {
    const failed = { value: Infinity, error: 0, panels: [] };
    if (total > CERTAIN_FAILURE) return failed;
    for (const { pieces, tolerance } of ATTEMPTS) {
      const edges = Array.from({ length: pieces + 1 }, (_, i) => from + (to - from) * (i / pieces));
      const options = { tolerance, absolute: tolerance * total };
      const { value, error, panels } = integrate((t) => this.hazard(t), edges, options);
      if (!(error > LOOSE_TOLERANCE * (total + value))) return { value, error, panels };
      // Where R has long been 0, as under a hazard that cycles for ever, its digits no longer matter.
      if (total > 1e4) return failed;
    }
    throw new LimitError(
      `the hazard function is too rough to integrate from ${from} to ${to}; give \`points\` or, if it cycles, its mean over a cycle`,
    );
  }
}
