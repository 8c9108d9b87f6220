// A proof from the structure that a dynamic fault tree fails, whatever the order of events.
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import { connects } from "../../model/network.js";
import {
  childrenOf,
  isPriorityGate,
  type Node,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { type Rule, rulesOn } from "./order.js";
import { outlookOf } from "./outlook.js";
import { INDEX_ERROR, tailIndex } from "./reach.js";

/** Whether it is down while just those of its members are, in any order. */
function isDown(node: Exclude<Node, Unit>, down: (member: Node) => boolean): boolean {
  const working = node.children.filter((member) => !down(member)).length;
  switch (node.kind) {
    case "vote":
    case "loadSharing":
      return working < node.k;
    case "standby":
      return working < node.active;
    case "network":
      return !connects(node, (edge) => !down(node.children[edge]!));
    case "failsInOrder":
      return working === 0;
    case "failsFirst":
    case "dependencies":
      return down(node.children[0]!);
    case "not":
    case "phases":
      return false;
  }
}

/** The nodes that are down while just these units are. `known` may say otherwise of a block. */
export function downWith(
  { nodes }: System,
  down: (unit: Unit) => boolean,
  known?: (node: Node, found: ReadonlySet<Node>) => boolean | undefined,
): Set<Node> {
  const found = new Set<Node>();
  for (const node of nodes) {
    if (
      node.kind === "unit"
        ? down(node)
        : (known?.(node, found) ?? isDown(node, (member) => found.has(member)))
    )
      found.add(node);
  }
  return found;
}

export const ends = (life: Lifetime) => tailIndex(life) > 1 + INDEX_ERROR;

/** All that waits as a spare from the start. */
export const sparesOf = ({ nodes }: System) =>
  reachable(
    nodes.flatMap((node) => (node.kind === "standby" ? node.children.slice(node.active) : [])),
    childrenOf,
  );

/** True for a group that may be down for good with sound members: a rival keeps them, or they stay cold after a failed switch-over. */
function isStranded(node: Node, lost: ReadonlySet<Node>): true | undefined {
  if (node.kind !== "standby") return undefined;
  const sound = node.children.filter((member) => !lost.has(member));
  const gone = node.children.length - sound.length;
  const areCold = () =>
    [...reachable(sound, childrenOf)].every((part) => part.kind !== "unit" || part.component.dormancy === 0);
  return (node.sharesSpare ? gone > 0 : node.switch < 1 && gone >= node.active && areCold()) || undefined;
}

/** Whether it goes down in a time with a finite mean, in any order, and without the `held` units. False proves nothing. */
export function isDoomed(system: System, rules: readonly Rule[], held = new Set<Node>()): boolean {
  const { nodes, root } = system;
  const outlook = remembering((type: UnitType) => outlookOf(system, type));
  const mayBeLost = (type: UnitType) => outlook(type).deadEnd || outlook(type).mayStick;
  const acting = rulesOn(rules);
  const fails = remembering(
    ({ life, newLife, repair }: UnitType) => ends(life) && (!repair || ends(newLife)),
  );
  const mayFail = (unit: Unit) => acting.has(unit) || unit.component.life.timeAt(0) < Infinity;
  const failing = downWith(system, (unit) => mayFail(unit) && outlook(unit.component).lasting);
  const lost = downWith(system, (unit) => mayFail(unit) && mayBeLost(unit.component), isStranded);
  const waiting = sparesOf(system);

  /** A later member that is down for good spoils a priority gate, and so does a first that comes too late for good. */
  const maySpoil = (node: Node, [first, ...others] = childrenOf(node)) =>
    isPriorityGate(node) &&
    others.some(
      (other) => lost.has(other) || (node.kind === "failsFirst" && lost.has(first!) && failing.has(other)),
    );
  // The nodes that are doomed as they are, and those that are once they have been called into service.
  const [doomed, ifCalled] = [new Set<Node>(), new Set<Node>()];
  const ages = (unit: Unit, { kind, members, units }: Rule) =>
    kind === "sequence"
      ? members.slice(0, units.indexOf(unit)).every((member) => doomed.has(member))
      : kind !== "exclusive" || members.every((member, i) => units[i] === unit || !lost.has(member));
  const fires = (unit: Unit, { trigger, probability }: Rule) =>
    probability > 0 &&
    doomed.has(trigger!) &&
    (!lost.has(trigger!) || (probability === 1 && !unit.component.repair));
  const isIn = (set: Set<Node>, node: Node, own = acting.get(node) ?? []): boolean => {
    if (node.kind !== "unit") {
      const calls = node.kind === "standby" && (set === ifCalled || !waiting.has(node));
      return !maySpoil(node) && isDown(node, (member) => (calls ? ifCalled : set).has(member));
    }
    const runs = set === ifCalled || !waiting.has(node) || node.component.dormancy > 0;
    return (
      (runs && !held.has(node) && fails(node.component) && own.every((rule) => ages(node, rule))) ||
      own.some((rule) => fires(node, rule))
    );
  };
  /** One unit of an exclusion fails, though none is sure to. These are the units that would each do for a node. */
  const enough = new Map<Node, Node[]>();
  const isOfModes = (node: Node) => {
    const isSeries = node.kind === "vote" && node.k === node.children.length;
    const units = new Set(isSeries ? node.children.flatMap((child) => enough.get(child)!) : []);
    const isMode = node.kind === "unit" && acting.get(node)?.length === 1 && !waiting.has(node);
    enough.set(node, isMode && fails(node.component) ? [node] : [...units]);
    const covers = ({ kind, units: modes, members }: Rule) =>
      kind === "exclusive" && modes.every((mode, i) => units.has(mode) && members[i] === mode);
    return [...units].some((unit) => acting.get(unit)!.some(covers));
  };
  for (const node of nodes.filter(isOfModes)) for (const set of [doomed, ifCalled]) set.add(node);
  for (let known = -1; known < doomed.size + ifCalled.size && !doomed.has(root); ) {
    known = doomed.size + ifCalled.size;
    for (const node of nodes) for (const set of [doomed, ifCalled]) if (isIn(set, node)) set.add(node);
  }
  return doomed.has(root);
}
