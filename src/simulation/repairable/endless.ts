// Whether a system can last for ever, however unlikely that is. Its MTTF is then infinite, whatever the trials show.

import { supports } from "../../behaviour/support.js";
import { once, remembering } from "../../collections/remembering.js";
import { Fixed } from "../../distributions/fixed.js";
import { FOREVER } from "../../distributions/survival.js";
import type { Backend } from "../../kernels/backend.js";
import { TOTALS } from "../../kernels/events/tally.js";
import { firstServiceOf, unitsRest } from "../../model/plant.js";
import {
  childrenOf,
  isDynamicTree,
  type Node,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { compileSystem, groupedUnits } from "./compile.js";
import { hasPlannedOutages, longestRun, outlookOf, typesIn } from "./outlook.js";
import { followPilot } from "./program.js";
import { INDEX_ERROR, latestEnd, tailIndex } from "./reach.js";
import {
  type Conditions,
  DOWN,
  FAILS,
  type FixedReliability,
  neverFails,
  RESIDUAL_ANALYSIS,
  stateGiven,
  WORKS,
} from "./residual.js";
import { stratify } from "./strata.js";
import { soundness } from "./worst-case.js";

export const ENDLESS = "The system may never fail, so its MTTF is infinite.";

/** The cumulative hazard below which a life has no chance of ending that a number can hold. */
const EARLIEST = 1e-300;
const STRATA = { strata: 256, work: 2e6 };
const PILOT_STEPS = 1e6;
/** A node's working can help the system, harm it through a `not`, or do both. */
const [HELPS, HARMS, BOTH] = [1, 2, 3];

function influences({ nodes, root }: System): Uint8Array {
  const influence = new Uint8Array(nodes.length);
  influence[root.id] = HELPS;
  for (const node of nodes.toReversed()) {
    const own = influence[node.id]!;
    const passed = node.kind === "not" && own !== BOTH ? BOTH - own : own;
    for (const child of childrenOf(node)) influence[child.id]! |= passed;
  }
  return influence;
}

/** Whether it may come to its first service, and cannot fail after that. */
function lastsOnceServiced(type: UnitType): boolean {
  const { life, newLife, service } = type;
  return (
    life.cumulativeHazard(firstServiceOf(type)) < Infinity &&
    newLife.cumulativeHazard(longestRun(service!)) === 0
  );
}

/** The possible outcomes that suit the system best. A fixed probability that can both help and harm is left open. */
function bestConditions(system: System): Map<Node, FixedReliability> {
  const influence = influences(system);
  const indexOf = remembering(tailIndex);
  const conditions = new Map<Node, FixedReliability>();
  const ageing: Unit[] = [];
  for (const node of system.nodes) {
    if (node.kind === "standby" && node.switch > 0) conditions.set(node, WORKS);
    if (node.kind !== "unit") continue;
    if (node.component.life.timeless) {
      const fixed = node.component.life.at(0);
      if (influence[node.id] === HELPS && fixed.reliability > 0) conditions.set(node, WORKS);
      else conditions.set(node, influence[node.id] === HARMS && fixed.unreliability > 0 ? FAILS : fixed);
    } else ageing.push(node);
  }

  // A failure that helps counts if it can come before any other unit has to fail.
  const lives = [...new Set(ageing.map(({ component }) => component.life))];
  const calm =
    system.coherent || isDynamicTree(system)
      ? -1
      : lives.reduce((least, life) => Math.min(least, latestEnd(life)), FOREVER);
  // The tail indices of lives add up in the chance that they all last.
  let indices = 0;
  const isSound = once(() => soundness(system));
  const grouped = once(() => groupedUnits(system));
  for (const unit of ageing) {
    const { life, repair, service } = unit.component;
    if (influence[unit.id] === HARMS) {
      if (!repair && !service && life.timeAt(EARLIEST) <= calm) conditions.set(unit, FAILS);
    } else if (service) {
      // Each service gives it a new chance to fail, if it has any.
      const sound = isSound()(unit, FOREVER) || (!grouped().has(unit) && lastsOnceServiced(unit.component));
      if (sound) conditions.set(unit, WORKS);
    } else if (indices + indexOf(life) <= 1 + INDEX_ERROR) {
      indices += indexOf(life);
      conditions.set(unit, WORKS);
    }
  }
  return conditions;
}

/**
 * A cold spare never fails while it waits, and may hold up a part of the system outside its group. Pilot trials show
 * that, with the switches working and then failing. No unit outside the groups is repaired, so that they come to rest.
 */
function lastsOnSpares(system: System, best: Conditions, backend: Backend | undefined): boolean {
  const stuck = new Map(best);
  for (const node of system.nodes) if (node.kind === "standby" && node.switch < 1) stuck.set(node, FAILS);
  const grouped = groupedUnits(system);
  return [best, stuck].some((conditions) => {
    const compiled = compileSystem(system, conditions, { repaired: grouped });
    return followPilot(system, compiled, PILOT_STEPS, backend)?.[TOTALS.endless];
  });
}

/** True if some outcome keeps the system up whatever its other units do. False proves nothing. */
export function canLastForEver(system: System, backend: Backend | undefined): boolean {
  if (!supports(RESIDUAL_ANALYSIS, system)) return false;
  const best = bestConditions(system);
  const startsUp = (conditions: Conditions) => {
    const atStart = new Map(conditions);
    for (const unit of system.units) if (!unit.component.life.timeless) atStart.set(unit, WORKS);
    return neverFails(system, atStart);
  };
  const { strata } = best.size > 0 ? stratify(system, best, STRATA) : { strata: [] };
  if (strata.some(({ conditions }) => neverFails(system, conditions) && startsUp(conditions))) return true;
  if (!system.coherent || system.entangled === undefined || isDynamicTree(system)) return false;
  return !hasAnyPlannedOutage(system) && lastsOnSpares(system, best, backend);
}

export const hasAnyPlannedOutage = (system: System) =>
  typesIn(system).some((type) => hasPlannedOutages(system, type));

export const MASKED =
  "the system may go down for good during a planned outage, which begins no outage and so is never counted as a failure";

/** The same for units whose planned outages all begin and end together. Undefined where they may shift. */
function timetableOf(type: UnitType, isGrouped: boolean): string | undefined {
  const { service, repair, tests } = type;
  if (!(service?.duration instanceof Fixed) || tests?.some(({ duration }) => duration > 0)) return undefined;
  if (service.schedule === "age" && (repair || isGrouped)) return undefined;
  return `${service.schedule} ${firstServiceOf(type)} ${service.every} ${service.duration.value}`;
}

/** Whether nothing can fail during planned work, because these units are all out for it together. */
function areOutTogether(system: System, units: readonly Unit[]): boolean {
  const grouped = groupedUnits(system);
  const timetables = new Set(units.map((unit) => timetableOf(unit.component, grouped.has(unit))));
  return timetables.size === 1 && !timetables.has(undefined);
}

/** Whether that may happen. Its time to failure then has no mean, and a few trials would never end. */
export function mayEndInPlannedOutage(system: System): boolean {
  if (!supports(RESIDUAL_ANALYSIS, system) || unitsRest(system)) return false;
  const planned = system.units.filter(({ component }) => hasPlannedOutages(system, component));
  if (planned.length === 0) return false;
  const isSound = soundness(system);
  const mayBeLost = remembering((type: UnitType) => {
    const { deadEnd, mayStick } = outlookOf(system, type);
    return deadEnd || mayStick;
  });
  const lost = system.units.filter((unit) => mayBeLost(unit.component) && !isSound(unit, FOREVER));
  const isDownWithout = (units: readonly Unit[]) =>
    stateGiven(system, new Map(units.map((unit) => [unit, FAILS]))) === DOWN;
  const switches = system.nodes.some((node) => node.kind === "standby" && node.switch < 1);
  if (lost.length === 0 || !(switches || isDownWithout(lost))) return false;
  const changing = system.units.filter(
    (unit) =>
      !unit.component.life.timeless && (hasPlannedOutages(system, unit.component) || !isSound(unit, FOREVER)),
  );
  if (system.coherent && !switches && areOutTogether(system, changing)) return false;
  // The last of them to fail is under test, or else the system can be down while that one works.
  return lost.some(
    (last) =>
      last.component.tests?.some(({ duration }) => duration > 0) ||
      isDownWithout(system.units.filter((unit) => unit !== last)),
  );
}
