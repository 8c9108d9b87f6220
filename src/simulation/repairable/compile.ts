// From a resolved system to the program of the event kernel.
import { compileBehaviour } from "../../behaviour/compile.js";
import { isUnitProcess } from "../../behaviour/queries.js";
import { getOrMake } from "../../collections/maps.js";
import { Chance } from "../../distributions/chance.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { type Node, type System, UNLIMITED_CREWS } from "../../model/system.js";
import { type CompiledSystem, pacingIn, programOf } from "./assemble.js";
import type { Conditions, FixedReliability } from "./residual.js";

/** The units whose pace a group sets. */
export function groupedUnits({ root }: System): Set<Node> {
  const behaviour = compileBehaviour(root, UNLIMITED_CREWS);
  const pacingOf = pacingIn(behaviour);
  return new Set(
    behaviour.filter(isUnitProcess).flatMap((unit) => (pacingOf(unit) === "none" ? [] : unit.node)),
  );
}

/** A unit with a condition is decided at time 0. If `repaired` is given, no other units are repaired. */
export function compileSystem(
  system: System,
  conditions: Conditions = new Map(),
  repaired?: ReadonlySet<Node>,
): CompiledSystem {
  const chances = new Map<string, Lifetime>();
  const chanceOf = ({ reliability, unreliability }: FixedReliability) =>
    getOrMake(chances, `${reliability} ${unreliability}`, () => new Chance(reliability, unreliability));
  const revise = (node: Node): Node => {
    const condition = conditions.get(node);
    if (condition && node.kind === "standby") return { ...node, switch: condition.reliability };
    if (node.kind !== "unit" || (!condition && !repaired)) return node;
    const life = condition ? chanceOf(condition) : node.component.life;
    const repair = !repaired || repaired.has(node) ? node.component.repair : undefined;
    return { ...node, component: { ...node.component, life, repair } };
  };
  return programOf(compileBehaviour(system.root, system.crews, revise), system.model);
}
