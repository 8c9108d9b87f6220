import type { Header } from "../model/types.js";
import type { SilResult } from "../safety/result.js";
import { errorColumn, estimateOf, fractionOf, withError } from "./estimates.js";
import { amount } from "./phrases.js";
import { each, inUnit, type Table, tableOf, type View, viewOf } from "./view.js";

function measuresTable(result: SilResult, timeUnit: string): Table {
  const rows: [string, number | null, number?][] = [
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
  const values = rows.map(([, value, error]) => estimateOf(value, error));
  const { pfd, pfdStandardError, riskReductionFactor: factor } = result;
  // The factor is as uncertain as the PFD, though the result gives it no error of its own.
  if (pfdStandardError) values[1] = pfd ? estimateOf(factor, (factor * pfdStandardError) / pfd) : null;
  return tableOf([
    ["Measure", rows.map(([label]) => label)],
    ["Value", values, null],
    [null, rows.map(([, value]) => value), "Value"],
    errorColumn(rows.map(([, , error]) => error)),
  ]);
}

function targetClause({ target, longestIntervalFactor: factor }: SilResult): string {
  if (!target) return "";
  if (factor === Infinity) return `; it meets SIL ${target} without any test`;
  if (!factor) return `; no test interval was found that meets SIL ${target}`;
  // Rounded down, since a longer interval would miss the target.
  const step = 10 ** (Math.floor(Math.log10(factor)) - 2);
  return `; SIL ${target} allows test intervals up to ${amount(Math.floor(factor / step) * step)} times as long`;
}

export function silView(result: SilResult, { name = "System", timeUnit = "h" }: Header): View {
  const { subsystems, commonCauses: causes, lowDemandSil, pfdStandardError } = result;
  const band = lowDemandSil === 0 ? "too high for any SIL" : `in the low-demand band of SIL ${lowDemandSil}`;
  const pfd = amount(estimateOf(result.pfd, pfdStandardError)!);
  const answer = `The mean PFD is ${pfd}, ${pfdStandardError ? "an estimate " : ""}${band}${targetClause(result)}.`;
  const tables = [
    measuresTable(result, timeUnit),
    subsystems.length > 1 &&
      tableOf([
        ["Subsystem", each(subsystems, "name")],
        ...withError("PFD", each(subsystems, "pfd"), each(subsystems, "standardError")),
        ["Share of the PFD", each(subsystems, "share")],
      ]),
    causes.length > 0 &&
      tableOf([
        ["Common cause", each(causes, "name")],
        ...withError("Share of the PFD", each(causes, "share"), each(causes, "standardError"), fractionOf),
      ]),
  ];
  const facts = [[inUnit("Mission time", timeUnit), result.time]] as const;
  return viewOf({ title: `${name}: safety integrity`, answer, facts, tables }, result);
}
