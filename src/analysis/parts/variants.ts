// A dynamic module with other units in it: how to find out what one unit means to it, whatever the order of failures.
import { remembering } from "../../collections/remembering.js";
import { Chance } from "../../distributions/chance.js";
import { Exponential } from "../../distributions/exponential.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { LimitError } from "../../errors.js";
import { isDraw } from "../../exact/modules/static-triggers.js";
import { childrenFirst, isUnit, mapNodes } from "../../model/rewrite.js";
import { type Node, nameOf, type Unit, type UnitType } from "../../model/system.js";

/** A module is solved anew for each of its units. */
const MAX_UNITS = 300;

export const NEVER = /* @__PURE__ */ new Exponential(0);
export const FAILED = /* @__PURE__ */ new Chance(0, 1);
/** Has ended by time 1 with the probability ½. */
export const EVEN = /* @__PURE__ */ new Exponential(Math.LN2);

/** The model's own units in it. Throws a LimitError if they are too many to try one by one. */
export function unitsToTry(module: Node): Unit[] {
  const units = childrenFirst([module]).filter((node): node is Unit => isUnit(node) && !isDraw(node));
  if (units.length <= MAX_UNITS) return units;
  throw new LimitError(`the module ${nameOf(module)} has more than ${MAX_UNITS} units to try one by one`);
}

/** With that life, and no repair or upkeep. */
export const onlyLiving = (type: UnitType, life: Lifetime): UnitType => ({
  ...type,
  life,
  newLife: life,
  repair: undefined,
  restoration: 1,
  service: undefined,
  tests: undefined,
  spare: undefined,
  idleWhileDown: false,
});

/** The module with one unit of another type, and the others changed alike. */
export function variantOf(module: Node, unit?: Unit, type?: UnitType, others = (own: UnitType) => own): Node {
  const changed = remembering(others);
  return mapNodes(module, (node) =>
    isUnit(node) && !isDraw(node)
      ? { ...node, component: node === unit ? type! : changed(node.component) }
      : node,
  );
}
