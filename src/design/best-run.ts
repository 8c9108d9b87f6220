// The measures by which the runs of a sweep are compared, and the best run.
import type { SystemAnalysis } from "../analysis/analyze.js";
import type { AvailabilityAnalysis, Series } from "../analysis/availability/result.js";
import { lastOf } from "../model/time-grid.js";

type Result = SystemAnalysis | AvailabilityAnalysis;
type Reading = readonly [value: number | null | undefined, standardError?: number | null | undefined];

const atEnd = ({ times }: Result, ...series: (Series | undefined)[]) =>
  series.map((values) => values?.[times.indexOf(lastOf(times))]) as unknown as Reading;

const steady =
  (key: "costRate" | "productionAvailability" | "unavailability") =>
  (result: Result): Reading => [result.steadyState?.[key], result.steadyStateStandardError?.[key]];

/** In the order of preference. Those that are not `steady` are taken at the latest time. */
export const RUN_MEASURES = {
  costRate: { steady: true, less: true, read: steady("costRate") },
  productionAvailability: { steady: true, less: false, read: steady("productionAvailability") },
  unavailability: { steady: true, less: true, read: steady("unavailability") },
  cost: { steady: false, less: true, read: (r: Result) => atEnd(r, r.cost, r.costStandardError) },
  meanUnavailability: {
    steady: false,
    less: true,
    read: (r: Result) => atEnd(r, r.meanUnavailability, r.meanAvailabilityStandardError),
  },
  unreliability: {
    steady: false,
    less: true,
    read: (r: Result) => atEnd(r, r.unreliability, r.standardError),
  },
  mttf: { steady: true, less: false, read: (r: Result): Reading => [r.mttf, r.mttfStandardError] },
};

export type RunMeasure = keyof typeof RUN_MEASURES;

/** Whether it lacks at most the measures of the first failure, and has an unavailability that makes those needless. */
export function isEnoughToCompare(result: AvailabilityAnalysis): boolean {
  const { unreliability: _, mttf: __, ...others } = RUN_MEASURES;
  const { availability, unavailability } = result.steadyState;
  return (
    !!availability && !!unavailability && Object.values(others).every(({ read }) => read(result)[0] !== null)
  );
}

export interface BestRun {
  /** The first measure that all runs have, and that tells them apart. */
  by: RunMeasure;
  /** An index into `runs`. */
  run: number;
  /** The other runs that equal it, or differ from it by no more than the noise of a simulation. */
  tied: number[];
}

/** Standard errors of a difference that count as noise, and the relative difference that counts as rounding. */
const NOISE = 2;
const ROUNDING = 1e-9;

/** Those that some run has. Unless times were asked for, each run ends at an arbitrary one, and cannot be compared there. */
export function measuresOf(results: readonly Result[], hasTimes: boolean): RunMeasure[] {
  const isTimed = hasTimes || results.every(({ times }) => lastOf(times) === 0);
  return (Object.keys(RUN_MEASURES) as RunMeasure[]).filter((measure) => {
    const { steady, read } = RUN_MEASURES[measure];
    return (steady || isTimed) && results.some((result) => typeof read(result)[0] === "number");
  });
}

export function bestRun(
  results: readonly (Result | null)[],
  measures: readonly RunMeasure[],
): BestRun | null {
  for (const by of measures) {
    const { less, read } = RUN_MEASURES[by];
    const readings = results.flatMap((result, run) => {
      const [value, error] = result ? read(result) : [];
      return result ? { run, value: value ?? Number.NaN, error: error ?? 0 } : [];
    });
    if (readings.some(({ value }) => Number.isNaN(value))) continue;
    const best = readings.reduce((a, b) => ((less ? b.value < a.value : b.value > a.value) ? b : a));
    const isEqual = (value: number) => value === best.value || Math.abs(value / best.value - 1) <= ROUNDING;
    if (readings.length > 1 && readings.every(({ value }) => isEqual(value))) continue;
    // One seed for all runs makes their errors lean the same way, so this errs on the side of a tie.
    const tied = readings.filter(
      ({ run, value, error }) =>
        run !== best.run &&
        (isEqual(value) || Math.abs(value - best.value) <= NOISE * Math.hypot(error, best.error)),
    );
    return { by, run: best.run, tied: tied.map(({ run }) => run) };
  }
  return null;
}
