import type { SystemModel } from "../model/types.js";
import type { SilResult } from "../safety/result.js";
import { errorColumn, estimateOf, fractionOf, withError } from "./estimates.js";
import { amount, percent } from "./phrases.js";
import { each, inUnit, rough, type Table, tableOf, type View, viewOf } from "./view.js";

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
  const safe = Math.floor(factor / step) * step;
  return factor < 1
    ? `; for SIL ${target}, cut all test intervals to ${percent(safe)} of their length`
    : `; SIL ${target} allows test intervals up to ${amount(safe)} times as long`;
}

const NOTHING_HIDDEN =
  "No component has `tests`, so every failure is taken to show at once. " +
  "If some stay hidden until a proof test, the PFD is far higher: give `tests: [{ every: 1 y }]`.";

export function silView(
  result: SilResult,
  { name = "System", timeUnit = "h", components }: SystemModel,
): View {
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
        rough(["Share of the PFD", each(subsystems, "share")]),
      ]),
    causes.length > 0 &&
      tableOf([
        ["Common cause", each(causes, "name")],
        ...withError(
          "Share of the PFD",
          each(causes, "share"),
          each(causes, "standardError"),
          fractionOf,
        ).map(rough),
      ]),
  ];
  const facts = [[inUnit("Mission time", timeUnit), result.time]] as const;
  // A failure that is never mended is as bad as a hidden one, so only repair can flatter the figure.
  const parts = Object.values(components);
  const isRepaired = parts.some((part) => "repair" in part || "mttr" in part);
  const doubts = isRepaired && !parts.some(({ tests }) => tests) ? [NOTHING_HIDDEN] : [];
  return viewOf({ title: `${name}: safety integrity`, answer, doubts, facts, tables }, result);
}
