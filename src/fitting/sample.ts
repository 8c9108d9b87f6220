// Observations sorted by kind, with ages as u = ln(age / reference), so that no fit depends on the time unit.
import type { Observations, Records } from "../model/life-data.js";

export interface UnitCounts {
  units: number;
  /** Of all three kinds below. */
  failures: number;
  survivors: number;
  /** Failed at a known age. */
  exact: number;
  /** Found failed at their first inspection. */
  leftCensored: number;
  /** Failed between two inspections. */
  intervalCensored: number;
}

/** Weighted points with one coordinate, or two. */
export interface Points {
  readonly coordinates: readonly Float64Array[];
  readonly weights: Float64Array;
}

export interface Terms {
  readonly exact: Points;
  /** Failures after which the unit runs on. */
  readonly recurred: Points;
  readonly survived: Points;
  readonly failedBy: Points;
  /** The start of each interval, and its width. */
  readonly failedWithin: Points;
  /** The ages, above 0, at which units came under observation. */
  readonly entered: Points;
}

export interface Sample {
  readonly terms: Terms;
  readonly counts: UnitCounts;
  /** The geometric mean of the ages of failure, roughly. */
  readonly reference: number;
  /** A rough standard deviation of u at failure, above 0. */
  readonly scatter: number;
  /** The greatest age that a unit was seen to reach. */
  readonly latestSurvival: number;
  /** The least age by which a unit is known to have failed. */
  readonly earliestFailure: number;
  /** The greatest finite age of any kind. */
  readonly latest: number;
}

export function logRatio(age: number, reference: number): number {
  const ratio = age / reference;
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(age) - Math.log(reference);
}

function describeAges({ lower, upper, count, entry }: Observations): Omit<Sample, "terms" | "counts"> {
  let [total, mean, squares, latestSurvival, earliestFailure, latest] = [0, 0, 0, 0, Infinity, 0];
  for (let i = 0; i < count.length; i++) {
    const end = upper[i]!;
    if (!entry || lower[i]! > entry[i]!) latestSurvival = Math.max(latestSurvival, lower[i]!);
    earliestFailure = Math.min(earliestFailure, end);
    if (end === 0 || end === Infinity) continue;
    latest = Math.max(latest, end);
    const step = Math.log(lower[i]! / 2 + end / 2) - mean;
    total += count[i]!;
    mean += step * (count[i]! / total);
    squares += step * step * count[i]! * (1 - count[i]! / total);
  }
  latest = Math.max(latest, latestSurvival);
  const reference = total > 0 ? Math.exp(mean) : latest || 1;
  return { reference, scatter: Math.sqrt(squares / total) || 1, latestSurvival, earliestFailure, latest };
}

/** The rows that are wanted, each at the coordinates given. */
export function pointsOf(
  count: Float64Array,
  isWanted: (row: number) => boolean,
  ...places: ((row: number) => number)[]
): Points {
  const weights = new Float64Array(count.length);
  const coordinates = places.map(() => new Float64Array(count.length));
  let size = 0;
  for (let row = 0; row < count.length; row++) {
    if (!isWanted(row)) continue;
    for (let k = 0; k < places.length; k++) coordinates[k]![size] = places[k]!(row);
    weights[size++] = count[row]!;
  }
  return {
    coordinates: coordinates.map((values) => values.subarray(0, size)),
    weights: weights.subarray(0, size),
  };
}

export function countsOf({ lower, upper, count }: Observations): UnitCounts {
  let [survivors, exact, leftCensored, intervalCensored] = [0, 0, 0, 0];
  for (let i = 0; i < count.length; i++) {
    if (lower[i] === upper[i]) exact += count[i]!;
    else if (upper[i] === Infinity) survivors += count[i]!;
    else if (lower[i] === 0) leftCensored += count[i]!;
    else intervalCensored += count[i]!;
  }
  const failures = exact + leftCensored + intervalCensored;
  return { units: failures + survivors, failures, survivors, exact, leftCensored, intervalCensored };
}

/** Records with a `unit` must be its spells. */
export function sortSample(records: Records): Sample {
  const { lower, upper, count, entry, unit } = records;
  const [ages, counts] = [describeAges(records), countsOf(records)];
  const logOf = (bound: Float64Array) => (row: number) => logRatio(bound[row]!, ages.reference);
  const logWidth = (row: number) => Math.log1p(Math.min((upper[row]! - lower[row]!) / lower[row]!, 1e300));
  const isInterval = (row: number) => lower[row]! < upper[row]! && upper[row]! < Infinity;
  /** Saves a pass over the rows where there are none of a kind. */
  const rowsIf = (any: unknown) => (any ? count : count.subarray(0, 0));
  const exact = pointsOf(rowsIf(counts.exact), (row) => lower[row] === upper[row], logOf(lower));
  const none = pointsOf(rowsIf(false), isInterval, logOf(lower));
  // Where one spell starts as the last ends, their terms cancel. To sum them would lose digits.
  const runsOn = (row: number) => unit && unit[row] === unit[row + 1] && entry![row + 1] === lower[row];
  const each = unit && count.map(() => 1);
  const hasLeft = (row: number) => (unit ? !runsOn(row) : upper[row] === Infinity);
  const terms = {
    exact: unit ? none : exact,
    recurred: unit ? exact : none,
    survived: pointsOf(each ?? rowsIf(counts.survivors), hasLeft, logOf(lower)),
    failedBy: pointsOf(
      rowsIf(counts.leftCensored),
      (row) => isInterval(row) && lower[row] === 0,
      logOf(upper),
    ),
    failedWithin: pointsOf(
      rowsIf(counts.intervalCensored),
      (row) => isInterval(row) && lower[row]! > 0,
      logOf(lower),
      logWidth,
    ),
    entered: pointsOf(each ?? rowsIf(entry), (row) => entry![row]! > 0 && !runsOn(row - 1), logOf(entry!)),
  };
  return { ...ages, terms, counts };
}
