import { RUN_MEASURES, type RunMeasure } from "../design/best-run.js";
import type { ParameterSweep, SweepRun } from "../design/sweep.js";
import { lastOf } from "../model/time-grid.js";
import type { Header } from "../model/types.js";
import { type Cell, formatCell, inUnit, perUnit, tableOf, type View, viewOf } from "./view.js";

const MAX_REFUSALS = 5;

export function parameterLabel(name: string, { dimensions }: ParameterSweep, timeUnit?: string): string {
  return dimensions[name] === "rate"
    ? perUnit(name, timeUnit)
    : inUnit(name, dimensions[name] ? timeUnit : undefined);
}

export function measureLabel(measure: RunMeasure, { runs }: ParameterSweep, timeUnit?: string): string {
  const ends = new Set(runs.flatMap(({ result }) => (result ? lastOf(result.times) : [])));
  const end =
    ends.size > 1 ? "the end of the mission" : [formatCell([...ends][0]!), timeUnit ?? []].flat().join(" ");
  return {
    costRate: perUnit("Cost rate", timeUnit),
    productionAvailability: "Production availability",
    unavailability: "Steady unavailability",
    cost: `Cost to ${end}`,
    meanUnavailability: `Mean unavailability to ${end}`,
    unreliability: `Unreliability at ${end}`,
    mttf: inUnit("MTTF", timeUnit),
  }[measure];
}

export const describeValues = (values: SweepRun["parameters"]) =>
  Object.entries(values)
    .map(([name, value]) => `${name} = ${formatCell(value)}`)
    .join(", ");

const readingsOf = ({ runs }: ParameterSweep, measure: RunMeasure, part: 0 | 1) =>
  runs.map(({ result }) => (result && RUN_MEASURES[measure].read(result)[part]) ?? null);

/** That by which the best run is chosen, and the next few. Standard errors take the room of one. */
export function measuresShown(sweep: ParameterSweep): RunMeasure[] {
  const by = sweep.best?.by;
  const all = [
    ...(by ? [by] : []),
    ...sweep.measures.filter((measure) => measure !== by && measure !== "cost"),
  ];
  return all.slice(0, all.slice(0, 3).some((measure) => readingsOf(sweep, measure, 1).some(Boolean)) ? 2 : 3);
}

/** `everything` adds the measures that a terminal has no room for. */
export function parameterSweepView(
  sweep: ParameterSweep,
  { name, timeUnit }: Header,
  everything = false,
): View {
  const { runs, best } = sweep;
  const isNoisy = best && readingsOf(sweep, best.by, 1).some(Boolean);
  const shown = everything ? sweep.measures : measuresShown(sweep);
  const measures = shown.flatMap((measure): [string, Cell[] | undefined][] => {
    const [label, errors] = [measureLabel(measure, sweep, timeUnit), readingsOf(sweep, measure, 1)];
    return [
      [label, readingsOf(sweep, measure, 0)],
      [everything ? `${label}: standard error` : "Standard error", errors.some(Boolean) ? errors : undefined],
    ];
  });
  const tied = new Set(best?.tied.length ? [best.run, ...best.tied] : []);
  const marks = runs.map(({ result }, i) =>
    !result ? "refused" : tied.has(i) ? "tied" : i === best?.run ? "best" : "",
  );
  const table = tableOf([
    ...Object.keys(sweep.dimensions).map(
      (key) =>
        [parameterLabel(key, sweep, timeUnit), runs.map(({ parameters }) => parameters[key]!)] as const,
    ),
    ...measures,
    ["Choice", marks],
  ]);
  const by =
    best &&
    `${RUN_MEASURES[best.by].less ? "least" : "most"} ${measureLabel(best.by, sweep, timeUnit).replace(/^.(?=[a-z])/, (first) => first.toLowerCase())}`;
  const verdict = !best
    ? "none, as no measure tells the runs apart"
    : tied.size === 0
      ? describeValues(runs[best.run]!.parameters)
      : `${tied.size} runs are tied${isNoisy ? " within two standard errors; more --trials may tell them apart" : ""}`;
  const refused = runs.filter(({ result }) => !result);
  const notes = [
    ...refused
      .slice(0, MAX_REFUSALS)
      .map((run) => `The run with ${describeValues(run.parameters)} was refused: ${run.refusal}.`),
    ...(refused.length > MAX_REFUSALS ? [`So were ${refused.length - MAX_REFUSALS} more.`] : []),
    ...sweep.notes,
  ];
  const facts = [[by ? `Best, by ${by}` : "Best", verdict]] as const;
  return viewOf(`${name ?? "System"}: sweep`, { ...sweep, notes }, facts, [
    { ...table, whole: runs.length <= 100 },
  ]);
}
