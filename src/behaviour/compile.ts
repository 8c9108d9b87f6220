// From the nodes of a system to its behaviour.
import { remembering } from "../collections/remembering.js";
import { childrenOf, isRepaired, type Node, type UnitType } from "../model/system.js";
import { loadSharing } from "./load-sharing.js";
import { standby } from "./standby.js";
import type { Behaviour, Element, Machine, Resource } from "./types.js";
import { NEW_UNIT, unitMachine } from "./unit.js";

function elementsOf(node: Node, inputs: Element[], machineOf: (type: UnitType) => Machine): Element[] {
  switch (node.kind) {
    case "unit":
      return [{ kind: "process", node, machine: machineOf(node.component), start: NEW_UNIT, inputs }];
    case "vote":
      return [{ kind: "vote", node, k: node.k, inputs }];
    case "not":
      return [{ kind: "not", node, inputs }];
    case "network":
      return [{ ...node, node, inputs }];
    case "standby":
      return standby(node, inputs);
    case "loadSharing":
      return loadSharing(node, inputs);
  }
}

/** The crews, unless there is one for every unit. */
function crewsFor(nodes: readonly Node[], size: number): Resource | undefined {
  if (size >= nodes.filter(isRepaired).length) return undefined;
  return { kind: "resource", size, handOver: 1, queueName: "waiting", inputs: [] };
}

/** The behaviour of all that is under a node. `revise` may give any node other settings, but no other children. */
export function compileBehaviour(root: Node, crews: number, revise = (node: Node) => node): Behaviour {
  const compiled = new Map<Node, Element | undefined>();
  const list = (node: Node): void => {
    if (compiled.has(node)) return;
    childrenOf(node).forEach(list);
    compiled.set(node, undefined);
  };
  list(root);
  const nodes = [...compiled.keys()];
  const crew = crewsFor(nodes, crews);
  const machineOf = remembering((type: UnitType) => unitMachine(type, crew));
  const behaviour: Element[] = crew ? [crew] : [];
  for (const node of nodes) {
    const inputs = childrenOf(node).map((child) => compiled.get(child)!);
    for (const element of elementsOf(revise(node), inputs, machineOf)) behaviour.push(element);
    compiled.set(node, behaviour.at(-1));
  }
  return behaviour;
}
