// A simulation beside the exact answer.
import type { SimulationResult } from "../simulation/simulate.js";
import { errorColumn, estimateOf, estimates, fractionOf, proportionOf } from "./estimates.js";
import { isTimeless, type Subject } from "./outlook.js";
import { simulationView } from "./simulation.js";
import {
  type Cell,
  ifFinite,
  inUnit,
  type Table,
  timeTable,
  type View,
  viewOf,
  withoutTime,
} from "./view.js";

type Series = readonly (number | null)[];

export interface ExactValues {
  readonly reliability: Series;
  readonly unreliability: Series;
  readonly availability?: Series;
  readonly unavailability?: Series;
  readonly productionAvailability?: Series;
  readonly cost?: Series;
  readonly mttf: number | null;
  readonly method: string;
}

/** A probability, its complement and its standard error, by their keys in a result. */
const MEASURES = {
  Reliability: ["reliability", "unreliability", "standardError"],
  Availability: ["availability", "unavailability", "availabilityStandardError"],
} as const;

const AMOUNTS = [
  ["Production availability", "productionAvailability"],
  ["Cost", "cost"],
] as const;

/** A relative difference of two amounts that is no more than rounding. */
const ROUNDING = 1e-9;

function inErrors(difference: number, error: number): Cell {
  return difference === 0 ? 0 : Number((difference / error).toFixed(2));
}

export function comparisonView(
  result: SimulationResult,
  exact: ExactValues,
  header: Subject,
  timesWereAsked = false,
): View {
  const { timeUnit } = header;
  const compare = (name: keyof typeof MEASURES): Table => {
    const [up, down, error] = MEASURES[name];
    const [knownUp, knownDown] = [exact[up]!, exact[down]!];
    // The smaller of the two has the digits.
    const gap = (i: number) =>
      knownDown[i]! < 0.5 ? knownDown[i]! - result[down]![i]! : result[up]![i]! - knownUp[i]!;
    const gaps = result[error]!.map((size, i) => (knownUp[i] === null ? null : inErrors(gap(i), size)));
    const tiny = knownDown.some((value) => value && value < 1e-5);
    return timeTable(result.times, timeUnit, [
      [name, estimates(result[up], result[error], proportionOf)],
      [`Exact ${up}`, knownUp, "Exact"],
      [`Un${up}`, tiny ? estimates(result[down], result[error], proportionOf) : undefined],
      [`Exact un${up}`, tiny ? knownDown : undefined, "Exact"],
      errorColumn(result[error]),
      ["Difference in errors", gaps],
    ]);
  };

  const amounts = AMOUNTS.flatMap(([name, key]) => {
    const [values, errors, known] = [result[key], result[`${key}StandardError`], exact[key]];
    if (!values || !errors) return [];
    const gaps = known?.map((value, i) => {
      if (value === null) return null;
      const gap = values[i]! - value;
      return inErrors(Math.abs(gap) > ROUNDING * value ? gap : 0, errors[i]!);
    });
    return timeTable(
      result.times,
      timeUnit,
      [
        [name, estimates(values, errors, key === "cost" ? estimateOf : fractionOf)],
        ["Exact", known],
        errorColumn(errors),
        ["Difference in errors", gaps],
      ],
      `${name} up to each time`,
    );
  });

  const view = simulationView(result, header, timesWereAsked);
  const first = compare("Reliability");
  const tables = [isTimeless(header) && !result.availability ? withoutTime(first) : first];
  if (result.availability && exact.availability) tables.unshift(compare("Availability"));
  const [main, ...others] = view.tables.map((table, i) => ({ ...table, ...tables[i], title: table.title }));
  const lead = [...view.lead!, [inUnit("Exact MTTF", timeUnit), ifFinite(exact.mttf)] as const];
  return viewOf(
    { ...view, lead, legend: [], tables: [main, ...amounts, ...others] },
    { method: view.method, notes: [`The exact values: ${exact.method}`, ...view.notes] },
  );
}
