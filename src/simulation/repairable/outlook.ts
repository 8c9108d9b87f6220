// What can become of a unit, read from its machines.
import { likenessOf } from "../../behaviour/alike.js";
import { poolsOf } from "../../behaviour/pools.js";
import type { Exit, Machine, State } from "../../behaviour/types.js";
import { unitMachines } from "../../behaviour/unit.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { firstServiceOf } from "../../model/plant.js";
import type { Node, System, UnitService, UnitType } from "../../model/system.js";
import { latestEnd, mayNeverEnd, reachOf } from "./reach.js";

const machinesBySystem = /* @__PURE__ */ new WeakMap<System, (type: UnitType) => Machine[]>();

/** With the crews and parts that it waits for in this system. */
function machinesOf(system: System, type: UnitType): Machine[] {
  return getOrMake(machinesBySystem, system, () => {
    const { resourcesOf } = poolsOf(system.nodes, system.crews);
    return remembering((own: UnitType) => unitMachines(own, resourcesOf(own)));
  })(type);
}

/** The same for two types just if they behave alike, and wait for the same pools with the same priority. */
export function likenessIn(system: System, type: UnitType): string {
  return machinesOf(system, type).map(likenessOf).join();
}

const statesOf = (system: System, type: UnitType) =>
  machinesOf(system, type).flatMap(({ states }) => Object.values(states));
const isPlanned = ({ outage }: State) => outage === "planned";

export function hasPlannedOutages(system: System, type: UnitType): boolean {
  return statesOf(system, type).some(isPlanned);
}

export const typesIn = ({ units }: Pick<System, "units">) => [
  ...new Set(units.map(({ component }) => component)),
];

/** The random time that an exit waits for. */
const delayOf = (exit: Exit) =>
  exit.on === "delay" ? exit.clock.delay : exit.on === "grant" ? exit.resource.restock?.leadTime : undefined;

/** About the longest wait for an exit, but for the queue for a crew. */
function waitFor(exit: Exit): number {
  const delay = delayOf(exit);
  return delay ? reachOf(delay) : exit.on === "date" ? exit.calendar.every : 0;
}

/** A unit that rests while the system is down may be what keeps it down, and so never come to its service. */
function mayNeverCome(exit: Exit, { idleWhileDown }: UnitType): boolean {
  const delay = delayOf(exit);
  if (delay && mayNeverEnd(delay)) return true;
  return idleWhileDown && exit.on === "delay" && exit.clock.measures !== "time";
}

export interface Outlook {
  /** About the longest that it is down for a failure that is mended, and for planned work. */
  readonly downFor: number;
  readonly plannedFor: number;
  /** Whether a failure can keep it down for any time at all. */
  readonly lasting: boolean;
  /** Whether some failures are never mended: it has no repair, or nothing reveals them. */
  readonly deadEnd: boolean;
  /** Whether it may wait for ever for what would bring it back. */
  readonly mayStick: boolean;
}

export function outlookOf(system: System, type: UnitType): Outlook {
  const down = statesOf(system, type).filter(({ works }) => !works);
  const passing = down.filter(({ exits }) => exits.length > 0);
  const stayIn = (states: State[]) =>
    states.reduce((sum, { exits }) => sum + Math.min(...exits.map(waitFor)), 0);
  const downFor = stayIn(passing.filter((state) => !isPlanned(state)));
  const deadEnd = passing.length < down.length;
  const mayStick = passing.some(({ exits }) => exits.every((exit) => mayNeverCome(exit, type)));
  return {
    downFor,
    plannedFor: stayIn(passing.filter(isPlanned)),
    lasting: downFor > 0 || deadEnd || mayStick || down.some(({ holds }) => holds),
    deadEnd,
    mayStick,
  };
}

/** About the longest outage that a failure begins, of any unit but those whose end is `decided`. */
export function longestOutage(system: System, decided: ReadonlyMap<Node, unknown> = new Map()): number {
  return typesIn({ units: system.units.filter((unit) => !decided.has(unit)) }).reduce(
    (longest, type) => {
      const { downFor, deadEnd, mayStick } = outlookOf(system, type);
      return deadEnd || mayStick ? Infinity : Math.max(longest, downFor);
    },
    system.coherent ? 0 : Infinity,
  );
}

/** The longest that a unit runs from one service to the next. By the calendar, that is the interval less the work. */
export function longestRun({ every, schedule, duration }: UnitService): number {
  if (schedule === "age" || !duration) return every;
  const [shortest, longest] = [duration.timeAt(0), latestEnd(duration)];
  return Math.floor(shortest / every) === Math.floor(longest / every) ? every - (shortest % every) : every;
}

/** The cumulative hazard that a unit gathers by a time if it has not failed. It is too high by less than one run's. */
export function hazardBy(type: UnitType, t: number, pace = 1): number {
  const { life, newLife, service } = type;
  const first = firstServiceOf(type);
  if (!service || t <= first) return life.cumulativeHazard(pace * t);
  const inRun = newLife.cumulativeHazard(pace * Math.min(t - first, longestRun(service)));
  return life.cumulativeHazard(pace * first) + (inRun && inRun * Math.ceil((t - first) / service.every));
}
