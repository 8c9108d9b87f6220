// How long a repairable system remembers its start, judged from its units alone.
import { hiddenClasses } from "../../behaviour/proof-tests.js";
import { supports } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { FOREVER } from "../../distributions/survival.js";
import { firstServiceOf } from "../../model/plant.js";
import { quote } from "../../model/suggest.js";
import {
  bindingCrews,
  type Node,
  nodesUnder,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { sortedDistinct } from "../../numerics/search.js";
import { groupedUnits } from "./compile.js";
import { orderedNodes, rulesOf } from "./order.js";
import { likenessIn, longestRun, type Outlook, outlookOf, typesIn } from "./outlook.js";
import { cycleOf, dephasingTime, phaseMemory } from "./phases.js";
import { mayNeverEnd, medianOf, reachOf, spreadOf } from "./reach.js";
import { type Conditions, DOWN, FAILS, RESIDUAL_ANALYSIS, recovers, stateGiven, WORKS } from "./residual.js";
import { conditionsOf } from "./strata.js";

/** The cumulative hazard that one life in a thousand passes. */
const NEARLY_ALL = 7;
/** Crews that have work for more than this share of their time may keep a low priority waiting for long. */
const BUSY = 0.5;

/** The age from which the hazard stays as it is, or Infinity. */
function levelsOffAt(life: Lifetime): number {
  const last = life.breakpoints.at(-1) ?? 0;
  const level = life.hazard(FOREVER);
  return life.constantRate !== undefined || (level < Infinity && life.hazard(2 * last) === level)
    ? last
    : Infinity;
}

/** How long a repaired unit that has no service remembers its start. It is Infinity if its age grows for ever. */
function renewalTime(type: UnitType, { downFor }: Outlook, forgets: boolean): number {
  const { life, newLife, repair, restoration } = type;
  if (life.constantRate !== undefined && forgets) return downFor;
  const cycle = medianOf(newLife) + medianOf(repair);
  const spread = Math.hypot(spreadOf(newLife), spreadOf(repair));
  const renewed =
    Math.max(reachOf(life), reachOf(newLife), spread > 0 ? dephasingTime(cycle, spread) : 0) + downFor;
  if (restoration === 1 || newLife.constantRate !== undefined) return renewed;
  // Its age settles in about 1 / restoration failures, or else ceases to matter.
  const failures = Math.min(1 / restoration, newLife.cumulativeHazard(levelsOffAt(newLife)) + 1);
  if (!(failures < Infinity) || (restoration === 0 && levelsOffAt(newLife) === Infinity)) return Infinity;
  const aged = mayNeverEnd(newLife) ? 0 : newLife.timeAt(NEARLY_ALL * failures);
  return Math.max(renewed, aged + failures * downFor);
}

/** How long it may take to come to a failure that is never mended. */
function timeToDeadEnd(type: UnitType, { downFor }: Outlook): number {
  const { life, newLife, service, repair } = type;
  if (repair) {
    const share = hiddenClasses(type).find(({ tests }) => tests.length === 0)!.share;
    return reachOf(life) + (reachOf(newLife) + downFor) / share;
  }
  if (!service) return reachOf(life);
  const hazard = newLife.cumulativeHazard(longestRun(service));
  const runs = hazard > 0 ? (NEARLY_ALL * cycleOf(service)) / hazard : 0;
  return Math.max(reachOf(life), firstServiceOf(type) + Math.min(runs, hazard > NEARLY_ALL ? 0 : Infinity));
}

/** The chances that a unit on its own ends up never failing, or down for good. Undefined if it may do neither. */
function endOf(type: UnitType, { deadEnd }: Outlook, crewsStick: boolean) {
  const { life, newLife, repair, service } = type;
  if (!service) {
    if (!repair) return life.at(FOREVER);
    // It is repaired until it draws a life that never ends, or a failure that no test reveals.
    if (mayNeverEnd(newLife)) return crewsStick || deadEnd ? undefined : WORKS;
    return deadEnd && !mayNeverEnd(life) ? FAILS : undefined;
  }
  if (newLife.cumulativeHazard(longestRun(service)) > 0) return deadEnd ? FAILS : undefined;
  const first = life.at(firstServiceOf(type));
  return deadEnd || first.unreliability === 0 ? first : undefined;
}

/** The types that busy crews leave waiting for others. */
function outranked({ units, crews }: System): Set<UnitType> {
  const low = new Set<UnitType>();
  const busyShare = remembering(({ newLife, repair }: UnitType) => {
    const [up, down] = [newLife.timeAt(Math.LN2), repair!.timeAt(Math.LN2)];
    return down / (up + down) || 0;
  });
  for (const [name, size] of bindingCrews(units, crews)) {
    const users = units
      .map(({ component }) => component)
      .filter(({ crew, repair }) => repair && crew === name);
    const top = users.reduce((highest, { priority }) => Math.max(highest, priority), -Infinity);
    const below = users.filter(({ priority }) => priority < top);
    if (below.length === 0 || users.reduce((load, type) => load + busyShare(type), 0) < BUSY * size) continue;
    for (const type of below) low.add(type);
  }
  return low;
}

export interface LongRun {
  /** A unit whose end is drawn once starts where it will end, and so needs no time to settle. */
  readonly conditions: Conditions;
  readonly settling: number;
  /** Whether chance may also decide the end in ways that those draws do not stand for. */
  readonly undecided: boolean;
  /** Of all that keeps its phase for ever: distinct and ascending. */
  readonly periods: readonly number[];
  /** The units that are to start at a random phase of their service. */
  readonly staggered: ReadonlySet<Node>;
}

/** Where it is not known, the reason. */
export function longRunOf(system: System): LongRun | string {
  const unknown = "it is not known how long a system of this kind takes to settle";
  if (!supports(RESIDUAL_ANALYSIS, system)) return unknown;
  const grouped = groupedUnits(system);
  const low = outranked(system);
  const outlook = remembering((type: UnitType) => outlookOf(system, type));
  const isEndless = remembering(mayNeverEnd);
  const sticking = typesIn(system).filter((type) => outlook(type).mayStick);
  if (sticking.some(({ service, tests, spare }) => service || tests || spare)) return unknown;
  const crewsStick = sticking.length > 0;
  const ordered = orderedNodes(system);
  const isLost = (unit: Unit) => outlook(unit.component).deadEnd;
  // Where the order of failures has a lasting effect, no unit that takes part in it is soon forgotten.
  const orderLasts = system.units.some((unit) => ordered.has(unit) && isLost(unit));
  const slowness = new Map<Node, number>();
  for (const { kind, trigger, members, units } of rulesOf(system)) {
    if (units.some(isLost) && members.concat(trigger ?? []).some(recovers)) return unknown;
    // A unit of a sequence ages only during the outages of all before it.
    let factor = 1;
    for (const unit of kind === "sequence" ? units : []) {
      const { newLife, repair } = unit.component;
      slowness.set(unit, factor * (slowness.get(unit) ?? 1));
      if (repair) factor *= 1 + (medianOf(newLife) / medianOf(repair) || 0);
    }
  }
  const isPaced = (unit: Unit) => grouped.has(unit) || unit.component.idleWhileDown;
  const conditions = conditionsOf(system, (unit) => {
    const { component } = unit;
    const isFixed = component.life.timeless;
    return (isPaced(unit) && !isFixed) || (ordered.has(unit) && (!isFixed || component.repair))
      ? undefined
      : endOf(component, outlook(component), crewsStick);
  });

  const periods: number[] = [];
  const memoryOf = (unit: Unit): { time: number; staggered?: boolean } => {
    const { component: type } = unit;
    const { newLife, service, restoration } = type;
    const { downFor, plannedFor, deadEnd, mayStick } = outlook(type);
    const isOpen = !conditions.has(unit);
    const toEnd = isOpen && deadEnd ? timeToDeadEnd(type, outlook(type)) : 0;
    // A memoryless life adds nothing, unless its end has lasting effects: as in a group, whose members change places.
    const forgets = !grouped.has(unit) && !low.has(type) && !mayStick && !(orderLasts && ordered.has(unit));
    const isOutlived = service && restoration === 1 && newLife.cumulativeHazard(service.every) > NEARLY_ALL;
    if (!service || (isOutlived && service.schedule === "age" && isOpen))
      return { time: isOpen && !deadEnd ? renewalTime(type, outlook(type), forgets) : toEnd };
    const waiting = low.has(type) && isOpen ? reachOf(newLife) : 0;
    const time = Math.max(toEnd, waiting, firstServiceOf(type) + service.every + downFor + plannedFor);
    if (service.schedule === "block") {
      periods.push(service.every);
      return { time };
    }
    const tied = type.idleWhileDown && stateGiven(system, new Map([[unit, FAILS]])) === DOWN;
    const phase = phaseMemory(type, service, { grouped: grouped.has(unit), tied });
    if (phase < Infinity) return { time: Math.max(time, phase), staggered: phase === 0 };
    periods.push(cycleOf(service));
    return { time };
  };

  const memories = new Map<string, ReturnType<typeof memoryOf>>();
  const staggered = new Set<Node>();
  let settling = 0;
  let undecided = crewsStick || orderLasts;
  for (const unit of system.units) {
    const { component: type } = unit;
    for (const { first, every } of type.tests ?? []) {
      periods.push(every);
      settling = Math.max(settling, first + every);
    }
    const end = conditions.get(unit);
    if (end && (end.reliability === 0 || !type.service)) continue;
    const likeness = `${grouped.has(unit)} ${ordered.has(unit)} ${type.idleWhileDown && type.name} ${likenessIn(system, type)}`;
    const memory = getOrMake(memories, likeness, () => memoryOf(unit));
    if (memory.time === Infinity && type.restoration === 0 && !type.service)
      return `${quote(type.name)} has minimal repair and no service, so it grows older for ever and its rate of failure never settles`;
    settling = Math.max(settling, memory.time * (slowness.get(unit) ?? 1) || 0);
    if (memory.staggered) staggered.add(unit);
    if (end) continue;
    undecided ||= isEndless(type.life) && !type.service;
    // Where it stops short of its end, or another unit's, the order of the failures decides what is left.
    undecided ||=
      outlook(type).deadEnd &&
      (type.idleWhileDown || (grouped.has(unit) && !!(type.service ?? system.entangled)));
  }

  // A failed switch-over is final if the member that left the place never returns, and matters if another could last.
  const mayStick = (node: Node) => {
    if (node.kind !== "standby" || node.switch % 1 === 0 || conditions.has(node)) return false;
    const types = [...nodesUnder(node)].flatMap((unit) => (unit.kind === "unit" ? unit.component : []));
    const mayLast = ({ life, repair, service }: UnitType) => repair || service || isEndless(life);
    return types.some((type) => outlook(type).deadEnd) && types.some(mayLast);
  };
  undecided ||=
    system.entangled !== undefined &&
    system.units.some((unit) => grouped.has(unit) && outlook(unit.component).deadEnd);
  undecided ||= system.nodes.some(mayStick);
  return { conditions, settling, undecided, periods: sortedDistinct(periods), staggered };
}
