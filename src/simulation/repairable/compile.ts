// From a resolved system to the program of the event kernel.
import { compileBehaviour } from "../../behaviour/compile.js";
import { isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour } from "../../behaviour/types.js";
import { getOrMake } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { Chance } from "../../distributions/chance.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { childrenOf, isDependentGroup, type Node, type System, UNLIMITED_CREWS } from "../../model/system.js";
import { type CompiledSystem, pacingIn, programOf } from "./assemble.js";
import type { Conditions, FixedReliability } from "./residual.js";

/** The units whose pace a group sets. */
export function groupedUnits({ root, nodes }: System): Set<Node> {
  const members = reachable<Node>(nodes.filter(isDependentGroup), childrenOf);
  if (members.size === 0) return members;
  const behaviour = compileBehaviour(root, UNLIMITED_CREWS);
  const pacingOf = pacingIn(behaviour);
  const paced = behaviour.filter(isUnitProcess).filter((unit) => pacingOf(unit) !== "none");
  return new Set(paced.map(({ node }) => node).filter((node) => members.has(node)));
}

interface Revisions {
  /** If it is given, no other units are repaired. */
  readonly repaired?: ReadonlySet<Node>;
  /** Changes the behaviour in place. */
  readonly adjust?: (behaviour: Behaviour) => void;
}

/** A unit with a condition is decided at time 0: it is down for good, or has only its planned work. */
export function compileSystem(
  system: System,
  conditions: Conditions = new Map(),
  { repaired, adjust }: Revisions = {},
): CompiledSystem {
  const chances = new Map<string, Lifetime>();
  const chanceOf = ({ reliability, unreliability }: FixedReliability) =>
    getOrMake(chances, `${reliability} ${unreliability}`, () => new Chance(reliability, unreliability));
  const revise = (node: Node): Node => {
    const condition = conditions.get(node);
    if (condition && node.kind === "standby") return { ...node, switch: condition.reliability };
    if (node.kind !== "unit" || (!condition && (!repaired || repaired.has(node)))) return node;
    const decided = condition && {
      life: chanceOf(condition),
      newLife: chanceOf({ reliability: 1, unreliability: 0 }),
      restoration: 1,
      diagnosticCoverage: 1,
    };
    return { ...node, component: { ...node.component, ...decided, repair: undefined } };
  };
  const behaviour = compileBehaviour(system.root, system.crews, revise);
  adjust?.(behaviour);
  return programOf(behaviour, system.model);
}
