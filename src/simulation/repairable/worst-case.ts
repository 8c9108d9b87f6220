// What a repairable system is sure to withstand.
import { supports } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import type { System, Unit, UnitType } from "../../model/system.js";
import { countWhile } from "../../numerics/search.js";
import { groupedUnits } from "./compile.js";
import { orderedNodes } from "./order.js";
import { hazardBy, outlookOf } from "./outlook.js";
import { neverFails, RESIDUAL_ANALYSIS, WORKS } from "./residual.js";

/** Tells whether a unit cannot fail by a time, however its group drives it. */
export function soundness(system: System): (unit: Unit, t: number) => boolean {
  const pace = system.nodes
    .flatMap((node) => (node.kind === "loadSharing" && node.effect === "ageing" ? node.factors : []))
    .reduce((fastest, factor) => Math.max(fastest, factor), 1);
  const grouped = groupedUnits(system);
  return (unit, t) => {
    const { component } = unit;
    if (!grouped.has(unit)) return hazardBy(component, t) === 0;
    // A warm spare grows older while its service comes no nearer.
    const overdue = component.dormancy > 0 && component.service?.schedule === "age";
    const oldest = overdue ? component.newLife.cumulativeHazard(pace * t + component.age) : 0;
    return hazardBy(component, t, pace) + oldest === 0;
  };
}

/**
 * The index of the first of the ascending times by which the system may have failed, and of the first at which a failure
 * may be keeping it down. Each is their number if there is none.
 */
export function firstAtRisk(system: System, times: readonly number[]): { failed: number; down: number } {
  if (!supports(RESIDUAL_ANALYSIS, system)) return { failed: 0, down: 0 };
  const isSound = soundness(system);
  const isLasting = remembering((type: UnitType) => outlookOf(system, type).lasting);
  const first = (isHarmless: (unit: Unit) => boolean) =>
    countWhile(times.length, (i) => {
      const sound = system.units.filter((unit) => isHarmless(unit) || isSound(unit, times[i]!));
      return neverFails(system, new Map(sound.map((unit) => [unit, WORKS])));
    });
  const ordered = orderedNodes(system);
  return {
    failed: first(() => false),
    down: first((unit) => !ordered.has(unit) && !isLasting(unit.component)),
  };
}
