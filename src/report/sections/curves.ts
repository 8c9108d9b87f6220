// Reliability, hazard and availability over time: a table at round times, and plots from a finer grid.
import { analyze, analyzeWith } from "../../analysis/analyze.js";
import { type AnalyzeOptions, analyzeOptionsSchema } from "../../analysis/options.js";
import type { ChainModel } from "../../model/chain-types.js";
import { lastOf, roundTimes } from "../../model/time-grid.js";
import type { SystemModel } from "../../model/types.js";
import { validateOptions } from "../../model/validate.js";
import { Budget } from "../../numerics/budget.js";
import { Z_95 } from "../../numerics/normal.js";
import { sortedDistinct } from "../../numerics/search.js";
import { analysisView } from "../../views/analysis.js";
import { inUnit, perUnit } from "../../views/view.js";
import { type Axis, barsOf, type Chart, chartOf, type Section, sectionOf, type Trace } from "../section.js";

export type AnyAnalysis = ReturnType<typeof analyze>;
export type CurveOptions = Pick<AnalyzeOptions, "backend" | "trials" | "seed"> & { times?: number[] };

const EVEN_STEPS = 100;
/** Further times, in equal ratios from a thousandth of the horizon, keep a logarithmic axis smooth near 0. */
const EARLY_STEPS = 30;
const MAX_CHARTS = 4;
/** A plot needs fewer trials than a table: this share of them, but no fewer than these. */
const PLOT_TRIALS = { share: 0.2, least: 20_000 };
/** Past this work, as the solvers count it, a model is not solved again for its plots: some seconds. */
const MAX_WORK_AGAIN = 1e9;
const LEAST_PLOT_TIMES = 6;

/** The curves of a mission may jump as a phase begins, so they have a time on each side of that. */
function plotTimes(horizons: readonly number[], { phases = [] }: AnyAnalysis): number[] {
  const boundaries = phases.flatMap(({ start }) => [start, start * (1 + 1e-10)]);
  const times = horizons.flatMap((horizon) => [
    ...Array.from({ length: EVEN_STEPS + 1 }, (_, i) => horizon * (i / EVEN_STEPS)),
    ...Array.from({ length: EARLY_STEPS }, (_, i) => horizon * 10 ** ((2.5 * i) / EARLY_STEPS - 3)),
    ...boundaries.filter((time) => time < horizon),
  ]);
  return sortedDistinct(times);
}

/** Round times from 0 that end at `horizon` itself. */
export function timesUpTo(horizon: number): number[] {
  return [...roundTimes(horizon).filter((time) => time < horizon), horizon];
}

/** How far the plots go. Left to itself, availability is shown until it settles, and reliability until it is low. */
function horizonsOf(table: AnyAnalysis, asked: boolean): { life: number; availability: number } {
  const last = lastOf(table.times);
  if (asked || !table.steadyState || table.trials !== undefined) return { life: last, availability: last };
  const finiteOrLast = (time: number) => (time > 0 && time < 1e300 ? lastOf(roundTimes(time)) : last);
  return {
    life: finiteOrLast(2.5 * (table.mttf ?? 0)),
    availability: finiteOrLast(table.settlingTime ?? 0),
  };
}

interface Curve {
  readonly title: string;
  readonly y: Axis;
  readonly values: readonly (number | null)[] | undefined;
  /** Standard errors, where it was simulated. */
  readonly errors?: readonly (number | null)[];
  readonly longRun?: number | null;
  /** What no value can pass; 1 by default. */
  readonly top?: number;
}

function lifeCurves(fine: AnyAnalysis, timeUnit: string | undefined): Curve[] {
  const { reliability, unreliability, hazard, standardError: errors, steadyState } = fine;
  const first = steadyState ? ", to the first failure" : "";
  const rate = (label: string) => ({ label: perUnit(label, timeUnit), including: [0] });
  const density = hazard.map((value, i) => value && value * reliability[i]!);
  return [
    { title: `Reliability${first}`, y: { label: "R(t)", including: [1] }, values: reliability, errors },
    { title: "Hazard rate", y: rate("Hazard"), values: hazard },
    { title: `Unreliability${first}`, y: { label: "1 − R(t)", log: true }, values: unreliability, errors },
    { title: "Failure density", y: rate("Density"), values: density },
  ];
}

function availabilityCurves(fine: AnyAnalysis): Curve[] {
  const { availability, unavailability, availabilityStandardError: errors, steadyState: steady } = fine;
  const [up, down] = [{ label: "A(t)" }, { label: "1 − A(t)", log: true }];
  return [
    { title: "Availability", y: up, values: availability, errors, longRun: steady?.availability },
    { title: "Unavailability", y: down, values: unavailability, errors, longRun: steady?.unavailability },
  ];
}

/** For where the point values are noise: simulated, or with teeth between the dates of calendars that no grid would draw truly. */
function meanCurves(fine: AnyAnalysis): Curve[] {
  const {
    meanAvailability,
    meanUnavailability,
    meanAvailabilityStandardError: errors,
    steadyState: steady,
  } = fine;
  return [
    {
      title: "Mean availability so far",
      y: { label: "Mean of A(t)" },
      values: meanAvailability,
      errors,
      longRun: steady?.availability,
    },
    {
      title: "Mean unavailability so far",
      y: { label: "Mean of 1 − A(t)", log: true },
      values: meanUnavailability,
      errors,
      longRun: steady?.unavailability,
    },
  ];
}

