import type { RepairableEstimates } from "../simulation/repairable/result.js";
import { inUnit, type Table, tableOf } from "./view.js";

/** The tables that the simulation of a repairable system adds to that of its first failure, which goes second. */
export function repairTables(result: RepairableEstimates, firstFailure: Table, timeUnit?: string): Table[] {
  const { times, downtimeQuantiles: quantiles, downtimeShares: shares } = result;
  const time = [inUnit("Time", timeUnit), times] as const;
  const horizon = [times.reduce((a, b) => Math.max(a, b)), timeUnit].join(" ").trim();
  const availability = tableOf([
    time,
    ["Availability", result.availability],
    ["Unavailability", result.unavailability],
    ["Standard error", result.availabilityStandardError],
    ["Mean availability", result.meanAvailability],
    ["Error of the mean", result.meanAvailabilityStandardError],
  ]);
  const totals = tableOf(
    [
      time,
      ["Failures", result.failures],
      ["Standard error", result.failuresStandardError],
      [inUnit("Downtime", timeUnit), result.downtime],
      ["Standard error", result.downtimeStandardError],
    ],
    "Expected totals up to each time",
  );
  const tables = [availability, { ...firstFailure, title: "Up to the first failure" }, totals];
  if (shares.length === 0) return tables;
  return [
    ...tables,
    {
      title: `Downtime up to ${horizon}`,
      columns: ["Probability", inUnit("At most", timeUnit), "Standard error"],
      rows: quantiles.map(({ probability, downtime, standardError }) => [
        probability,
        downtime,
        standardError,
      ]),
    },
    {
      title: "Downtime by the component that began the outage",
      columns: ["Component", "Share", "Standard error"],
      rows: shares.map(({ component, share, standardError }) => [component, share, standardError]),
    },
  ];
}
