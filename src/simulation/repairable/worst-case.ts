// What a repairable system is sure to withstand.
import { supports } from "../../behaviour/support.js";
import type { System } from "../../model/system.js";
import { countWhile } from "../../numerics/search.js";
import { groupedUnits } from "./compile.js";
import { RESIDUAL_ANALYSIS, stateGiven, UP, WORKS } from "./residual.js";

/** The index of the first of the ascending times at which the system may be down, or their number if there is none. */
export function firstAtRisk(system: System, times: readonly number[]): number {
  if (!supports(RESIDUAL_ANALYSIS, system)) return 0;
  const pace = system.nodes
    .flatMap((node) => (node.kind === "loadSharing" && node.effect === "ageing" ? node.factors : []))
    .reduce((fastest, factor) => Math.max(fastest, factor), 1);
  const grouped = groupedUnits(system);
  return countWhile(times.length, (i) => {
    const sound = system.units.filter(
      (unit) => unit.component.life.cumulativeHazard((grouped.has(unit) ? pace : 1) * times[i]!) === 0,
    );
    return stateGiven(system, new Map(sound.map((unit) => [unit, WORKS]))) === UP;
  });
}
