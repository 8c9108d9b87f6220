import { lastOf } from "../model/time-grid.js";
import type { Header } from "../model/types.js";
import {
  type AvailabilityEstimates,
  type ComponentShare,
  hasAvailability,
  hasAvailabilityAlone,
  type RepairableEstimates,
} from "../simulation/repairable/result.js";
import type { Estimates } from "../simulation/result.js";
import { phasesTable } from "./phases.js";
import { formatCell, inUnit, type Table, tableOf, type View, viewOf } from "./view.js";

function shareTables(title: string, shares: readonly ComponentShare[] = []): Table[] {
  const rows = shares.map(({ component, share, standardError }) => [component, share, standardError]);
  return rows.length > 0 ? [{ title, columns: ["Component", "Share", "Standard error"], rows }] : [];
}

/** The tables that the simulation of a repairable system adds to that of its first failure, which goes second. */
function repairTables(result: RepairableEstimates, firstFailure: Table, timeUnit?: string): Table[] {
  const { times, downtimeQuantiles: quantiles, downtimeShares: shares } = result;
  const time = [inUnit("Time", timeUnit), times] as const;
  const horizon = [lastOf(times), timeUnit].join(" ").trim();
  const availability = tableOf([
    time,
    ["Availability", result.availability],
    ["Unavailability", result.unavailability],
    ["Standard error", result.availabilityStandardError],
    ["Mean availability", result.meanAvailability],
    ["Error of the mean", result.meanAvailabilityStandardError],
    ["Production availability", result.productionAvailability],
    ["Error of the production", result.productionAvailabilityStandardError],
    ["Cost", result.cost],
    ["Error of the cost", result.costStandardError],
  ]);
  const totals = tableOf(
    [
      time,
      ["Failures", result.failures],
      ["Standard error", result.failuresStandardError],
      ["Hidden failures", result.hiddenFailures],
      ["Standard error", result.hiddenFailuresStandardError],
      [inUnit("Downtime", timeUnit), result.downtime],
      ["Standard error", result.downtimeStandardError],
    ],
    "Expected totals up to each time",
  );
  const yearly = tableOf(
    [
      time,
      ["Failures", result.failuresPerYear],
      ["Standard error", result.failuresPerYearStandardError],
      [inUnit("Downtime", timeUnit), result.downtimePerYear],
      ["Standard error", result.downtimePerYearStandardError],
    ],
    "Mean in a year, up to each time",
  );
  const spares = Object.entries(result.spares ?? {}).map(([name, pool]) =>
    tableOf(
      [
        time,
        ["Used", pool.used],
        ["Standard error", pool.usedStandardError],
        ["Fill rate", pool.fillRate],
        ["Standard error", pool.fillRateStandardError],
      ],
      `Spare parts from ${name}`,
    ),
  );
  const spread = {
    title: `Downtime up to ${horizon}`,
    columns: ["Probability", inUnit("At most", timeUnit), "Standard error"],
    rows: quantiles.map((quantile) => [quantile.probability, quantile.downtime, quantile.standardError]),
  };
  return [
    availability,
    { ...firstFailure, title: "Up to the first failure" },
    totals,
    ...(result.failuresPerYear ? [yearly] : []),
    ...spares,
    ...(shares.length > 0 ? [spread] : []),
    ...shareTables("Downtime by the component that began the outage", shares),
    ...shareTables("Lost production by the component that caused it", result.lostProductionShares),
    ...shareTables("Cost by component", result.costShares),
  ];
}

function rareTables(result: AvailabilityEstimates, firstFailure: Table, timeUnit?: string): Table[] {
  const availability = tableOf([
    [inUnit("Time", timeUnit), result.times],
    ["Availability", result.availability],
    ["Unavailability", result.unavailability],
    ["Standard error", result.availabilityStandardError],
    ["Unavailability 95% low", result.unavailabilityInterval.map(([low]) => low)],
    ["Unavailability 95% high", result.unavailabilityInterval.map(([, high]) => high)],
  ]);
  return [availability, { ...firstFailure, title: "Up to the first failure" }];
}

export function simulationView(result: Estimates, { name, timeUnit }: Header): View {
  const { mttf, mttfStandardError, mttfInterval, unreliabilityInterval } = result;
  const curve = tableOf([
    [inUnit("Time", timeUnit), result.times],
    ["Reliability", result.reliability],
    ["Unreliability", result.unreliability],
    ["Standard error", result.standardError],
    ["Unreliability 95% low", unreliabilityInterval.map(([low]) => low)],
    ["Unreliability 95% high", unreliabilityInterval.map(([, high]) => high)],
  ]);
  const facts = [
    [inUnit("MTTF", timeUnit), result.phases ? undefined : mttf],
    ["MTTF standard error", mttfInterval ? mttfStandardError : undefined],
    ["MTTF 95% interval", mttfInterval?.map(formatCell).join(" to ")],
    ["Trials", result.trials],
    ["Seed", String(result.seed)],
    ["Back end", result.backend],
  ] as const;
  let tables = [curve];
  if (hasAvailability(result)) tables = repairTables(result, curve, timeUnit);
  else if (hasAvailabilityAlone(result)) tables = rareTables(result, curve, timeUnit);
  return viewOf(name ?? "Simulation", result, facts, [...tables, phasesTable(result, timeUnit)]);
}
