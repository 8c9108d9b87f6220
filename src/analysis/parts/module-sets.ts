// Which units bring a dynamic module down. A static tree proposes the sets, and each is tried on the module itself.
import { range } from "../../collections/range.js";
import { Chance } from "../../distributions/chance.js";
import { FOREVER } from "../../distributions/survival.js";
import { cutFamilies } from "../../exact/cuts/families.js";
import { mostProbable } from "../../exact/cuts/most-probable.js";
import { decompose } from "../../exact/decompose.js";
import { isDraw } from "../../exact/modules/static-triggers.js";
import type { Backend } from "../../kernels/backend.js";
import { isUnit, mapNodes, systemOf } from "../../model/rewrite.js";
import type { Node, System, Unit } from "../../model/system.js";
import { staticForm } from "../../simulation/rare-repair/static-form.js";
import { systemCurve } from "../system-curve.js";
import { EVEN, FAILED, NEVER, onlyLiving, unitsToTry } from "./variants.js";

/** The static tree has a set once for each way in which it can act, so this many are looked at for each that is wanted. */
const CANDIDATES = 50;
/** A set that cannot fail in the right order hides larger ones that can. So many of those are tried. */
const MAX_RETRIES = 100;
/** The chain of a larger set may take seconds. */
const MAX_ORDER = 12;
/** A chain that has settled may keep less than this in states that it leaves. */
const RESIDUE = 1e-290;
const TOSS = /* @__PURE__ */ new Chance(0.5, 0.5);

/** Its curve without repair, where only these units fail by themselves. `fixed` stands for their fixed probabilities. */
function curveWithOnly(module: System, units: readonly Unit[], fixed: Chance, backend?: Backend) {
  const lifeOf = (unit: Unit) =>
    !units.includes(unit) ? NEVER : unit.component.life.timeless ? fixed : EVEN;
  const variant = mapNodes(module.root, (node) =>
    isUnit(node) && !isDraw(node) ? { ...node, component: onlyLiving(node.component, lifeOf(node)) } : node,
  );
  return systemCurve(systemOf(variant, module), backend);
}

/** The units that are sure to fail the module, sooner or later, where no other fails by itself. */
export function fatalUnitsOf(given: Node, system: System, backend?: Backend): Unit[] {
  const module = systemOf(given, system);
  return unitsToTry(module.root).filter(
    (unit) => curveWithOnly(module, [unit], FAILED, backend).at(FOREVER).reliability < RESIDUE,
  );
}

/** Up to so many of the smallest sets of units whose failures, in some order, can bring it down. None holds another. */
export function smallestSetsOf(given: Node, system: System, count: number, backend?: Backend): Unit[][] {
  const module = systemOf(given, system);
  const { top, events, coherent } = staticForm({ ...module, repairable: false });
  const structure = decompose(top, backend);
  const units = structure.parts.map((part) => {
    const event = events.get(part)!;
    return "unit" in event && !isDraw(event.unit) ? event.unit : undefined;
  });
  const weights = units.map((unit) => (unit ? 0.01 : 1));
  /** The sets to try, by their order and then by their units. */
  const byOrder = range(0, MAX_ORDER + 1).map(() => new Map<string, Unit[]>());
  const propose = (set: Unit[]) =>
    byOrder[set.length]?.set(`${set.sort((a, b) => a.id - b.id).map(({ id }) => id)}`, set);
  for (const parts of mostProbable(cutFamilies(structure, coherent), weights, CANDIDATES * count))
    propose(parts.flatMap((part) => units[part] ?? []));

  const sets: Unit[][] = [];
  let retries = MAX_RETRIES;
  for (const proposed of byOrder) {
    for (const set of proposed.values()) {
      if (sets.length === count) return sets;
      if (sets.some((smaller) => smaller.every((unit) => set.includes(unit)))) continue;
      if (curveWithOnly(module, set, TOSS, backend).at(1).unreliability > 0) sets.push(set);
      else
        for (const unit of new Set(units))
          if (unit && !set.includes(unit) && retries-- > 0) propose([...set, unit]);
    }
  }
  return sets;
}
