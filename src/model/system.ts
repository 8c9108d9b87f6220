// A model with its names resolved: the graph that every engine reads. A block that is named twice is one
// node with two parents, so identity of nodes is identity of things.
import { reachable } from "../collections/reachable.js";
import type { Lifetime } from "../distributions/lifetime.js";
import type { Distribution } from "../distributions/types.js";
import type { FieldPath } from "../errors.js";
import { DYNAMIC_BLOCKS, type DynamicKind, type HoldsUnitsOnly, type SettingsOf } from "./dynamic-blocks.js";
import type { Component, Costs, Service, SystemModel } from "./types.js";

/** A value as the engines get it: each distribution in it is evaluated, and each default within it is filled in. */
type Resolved<Value> = Value extends Distribution
  ? Lifetime
  : Value extends object
    ? { readonly [Key in keyof Value]-?: Resolved<Value[Key]> }
    : Value;

/** The keys of a component that are used up in making its units and their lives. Every other reaches the engines. */
export type AbsorbedKey = "count" | "description" | "reliability" | "unreliability" | "hazardFactor";

type ResolvedKeys = {
  readonly [Key in Exclude<keyof Component, AbsorbedKey | "service" | "spare">]: Resolved<Component[Key]>;
};

export interface UnitService extends Resolved<Omit<Service, "duration">> {
  /** Absent where it takes no time. */
  readonly duration: Lifetime | undefined;
}

/** All that use a pool of spare parts have the same object. */
export interface Stock {
  readonly name: string;
  readonly stock: number;
  readonly leadTime: Lifetime;
}

/** The size of each pool of crews, by its name. A unit whose `crew` is not among them never waits. */
export type Crews = ReadonlyMap<string, number>;

/** The pool of all units, where `crews` is a number. */
export const COMMON_CREW = "";
export const UNLIMITED_CREWS: Crews = /* @__PURE__ */ new Map();

/** What the units of one component have in common. Equal lives, in any components, are the same object. */
export interface UnitType extends ResolvedKeys {
  readonly name: string;
  /** The life from time 0, with `age` and `hazardFactor` applied. A fixed probability is a timeless life. */
  readonly life: Lifetime;
  /** The life after a repair or a renewal: as `life`, but from age 0. */
  readonly newLife: Lifetime;
  readonly dormancy: number;
  readonly age: number;
  /** With `tests` and no `repair`, one that takes no time. */
  readonly repair: Lifetime | undefined;
  readonly restoration: number;
  readonly service: UnitService | undefined;
  readonly diagnosticCoverage: number;
  readonly crew: string;
  readonly priority: number;
  readonly spare: Stock | undefined;
  /** Infinity where none is given. */
  readonly capacity: number;
  readonly costs: Resolved<Costs>;
  readonly idleWhileDown: boolean;
}

interface NodeBase {
  /** The node's index in `System.nodes`. */
  id: number;
  /** In a copy of a block, the node that it was copied from. That may be a copy too, and need not be in the system. */
  readonly original?: Node;
}

export interface Unit extends NodeBase {
  readonly kind: "unit";
  /** `pump`, `pump.2` where the component has several units, or `train.1.pump` in a copy of a block. */
  readonly name: string;
  readonly component: UnitType;
}

interface Compound<Child = Node> extends NodeBase {
  /** Its key under `blocks`, if it has one. */
  name?: string;
  description?: string;
  /** Where it stands in the model. */
  readonly path: FieldPath;
  readonly children: readonly Child[];
}

/** Works while at least k children work: series is k = n, and parallel k = 1. A child may stand twice. */
export interface Vote extends Compound {
  readonly kind: "vote";
  readonly k: number;
  /** Whether it carries the sum of what its children do, even if it needs them all. */
  readonly adds?: boolean;
}

interface Negation extends Compound {
  readonly kind: "not";
  readonly children: readonly [Node];
}

/** Edge i joins the vertices `edges[i]`, and works while `children[i]` does. */
export interface NetworkNode extends Compound {
  readonly kind: "network";
  readonly vertices: readonly string[];
  readonly edges: readonly (readonly [number, number])[];
  readonly from: number;
  readonly to: number;
  readonly directed: boolean;
}

type GroupOf<Kind extends DynamicKind> = Compound<HoldsUnitsOnly<Kind> extends true ? Unit : Node> & {
  readonly kind: Kind;
} & SettingsOf<Kind>;

export type StandbyGroup = GroupOf<"standby"> & {
  /** Whether another standby group has one of its members too. */
  sharesSpare?: boolean;
};
export type LoadSharingGroup = GroupOf<"loadSharing">;

export type PriorityGate = GroupOf<"failsInOrder"> | GroupOf<"failsFirst">;

/** One of a model's `dependencies`. It counts its members among the children of its node. */
export type DependencyRule = { readonly units: readonly number[]; readonly path: FieldPath } & (
  | { readonly kind: "trigger"; readonly trigger: number; readonly probability: number }
  | { readonly kind: "sequence" | "exclusive" }
);

/**
 * Works while its first child does. The others are what its rules name. They stand in the graph so that no method
 * can overlook them: the root of a model with `dependencies` is such a node, over its `system`.
 */
export interface Dependencies extends Compound {
  readonly kind: "dependencies";
  readonly rules: readonly DependencyRule[];
}

export interface MissionPhase {
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly duration: number;
  /** On the hazards of units, by their names; 1 for any other. */
  readonly factors: Map<string, number>;
}

/** Works while the child of the running phase does. It is the root of a mission, or the first child of that. */
export interface Phases extends Compound {
  readonly kind: "phases";
  readonly phases: readonly MissionPhase[];
}

/** The root, without the `dependencies` over it. */
export const topOf = ({ root }: Pick<System, "root">) =>
  root.kind === "dependencies" ? root.children[0]! : root;

