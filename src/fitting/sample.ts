// Observations sorted by kind, with ages as u = ln(age / reference), so that no fit depends on the time unit.
import type { Observations } from "../model/life-data.js";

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
  readonly survived: Points;
  readonly failedBy: Points;
  /** The start of each interval, and its width. */
  readonly failedWithin: Points;
}

export interface Sample {
  readonly terms: Terms;
  readonly counts: UnitCounts;
  /** The geometric mean of the ages of failure, roughly. */
  readonly reference: number;
  /** A rough standard deviation of u at failure, above 0. */
  readonly scatter: number;
  /** The greatest age that a unit is known to have reached. */
  readonly latestSurvival: number;
  /** The least age by which a unit is known to have failed. */
  readonly earliestFailure: number;
  /** The greatest finite age of any kind. */
  readonly latest: number;
}

function kindOf(lower: number, upper: number): keyof Terms {
  if (lower === upper) return "exact";
  if (upper === Infinity) return "survived";
  return lower === 0 ? "failedBy" : "failedWithin";
}

function logRatio(age: number, reference: number): number {
  const ratio = age / reference;
  return ratio > 1e-300 && ratio < 1e300 ? Math.log(ratio) : Math.log(age) - Math.log(reference);
}

function describeAges({ lower, upper, count }: Observations): Omit<Sample, "terms" | "counts"> {
  let [total, mean, squares, latestSurvival, earliestFailure, latest] = [0, 0, 0, 0, Infinity, 0];
  for (let i = 0; i < count.length; i++) {
    const end = upper[i]!;
    latestSurvival = Math.max(latestSurvival, lower[i]!);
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

export function sortSample(observations: Observations): Sample {
  const { lower, upper, count } = observations;
  const ages = describeAges(observations);
  const gather = (kind: keyof Terms): Points => {
    const rows = new Uint32Array(count.length);
    let size = 0;
    for (let i = 0; i < count.length; i++) if (kindOf(lower[i]!, upper[i]!) === kind) rows[size++] = i;
    const column = (valueAt: (row: number) => number) =>
      new Float64Array(size).map((_, i) => valueAt(rows[i]!));
    const bound = kind === "failedBy" ? upper : lower;
    const coordinates = [column((row) => logRatio(bound[row]!, ages.reference))];
    if (kind === "failedWithin") {
      coordinates.push(
        column((row) => Math.log1p(Math.min((upper[row]! - lower[row]!) / lower[row]!, 1e300))),
      );
    }
    return { coordinates, weights: column((row) => count[row]!) };
  };
  const terms = {
    exact: gather("exact"),
    survived: gather("survived"),
    failedBy: gather("failedBy"),
    failedWithin: gather("failedWithin"),
  };
  const unitsIn = (kind: keyof Terms) => terms[kind].weights.reduce((sum, weight) => sum + weight, 0);
  const kinds = {
    exact: unitsIn("exact"),
    leftCensored: unitsIn("failedBy"),
    intervalCensored: unitsIn("failedWithin"),
  };
  const failures = kinds.exact + kinds.leftCensored + kinds.intervalCensored;
  const survivors = unitsIn("survived");
  return { ...ages, terms, counts: { units: failures + survivors, failures, survivors, ...kinds } };
}