function plantCurves(fine: AnyAnalysis): Curve[] {
  return [
    {
      title: "Production availability so far",
      y: { label: "Share of the demand met" },
      values: fine.productionAvailability,
      errors: fine.productionAvailabilityStandardError,
      longRun: fine.steadyState?.productionAvailability,
    },
    {
      title: "Cost so far",
      y: { label: "Cost", including: [0] },
      values: fine.cost,
      errors: fine.costStandardError,
      top: Infinity,
    },
  ];
}

const hasCalendars = (input: SystemModel | ChainModel) =>
  "components" in input && Object.values(input.components).some(({ service, tests }) => service || tests);

function tracesOf({ values, errors, longRun, top = 1 }: Curve, x: readonly number[]): Trace[] {
  const bound = (z: number) =>
    values!.map((p, i) => (p === null ? p : Math.min(top, Math.max(0, p + z * errors![i]!))));
  const traces: Trace[] = [{ mark: "line", x, y: values! }];
  if (errors?.some(Boolean))
    traces.unshift({ mark: "band", name: "95% band", x, y: bound(-Z_95), upper: bound(Z_95) });
  if (longRun) traces.push({ mark: "reference", name: "Long run", x, y: x.map(() => longRun) });
  return traces;
}

/** A curve with nothing to show is left out. */
function chartsOf(
  fine: AnyAnalysis,
  horizons: ReturnType<typeof horizonsOf>,
  input: SystemModel | ChainModel,
): Chart[] {
  const { timeUnit } = input;
  const x = { label: inUnit("Time", timeUnit) };
  const upTo = (horizon: number, curves: readonly Curve[]) => {
    const times = fine.times.filter((time) => time <= horizon);
    return curves
      .filter(({ values, y }) => values?.some((value) => value !== null && (value > 0 || !y.log)))
      .map((curve) => chartOf(curve.title, x, curve.y, tracesOf(curve, times)));
  };
  const isNoisy = hasCalendars(input) || fine.availabilityStandardError?.some(Boolean);
  const charts = [
    ...upTo(horizons.availability, isNoisy ? meanCurves(fine) : availabilityCurves(fine)),
    ...upTo(horizons.life, lifeCurves(fine, timeUnit)),
  ];
  return [...upTo(horizons.availability, plantCurves(fine)), ...charts.slice(0, MAX_CHARTS)];
}

interface Tabulated {
  /** At the times of the table: those that were asked for, those up to the mission time, or its own. */
  readonly table: AnyAnalysis;
  readonly isAsked: boolean;
  readonly isCostly: boolean;
}

export function tabulate(
  input: SystemModel | ChainModel,
  options: CurveOptions,
  timeless = false,
): Tabulated {
  const missionTime = "missionTime" in input && !timeless ? input.missionTime : undefined;
  const times = options.times ?? (missionTime === undefined ? undefined : timesUpTo(missionTime));
  const before = Budget.spent;
  const table = analyze(input, { ...options, times });
  return { table, isAsked: times !== undefined, isCostly: Budget.spent - before > MAX_WORK_AGAIN };
}

/** At other times. The steady state is the table's, so it is not simulated a second time. */
function analyzeAgain(input: SystemModel | ChainModel, options: CurveOptions, { steadyState }: AnyAnalysis) {
  const settings = validateOptions(analyzeOptionsSchema, options, input);
  return { ...analyzeWith(input, { ...settings, withoutLongRuns: true }), steadyState } as AnyAnalysis;
}

export function curvesSection(
  input: SystemModel | ChainModel,
  options: CurveOptions,
  { table, isAsked, isCostly } = tabulate(input, options),
  timeless = false,
): Section {
  const whole = analysisView(table, input, options.times !== undefined);
  // The shares of the components stand among the causes.
  const view = { ...whole, tables: whole.tables.filter(({ columns }) => columns[0] !== "Component") };
  const title = table.steadyState ? "Availability and reliability" : "Reliability";
  if (timeless) {
    const lead = [
      ["Reliability", table.reliability[0]!],
      ["Unreliability", table.unreliability[0]!],
      ...view.facts.filter(([label]) => /production|cost/i.test(label)),
    ] as const;
    return sectionOf(title, { ...view, lead, facts: [], tables: [] });
  }
  const horizons = horizonsOf(table, isAsked);
  if (horizons.life === 0) return sectionOf(title, view, "At time 0");
  const { share, least } = PLOT_TRIALS;
  const trials = table.trials
    ? Math.min(table.trials, Math.max(least, Math.round(share * table.trials)))
    : options.trials;
  const isRising = table.times.every((time, i) => i === 0 || time > table.times[i - 1]!);
  const fine =
    isCostly && isRising && table.times.length >= LEAST_PLOT_TIMES
      ? table
      : analyzeAgain(input, { ...options, trials, times: plotTimes(Object.values(horizons), table) }, table);
  const notes = [...view.notes];
  if (fine.trials && !table.trials) notes.push(`The plots are simulated. Their method is: ${fine.method}`);
  else if (fine.trials && fine !== table)
    notes.push(`The plots come from ${fine.trials} trials of their own.`);
  const risks = (table.phases ?? []).map(({ name, share }) => [name, share] as const);
  const bars = risks.length > 1 ? barsOf("Shares of the risk, by phase", "Share", risks) : [];
  return sectionOf(
    title,
    { ...view, notes, figures: [...chartsOf(fine, horizons, input), ...bars] },
    "Over time",
  );
}