/** Undefined unless the system is a mission. */
export function phasesOf(system: Pick<System, "root">): Phases | undefined {
  const node = topOf(system);
  return node.kind === "phases" ? node : undefined;
}

/** A dynamic block of any kind. `model/dependence.ts` says what its members may have in common with others. */
export type DependentGroup = StandbyGroup | LoadSharingGroup | PriorityGate | Dependencies | Phases;

const TRAITS: Record<DependentGroup["kind"], { title: string; coherent: boolean; runsMembers: boolean }> = {
  ...DYNAMIC_BLOCKS,
  dependencies: { title: "dependencies", coherent: true, runsMembers: false },
  phases: { title: "phases", coherent: true, runsMembers: false },
};

export type Node = Unit | Vote | Negation | NetworkNode | DependentGroup;

export interface System {
  /** The checked model that this was resolved from. */
  readonly model: SystemModel;
  readonly root: Node;
  /** All nodes under the root, each once, children before their parents. */
  readonly nodes: readonly Node[];
  readonly units: readonly Unit[];
  readonly crews: Crews;
  /** Whether any unit is repaired or serviced. */
  readonly repairable: boolean;
  /** Whether all its nodes are coherent, so that no failure can make it work again. */
  readonly coherent: boolean;
  /** Something in a dependent group that is also used outside it, or in another of its members. */
  readonly entangled: Node | undefined;
  /** What a user should know of how the model was read. */
  readonly notes: readonly string[];
  /** All that a name in the model stands for. A system that was rewritten has no names. */
  lookUp?(name: string): readonly Node[];
}

export function isDependentGroup(node: Node): node is DependentGroup {
  return node.kind !== "unit" && node.kind in TRAITS;
}

/** Whether it decides how its members age. */
export const runsMembers = (node: Node): node is DependentGroup =>
  isDependentGroup(node) && TRAITS[node.kind].runsMembers;

/** Whether no failure can make this node work again, whatever is under it. */
export function isCoherent(node: Node): boolean {
  return isDependentGroup(node) ? TRAITS[node.kind].coherent : node.kind !== "not";
}

export const sharesSpare = (node: Node) => node.kind === "standby" && node.sharesSpare === true;

export const isPriorityGate = (node: Node): node is PriorityGate =>
  node.kind === "failsInOrder" || node.kind === "failsFirst";

/** Whether it has priority gates, shared spares or dependencies. An earlier failure may then save it. */
export const isDynamicTree = ({ nodes }: Pick<System, "nodes">) =>
  nodes.some((node) => isPriorityGate(node) || sharesSpare(node) || node.kind === "dependencies");

export function childrenOf(node: Node): readonly Node[] {
  return node.kind === "unit" ? [] : node.children;
}

/** The node and all that is under it, each once. */
export function nodesUnder(root: Node): Set<Node> {
  return reachable([root], childrenOf);
}

/** Whether it is the series of a unit and the shock of its common cause, in that order. */
export const joinsShock = (node: Node): node is Vote =>
  node.kind === "vote" && node.path[0] === "commonCause";

/** A member of a common cause without its shock, or any other node as it is. */
export const withoutShock = (node: Node) => (joinsShock(node) ? node.children[0]! : node);

/** The unit that a component's name stands for. Undefined for a block. */
export function ownUnit(node: Node): Unit | undefined {
  const own = withoutShock(node);
  return own.kind === "unit" ? own : undefined;
}

export const isRepaired = (node: Node) => node.kind === "unit" && node.component.repair !== undefined;
export const hasRepair = (root: Node) => [...nodesUnder(root)].some(isRepaired);
export const isMaintained = (node: Node) =>
  isRepaired(node) || (node.kind === "unit" && node.component.service !== undefined);

/** A series carries the least of what its members do, and any other vote their sum. */
export const carriesLeast = ({ k, children, adds }: Vote) => k === children.length && !adds;

/** The pools that have fewer crews than units to repair, among these nodes. */
export function bindingCrews(nodes: readonly Node[], crews: Crews): Crews {
  if (crews.size === 0) return crews;
  const users = new Map<string, number>();
  for (const node of nodes) {
    if (node.kind !== "unit" || !isRepaired(node)) continue;
    users.set(node.component.crew, (users.get(node.component.crew) ?? 0) + 1);
  }
  return new Map([...crews].filter(([name, size]) => size < (users.get(name) ?? 0)));
}

/** Whether a failed unit may have to wait for a crew. */
export function crewsBind({ units, crews }: System): boolean {
  return bindingCrews(units, crews).size > 0;
}

/** A name to show: the node's own, or else its kind and first members, as in `standby(a, b)`. */
export function nameOf(node: Node): string {
  if (node.kind === "unit") return node.name;
  if (node.name !== undefined) return node.name;
  const { children } = node;
  const shown = children.slice(0, 3).map((child) => child.name ?? "…");
  return `${kindName(node)}(${shown.join(", ")}${children.length > 3 ? ", …" : ""})`;
}

/** As `nameOf`, but a unit in series with its common cause goes by its own name. */
export const nameOfPart = (node: Node) => nameOf(withoutShock(node));

/** What the model says of a block, or of a unit's component. */
export function descriptionOf(node: Node, { model }: Pick<System, "model">): string | undefined {
  return node.kind === "unit" ? model.components[node.component.name]?.description : node.description;
}

/** The key that a model would write the node with. */
export function kindName(node: Node): string {
  if (node.kind !== "vote") return node.kind;
  return node.k === node.children.length ? "series" : node.k === 1 ? "parallel" : "kOutOfN";
}

/** What people call that kind. */
export function kindTitle(node: Node): string {
  return isDependentGroup(node) ? TRAITS[node.kind].title : kindName(node);
}
