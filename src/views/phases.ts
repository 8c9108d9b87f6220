import type { PhaseRisk } from "../simulation/result.js";
import { fractionOf, proportionOf, withError } from "./estimates.js";
import { inUnit, type Table, tableOf } from "./view.js";

/** Undefined unless the result is of a mission. */
export function phasesTable({ phases }: { phases?: PhaseRisk[] }, timeUnit?: string): Table | undefined {
  if (!phases) return undefined;
  const column = <Key extends keyof PhaseRisk>(key: Key) => phases.map((phase) => phase[key]);
  const columns = [
    ["Phase", column("name")],
    [inUnit("Start", timeUnit), column("start")],
    [inUnit("End", timeUnit), column("end")],
    ...withError("Lost in it", column("probability"), column("standardError"), proportionOf),
    ...withError("Share", column("share"), column("shareStandardError"), fractionOf),
    ...withError("Lost as it begins", column("atStart"), column("atStartStandardError"), proportionOf),
  ] as const;
  return tableOf(columns, "The risk of each phase");
}
