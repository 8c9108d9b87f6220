// A simulation beside the exact curve, shown again each time that more trials have been counted.

import { analyze } from "../../analysis/analyze.js";
import { isInService } from "../../model/plant.js";
import { lastOf } from "../../model/time-grid.js";
import { simulateParallel } from "../../parallel/simulate-parallel.js";
import { brief } from "../../report/labels.js";
import { type Chart, chartOf, sectionOf, type Trace } from "../../report/section.js";
import type { AnyAnalysis } from "../../report/sections/curves.js";
import { orReason, type SystemStudy } from "../../report/sections/system.js";
import { type SimulationResult, simulate } from "../../simulation/simulate.js";
import { comparisonView } from "../../views/comparison.js";
import { simulationView } from "../../views/simulation.js";
import { inUnit } from "../../views/view.js";
import type { Settings, Show } from "../messages.js";
import { numberIn, timeIn } from "./settings.js";

const STEPS = 40;
/** The workers' first report already counts so many trials that its band is too thin to see. These runs go before. */
const PILOT_TRIALS = [100, 200, 500, 1000, 2000, 5000];
/** The history keeps a point each time that the trials have grown by this factor. */
const HISTORY_GROWTH = 1.1;

interface Estimate {
  readonly trials: number;
  readonly values: readonly number[];
  readonly intervals: readonly (readonly [number, number])[];
}

function estimateOf(result: SimulationResult): Estimate {
  const { trials, availability, availabilityInterval, reliability, reliabilityInterval } = result;
  return {
    trials,
    values: availability ?? reliability,
    intervals: availabilityInterval ?? reliabilityInterval,
  };
}

function tracesOf(
  x: readonly number[],
  { values, intervals }: Omit<Estimate, "trials">,
  exact?: Trace["y"],
): Trace[] {
  return [
    {
      mark: "band",
      name: "95% band",
      x,
      y: intervals.map(([low]) => low),
      upper: intervals.map(([, high]) => high),
    },
    { mark: "line", name: "Simulated", x, y: values },
    ...(exact ? [{ mark: "reference", name: "Exact", x, y: exact } as const] : []),
  ];
}

function chartsOf(
  history: readonly Estimate[],
  times: number[],
  exact: AnyAnalysis | undefined,
  study: SystemStudy,
): Chart[] {
  const { timeUnit } = study.model;
  const [measure, symbol] = isInService(study.system) ? ["Availability", "A"] : ["Reliability", "R"];
  const known = exact?.availability ?? exact?.reliability;
  const latest = history.at(-1)!;
  const time = { label: inUnit("Time", timeUnit) };

  // The first estimate picks the time to follow, so that it stays the same through the run.
  const fromHalf = history[0]!.values.map((value, i) => Math.abs(value - 0.5) - 1e-9 * i);
  const at = study.system.repairable ? times.length - 1 : fromHalf.indexOf(Math.min(...fromHalf));
  const overTrials = {
    values: history.map(({ values }) => values[at]!),
    intervals: history.map(({ intervals }) => intervals[at]!),
  };
  const convergence = chartOf(
    "The estimate as the trials add up",
    { label: "Trials", log: true },
    { label: `${symbol} at ${inUnit(`t = ${brief(times[at]!, 4)}`, timeUnit)}` },
    tracesOf(
      history.map(({ trials }) => trials),
      overTrials,
      known && history.map(() => known[at] ?? null),
    ),
  );
  if (times.length === 1) return [convergence];
  const curve = chartOf(measure, time, { label: `${symbol}(t)` }, tracesOf(times, latest, known));
  if (!known || known.includes(null)) return [curve, convergence];
  const gaps = {
    values: latest.values.map((value, i) => value - known[i]!),
    intervals: latest.intervals.map(([low, high], i) => [low - known[i]!, high - known[i]!] as const),
  };
  const zero = times.map(() => 0);
  const title = `Simulated ${measure.toLowerCase()} minus the exact value`;
  return [curve, convergence, chartOf(title, time, { label: "Difference" }, tracesOf(times, gaps, zero))];
}

export async function showSimulation(study: SystemStudy, settings: Settings, show: Show): Promise<void> {
  const { model } = study;
  const options = { trials: numberIn(settings, "trials"), seed: numberIn(settings, "seed") };
  const horizon = timeIn(settings, "horizon", model) ?? lastOf(simulate(model, { trials: 1000 }).times);
  const isCurve = horizon !== 0 && !study.timeless;
  const times = isCurve ? Array.from({ length: STEPS + 1 }, (_, i) => (horizon * i) / STEPS) : [horizon];
  const solved = orReason(() => analyze(model, { times, exact: true }));
  const exact = typeof solved === "string" ? undefined : solved;

  const history: Estimate[] = [];
  const update = (result: SimulationResult, progress: number) => {
    if (result.trials <= (history.at(-1)?.trials ?? 0) && progress < 1) return;
    if (history.length > 1 && history.at(-1)!.trials < HISTORY_GROWTH * history.at(-2)!.trials) history.pop();
    history.push(estimateOf(result));
    const view = exact ? comparisonView(result, exact, model) : simulationView(result, model);
    const facts = view.facts.filter(([label]) => label !== "Seed"); // it stands in the form
    const notes = exact ? view.notes : [`There is no exact curve to compare with: ${solved}.`, ...view.notes];
    const figures = chartsOf(history, times, exact, study);
    show(0, sectionOf("Monte Carlo simulation", { ...view, facts, notes, figures }, "Over time"), progress);
  };
  for (const trials of PILOT_TRIALS.filter((count) => count < (options.trials ?? Infinity)))
    update(simulate(model, { ...options, times, trials }), 0);
  await simulateParallel(model, {
    ...options,
    times,
    workers: Math.min(navigator.hardwareConcurrency, 256),
    onProgress: ({ estimate, trials, totalTrials }) => update(estimate, trials / totalTrials),
  });
}
