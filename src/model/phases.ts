// Resolves a mission's `phases` into one node over their systems.
import { append } from "../collections/maps.js";
import { Fixed } from "../distributions/fixed.js";
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { LATENESS } from "../numerics/lateness.js";
import { roundIfNear } from "../numerics/rounding.js";
import { countWhile } from "../numerics/search.js";
import type { BlockResolver } from "./blocks.js";
import { hasCosts } from "./plant.js";
import { listSome, quote } from "./suggest.js";
import {
  joinsShock,
  type MissionPhase,
  type Node,
  nameOf,
  nodesUnder,
  ownUnit,
  type Phases,
  type Unit,
} from "./system.js";
import { lastOf } from "./time-grid.js";
import type { Phase, SystemModel } from "./types.js";

/** Its phases have no factors until `addHazardFactors`, as those may name units that only `dependencies` bring in. */
export function resolvePhases(written: readonly Phase[], resolver: BlockResolver): Phases {
  let end = 0;
  const phases = written.map(({ name, duration }, i): MissionPhase => {
    const start = end;
    end = roundIfNear(start + duration, 10, 1e-14);
    if (duration < 1e-9 * start) {
      const reason = `must be at least a billionth of the time before it, ${start}`;
      throw new InputError(reason, { path: ["phases", i, "duration"] });
    }
    return { name: name ?? `phase ${i + 1}`, start, end, duration, factors: new Map() };
  });
  const children = written.map(({ system }, i) => resolver.resolve(system, ["phases", i, "system"]));
  return { kind: "phases", id: -1, path: ["phases"], children, phases };
}

/** A common cause has a share of its members' hazard, and so their factor, in which they must agree. */
function addShocks(factors: Map<string, number>, joints: readonly Node[], path: FieldPath): void {
  const firstMembers = new Map<string, string>();
  for (const { children } of joints.filter(joinsShock)) {
    const [member, shock] = (children as Unit[]).map(({ name }) => name) as [string, string];
    const first = firstMembers.get(shock) ?? member;
    firstMembers.set(shock, first);
    if ((factors.get(member) ?? 1) !== (factors.get(first) ?? 1)) {
      const reason = `${quote(first)} and ${quote(member)} need the same factor, as they share the common cause ${quote(shock)}`;
      throw new InputError(reason, { path });
    }
    if (factors.has(member)) factors.set(shock, factors.get(member)!);
  }
}

/** A name stands for its units and for their copies. Where two names stand for a unit, that of fewer units holds. */
export function addHazardFactors(
  { phases }: Phases,
  written: readonly Phase[],
  root: Node,
  resolver: BlockResolver,
): void {
  const nodes = [...nodesUnder(root)];
  const inUse = new Map<Node, Unit[]>();
  for (const unit of nodes.filter((node) => node.kind === "unit")) {
    for (let pattern: Node | undefined = unit; pattern; pattern = pattern.original)
      append(inUse, pattern, unit);
  }
  written.forEach(({ hazardFactors = {} }, i) => {
    const path = ["phases", i, "hazardFactors"];
    const entries = Object.entries(hazardFactors).map(([name, factor]) => {
      const units = resolver.lookUp(name, [...path, name]).flatMap((node) => {
        const unit = ownUnit(node);
        if (!unit) throw new InputError("is a block; list its units", { path: [...path, name] });
        return inUse.get(unit) ?? [];
      });
      return { units, factor };
    });
    const { factors } = phases[i]!;
    for (const { units, factor } of entries.sort((a, b) => b.units.length - a.units.length)) {
      for (const { name } of units) factors.set(name, factor);
    }
    if (factors.size > 0) addShocks(factors, nodes, path);
  });
}

/** A mission ends at its loss, so it has no measures of what is carried or paid while systems are down. */
export function checkMission(model: SystemModel, mission: Phases, units: readonly Unit[]): string[] {
  for (const key of ["demand", "downtimeCost"] as const) {
    if (model[key] !== undefined)
      throw new LimitError("cannot stand beside `phases`, as a mission ends when it is lost; leave it out", {
        path: [key],
      });
  }
  const unmoved = units.filter((unit) => !feelsFactors(unit) && isStressed(unit, mission)).map(nameOf);
  return [
    unmoved.length > 0 &&
      `\`hazardFactors\` have no effect on a fixed probability or a fixed life: see ${listSome(unmoved, 5)}.`,
    hasCosts({ model, units }) && "`costs` have no effect on a model with `phases`.",
    units.some(hasOutages) &&
      "A service or a test loses the mission too, if it takes the running system down.",
  ].filter((note) => note !== false);
}

export const hasOutages = ({ component: { service, tests } }: Unit) =>
  service?.duration || tests?.some(({ duration }) => duration > 0);

export const isStressed = ({ name }: Unit, { phases }: Phases) =>
  phases.some(({ factors }) => (factors.get(name) ?? 1) !== 1);

/** No factor moves a fixed probability, or a hazard that is 0 or infinite. */
const feelsFactors = ({ component: { life } }: Unit) => !life.timeless && !(life instanceof Fixed);

export const factorOn = (unit: Unit, { factors }: MissionPhase) =>
  feelsFactors(unit) ? (factors.get(unit.name) ?? 1) : 1;

/** The phase that runs at a time or has just ended, and for how long it has run. After the mission, the end of the last. */
export function momentOf({ phases }: Phases, time: number): [phase: number, elapsed: number] {
  const phase = countWhile(phases.length - 1, (i) => phases[i]!.end * LATENESS.phase < time);
  const { start, end, duration } = phases[phase]!;
  return [phase, time < end ? time - start : duration];
}

/** The time itself, or the end of its phase if it is past that. */
export const withinMission = (mission: Phases, time: number) =>
  Math.min(time, mission.phases[momentOf(mission, time)[0]]!.end);

/** When the phase has begun, and nothing else has happened since. */
export const justAfterStart = ({ start }: MissionPhase) => start * (1 + 1.5 * (LATENESS.phase - 1));

export const isOver = ({ phases }: Phases, time: number) => time > phases.at(-1)!.end * LATENESS.phase;

export function noteLateTimes(mission: Phases, times: readonly number[]): string[] {
  if (!isOver(mission, lastOf(times))) return [];
  return [
    `The \`phases\` end at ${mission.phases.at(-1)!.end}. A mission that is over can no longer be lost, so later results are those of its end.`,
  ];
}

/** Those that were asked for, or else the `missionTime`, or else the ends of the phases. */
export function missionTimes(mission: Phases, { missionTime }: SystemModel, asked?: number[]): number[] {
  return asked ?? (missionTime === undefined ? mission.phases.map(({ end }) => end) : [missionTime]);
}
