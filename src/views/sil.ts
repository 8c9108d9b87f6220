import type { Header } from "../model/types.js";
import type { SilResult } from "../safety/result.js";
import { type Cell, inUnit, type Table, tableOf, type View, viewOf } from "./view.js";

/** A column of standard errors, if any of them is there. */
const errorColumn = (errors: readonly (number | undefined)[]) =>
  [
    "Standard error",
    errors.some((error) => error !== undefined) ? errors.map((error) => error ?? null) : undefined,
  ] as const;

function measuresTable(result: SilResult, timeUnit: string): Table {
  const rows: [string, Cell, number?][] = [
    ["PFD", result.pfd, result.pfdStandardError],
    ["Risk reduction factor", result.riskReductionFactor],
    ["Peak PFD", result.peakPfd, result.peakPfdStandardError],
    [inUnit("Time of the peak", timeUnit), result.peakTime],
    ["PFH (1/h)", result.pfh, result.pfhStandardError],
    ["PFH, undetected (1/h)", result.pfhUndetected, result.pfhUndetectedStandardError],
    ["SIL band, low demand", result.lowDemandSil],
    ["SIL band, high demand", result.highDemandSil],
  ];
  if (result.target)
    rows.push([`Longest interval factor for SIL ${result.target}`, result.longestIntervalFactor!]);
  return tableOf([
    ["Measure", rows.map(([label]) => label)],
    ["Value", rows.map(([, value]) => value)],
    errorColumn(rows.map(([, , error]) => error)),
  ]);
}

export function silView(result: SilResult, { name = "System", timeUnit = "h" }: Header): View {
  const { subsystems, commonCauses } = result;
  return viewOf(
    `${name}: safety integrity`,
    result,
    [[inUnit("Mission time", timeUnit), result.time]],
    [
      measuresTable(result, timeUnit),
      subsystems.length > 1 &&
        tableOf([
          ["Subsystem", subsystems.map(({ name }) => name)],
          ["PFD", subsystems.map(({ pfd }) => pfd)],
          errorColumn(subsystems.map(({ standardError }) => standardError)),
          ["Share of the PFD", subsystems.map(({ share }) => share)],
        ]),
      commonCauses.length > 0 &&
        tableOf([
          ["Common cause", commonCauses.map(({ name }) => name)],
          ["Share of the PFD", commonCauses.map(({ share }) => share)],
          errorColumn(commonCauses.map(({ standardError }) => standardError)),
        ]),
    ],
  );
}
