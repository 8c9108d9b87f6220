// Which of a plant's measures a system has what it takes for.
import { phasesOf, type Stock, type System } from "./system.js";

export function hasCosts({ model, units }: Pick<System, "model" | "units">): boolean {
  return (
    model.downtimeCost !== undefined || units.some(({ component }) => model.components[component.name]?.costs)
  );
}

/** The pools of spare parts that its units use. */
export function stocksOf({ units }: System): Stock[] {
  return [...new Set(units.flatMap(({ component }) => component.spare ?? []))];
}

/** Whether its results are those of a system in service: availability, and what follows from that. */
export function isInService(system: System): boolean {
  if (phasesOf(system)) return false;
  return system.repairable || system.model.demand !== undefined || hasCosts(system);
}

/** Whether its units rest while it is down. They need not, although the model says so, if it stays down for good. */
export const unitsRest = ({ units }: System) => units.some(({ component }) => component.idleWhileDown);
