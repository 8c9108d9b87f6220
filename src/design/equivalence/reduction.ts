// The reduction side of the comparison: the hazard of some units is multiplied by a factor, exactly as
// `hazardFactor` in the model would do it.
import { remembering } from "../../collections/remembering.js";
import { adjustLifetime } from "../../distributions/create.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { resolveSystem } from "../../model/resolve.js";
import { isUnit } from "../../model/rewrite.js";
import type { Node, Unit, UnitType } from "../../model/system.js";
import type { SystemModel } from "../../model/types.js";
import type { Names } from "./names.js";

/** The members of a common cause and its event, split afresh from the reduced whole. */
function splitAgain(model: SystemModel, name: string, factor: number): UnitType[] {
  const cause = model.commonCause![name]!;
  const members = cause.of.map((member) => {
    const component = model.components[member]!;
    return [member, { ...component, count: 1, hazardFactor: factor * (component.hazardFactor ?? 1) }];
  });
  const components = Object.fromEntries(members);
  const { units } = resolveSystem({
    ...model,
    components,
    blocks: undefined,
    dependencies: undefined,
    commonCause: { [name]: cause },
    system: { series: cause.of },
  });
  return units.map(({ component }) => component);
}

export function reducedSet(model: SystemModel, names: Names, named: readonly Unit[]) {
  const units = new Set(named);
  const unitsOf = (name: string) => names.components.get(name) ?? [];
  const isNamed = (member: string) => unitsOf(member).every((unit) => units.has(unit));
  const striking = new Set(named.flatMap(({ component }) => names.causes.get(component.name) ?? []));
  const causes = [...striking].filter(
    (name) => unitsOf(name).length > 0 && model.commonCause![name]!.of.every(isNamed),
  );
  for (const name of causes) units.add(unitsOf(name)[0]!);
  return {
    /** Those that were named, and the event of each common cause whose members are all among them. */
    units,
    /** What the factor makes of each of the units. */
    by(factor: number): (node: Node) => Node {
      const split = causes.flatMap((name) => splitAgain(model, name, factor));
      const reduceLife = remembering((life: Lifetime) => adjustLifetime(life, 0, factor));
      const reduceType = remembering((type: UnitType) => {
        const { life, newLife } = split.find(({ name }) => name === type.name) ?? {
          life: reduceLife(type.life),
          newLife: reduceLife(type.newLife),
        };
        return { ...type, life, newLife };
      });
      return (node) => (isUnit(node) ? { ...node, component: reduceType(node.component) } : node);
    },
  };
}

export type ReducedSet = ReturnType<typeof reducedSet>;
