import type { PhaseRisk } from "../simulation/result.js";
import { fractionOf, proportionOf, withError } from "./estimates.js";
import { each, inUnit, type Table, tableOf } from "./view.js";

/** Undefined unless the result is of a mission. */
export function phasesTable({ phases }: { phases?: PhaseRisk[] }, timeUnit?: string): Table | undefined {
  if (!phases) return undefined;
  const columns = [
    ["Phase", each(phases, "name")],
    [inUnit("Start", timeUnit), each(phases, "start")],
    [inUnit("End", timeUnit), each(phases, "end")],
    ...withError("Lost in it", each(phases, "probability"), each(phases, "standardError"), proportionOf),
    ...withError("Share", each(phases, "share"), each(phases, "shareStandardError"), fractionOf),
    ...withError(
      "Lost as it begins",
      each(phases, "atStart"),
      each(phases, "atStartStandardError"),
      proportionOf,
    ),
  ] as const;
  return tableOf(columns, "The risk of each phase");
}
