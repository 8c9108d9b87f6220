// What a system has of a plant: costs, service, crews and stocks.

import { append } from "../collections/maps.js";
import {
  bindingCrews,
  isRepaired,
  phasesOf,
  type Stock,
  type System,
  type Unit,
  type UnitType,
} from "./system.js";

export function hasCosts({ model, units }: Pick<System, "model" | "units">): boolean {
  return (
    model.downtimeCost !== undefined || units.some(({ component }) => model.components[component.name]?.costs)
  );
}

/** Whether its repairs, service or tests cost anything. */
export const spends = ({ component: { costs } }: Unit) => costs.repair + costs.service + costs.test > 0;

/** The running time until its first service, or Infinity without one. */
export function firstServiceOf({ service, age }: UnitType): number {
  if (!service) return Infinity;
  return service.schedule === "age" ? Math.max(service.every - age, 0) : service.first;
}

/** The units of each pool of crews that can run short, and of each stock. */
export function poolUsers({ units, crews }: System): Unit[][] {
  const binding = bindingCrews(units, crews);
  const users = new Map<string | Stock, Unit[]>();
  for (const unit of units.filter(isRepaired)) {
    const { crew, spare } = unit.component;
    if (binding.has(crew)) append(users, crew, unit);
    if (spare) append(users, spare, unit);
  }
  return [...users.values()];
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
