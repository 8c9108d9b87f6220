// A sweep as plots: each measure against the parameter with the most values, and a line for each setting of the others.

import { append } from "../../collections/maps.js";
import { RUN_MEASURES, type RunMeasure } from "../../design/best-run.js";
import {
  type ParameterSweep,
  type ParameterSweepOptions,
  Sweeper,
  type SweepRun,
} from "../../design/sweep.js";
import type { SystemModel } from "../../model/types.js";
import { Z_95 } from "../../numerics/normal.js";
import { sortedDistinct } from "../../numerics/search.js";
import {
  describeValues,
  measureLabel,
  measuresShown,
  parameterLabel,
  parameterSweepView,
} from "../../views/sweep.js";
import { LINE_COLOURS } from "../palette.js";
import { type Chart, chartOf, type Section, sectionOf, type Trace } from "../section.js";

/** Values that span more than this ratio get a logarithmic axis. */
const LOG_RANGE = 50;
/** Whole numbers within this span are their own marks on the axis. */
const MAX_COUNT_TICKS = 12;

const isWide = (values: readonly number[]) =>
  values.every((value) => value > 0) && Math.max(...values) > LOG_RANGE * Math.min(...values);

function chartOfRuns(
  result: ParameterSweep,
  lines: [string, SweepRun[]][],
  along: string,
  measure: RunMeasure,
  timeUnit?: string,
): Chart {
  const { best, runs } = result;
  const xOf = (some: SweepRun[]) => some.map(({ parameters }) => parameters[along]!);
  const yOf = (some: SweepRun[], errors = 0) =>
    some.map((run) => {
      const [value, error] = run.result ? RUN_MEASURES[measure].read(run.result) : [];
      return value == null ? null : Math.max(0, value + errors * (error ?? 0));
    });
  const traces = lines.flatMap(([name, line], i): Trace[] => {
    const common = { x: xOf(line), colour: LINE_COLOURS[i] };
    const band: Trace = { ...common, mark: "band", y: yOf(line, -Z_95), upper: yOf(line, Z_95) };
    const isSimulated = `${band.y}` !== `${band.upper}`;
    return [
      ...(isSimulated ? [{ ...band, ...(lines.length === 1 && { name: "95% band" }) }] : []),
      { ...common, mark: "points", name, y: yOf(line) },
    ];
  });
  if (best?.by === measure) {
    const chosen = [best.run, ...best.tied].map((run) => runs[run]!);
    traces.push({
      mark: "dots",
      name: chosen.length > 1 ? "Tied for best" : "Best",
      x: xOf(chosen),
      y: yOf(chosen),
    });
  }
  const label = measureLabel(measure, result, timeUnit);
  const values = sortedDistinct(xOf(runs));
  const isCount = values.every(Number.isInteger) && values.at(-1)! - values[0]! <= MAX_COUNT_TICKS;
  const ticks = isCount ? values.map((value) => [value, String(value)] as const) : undefined;
  const x = { label: parameterLabel(along, result, timeUnit), log: isWide(values), ticks };
  return chartOf(label, x, { label, log: isWide(yOf(runs).filter((y) => y !== null)) }, traces);
}

export function sweepSection(model: SystemModel, options: ParameterSweepOptions): Section {
  const result = new Sweeper(model, options, true).finish();
  const countOf = (name: string) => new Set(result.runs.map(({ parameters }) => parameters[name])).size;
  const along = Object.keys(result.dimensions).reduce((a, b) => (countOf(b) > countOf(a) ? b : a));
  const lines = new Map<string, SweepRun[]>();
  for (const run of result.runs.toSorted((a, b) => a.parameters[along]! - b.parameters[along]!)) {
    const { [along]: _, ...others } = run.parameters;
    append(lines, describeValues(others), run);
  }
  // The line of the best run is never one of those that are left out.
  const isBest = (line: SweepRun[]) => line.includes(result.runs[result.best?.run ?? 0]!);
  const room = LINE_COLOURS.length - Number(![...lines.values()].slice(0, LINE_COLOURS.length).some(isBest));
  const drawn = [...lines].filter(([, line], i) => i < room || isBest(line));
  const figures = measuresShown(result)
    .slice(0, 2)
    .map((measure) => chartOfRuns(result, drawn, along, measure, model.timeUnit));
  const view = parameterSweepView(result, model);
  const cut = drawn.length < lines.size ? [`The plots show ${drawn.length} of the ${lines.size} lines.`] : [];
  return sectionOf("Sweep", { ...view, figures, notes: [...cut, ...view.notes] }, "The runs");
}
