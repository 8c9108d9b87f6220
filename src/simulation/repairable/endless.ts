// Whether a system can last for ever, however unlikely that is. Its MTTF is then infinite, whatever the trials show.
import { supports } from "../../behaviour/support.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { FOREVER } from "../../distributions/survival.js";
import { ifPossible } from "../../errors.js";
import type { Backend } from "../../kernels/backend.js";
import { TOTALS } from "../../kernels/events/tally.js";
import { childrenOf, type Node, type System, type Unit } from "../../model/system.js";
import { compileSystem, groupedUnits } from "./compile.js";
import { followPilot } from "./program.js";
import {
  type Conditions,
  FAILS,
  type FixedReliability,
  RESIDUAL_ANALYSIS,
  stateGiven,
  UP,
  WORKS,
} from "./residual.js";
import { stratify } from "./strata.js";

export const ENDLESS = "The system may never fail, so its MTTF is infinite.";

/** The cumulative hazards between which a life has any chance of ending that a number can hold. */
const [EARLIEST, LATEST] = [1e-300, 745];
/** A tail index is measured over this ratio of times, and is good to the second number. */
const [SPAN, INDEX_ERROR] = [1e10, 1e-6];
const STRATA = { strata: 256, work: 2e6 };
const PILOT_STEPS = 1e6;
/** A node's working can help the system, harm it through a `not`, or do both. */
const [HELPS, HARMS, BOTH] = [1, 2, 3];

const latestEnd = (life: Lifetime) => ifPossible(() => life.timeAt(LATEST)) ?? 0;

/** The power of 1 / t by which R falls in the end: 0 if some lives never end, and at most 1 if their mean is infinite. */
function tailIndex(life: Lifetime): number {
  if (latestEnd(life) < Infinity) return Infinity;
  return (life.cumulativeHazard(FOREVER) - life.cumulativeHazard(FOREVER / SPAN)) / Math.log(SPAN);
}

export function mayNeverEnd(life: Lifetime): boolean {
  return tailIndex(life) < INDEX_ERROR;
}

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
  const calm = system.coherent ? 0 : lives.reduce((least, life) => Math.min(least, latestEnd(life)), FOREVER);
  // The tail indices of lives add up in the chance that they all last.
  let indices = 0;
  for (const unit of ageing) {
    const { life, repair } = unit.component;
    if (influence[unit.id] === HARMS) {
      if (!repair && life.timeAt(EARLIEST) <= calm) conditions.set(unit, FAILS);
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
    const compiled = compileSystem(system, conditions, grouped);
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
    return stateGiven(system, atStart) === UP;
  };
  const { strata } = best.size > 0 ? stratify(system, best, STRATA) : { strata: [] };
  if (strata.some(({ state, conditions }) => state === UP && startsUp(conditions))) return true;
  return system.coherent && system.entangled !== undefined && lastsOnSpares(system, best, backend);
}
