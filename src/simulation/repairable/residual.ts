// What is left of a system's structure once some of its units are known to work or to be down: evaluation in
// three-valued logic.

import { type NodeFor, STATIC_BLOCKS, supported, UNIT_FEATURES } from "../../behaviour/support.js";
import { numberIn } from "../../collections/maps.js";
import type { SurvivalPoint } from "../../distributions/survival.js";
import { connects } from "../../model/network.js";
import { childrenOf, isMaintained, type Node, nodesUnder, type System } from "../../model/system.js";
import { ORDERED_BLOCKS, triggersOf } from "./order.js";
import { hasPlannedOutages, likenessIn } from "./outlook.js";

/**
 * The event kernel runs any behaviour, but what is deduced from a system without running it holds only for these:
 * residual structures, strata and settling times. Whoever relies on them asks `supports` first.
 */
export const RESIDUAL_ANALYSIS = {
  name: "the analysis of what is decided once",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", ...ORDERED_BLOCKS, ...UNIT_FEATURES],
} as const;

/** The chances that a unit never fails, or is down for good. For a standby group they are those of its switch. */
export type FixedReliability = Omit<SurvivalPoint, "hazard">;
/** The fixed reliabilities that stand in for some of the nodes. */
export type Conditions = ReadonlyMap<Node, FixedReliability>;

export const WORKS: FixedReliability = { reliability: 1, unreliability: 0 };
export const FAILS: FixedReliability = { reliability: 0, unreliability: 1 };

/** The states that are certain. Any other is a number from 0 up, the same for the same residual structure. */
export const UP = -1;
export const DOWN = -2;

/** Whether anything under a node can come back once it is down. */
export const recovers = (node: Node) => [...nodesUnder(node)].some(isMaintained);

/** UP or DOWN, or else a description of what is left of the node. Like units, and votes on like things, read alike. */
function residualOf(
  system: System,
  node: NodeFor<typeof RESIDUAL_ANALYSIS>,
  inputs: readonly number[],
  fixed: FixedReliability | undefined,
  numbers: Map<string, number>,
): number | string {
  const sure = inputs.filter((state) => state === UP).length;
  const open = inputs.filter((state) => state >= 0);
  switch (node.kind) {
    case "unit":
      if (fixed?.reliability === 0) return DOWN;
      if (fixed?.unreliability === 0 && !hasPlannedOutages(system, node.component)) return UP;
      return `like ${numberIn(numbers, likenessIn(system, node.component))} ${fixed?.unreliability === 0}`;
    case "not":
      return sure > 0 ? DOWN : open.length > 0 ? `${open}` : UP;
    case "vote":
      return sure >= node.k ? UP : sure + open.length < node.k ? DOWN : `${node.k - sure} of ${open.sort()}`;
    case "loadSharing":
      return sure >= node.k ? UP : sure + open.length < node.k ? DOWN : `${node.id} ${inputs}`;
    case "network":
      if (connects(node, (edge) => inputs[edge] === UP)) return UP;
      return connects(node, (edge) => inputs[edge] !== DOWN) ? `${node.id} ${inputs}` : DOWN;
    case "standby": {
      const success = fixed?.reliability ?? node.switch;
      const first = inputs.slice(0, node.active);
      if (success === 1 && !node.sharesSpare ? sure >= node.active : first.every((state) => state === UP))
        return UP;
      const stuck = success === 0 && first.includes(DOWN) && !recovers(node);
      return stuck || sure + open.length < node.active ? DOWN : `${node.id} ${success} ${inputs}`;
    }
    case "failsInOrder":
      return sure > 0 ? UP : open.length === 0 ? DOWN : `${node.id} ${inputs}`;
    case "failsFirst":
    case "dependencies":
      return inputs[0]! < 0 ? inputs[0]! : `${node.id} ${inputs}`;
  }
}

function statesUnder(
  system: System,
  conditions: Conditions,
  numbers = new Map<string, number>(),
): Int32Array {
  const { nodes } = system;
  const uses = new Uint32Array(nodes.length);
  for (const node of nodes) for (const { id } of childrenOf(node)) uses[id]!++;
  const states = new Int32Array(nodes.length);
  for (const node of nodes) {
    const inputs = childrenOf(node).map(({ id }) => states[id]!);
    const residual = residualOf(
      system,
      supported(RESIDUAL_ANALYSIS, node),
      inputs,
      conditions.get(node),
      numbers,
    );
    // What is used twice cannot change places with its like.
    const identity = uses[node.id]! > 1 ? node.id : node.kind;
    states[node.id] = typeof residual === "number" ? residual : numberIn(numbers, `${identity} ${residual}`);
  }
  return states;
}

/** A unit that never fails by itself may still be failed by a trigger. The conditions that come back are without those. */
function statesGiven(system: System, given: Conditions, numbers?: Map<string, number>) {
  const triggers = triggersOf(system);
  for (let conditions = given; ; ) {
    const states = statesUnder(system, conditions, numbers);
    const failed = triggers
      .flatMap(({ trigger, units }) => (states[trigger!.id] === UP ? [] : units))
      .filter((unit) => conditions.get(unit)?.reliability);
    if (failed.length === 0) return { states, conditions };
    const rest = new Map(conditions);
    for (const unit of failed) rest.delete(unit);
    conditions = rest;
  }
}

/**
 * The state of the system. Residual structures are numbered in `numbers`, so calls that share it can be compared.
 * Throws a LimitError for what RESIDUAL_ANALYSIS does not support.
 */
export function stateGiven(system: System, conditions: Conditions, numbers?: Map<string, number>): number {
  return statesGiven(system, conditions, numbers).states.at(-1)!;
}

/** Whether the system is up for good, but for planned outages. */
export function neverFails(system: System, given: Conditions): boolean {
  const { states, conditions } = statesGiven(system, given);
  const exposed = new Uint8Array(states.length);
  for (const node of system.nodes) {
    if (states[node.id]! < 0) continue;
    const mayFail =
      node.kind === "unit"
        ? conditions.get(node)?.unreliability !== 0
        : // The end of planned work takes a `not` down, and a switch-over may fail at time 0.
          node.kind === "not" ||
          (node.kind === "dependencies" ? node.children.slice(0, 1) : node.children).some(
            ({ id }) => exposed[id] || (node.kind === "standby" && states[id] === DOWN),
          );
    exposed[node.id] = Number(mayFail);
  }
  return states.at(-1) !== DOWN && !exposed.at(-1);
}
