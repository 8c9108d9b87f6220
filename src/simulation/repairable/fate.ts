// Whether a dynamic fault tree is sure to fail. An order of failures that saves it for good may be far too rare for the
// trials to meet, and still makes its MTTF infinite.

import { compileBehaviour } from "../../behaviour/compile.js";
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import { Chance } from "../../distributions/chance.js";
import { Exponential } from "../../distributions/exponential.js";
import { Fixed } from "../../distributions/fixed.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { Backend } from "../../kernels/backend.js";
import { connects } from "../../model/network.js";
import {
  childrenOf,
  isMaintained,
  type Node,
  runsMembers,
  type System,
  type Unit,
  type UnitType,
} from "../../model/system.js";
import { programOf } from "./assemble.js";
import { isPriorityGate, orderedNodes, type Rule, rulesOf, rulesOn } from "./order.js";
import { outlookOf } from "./outlook.js";
import { loadProgram, PILOT_SHARE } from "./program.js";
import { INDEX_ERROR, tailIndex } from "./reach.js";

/** The trials of a search, unless they would handle more processes than this. */
const SEARCH = { trials: 2 ** 15, processes: 2 ** 20 };
/** A search meets every order of so few units and draws. */
const FEW_ORDERED = 6;
const HASTE = 1000;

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

/** The nodes that are down while just these units are, but for those that are `saved`. */
function downWith({ nodes }: System, down: (unit: Unit) => boolean, saved = (_: Node) => false): Set<Node> {
  const found = new Set<Node>();
  for (const node of nodes) {
    if (node.kind === "unit" ? down(node) : !saved(node) && isDown(node, (member) => found.has(member)))
      found.add(node);
  }
  return found;
}

const ends = (life: Lifetime) => tailIndex(life) > 1 + INDEX_ERROR;
const mayEndAtAnyAge = (life: Lifetime) =>
  life.breakpoints.length === 0 && !(life instanceof Fixed) && ends(life);
const isSureOrEven = (life: Lifetime) => life.timeless || life.constantRate === 0 || mayEndAtAnyAge(life);

/** Whether it goes down in a time with a finite mean, whatever the order of events. False proves nothing. */
function isDoomed(system: System, rules: readonly Rule[]): boolean {
  const { nodes, root } = system;
  const outlook = remembering((type: UnitType) => outlookOf(system, type));
  const mayBeLost = (type: UnitType) => outlook(type).deadEnd || outlook(type).mayStick;
  const acting = rulesOn(rules);
  const fails = remembering(
    ({ life, newLife, repair }: UnitType) => ends(life) && (!repair || ends(newLife)),
  );
  const mayFail = (unit: Unit) => acting.has(unit) || unit.component.life.timeAt(0) < Infinity;
  const failing = downWith(system, (unit) => mayFail(unit) && outlook(unit.component).lasting);
  const lost = downWith(system, (unit) => mayFail(unit) && mayBeLost(unit.component));
  const spares = nodes.flatMap((node) => (node.kind === "standby" ? node.children.slice(node.active) : []));
  const waiting = reachable(spares, childrenOf);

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
      (runs && fails(node.component) && own.every((rule) => ages(node, rule))) ||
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

/** Runs trials in which all that can happen is about as likely, and the `hasty` units fail first. For no repair. */
function findsEndlessLife(system: System, hasty: ReadonlySet<Node>, backend: Backend | undefined): boolean {
  const kept = system.units.find(({ component }) => !isSureOrEven(component.life));
  const rate = 1 / (kept?.component.life.timeAt(Math.LN2) ?? 1);
  const even = (chance: number) => (chance % 1 === 0 ? chance : 0.5);
  const lifeAt = remembering(
    (pace: number) => new Exponential(rate > 0 && rate < 1e300 ? pace * rate : pace),
  );
  const coin = new Chance(0.5, 0.5);
  const revise = (node: Node): Node => {
    if (node.kind === "standby") return { ...node, switch: even(node.switch) };
    if (node.kind === "dependencies") {
      const rules = node.rules.map((rule) =>
        "trigger" in rule ? { ...rule, probability: even(rule.probability) } : rule,
      );
      return { ...node, rules };
    }
    if (node.kind !== "unit") return node;
    let { life, dormancy } = node.component;
    if (mayEndAtAnyAge(life)) life = lifeAt(hasty.has(node) ? HASTE : 1);
    else if (life.timeless && life.at(0).reliability * life.at(0).unreliability > 0) life = coin;
    return { ...node, component: { ...node.component, life, newLife: life, dormancy: even(dormancy) } };
  };
  const compiled = programOf(compileBehaviour(system.root, system.crews, revise));
  const trials = Math.min(SEARCH.trials, Math.ceil(SEARCH.processes / compiled.processes));
  const { lives } = loadProgram(system, compiled, { times: [0], backend });
  for (const life of lives(0, PILOT_SHARE, trials)) if (life === Infinity) return true;
  return false;
}

/** Whether the priority gates are spoilt, and so the system saved, if those that fail for good under `late` do so first. */
function isSavedBy(system: System, late: ReadonlySet<Node>, rules: readonly Rule[]): boolean {
  const named = rules.flatMap(({ trigger, members }) => members.concat(trigger ?? []));
  const bound = reachable([...named, ...system.nodes.filter(runsMembers)], childrenOf);
  const isEarly = (unit: Unit) =>
    late.has(unit) && !bound.has(unit) && !isMaintained(unit) && mayEndAtAnyAge(unit.component.life);
  const [perhaps, surely] = [downWith(system, isEarly), downWith(system, isEarly, isPriorityGate)];
  const isSpoilt = (node: Node, [first, ...others] = childrenOf(node)) =>
    isPriorityGate(node) && !perhaps.has(first!) && others.some((other) => surely.has(other));
  return !downWith(system, () => true, isSpoilt).has(system.root);
}

/** Of a system in which order matters. Undefined if it is not known. */
export function isSureToFail(system: System, backend: Backend | undefined): boolean | undefined {
  const { nodes, units, repairable, entangled } = system;
  const rules = rulesOf(system);
  if (isDoomed(system, rules)) return true;
  if (!system.coherent) return undefined;
  const lives = units.map(({ component }) => component.life);
  const switches = nodes.flatMap((node) => (node.kind === "standby" ? node.switch : []));
  const late = reachable(
    nodes.filter(isPriorityGate).flatMap(({ children }) => children.slice(1)),
    childrenOf,
  );
  const mayComeFirst =
    !switches.includes(0) && units.every(({ component }) => !component.service && !component.tests);
  // Where no two members have anything in common, each can come first.
  if (mayComeFirst && !entangled && lives.every(mayEndAtAnyAge)) return false;
  if (repairable)
    return mayComeFirst && lives.every(mayEndAtAnyAge) && isSavedBy(system, late, rules) ? false : undefined;
  if ([late, new Set<Node>()].some((hasty) => findsEndlessLife(system, hasty, backend))) return false;
  const ordered = [...orderedNodes(system)].filter(({ kind }) => kind === "unit").length;
  const chances = [
    ...switches,
    ...rules.map(({ probability }) => probability),
    ...lives.map((life) => life.at(0).reliability),
  ];
  const draws = chances.filter((chance) => chance % 1 !== 0).length;
  const inAnyOrder = lives.every((life) => life instanceof Fixed)
    ? 0
    : lives.every(isSureOrEven)
      ? ordered
      : Infinity;
  return inAnyOrder + draws / 2 <= FEW_ORDERED || undefined;
}
