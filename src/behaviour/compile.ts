// From the nodes of a system to its behaviour.
import { remembering } from "../collections/remembering.js";
import { childrenFirst } from "../model/rewrite.js";
import {
  type Crews,
  carriesLeast,
  childrenOf,
  type Node,
  type Unit,
  type UnitType,
} from "../model/system.js";
import { dependencies } from "./dependencies.js";
import { failsFirst } from "./fails-first.js";
import { failsInOrder } from "./fails-in-order.js";
import { loadSharing } from "./load-sharing.js";
import { phases, stresses } from "./phases.js";
import { poolsOf } from "./pools.js";
import { allOf, anyOf, isUnitProcess } from "./queries.js";
import { SharedSpares } from "./shared-spares.js";
import { standby } from "./standby.js";
import type { Behaviour, Element, Machine, Process } from "./types.js";
import { NEW_UNIT, unitMachines } from "./unit.js";

/** A unit with several machines works while they all do. */
function unitElements(node: Unit, machines: readonly Machine[]): Element[] {
  const inputs = machines.map(
    (machine): Process => ({ kind: "process", node, machine, start: NEW_UNIT, inputs: [] }),
  );
  return inputs.length === 1 ? inputs : [...inputs, allOf(inputs)];
}

/** Stops the ageing of the units that rest while the system is down. */
function resting(behaviour: Behaviour): Element[] {
  const processes = behaviour.filter(isUnitProcess).filter(({ node }) => node.component.idleWhileDown);
  if (processes.length === 0) return [];
  return [{ kind: "influence", inputs: [behaviour.at(-1)!], processes, effect: "ageing", factors: [1, 0] }];
}

function elementsOf(
  node: Node,
  inputs: Element[],
  machinesOf: (type: UnitType) => Machine[],
  shared: SharedSpares,
): Element[] {
  switch (node.kind) {
    case "unit":
      return unitElements(node, machinesOf(node.component));
    case "vote":
      return [{ kind: "vote", node, k: node.k, carries: carriesLeast(node) ? "least" : "sum", inputs }];
    case "not":
      return [{ kind: "not", node, inputs }];
    case "network":
      return [{ ...node, node, inputs }];
    case "standby":
      return standby(node, inputs, shared);
    case "loadSharing":
      return loadSharing(node, inputs);
    case "failsInOrder":
      return failsInOrder(node, inputs);
    case "failsFirst":
      return failsFirst(node, inputs);
    case "dependencies":
      return dependencies(node, inputs);
    case "phases":
      return phases(node, inputs);
  }
}

/** The behaviour of all that is under a node. `revise` may give any node other settings, but no other children. */
export function compileBehaviour(root: Node, crews: Crews, revise = (node: Node) => node): Behaviour {
  const nodes = childrenFirst([root]);
  const compiled = new Map<Node, Element>();
  const { resources, resourcesOf } = poolsOf(nodes, crews);
  const machinesOf = remembering((type: UnitType) => unitMachines(type, resourcesOf(type)));
  const shared = new SharedSpares(nodes);
  const behaviour: Element[] = [...resources];
  for (const node of nodes) {
    const inputs = childrenOf(node).map((child) => compiled.get(child)!);
    for (const element of elementsOf(revise(node), inputs, machinesOf, shared)) behaviour.push(element);
    compiled.set(node, behaviour.at(-1)!);
  }
  const late = [...shared.close(), ...stresses(behaviour), ...resting(behaviour)];
  return late.length > 0 ? [...behaviour, ...late, anyOf([behaviour.at(-1)!])] : behaviour;
}
