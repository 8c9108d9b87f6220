// From a resolved system to the program of the event kernel.
import { compileBehaviour } from "../../behaviour/compile.js";
import { isUnitProcess } from "../../behaviour/queries.js";
import { getOrMake } from "../../collections/maps.js";
import { Chance } from "../../distributions/chance.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { Node, System } from "../../model/system.js";
import { type CompiledSystem, pacingIn, programOf } from "./assemble.js";
import type { Fates } from "./residual.js";

/** The units whose pace a group sets. */
export function groupedUnits({ root }: System): Set<Node> {
  const behaviour = compileBehaviour(root, Infinity);
  const pacingOf = pacingIn(behaviour);
  return new Set(
    behaviour.filter(isUnitProcess).flatMap((unit) => (pacingOf(unit) === "none" ? [] : unit.node)),
  );
}

/** A unit that has a fate meets it at time 0. Only the units of `repaired`, if that is given, are repaired. */
export function compileSystem(
  system: System,
  fates: Fates = new Map(),
  repaired?: ReadonlySet<Node>,
): CompiledSystem {
  const chances = new Map<string, Lifetime>();
  const fated = (node: Node): Node => {
    const fate = fates.get(node);
    if (!fate) return node;
    const { reliability, unreliability } = fate;
    if (node.kind !== "unit") return node.kind === "standby" ? { ...node, switch: reliability } : node;
    const life = getOrMake(
      chances,
      `${reliability} ${unreliability}`,
      () => new Chance(reliability, unreliability),
    );
    return { ...node, component: { ...node.component, life } };
  };
  const revise = (node: Node): Node => {
    const revised = fated(node);
    if (revised.kind !== "unit" || !repaired || repaired.has(node)) return revised;
    return { ...revised, component: { ...revised.component, repair: undefined } };
  };
  return programOf(compileBehaviour(system.root, system.crews, revise));
}
