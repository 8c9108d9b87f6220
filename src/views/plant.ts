// What an analysis and a simulation of a plant both show: a year's outages, the spare parts, and the shares of the components.
import type { PlantMeasures, Series } from "../analysis/availability/result.js";
import { estimateOf, fractionOf, ifSimulated, withError } from "./estimates.js";
import { type Column, inUnit, rough, type Table, tableOf } from "./view.js";

const MAX_SHARES = 20;
const SHARES_BY = {
  avoidable: "by what would be spared if a unit worked whenever it is down",
  cause: "charged to what began the outage",
};

export const plantColumn = (heading: string, values?: Series, errors?: Series, read = estimateOf) =>
  withError(heading, values, ifSimulated(errors), read, `${heading}: standard error`);

export function yearlyColumns(result: PlantMeasures, timeUnit?: string): Column[] {
  const [[, downtime], errors] = plantColumn(
    "Downtime a year",
    result.downtimePerYear,
    result.downtimePerYearStandardError,
  );
  return [
    [inUnit("Downtime a year", timeUnit), downtime],
    errors,
    ...plantColumn("Failures a year", result.failuresPerYear, result.failuresPerYearStandardError),
  ];
}

export const sparesColumns = ({ spares = {} }: PlantMeasures) =>
  Object.entries(spares).flatMap(([name, pool]): Column[] => {
    const [[csvHeading, used], errors] = plantColumn(`Used of ${name}`, pool.used, pool.usedStandardError);
    return [
      [`Parts used from ${name}`, used, csvHeading],
      errors,
      ...plantColumn(`Fill rate of ${name}`, pool.fillRate, pool.fillRateStandardError, fractionOf),
    ];
  });

/** Undefined where there is nothing to share out. */
export function sharesTable(result: PlantMeasures, latest: string): Table | undefined {
  const kinds = [
    ["Downtime", result.downtimeShares],
    ["Lost production", result.lostProductionShares],
    ["Cost", result.costShares],
  ] as const;
  const all = [...new Set(kinds.flatMap(([, shares]) => shares?.map(({ component }) => component) ?? []))];
  if (all.length < 2) return undefined;
  const names = all.slice(0, MAX_SHARES);
  const columns = kinds.flatMap(([heading, shares]) => {
    const own = names.map((name) => shares?.find(({ component }) => component === name));
    const errors = ifSimulated(own.map((each) => each?.standardError ?? 0));
    return withError(heading, shares ? own.map((each) => each?.share ?? 0) : undefined, errors, fractionOf);
  });
  const cut = names.length < all.length ? `; the first ${names.length} of ${all.length}` : "";
  const title = `Shares up to ${latest}, ${SHARES_BY[result.sharesBy ?? "cause"]}${cut}`;
  return tableOf([["Component", names], ...columns.map(rough)], title);
}
