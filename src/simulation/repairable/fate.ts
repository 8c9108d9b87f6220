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
import {
  childrenOf,
  isMaintained,
  isPriorityGate,
  type Node,
  runsMembers,
  type System,
  type Unit,
} from "../../model/system.js";
import { programOf } from "./assemble.js";
import { orderedNodes, type Rule, rulesOf } from "./order.js";
import { loadProgram, PILOT_SHARE } from "./program.js";
import { downWith, ends, isDoomed, sparesOf } from "./sure-failure.js";

/** The trials of a search, unless they would handle more processes than this. */
const SEARCH = { trials: 2 ** 15, processes: 2 ** 20 };
/** A search meets every order of so few units and draws. */
const FEW_ORDERED = 6;
const HASTE = 1000;
/** So many ways to pick a unit of each exclusion are tried. */
const MOST_PICKS = 64;

const mayEndAtAnyAge = (life: Lifetime) =>
  life.breakpoints.length === 0 && !(life instanceof Fixed) && ends(life);
const isSureOrEven = (life: Lifetime) => life.timeless || life.constantRate === 0 || mayEndAtAnyAge(life);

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

/** Tells whether a priority gate can never go down, if the units that fail for good under `late` do so first. */
function spoiltBy(system: System, late: ReadonlySet<Node>, rules: readonly Rule[]) {
  const named = rules.flatMap(({ trigger, members }) => members.concat(trigger ?? []));
  const bound = reachable([...named, ...system.nodes.filter(runsMembers)], childrenOf);
  const isEarly = (unit: Unit) => late.has(unit) && !bound.has(unit) && !isMaintained(unit);
  const perhaps = downWith(system, isEarly);
  const surely = downWith(system, isEarly, (node) => (isPriorityGate(node) ? false : undefined));
  return (node: Node, [first, ...others] = childrenOf(node)) =>
    isPriorityGate(node) && !perhaps.has(first!) && others.some((other) => surely.has(other));
}

/** For each way to pick one unit of each exclusion to be down, the units that are then held. It stops just past the limit. */
function heldUnits(exclusions: readonly Unit[][]): Set<Node>[] {
  const count = exclusions.reduce((product, { length }) => product * (length || 1), 1);
  return Array.from({ length: Math.min(count, MOST_PICKS + 1) }, (_, way) => {
    const held = exclusions.flatMap((units) => {
      const pick = way % (units.length || 1);
      way = Math.floor(way / (units.length || 1));
      return units.toSpliced(pick, 1);
    });
    return new Set(held);
  });
}

const unitsOf = (rules: readonly Rule[], kind: Rule["kind"]) =>
  rules.filter((rule) => rule.kind === kind).map(({ units }) => units);

/**
 * Whether the spoilt gates and the exclusions keep it up: whichever units of those are down, or once one that is not
 * repaired has failed first.
 */
function isSaved(system: System, rules: readonly Rule[], isSpoilt: (node: Node) => boolean): boolean {
  const exclusions = unitsOf(rules, "exclusive");
  const triggered = new Set(unitsOf(rules, "trigger").flat());
  const waiting = new Set([
    ...sparesOf(system),
    ...unitsOf(rules, "sequence").flatMap((units) => units.slice(1)),
  ]);
  const mayBeDown = (node: Node, down: ReadonlySet<Node>) => {
    // Where a switch-over may fail or a spare be taken, one member may take its group down.
    if (node.kind === "standby" && (node.switch < 1 || node.sharesSpare))
      return node.children.some((member) => down.has(member));
    return isSpoilt(node) ? false : undefined;
  };
  const staysUp = (held: ReadonlySet<Node>) =>
    !downWith(system, (unit) => !held.has(unit) || triggered.has(unit), mayBeDown).has(system.root);
  const ways = heldUnits(exclusions.map((units) => units.filter((unit) => !triggered.has(unit))));
  const heldBy = (first: Unit) =>
    new Set(
      exclusions.flatMap((units) => (units.includes(first) ? units.filter((unit) => unit !== first) : [])),
    );
  const firsts = exclusions.flat().filter((unit) => !waiting.has(unit) && !isMaintained(unit));
  return (
    (ways.length <= MOST_PICKS && ways.every(staysUp)) ||
    firsts.slice(0, MOST_PICKS).map(heldBy).some(staysUp)
  );
}

/** Of a system in which order matters. Undefined if it is not known. */
export function isSureToFail(system: System, backend: Backend | undefined): boolean | undefined {
  const { nodes, units, repairable, entangled } = system;
  const rules = rulesOf(system);
  // With repair each unit of an exclusion fails in its time, but never two together.
  if (heldUnits(repairable ? unitsOf(rules, "exclusive") : []).some((held) => isDoomed(system, rules, held)))
    return true;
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
  if (repairable) {
    if (mayComeFirst && lives.every(mayEndAtAnyAge) && isSaved(system, rules, spoiltBy(system, late, rules)))
      return false;
    // Where all is repaired it begins anew, so it is sure to fail if it can, and the trials show whether it can.
    return (units.every(({ component }) => component.repair) && isDoomed(system, rules)) || undefined;
  }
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
