// A hazard function that cycles for ever, as with the day or the season, cannot be integrated for ever. Its first cycles
// are kept, and it then fades into its trend: a constant plus a power of the age, fitted to its means over octaves.
// Those are weighted Birkhoff averages, which converge fast whatever the periods are.
import { HazardFunction } from "../distributions/hazard-function.js";
import type { Lifetime } from "../distributions/lifetime.js";
import { integrate } from "../numerics/quadrature.js";
import { countAtMost } from "../numerics/search.js";

type Rate = (age: number) => number;

/** An octave of age cycles if so many of so many samples are peaks or troughs. */
const CYCLING = { turns: 32, samples: 127 };
/** Short spells can fall between those, so a hazard that shows none is looked at more closely at these ages. */
const SPELLS = { ages: [1e3, 1e7, 1e11].map((age) => Math.E * age), samples: 8191 };
/** Octaves count from the first that cycles. The fade is in one of these, and no sooner than `usual` without need. */
const FADE = { first: -3, usual: 5, last: 9 };
/** The table of integrals starts well within the first cycle, and is fine enough there to meet a short spell. */
const TABLE = { first: -12, leastPieces: 1024 };
/** The three octaves through which the trend is laid. */
const FITTED = [12, 17, 22] as const;
/** Evenly spaced samples may fall in step with a cycle, but hardly at two of these counts. */
const SAMPLES = [8191, 9973, 12007];
/** Relative misfits of the trend: one that is worth no more cycles, and one that is too large to use. */
const GOOD_FIT = 1e-6;
const NO_FIT = 1e-2;
/** The relative error of a mean life from fading out in the octave 0. It falls with the square of the cycles kept. */
const FADING_ERROR = 1e-5;
const TOLERANCE = 1e-12;

/** What was made of a hazard that cycles. */
export type CycleTreatment =
  /** From the age `from` on it is its trend, to a relative `error`. */
  | { readonly kind: "averaged"; readonly from: number; readonly error: number }
  /** It has no simple trend and is left as it is. Past the age `from`, infinite costs may only mean that it was lost. */
  | { readonly kind: "irregular"; readonly from: number; readonly lasts: boolean };

function cyclesIn(rate: Rate, age: number, samples: number): boolean {
  let [turns, direction, last] = [0, 0, rate(age)];
  for (let i = 1; i <= samples; i++) {
    const next = rate(age * (1 + i / samples));
    if (!(Math.abs(next - last) > 1e-9 * next)) continue;
    if (direction * (next - last) < 0) turns++;
    [direction, last] = [next - last, next];
  }
  return turns >= CYCLING.turns;
}

/** The start of the first octave that cycles, if any does. */
function firstCycling(rate: Rate, samples: number): number | undefined {
  for (let age = Math.E * 2 ** -30; age <= 2 ** 50 && !Number.isNaN(rate(age)); age *= 2) {
    if (cyclesIn(rate, age, samples)) return age;
  }
  return undefined;
}

/** The weighted mean from `age` to twice that, and how far a second sampling is from it. */
function meanOver(rate: Rate, age: number): { value: number; error: number } {
  const means = SAMPLES.map((samples) => {
    let [sum, weights] = [0, 0];
    for (let i = 1; i < samples; i++) {
      const share = i / samples;
      const weight = Math.exp(-1 / (share * (1 - share)));
      if (weight > 0) sum += weight * rate(age * (1 + share));
      weights += weight;
    }
    return sum / weights;
  });
  const [low, value, high] = means.sort((a, b) => a - b) as [number, number, number];
  return { value, error: Math.min(value - low, high - value) };
}

/** The constant and the power whose means are those of `rate` over three octaves, equally far apart (Aitken). */
function trendOf(rate: Rate, ages: readonly number[]): Rate {
  const means = ages.map((age) => meanOver(rate, age));
  const [first, second, third] = means.map(({ value }) => value) as [number, number, number];
  const noise = 10 * Math.max(...means.map(({ error }) => error)) + 1e-9 * third;
  const ratio = (third - second) / (second - first);
  if (Math.abs(third - second) <= noise || ratio < 0) return () => third;
  const power = Math.log(ratio) / Math.log(ages[1]! / ages[0]!);
  const excess = (second - first) / (ratio - 1);
  const level = Math.abs(first - excess) > 1e-7 * first || power > 0 ? first - excess : 0;
  const weight = excess / meanOver((age) => age ** power, 1).value;
  return (age) => Math.max(0, level + weight * (age / ages[0]!) ** power);
}

