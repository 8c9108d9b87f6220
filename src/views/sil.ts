import type { Header } from "../model/types.js";
import type { SilResult } from "../safety/result.js";
import { estimateOf, fractionOf, withError } from "./estimates.js";
import { amount } from "./phrases.js";
import { inUnit, type Table, tableOf, type View, viewOf } from "./view.js";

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
  return tableOf([
    ["Measure", rows.map(([label]) => label)],
    ...withError(
      "Value",
      rows.map(([, value]) => value),
      rows.map(([, , error]) => error),
    ),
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
  const { subsystems, commonCauses, lowDemandSil, pfdStandardError } = result;
  const band = lowDemandSil === 0 ? "too high for any SIL" : `in the low-demand band of SIL ${lowDemandSil}`;
  const pfd = amount(estimateOf(result.pfd, pfdStandardError)!);
  const answer = `The mean PFD is ${pfd}, ${pfdStandardError ? "an estimate " : ""}${band}${targetClause(result)}.`;
  const errorsOf = (some: readonly { standardError?: number }[]) =>
    some.map(({ standardError }) => standardError);
  const tables = [
    measuresTable(result, timeUnit),
    subsystems.length > 1 &&
      tableOf([
        ["Subsystem", subsystems.map(({ name }) => name)],
        ...withError(
          "PFD",
          subsystems.map(({ pfd }) => pfd),
          errorsOf(subsystems),
        ),
        ["Share of the PFD", subsystems.map(({ share }) => share)],
      ]),
    commonCauses.length > 0 &&
      tableOf([
        ["Common cause", commonCauses.map(({ name }) => name)],
        ...withError(
          "Share of the PFD",
          commonCauses.map(({ share }) => share),
          errorsOf(commonCauses),
          fractionOf,
        ),
      ]),
  ];
  const facts = [[inUnit("Mission time", timeUnit), result.time]] as const;
  return viewOf({ title: `${name}: safety integrity`, answer, facts, tables }, result);
}
