// How many failures are to come among the units in service. The interval is that of the count itself: its chance
// distribution, averaged over the confidence that the likelihood ratio gives to each expected number.
import { range } from "../collections/range.js";
import type { Records } from "../model/life-data.js";
import { normalCumulativeHazard } from "../numerics/normal.js";
import { countWhile } from "../numerics/search.js";
import { condenseAges } from "./condense.js";
import { dropAt, type Hazard, type UncertainLife } from "./fitted.js";
import { type Points, pointsOf } from "./sample.js";

export interface Forecast {
  /** The further age that each unit runs. */
  period: number;
  /** The survivors, or the repairable units. */
  units: number;
  /** The expected number. */
  failures: number;
  /** For the number that will be seen, with both chance and the uncertainty of the fit. */
  interval: [number, number];
}

/** In standard scores: how far past the confidence the average goes, and its step. */
const MARGIN = 2;
const SCORE_STEP = 0.02;
/** The regions of confidence between which the expected number is interpolated. */
const REGIONS = 6;
/** A count of greater variance is as good as normal. */
const LARGE_VARIANCE = 1e4;

/** The distribution function of the binomial count with this mean and chance. With a chance of 0 it is Poisson's. */
function countDistribution(mean: number, chance: number): (count: number) => number {
  const variance = mean * (1 - chance);
  if (variance > LARGE_VARIANCE || mean > 1e15) {
    return (count) => Math.exp(-normalCumulativeHazard((mean - count - 0.5) / Math.sqrt(variance)));
  }
  const reach = 8 * Math.sqrt(variance) + 8;
  const least = Math.max(0, Math.floor(mean - reach));
  const sums = [1];
  for (let count = least, term = 1; count < mean + reach && term > 0; count++) {
    term *= Math.max(mean - count * chance, 0) / ((count + 1) * (1 - chance));
    sums.push(sums.at(-1)! + term);
  }
  return (count) => (count < least ? 0 : (sums[count - least] ?? sums.at(-1)!) / sums.at(-1)!);
}

export function forecastOf(
  records: Records,
  fitted: UncertainLife,
  period: number,
  confidence: number,
): Forecast {
  const { lower, upper, count, unit } = records;
  const inService = pointsOf(
    unit ? count.map(() => 1) : count,
    (row) => (unit ? unit[row] !== unit[row + 1] : upper[row] === Infinity),
    (row) => Math.log(lower[row]!),
  );
  /** The expected number, and the mean chance of the units that fail. The binomial of those has the same variance. */
  const momentsOf = (life: Hazard, { coordinates: [logAges], weights }: Points) => {
    let [mean, squares] = [1e-300, 0];
    for (let i = 0; i < weights.length; i++) {
      const age = Math.exp(logAges![i]!);
      const hazard = Math.max(life(age + period) - life(age), 0);
      const expected = unit ? hazard : -Math.expm1(-hazard);
      mean += weights[i]! * expected;
      squares += unit ? 0 : weights[i]! * expected ** 2;
    }
    return { mean: Math.max(mean, 1e-300), chance: Math.min(Math.max(squares / mean, 0), 1 - 1e-12) };
  };
  const units = inService.weights.reduce((sum, weight) => sum + weight, 0);
  if (units === 0) return { period, units, failures: 0, interval: [0, 0] };

  const few = condenseAges(inService, Math.min(fitted.width, 1));
  const estimate = momentsOf(fitted.life, inService);
  const farthest = Math.sqrt(2 * dropAt(confidence)) + MARGIN;
  const edges = range(1, REGIONS + 1).map((i) => {
    const region = fitted.region(((farthest * i) / REGIONS) ** 2 / 2);
    return region((life) => momentsOf(life, few).mean).map((life) => momentsOf(life, few));
  });
  const knots = [...edges.map(([low]) => low!).reverse(), estimate, ...edges.map(([, high]) => high!)];
  const steps = Math.ceil((2 * farthest) / SCORE_STEP);
  const cases = range(0, steps).map((i) => {
    const place = (2 * REGIONS * (i + 0.5)) / steps;
    const [a, b, share] = [knots[Math.floor(place)]!, knots[Math.floor(place) + 1]!, place % 1];
    // Each is interpolated as a power, which keeps the expected number within the number of units.
    const between = (key: keyof typeof a) => a[key] ** (1 - share) * b[key] ** share;
    const weight = Math.exp(-((farthest * (place / REGIONS - 1)) ** 2) / 2);
    return { weight, atMost: countDistribution(between("mean"), between("chance")) };
  });
  const total = cases.reduce((sum, { weight }) => sum + weight, 0);
  const quantile = (share: number) => {
    const isBelow = (failures: number) =>
      cases.reduce((sum, { weight, atMost }) => sum + weight * atMost(failures), 0) < share * total;
    const found = countWhile(Math.min(unit ? Infinity : units, Number.MAX_SAFE_INTEGER), isBelow);
    return found < Number.MAX_SAFE_INTEGER ? found : Infinity;
  };
  const failures = estimate.mean > 1e-299 ? estimate.mean : 0;
  return {
    period,
    units,
    failures,
    interval: [quantile((1 - confidence) / 2), quantile((1 + confidence) / 2)],
  };
}
