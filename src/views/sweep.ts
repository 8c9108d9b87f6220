import { RUN_MEASURES, type RunMeasure } from "../design/best-run.js";
import type { ParameterSweep, SweepRun } from "../design/sweep.js";
import { lastOf } from "../model/time-grid.js";
import type { Header } from "../model/types.js";
import { estimateOf, fractionOf, ifSimulated, withError } from "./estimates.js";
import { amount, inFull } from "./phrases.js";
import { formatCell, inUnit, perUnit, tableOf, type View, viewOf } from "./view.js";

const MAX_REFUSALS = 5;
/** The notes on figures that a run has only in JSON. */
const OF_OTHER_FIGURES = /^(In some runs: )?(Simulation does not give|The settling time)/;
/** A page shows a sweep of so many runs whole. */
const MOST_ROWS = 100;

export function parameterLabel(name: string, { dimensions }: ParameterSweep, timeUnit?: string): string {
  return dimensions[name] === "rate"
    ? perUnit(name, timeUnit)
    : inUnit(name, dimensions[name] ? timeUnit : undefined);
}

export function measureLabel(measure: RunMeasure, { runs }: ParameterSweep, timeUnit?: string): string {
  const ends = new Set(runs.flatMap(({ result }) => (result ? lastOf(result.times) : [])));
  const end = ends.size > 1 ? "the end of the mission" : inFull([...ends][0]!, timeUnit);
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

const readerOf = (measure: RunMeasure) =>
  /availability|unreliability/i.test(measure) ? fractionOf : estimateOf;

/** That by which the best run is chosen, and the next few. Standard errors take the room of one. */
export function measuresShown(sweep: ParameterSweep): RunMeasure[] {
  const by = sweep.best?.by;
  const all = [
    ...(by ? [by] : []),
    ...sweep.measures.filter((measure) => measure !== by && measure !== "cost"),
  ];
  return all.slice(0, all.slice(0, 3).some((measure) => readingsOf(sweep, measure, 1).some(Boolean)) ? 2 : 3);
}

function answerOf(sweep: ParameterSweep, timeUnit?: string): string {
  const { runs, best } = sweep;
  if (!best) return "No run is best, as no measure tells the runs apart.";
  const { less, read } = RUN_MEASURES[best.by];
  const label = measureLabel(best.by, sweep, timeUnit).replace(/^.(?=[a-z])/, (first) => first.toLowerCase());
  const [value, error] = read(runs[best.run]!.result!);
  const goal = `${less ? "lowest" : "highest"} ${label}, ${amount(readerOf(best.by)(value, error)!)}`;
  const values = Object.entries(runs[best.run]!.parameters).map(
    ([name, figure]) => `${parameterLabel(name, sweep, timeUnit)} = ${formatCell(figure)}`,
  );
  if (best.tied.length === 0) return `The run with ${values.join(", ")} has the ${goal}.`;
  const noise = error ? ", within two standard errors; more trials may tell them apart" : "";
  return `${best.tied.length + 1} runs are tied for the ${goal}${noise}.`;
}

/** `everything` adds the measures that a terminal has no room for. */
export function parameterSweepView(
  sweep: ParameterSweep,
  { name, timeUnit }: Header,
  everything = false,
): View {
  const { runs, best } = sweep;
  const shown = everything ? sweep.measures : measuresShown(sweep);
  const measures = shown.flatMap((measure) => {
    const [label, errors] = [measureLabel(measure, sweep, timeUnit), readingsOf(sweep, measure, 1)];
    const values = readingsOf(sweep, measure, 0);
    return withError(label, values, ifSimulated(errors), readerOf(measure), `${label}: standard error`);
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
  const refused = runs.filter(({ result }) => !result);
  const notes = [
    ...refused
      .slice(0, MAX_REFUSALS)
      .map((run) => `The run with ${describeValues(run.parameters)} was refused: ${run.reason}.`),
    ...(refused.length > MAX_REFUSALS ? [`So were ${refused.length - MAX_REFUSALS} more.`] : []),
    ...sweep.notes.filter((note) => !OF_OTHER_FIGURES.test(note)),
  ];
  const tables = [
    {
      ...table,
      keys: Object.keys(sweep.dimensions).length,
      mostRows: runs.length <= MOST_ROWS ? MOST_ROWS : undefined,
    },
  ];
  return viewOf(
    { title: `${name ?? "System"}: sweep`, answer: answerOf(sweep, timeUnit), tables },
    { ...sweep, notes },
  );
}
