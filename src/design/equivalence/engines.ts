// Which engine gives the curve of a part, for each measure.
import { systemFirstFailure } from "../../analysis/first-failure/first-failure.js";
import { groupCurve } from "../../analysis/group-curve.js";
import { checkNoLockstep, hasCalendar } from "../../analysis/lockstep.js";
import { availabilityAt } from "../../analysis/repairable.js";
import { systemCurve } from "../../analysis/system-curve.js";
import { featuresOf } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import type { SurvivalCurve } from "../../distributions/survival.js";
import type { Backend } from "../../kernels/backend.js";
import { unitsRest } from "../../model/plant.js";
import { isUnit, systemOf } from "../../model/rewrite.js";
import {
  isDependentGroup,
  isDynamicTree,
  type Node,
  type System,
  type UnitType,
} from "../../model/system.js";
import { DecomposedSystem, type PartCurve, ROUNDING } from "./decomposed-system.js";
import type { Question } from "./options.js";

type Engine = (graph: Node) => PartCurve;

function exactly(curve: SurvivalCurve): PartCurve {
  return { at: (t) => curve.at(t), breakpoints: curve.breakpoints, method: "", accuracy: () => ROUNDING };
}

function survivalEngine(whole: System, backend?: Backend): Engine {
  const ofLife = remembering(exactly);
  return (graph) => {
    if (isUnit(graph)) return ofLife(graph.component.life);
    const system = systemOf(graph, whole);
    if (isDependentGroup(system.root) && !isDynamicTree(system)) return groupCurve(system.root, backend);
    const curve = systemCurve(system, backend);
    return system.nodes.some(isDependentGroup) ? curve : exactly(curve);
  };
}

function firstFailureEngine(whole: System, backend?: Backend): Engine {
  return (graph) => {
    const solved = systemFirstFailure(systemOf(graph, whole), backend);
    const { curve } = solved;
    const { breakpoints, method } = curve;
    const mean = () => solved.meanTime().value;
    return { at: (t) => curve.at(t), breakpoints, method, accuracy: () => curve.accuracy(), mean };
  };
}

/** Its curves hold at the one time that is asked about. */
function availabilityEngine(whole: System, time: number, backend?: Backend): Engine {
  const isExponential = (node: Node) =>
    !isUnit(node) ||
    [node.component.life, node.component.repair].every((delay) => delay?.constantRate !== undefined);
  return (graph) => {
    const system = systemOf(graph, whole);
    const { availability, unavailability, method, accuracy: reached } = availabilityAt(system, time, backend);
    const point = { reliability: availability, unreliability: unavailability, hazard: 0 };
    const { crews, nodes } = system;
    const closed = crews.size === 0 && nodes.every(isExponential) && featuresOf(system).join() === "repair";
    const accuracy = closed ? ROUNDING : reached;
    return { at: () => point, breakpoints: [], method, accuracy: () => accuracy };
  };
}

/** `sparePart` is what its variants may hold besides its own units. */
export function partsFor(
  system: System,
  { measure, time }: Question,
  sparePart: UnitType | undefined,
  backend?: Backend,
): DecomposedSystem {
  const entangled = system.entangled !== undefined || unitsRest(system);
  if (!system.repairable) return new DecomposedSystem(system, survivalEngine(system, backend), entangled);
  switch (measure) {
    case "reliability":
    case "mttf":
      return new DecomposedSystem(system, firstFailureEngine(system, backend), true);
    case "availability": {
      if (time === Infinity) checkNoLockstep(system);
      // The long-run means of two calendars do not multiply, as it matters which outages fall together.
      const ties = (type: UnitType) => type.spare !== undefined || (time === Infinity && hasCalendar(type));
      const types = system.units.map(({ component }) => component).concat(sparePart ?? []);
      const indivisible = entangled || system.crews.size > 0 || types.some(ties);
      return new DecomposedSystem(system, availabilityEngine(system, time!, backend), indivisible);
    }
  }
}
