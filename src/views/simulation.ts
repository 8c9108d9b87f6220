import { lastOf } from "../model/time-grid.js";
import { ENDLESS } from "../simulation/repairable/endless.js";
import {
  type AvailabilityEstimates,
  hasAvailability,
  hasAvailabilityAlone,
  type RepairableEstimates,
} from "../simulation/repairable/result.js";
import type { Estimates, Interval } from "../simulation/result.js";
import { errorColumn, estimateOf, fractionOf, proportionOf, withError } from "./estimates.js";
import { isTimeless, outlookOf, type Subject } from "./outlook.js";
import { phasesTable } from "./phases.js";
import { moment } from "./phrases.js";
import { sharesTable, sparesColumns, yearlyColumns } from "./plant.js";
import {
  type Column,
  each,
  ifFinite,
  inUnit,
  type Table,
  tableOf,
  timeTable,
  type View,
  viewOf,
  withoutTime,
} from "./view.js";

/** A probability and its complement. CSV has their standard error too, and the interval of the second if it is given. */
function pairColumns(
  name: string,
  up: number[],
  down: number[],
  errors: number[],
  intervals?: Interval[],
): Column[] {
  const opposite = `Un${name.toLowerCase()}`;
  const flipped = intervals?.map(([low, high]) => [1 - high, 1 - low] as const);
  return [
    [name, up.map((value, i) => proportionOf(value, errors[i], flipped?.[i]))],
    [opposite, down.map((value, i) => proportionOf(value, errors[i], intervals?.[i]))],
    errorColumn(errors),
    [null, intervals?.map(([low]) => low), `${opposite} 95% low`],
    [null, intervals?.map(([, high]) => high), `${opposite} 95% high`],
  ];
}

function availabilityTable(result: RepairableEstimates | AvailabilityEstimates, timeUnit?: string): Table {
  const { times, availability, unavailability, availabilityStandardError: errors } = result;
  const intervals = hasAvailabilityAlone(result) ? result.unavailabilityInterval : undefined;
  const means: Partial<RepairableEstimates> = result;
  const mean = (heading: string, key: "meanAvailability" | "productionAvailability" | "cost", word: string) =>
    withError(
      heading,
      means[key],
      means[`${key}StandardError`],
      key === "cost" ? estimateOf : fractionOf,
      `Error of the ${word}`,
    );
  return timeTable(times, timeUnit, [
    ...pairColumns("Availability", availability, unavailability, errors, intervals),
    ...mean("Mean availability", "meanAvailability", "mean"),
    ...mean("Production availability", "productionAvailability", "production"),
    ...mean("Cost", "cost", "cost"),
  ]);
}

/** The tables that follow those of the availability and the first failure. */
function repairTables(result: RepairableEstimates, timeUnit?: string) {
  const { times, downtimeQuantiles: quantiles, downtimeShares: shares } = result;
  const latest = moment(lastOf(times), timeUnit);
  const totals = [
    ...withError("Failures", result.failures, result.failuresStandardError),
    ...withError("Hidden failures", result.hiddenFailures, result.hiddenFailuresStandardError),
    ...withError(inUnit("Downtime", timeUnit), result.downtime, result.downtimeStandardError),
    ...yearlyColumns(result, timeUnit),
  ];
  const spread: Column[] = [
    ["Probability", each(quantiles, "probability")],
    ...withError(inUnit("At most", timeUnit), each(quantiles, "downtime"), each(quantiles, "standardError")),
  ];
  return [
    timeTable(times, timeUnit, totals, "Expected up to each time"),
    result.spares && timeTable(times, timeUnit, sparesColumns(result), "Spare parts"),
    shares.length > 0 && tableOf(spread, `Downtime up to ${latest}`),
    sharesTable(result, latest),
  ];
}

export function simulationView(result: Estimates, subject: Subject, timesWereAsked = false): View {
  const { times, reliability, unreliability, standardError, unreliabilityInterval } = result;
  const { name: title = "Simulation", timeUnit } = subject;
  const isRepaired = hasAvailability(result) || hasAvailabilityAlone(result);
  const curve = pairColumns("Reliability", reliability, unreliability, standardError, unreliabilityInterval);
  const first = timeTable(times, timeUnit, curve, isRepaired ? "Up to the first failure" : undefined);
  const isFixed = isTimeless(subject) && !isRepaired;
  const tables = [
    isRepaired && availabilityTable(result, timeUnit),
    isFixed ? withoutTime(first) : first,
    ...(hasAvailability(result) ? repairTables(result, timeUnit) : []),
    phasesTable(result, timeUnit),
  ];
  const mttf = result.phases ? null : estimateOf(ifFinite(result.mttf), result.mttfStandardError);
  const facts = [
    ["Trials", result.trials],
    ["Seed", String(result.seed)],
    ["Back end", result.backend],
  ] as const;
  const answer = outlookOf(result, subject, timesWereAsked);
  const notes = result.notes.filter((note) => !(isFixed && note === ENDLESS));
  const lead = [[inUnit("MTTF", timeUnit), mttf]] as const;
  return viewOf({ title, answer, lead, facts, tables }, { method: result.method, notes });
}
