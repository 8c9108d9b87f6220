// A fitted life with its uncertainty, in the one form that results, plots and forecasts are made from.
import { createLifetime } from "../distributions/create.js";
import type { Distribution } from "../distributions/types.js";
import { normalQuantile } from "../numerics/normal.js";
import type { FamilyName, LogDistribution, Quantity } from "./families.js";
import { type Fitter, valueAt } from "./fit-family.js";
import { Profiles } from "./profile.js";
import type { Member } from "./ridge.js";
import { logRatio, type Sample } from "./sample.js";

export interface FittedDistribution {
  /** As a model takes it for a `life`. */
  distribution: Distribution;
  logLikelihood: number;
  /** Null where the units are too few for it: no more than one above the number of free parameters. */
  aicc: number | null;
  /** The age by which a tenth of the units have failed. */
  b10: number;
  meanLife: number;
  /** For each free parameter, and for `b10`. An open end is 0 or infinite. */
  intervals: Record<string, [number, number]>;
}

/** A life as its cumulative hazard at each age. */
export type Hazard = (age: number) => number;
/** The two lives of a region of confidence that give a quantity its least and its greatest value. */
type Region = (quantity: (life: Hazard) => number) => [Hazard, Hazard];

export interface UncertainLife {
  readonly life: Hazard;
  /** The distance in log age over which the life changes markedly. */
  readonly width: number;
  /** The lives whose log-likelihood is within `drop` of the peak. */
  region(drop: number): Region;
}

export interface Fitted extends UncertainLife {
  readonly summary: FittedDistribution;
  /** How the estimate and its intervals were found, after "Maximum likelihood". */
  readonly method: string;
  readonly notes?: readonly string[];
  readonly doubts?: readonly string[];
}

/** The fall of the log-likelihood at the ends of an interval: half the quantile of χ² with one degree of freedom. */
export const dropAt = (confidence: number) => normalQuantile((1 - confidence) / 2) ** 2 / 2;

export function hazardOf(life: LogDistribution, reference: number, location = 0): Hazard {
  return (age) => (age > location ? -life.logSurvival(logRatio(age - location, reference)) : 0);
}

export function extremesOf<Item>(items: readonly Item[], quantity: (item: Item) => number): [Item, Item] {
  let [least, most, low, high] = [Infinity, -Infinity, items[0] as Item, items[0] as Item];
  for (const item of items) {
    const value = quantity(item);
    if (value < least) [least, low] = [value, item];
    if (value > most) [most, high] = [value, item];
  }
  return [low, high];
}

/** `peak` is the log-likelihood with ages measured in references. */
export function summaryOf(
  { counts, reference }: Sample,
  peak: number,
  { distribution, b10, intervals }: Pick<FittedDistribution, "distribution" | "b10" | "intervals">,
): FittedDistribution {
  const logLikelihood = peak - counts.exact * Math.log(reference);
  const free = Object.keys(intervals).length - 1;
  const spare = counts.units - free - 1;
  const aicc = spare > 0 ? (2 * free * counts.units) / spare - 2 * logLikelihood : null;
  return { distribution, logLikelihood, aicc, b10, meanLife: createLifetime(distribution).mean(), intervals };
}

/** The life of a unit that fails by the first of several independent modes. */
export function inSeries(modes: readonly UncertainLife[]): UncertainLife {
  const sumOf = (lives: Hazard[]) => (age: number) => lives.reduce((sum, life) => sum + life(age), 0);
  return {
    life: sumOf(modes.map(({ life }) => life)),
    width: Math.min(...modes.map(({ width }) => width)),
    // A sum goes farthest where the modes share the fall of the likelihood as they share its variance.
    region: (drop) => (quantity) => {
      const ends = modes.map((mode) => mode.region(drop)(quantity));
      return [0, 1].map((side) => {
        const squares = modes.map(({ life }, i) => (quantity(ends[i]![side]!) - quantity(life)) ** 2);
        const total = squares.reduce((sum, square) => sum + square);
        const falls = squares.map((square) => (drop * square) / total);
        return sumOf(
          modes.map((mode, i) => (falls[i]! > 1e-4 ? mode.region(falls[i]!)(quantity)[side]! : mode.life)),
        );
      }) as [Hazard, Hazard];
    },
  };
}

export function fitFamily(fitter: Fitter, name: FamilyName, ownDrop: number): Fitted {
  const { distribution, ridge } = fitter.fit(name);
  const { family, estimate, spreads } = ridge;
  const { spreadParameter, positionParameter, b10 } = family;
  const { reference } = fitter.sample;
  const profiles = new Profiles(ridge, ownDrop);
  const bounds = (levels: number[], quantity: Pick<Quantity, "value">) =>
    levels.map((level) => quantity.value(level, reference)).sort((a, b) => a - b) as [number, number];
  const intervals = {
    ...(spreads && { [spreadParameter!.name]: bounds(profiles.spreadInterval(), spreadParameter!) }),
    [positionParameter.name]: bounds(profiles.levelInterval(positionParameter), positionParameter),
    b10: bounds(profiles.levelInterval(b10), b10),
  };
  const lifeOf = ({ position, spread }: Member) => hazardOf(family.distribution(position, spread), reference);
  const figures = { distribution, b10: valueAt(b10, estimate, reference), intervals };
  const held = spreadParameter && !spreads ? " with the shape held fixed" : "";
  return {
    summary: summaryOf(fitter.sample, estimate.logLikelihood, figures),
    life: lifeOf(estimate),
    width: family.width(estimate.position, estimate.spread),
    region(drop) {
      const lives = (drop === ownDrop ? profiles : new Profiles(ridge, drop)).outline().map(lifeOf);
      return (quantity) => extremesOf(lives, quantity);
    },
    method: `${held}, located to about 1e-7, with likelihood-ratio intervals`,
  };
}
