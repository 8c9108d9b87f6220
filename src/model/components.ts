// Turns a model's components into its units.
import { LimitError } from "../errors.js";
import { splitCommonCauses } from "./common-cause.js";
import { Lifetimes } from "./lifetimes.js";
import { MAX_UNITS } from "./limits.js";
import type { Node, Unit, UnitType } from "./system.js";
import type { Component, Model } from "./types.js";
import { type Surroundings, unitTypes } from "./unit-types.js";

/** A unit with a common cause comes in series with its shock. */
function unitNode(name: string, component: UnitType, shock: Unit | undefined): Node {
  const unit: Unit = { kind: "unit", id: -1, name, component };
  return shock
    ? { kind: "vote", id: -1, path: ["commonCause", shock.name], k: 2, children: [unit, shock] }
    : unit;
}

/** The units of each component. `components` are in the order of their `names`. */
export function resolveComponents(
  names: readonly string[],
  components: readonly Component[],
  { commonCause, ...surroundings }: Surroundings & Pick<Model, "commonCause">,
): Map<string, readonly Node[]> {
  const total = components.reduce((sum, { count = 1 }) => sum + count, 0);
  if (total > MAX_UNITS) {
    throw new LimitError(`the counts add up to ${total}, past the limit of ${MAX_UNITS} units`, {
      path: ["components"],
    });
  }

  const lifetimes = new Lifetimes();
  const typeOf = unitTypes(surroundings, lifetimes);
  const types = names.map((name, i) => typeOf(name, components[i]!));
  const shocks = commonCause && splitCommonCauses(commonCause, types, lifetimes);
  const units = new Map<string, readonly Node[]>();
  types.forEach((type, i) => {
    const { name } = type;
    const { count = 1 } = components[i]!;
    const shock = shocks?.get(name);
    const numbered = (_: unknown, unit: number) => unitNode(`${name}.${unit + 1}`, type, shock);
    units.set(name, count === 1 ? [unitNode(name, type, shock)] : Array.from({ length: count }, numbered));
  });
  return units;
}
