// A system as its diagrams see it: what each block holds, where the text says so, what is shared and what is alike.
import { getOrMake, numberIn } from "../../collections/maps.js";
import type { FieldPath } from "../../errors.js";
import {
  childrenOf,
  type DependencyRule,
  kindName,
  type Node,
  type System,
  topOf,
} from "../../model/system.js";
import type { SystemModel } from "../../model/types.js";

/** A dependency is drawn as a block of what it names. */
export type Rule = DependencyRule & { readonly children: readonly Node[]; readonly name?: undefined };
export type Part = Node | Rule;

export const isRule = (part: Part): part is Rule => !("id" in part);

const NO_BEARING = { id: 0, name: 0, description: 0, path: 0, original: 0, children: 0 };

const valueAt = (data: unknown, path: FieldPath) =>
  path.reduce((value, key) => (value as Record<string, unknown> | undefined)?.[key], data);

export class SystemGraph {
  /** The system and, if it has any, its dependencies. */
  readonly roots: readonly Node[];
  /** The places of all nodes together. */
  readonly size: number;
  private readonly rules: readonly Rule[] = [];
  /** By node id, in how many places it stands. */
  private readonly places: Uint32Array;
  private readonly likenesses: Uint32Array;
  private readonly patterns = new Map<object, number>();
  private readonly signatures = new Map<string, number>();

  constructor(
    readonly system: System,
    private readonly written: SystemModel,
  ) {
    const { root, nodes } = system;
    this.roots = [...new Set([topOf(system), root])];
    if (root.kind === "dependencies") {
      this.rules = root.rules.map((rule) => {
        const named = rule.kind === "trigger" ? [rule.trigger, ...rule.units] : rule.units;
        return { ...rule, children: named.map((i) => root.children[i]!) };
      });
    }
    this.places = new Uint32Array(nodes.length);
    this.likenesses = new Uint32Array(nodes.length);
    for (const { id } of [this.roots, ...this.rules.map(({ children }) => children)].flat())
      this.places[id]!++;
    for (const node of nodes)
      if (node.kind !== "dependencies") for (const { id } of childrenOf(node)) this.places[id]!++;
    this.size = this.places.reduce((sum, count) => sum + count, this.rules.length);
  }

  membersOf(part: Part): readonly Part[] {
    return part.kind === "dependencies" ? this.rules : part.kind === "unit" ? [] : part.children;
  }

  isShared(part: Part): boolean {
    return !isRule(part) && this.places[part.id]! > 1;
  }

  /** The same number for parts that differ only in the numbers within their names. */
  likenessOf(node: Node): number {
    if (this.likenesses[node.id]) return this.likenesses[node.id]!;
    const isShared = this.isShared(node);
    const pattern = node.kind === "unit" ? node.component : (node.original ?? node);
    const own = getOrMake(this.patterns, pattern, () => {
      const { name } = pattern;
      const settings = node.kind === "unit" ? this.system.model.components[name!] : pattern;
      return numberIn(
        this.signatures,
        JSON.stringify([name?.replace(/\d+/g, ""), { ...settings, ...NO_BEARING }]),
      );
    });
    // What is shared is like nothing else, but for the units of one component.
    const identity = !isShared ? "" : node.kind === "unit" ? pattern.name : node.id;
    const members = childrenOf(node).map((child) => this.likenessOf(child));
    this.likenesses[node.id] = 1 + numberIn(this.signatures, `${own} ${members} ${identity}`);
    return this.likenesses[node.id]!;
  }

  /** Where a unit's figures, or a block's members, are written. */
  definitionOf(part: Part): FieldPath {
    if (part.kind === "unit") {
      const { name } = part.component;
      return [Object.hasOwn(this.system.model.components, name) ? "components" : "commonCause", name];
    }
    return part.path.at(-1) === part.kind && part.path[0] === "blocks" && part.path.length === 3
      ? part.path.slice(0, 2)
      : part.path;
  }

  /** The mention of each member, by its index. */
  mentionsIn(part: Exclude<Part, { kind: "unit" }>): (index: number) => FieldPath {
    const { path } = part;
    switch (part.kind) {
      case "vote": {
        const key = part.adds ? ["kOutOfN", "of"] : [kindName(part)];
        // A parallel of one member is a series of one too.
        return this.mentionsInList(
          valueAt(this.written, [...path, ...key]) ? [...path, ...key] : [...path, "parallel"],
        );
      }
      case "not":
        return () => [...path, "not"];
      case "network":
        return (i) => [...path, "edges", i, 2];
      case "standby":
      case "loadSharing":
      case "failsInOrder":
      case "failsFirst":
        return this.mentionsInList(Array.isArray(valueAt(this.written, path)) ? path : [...path, "of"]);
      case "phases":
        return (i) => [...path, i, "system"];
      case "dependencies":
        return (i) => [...path, i];
      case "trigger": {
        const failed = this.mentionsInList([...path, "fails"]);
        return (i) => (i === 0 ? [...path, "trigger"] : failed(i - 1));
      }
      case "sequence":
      case "exclusive":
        return this.mentionsInList([...path, part.kind]);
    }
  }

  /** A name in a list may stand for several members. */
  private mentionsInList(path: FieldPath): (index: number) => FieldPath {
    const entries = (valueAt(this.written, path) as readonly unknown[]).flatMap((entry, i) =>
      typeof entry === "object" ? i : this.system.lookUp!(String(entry)).map(() => i),
    );
    return (index) => [...path, entries[index]!];
  }
}
