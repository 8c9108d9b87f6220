// A graph with its dependencies taken out, as rules that name their nodes, so that they can be moved and rewritten.
import { numberIn } from "../../collections/maps.js";
import type { FieldPath } from "../../errors.js";
import { childrenFirst, isUnit, mapNodes, voteOf } from "../../model/rewrite.js";
import { type DependencyRule, isDependentGroup, type Node, nameOfPart } from "../../model/system.js";

/** A trigger without units stands for a block that acts on the rest only through its groups, by taking their spares. */
export type Rule = { readonly units: readonly Node[]; readonly path: FieldPath } & (
  | { readonly kind: "trigger"; readonly trigger: Node; readonly probability: number }
  | { readonly kind: "sequence" | "exclusive" }
);

export interface Tree {
  readonly top: Node;
  readonly rules: readonly Rule[];
}

export const namedBy = (rule: Rule) => (rule.kind === "trigger" ? [rule.trigger, ...rule.units] : rule.units);

/** Each once, children first. */
export const nodesOf = ({ top, rules }: Tree) => childrenFirst([top, ...rules.flatMap(namedBy)]);
export const unitsOf = (tree: Tree) => nodesOf(tree).filter(isUnit);

export const series = (members: readonly Node[]) =>
  members.length === 1 ? members[0]! : voteOf(members.length, members);
export const parallel = (members: readonly Node[]) =>
  members.length === 1 ? members[0]! : voteOf(1, members);
export const negation = (node: Node): Node => ({ kind: "not", id: -1, path: [], children: [node] });

export function treeOf(root: Node): Tree {
  const rules: Rule[] = [];
  const top = mapNodes(root, (node) => {
    if (node.kind !== "dependencies") return node;
    const { children, path } = node;
    const unnamed = new Set(children.slice(1));
    for (const rule of node.rules) {
      const units = rule.units.map((i) => children[i]!);
      rules.push(
        rule.kind === "trigger" ? { ...rule, units, trigger: children[rule.trigger]! } : { ...rule, units },
      );
      for (const named of namedBy(rules.at(-1)!)) unnamed.delete(named);
    }
    for (const trigger of unnamed) rules.push({ kind: "trigger", trigger, units: [], probability: 1, path });
    return children[0]!;
  });
  return { top, rules };
}

/** That of its top, unless that would say nothing of its first member. */
function nameOfModule(top: Node): string {
  const name = nameOfPart(top);
  if (!name.includes("(…")) return name;
  const units = unitsOf({ top, rules: [] }).map((unit) => unit.name);
  return `module(${units.slice(0, 3).join(", ")}${units.length > 3 ? ", …" : ""})`;
}

/** The tree as one dynamic block. */
export function blockOf({ top, rules: given }: Tree): Node {
  if (given.length === 0 && isDependentGroup(top)) return top;
  const places = new Map<Node, number>();
  const placeOf = (node: Node) => 1 + numberIn(places, node);
  const rules = given.flatMap((rule): DependencyRule[] => {
    const moved = rule.kind === "trigger" ? { ...rule, trigger: placeOf(rule.trigger) } : rule;
    return rule.units.length > 0 ? [{ ...moved, units: rule.units.map(placeOf) }] : [];
  });
  const path = given[0]?.path ?? (top.kind === "unit" || top.path.length === 0 ? ["system"] : top.path);
  return {
    kind: "dependencies",
    id: -1,
    name: nameOfModule(top),
    path,
    children: [top, ...places.keys()],
    rules,
  };
}

/** The graph with some of its nodes replaced. What holds none of them stays the same object. */
export function replaced(root: Node, replacements: ReadonlyMap<Node, Node>): Node {
  const done = new Map(replacements);
  const visit = (node: Node): Node => {
    if (node.kind === "unit" || done.has(node)) return done.get(node) ?? node;
    const children = node.children.map(visit);
    const isSame = children.every((child, i) => child === node.children[i]);
    done.set(node, isSame ? node : ({ ...node, children } as Node));
    return done.get(node)!;
  };
  return visit(root);
}
