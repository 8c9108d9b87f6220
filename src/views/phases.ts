import type { PhaseRisk } from "../simulation/result.js";
import { inUnit, type Table, tableOf } from "./view.js";

/** Undefined unless the result is of a mission. */
export function phasesTable({ phases }: { phases?: PhaseRisk[] }, timeUnit?: string): Table | undefined {
  if (!phases) return undefined;
  const column = (heading: string, key: keyof PhaseRisk) =>
    [heading, key in phases[0]! ? phases.map((phase) => phase[key]!) : undefined] as const;
  const columns = [
    column("Phase", "name"),
    column(inUnit("Start", timeUnit), "start"),
    column(inUnit("End", timeUnit), "end"),
    column("Lost in it", "probability"),
    column("Standard error", "standardError"),
    column("Share", "share"),
    column("Standard error", "shareStandardError"),
    column("Lost as it begins", "atStart"),
    column("Standard error", "atStartStandardError"),
  ];
  return tableOf(columns, "The risk of each phase");
}
