// Resolves a model's `dependencies` into one node over its system.
import { numberIn } from "../collections/maps.js";
import { type FieldPath, InputError } from "../errors.js";
import type { BlockResolver } from "./blocks.js";
import { quote } from "./suggest.js";
import { type DependencyRule, type Node, nameOfPart, nodesUnder, ownUnit } from "./system.js";
import type { Dependency } from "./types.js";

/** The units that the system has only as copies, each with one of those. */
function patternsIn(system: Node): Map<Node, Node> {
  const nodes = nodesUnder(system);
  const patterns = new Map<Node, Node>();
  for (const node of nodes) {
    if (node.kind !== "unit") continue;
    for (let pattern = node.original; pattern; pattern = pattern.original) {
      if (!nodes.has(pattern) && !patterns.has(pattern)) patterns.set(pattern, node);
    }
  }
  return patterns;
}

export function withDependencies(
  system: Node,
  written: readonly Dependency[],
  resolver: BlockResolver,
): Node {
  if (written.length === 0) return system;
  const patterns = patternsIn(system);
  const named = new Map<Node, number>();

  /** Its place among the children. */
  const add = (node: Node, path: FieldPath): number => {
    for (const part of patterns.size > 0 && !named.has(node) ? nodesUnder(node) : []) {
      const copy = patterns.get(part);
      if (!copy) continue;
      const reason = `the system has only copies of ${quote(nameOfPart(part))}; name those, as in ${nameOfPart(copy)}`;
      throw new InputError(reason, { path });
    }
    return 1 + numberIn(named, node);
  };

  const unitsOf = (names: readonly string[], path: FieldPath, least: number): number[] => {
    const units = new Set<number>();
    for (const node of resolver.list(names, path)) {
      const name = quote(nameOfPart(node));
      if (!ownUnit(node)) throw new InputError(`${name} is a block; list its units`, { path });
      const place = add(node, path);
      if (units.has(place)) throw new InputError(`names ${name} twice`, { path });
      units.add(place);
    }
    if (units.size < least) throw new InputError("needs at least two units", { path });
    return [...units];
  };

  const rules = written.map((dependency, i): DependencyRule => {
    const path = ["dependencies", i];
    if ("fails" in dependency) {
      const place = [...path, "trigger"];
      const trigger = add(resolver.resolve(dependency.trigger, place), place);
      const units = unitsOf(dependency.fails, [...path, "fails"], 1);
      return { kind: "trigger", path, trigger, units, probability: dependency.probability ?? 1 };
    }
    const { sequence, exclusive }: Partial<Record<"sequence" | "exclusive", readonly string[]>> = dependency;
    const kind = sequence ? "sequence" : "exclusive";
    return { kind, path, units: unitsOf((sequence ?? exclusive)!, [...path, kind], 2) };
  });
  return { kind: "dependencies", id: -1, path: ["dependencies"], children: [system, ...named.keys()], rules };
}
