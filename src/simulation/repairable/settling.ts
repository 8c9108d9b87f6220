// How long a repairable system remembers its start, judged from its units alone.
import { likenessOf } from "../../behaviour/alike.js";
import { supports } from "../../behaviour/support.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { FOREVER } from "../../distributions/survival.js";
import { type Node, nodesUnder, type System, type UnitType } from "../../model/system.js";
import { groupedUnits } from "./compile.js";
import { mayNeverEnd } from "./endless.js";
import { type Conditions, RESIDUAL_ANALYSIS, WORKS } from "./residual.js";
import { conditionsOf } from "./strata.js";

/** The time by which this fraction of the lives that end at all have ended. */
function timeBy(life: Lifetime, fraction: number): number {
  const ending = life.at(FOREVER).unreliability;
  return ending === 0 ? 0 : life.timeAt(-Math.log1p(-fraction * ending));
}

/** The time that one life in a thousand passes, or a later one where a long tail carries much of the mean. */
function reachOf(life: Lifetime): number {
  for (let left = 0.5, peak = 0; ; left /= 2) {
    const time = timeBy(life, 1 - left);
    peak = Math.max(peak, time * left);
    if (left < 1e-12 || (left < 1e-3 && time * left <= 0.05 * peak)) return time;
  }
}

/** The standard deviation, were the life normal. */
const spreadOf = (life: Lifetime) => (timeBy(life, 0.84) - timeBy(life, 0.16)) / 2;

/** A memoryless life adds nothing, unless its end has lasting effects: as in a group, whose members change places. */
function settlingTime({ life, newLife, repair }: UnitType, grouped: boolean): number {
  if (!repair) return reachOf(life);
  const memoryless = life.constantRate !== undefined && repair.at(FOREVER).reliability === 0;
  if (memoryless && !grouped) return reachOf(repair);
  // Nearly regular cycles lose their phase slowly: by a factor e in cycle³ / (2π² variance).
  const cycle = timeBy(newLife, 0.5) + timeBy(repair, 0.5);
  const spread = Math.hypot(spreadOf(newLife), spreadOf(repair));
  const dephasing = spread > 0 ? (cycle * (cycle / spread) ** 2) / Math.PI ** 2 : 0;
  return Math.max(reachOf(life), reachOf(newLife), dephasing) + reachOf(repair);
}

export interface LongRun {
  /** A unit whose end is drawn once starts where it will end, and so needs no time to settle. */
  readonly conditions: Conditions;
  readonly settling: number;
  /** Whether chance may also decide the end in ways that those draws do not stand for. */
  readonly undecided: boolean;
}

/** Undefined where it is not known. */
export function longRunOf(system: System): LongRun | undefined {
  if (!supports(RESIDUAL_ANALYSIS, system)) return undefined;
  const grouped = groupedUnits(system);
  const isEndless = remembering(mayNeverEnd);
  const crewsStick = system.units.some(({ component: { repair } }) => repair && isEndless(repair));
  const conditions = conditionsOf(system, (unit) => {
    const { life, newLife, repair } = unit.component;
    if (grouped.has(unit) && !life.timeless) return undefined;
    if (!repair) return life.at(FOREVER);
    // It is repaired until it draws a life that never ends.
    return isEndless(newLife) && !crewsStick ? WORKS : undefined;
  });

  const settlingTimes = new Map<string, number>();
  let settling = 0;
  let undecided = crewsStick;
  for (const unit of system.units.filter((unit) => !conditions.has(unit))) {
    const { component } = unit;
    const own = getOrMake(settlingTimes, `${grouped.has(unit)} ${likenessOf(component)}`, () =>
      settlingTime(component, grouped.has(unit)),
    );
    settling = Math.max(settling, own);
    undecided ||= isEndless(component.life);
  }

  // A failed switch-over is final if the member that left the place never returns, and matters if another could last.
  const mayStick = (node: Node) => {
    if (node.kind !== "standby" || node.switch % 1 === 0 || conditions.has(node)) return false;
    const types = [...nodesUnder(node)].flatMap((unit) => (unit.kind === "unit" ? unit.component : []));
    return types.some(({ repair }) => !repair) && types.some(({ life, repair }) => repair || isEndless(life));
  };
  undecided ||=
    system.entangled !== undefined &&
    system.units.some((unit) => grouped.has(unit) && !unit.component.repair);
  return { conditions, settling, undecided: undecided || system.nodes.some(mayStick) };
}