/** The integral over one octave, in two pieces or more for a cycle. It misses TOLERANCE where kinks or steps abound. */
function integrateOctave(rate: Rate, start: number, octave: number) {
  const pieces = Math.max(2 ** (octave + 6), TABLE.leastPieces);
  const edges = Array.from({ length: pieces + 1 }, (_, i) => start * 2 ** octave * (1 + i / pieces));
  return integrate(rate, edges, { tolerance: TOLERANCE });
}

/** `rate` up to the age `from`, and `trend` from twice that. So smooth a passage keeps the mean cumulative hazard. */
function fading(rate: Rate, trend: Rate, from: number): Rate {
  return (age) => {
    const share = age / from - 1;
    if (share <= 0) return rate(age);
    if (share >= 1) return trend(age);
    const kept = 1 / (1 + Math.exp(1 / (1 - share) - 1 / share));
    return kept * rate(age) + (1 - kept) * trend(age);
  };
}

/** A hazard whose cycles fade out in the octave `last`. Its integral over them is tabulated once. */
class FadingCycles extends HazardFunction {
  private readonly ages: number[];
  private readonly sums: number[];
  /** From the end of the table. */
  private readonly tail: Lifetime;

  constructor(rate: Rate, trend: Rate, start: number, last: number) {
    super(fading(rate, trend, start * 2 ** last));
    this.ages = [start * 2 ** TABLE.first];
    this.sums = [super.cumulativeHazard(this.ages[0]!)];
    for (let octave = TABLE.first; octave <= last; octave++) {
      const { panels } = integrateOctave((age) => this.hazard(age), start, octave);
      for (const { to, value } of panels.sort((a, b) => a.from - b.from)) {
        this.ages.push(to);
        this.sums.push(this.sums.at(-1)! + value);
      }
    }
    this.tail = new HazardFunction((since) => trend(this.ages.at(-1)! + since));
  }

  override cumulativeHazard(t: number): number {
    const knot = countAtMost(this.ages, t) - 1;
    if (knot < 0) return super.cumulativeHazard(t);
    const [age, sum] = [this.ages[knot]!, this.sums[knot]!];
    if (knot === this.ages.length - 1) return sum + this.tail.cumulativeHazard(t - age);
    return sum + integrate((u) => this.hazard(u), [age, t], { maxSplits: 0 }).value;
  }
}

/** The life to compute with, which is the given one unless its hazard is a function that cycles for ever. */
export function withoutEndlessCycles(life: Lifetime): { life: Lifetime; season?: CycleTreatment } {
  if (!(life instanceof HazardFunction)) return { life };
  // The function need not be defined at ages that no unit reaches.
  const rate: Rate = (age) => {
    try {
      return life.hazard(age);
    } catch {
      return Number.NaN;
    }
  };
  let start = firstCycling(rate, CYCLING.samples);
  if (start === undefined && SPELLS.ages.some((age) => cyclesIn(rate, age, SPELLS.samples)))
    start = firstCycling(rate, SPELLS.samples);
  if (start === undefined) return { life };
  const ageOf = (octave: number) => start * 2 ** octave;
  const trend = trendOf(rate, FITTED.map(ageOf));
  const means = Array.from({ length: FITTED[2] + 1 - FADE.first }, (_, i) =>
    meanOver(rate, ageOf(FADE.first + i)),
  );
  if (means.some(({ value }) => Number.isNaN(value))) return { life };
  const misfits = means.map(({ value }, i) => {
    const fitted = meanOver(trend, ageOf(FADE.first + i)).value;
    return fitted === value ? 0 : Math.abs(fitted / value - 1);
  });
  const errorFrom = (octave: number) => Math.max(...misfits.slice(octave - FADE.first));

  let octave = FADE.first;
  const isEnough = () => octave === FADE.last || (octave >= FADE.usual && errorFrom(octave) <= GOOD_FIT);
  for (; !isEnough(); octave++) {
    const next = integrateOctave(rate, start, octave + 1);
    if (!(next.error <= 10 * TOLERANCE * next.value)) break;
  }
  const [from, error] = [ageOf(octave), errorFrom(octave)];
  if (error <= NO_FIT) {
    const faded = new FadingCycles((age) => life.hazard(age), trend, start, octave);
    return {
      life: faded,
      season: { kind: "averaged", from, error: Math.max(error, FADING_ERROR / 4 ** octave) },
    };
  }
  const isUnbounded = !(means.at(-1)!.value < 1.1 * means.at(-2)!.value);
  const lasts = cyclesIn(rate, ageOf(FITTED[2]), SPELLS.samples);
  return { life, season: { kind: "irregular", from: isUnbounded ? ageOf(FADE.usual) : 0, lasts } };
}
