// Turns a model's blocks into nodes: looks names up, spells counts out, and checks what the schema cannot.
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { type BlockKeys, checkAtMost, DYNAMIC_BLOCKS, type DynamicKind } from "./dynamic-blocks.js";
import { MAX_MEMBERS, MAX_NESTING, tooDeep } from "./limits.js";
import { quote, suggest } from "./suggest.js";
import type { Node } from "./system.js";
import type { Block, Network } from "./types.js";

export class BlockResolver {
  private readonly resolved = new Map<string, Node>();
  /** The named blocks that are being resolved, outermost first. */
  private readonly open = new Set<string>();
  private depth = 0;
  private members = 0;

  constructor(
    private readonly components: ReadonlyMap<string, readonly Node[]>,
    private readonly blocks: ReadonlyMap<string, Block>,
  ) {
    const refuse = (...path: FieldPath) =>
      new InputError("already names a component or one of its units", { path });
    for (const name of components.keys()) if (this.numberedUnit(name)) throw refuse("components", name);
    for (const name of blocks.keys())
      if (this.numberedUnit(name) || components.has(name)) throw refuse("blocks", name);
  }

  resolve(block: Block, path: FieldPath): Node {
    if (typeof block === "string") {
      const nodes = this.lookUp(block, path);
      if (nodes.length === 1) return nodes[0]!;
      const advice = `put it in a list, as in { parallel: [${block}] }, or name one unit, as in ${block}.1`;
      throw new InputError(`${quote(block)} stands for ${nodes.length} units: ${advice}`, { path });
    }
    if (++this.depth > MAX_NESTING) throw tooDeep();
    const node = this.compound(block, path);
    this.depth--;
    return node;
  }

  private compound(block: Partial<BlockKeys>, path: FieldPath): Node {
    const { series, parallel, kOutOfN, not, network } = block;
    if (series || parallel) {
      const children = this.list((series ?? parallel)!, [...path, series ? "series" : "parallel"]);
      return { kind: "vote", id: -1, path, k: series ? children.length : 1, children };
    }
    if (kOutOfN) {
      const children = this.list(kOutOfN.of, [...path, "kOutOfN", "of"]);
      checkAtMost(kOutOfN.k, children.length, [...path, "kOutOfN", "k"]);
      return { kind: "vote", id: -1, path, k: kOutOfN.k, children, adds: true };
    }
    if (network) return this.network(network, [...path, "network"]);
    if (not !== undefined)
      return { kind: "not", id: -1, path, children: [this.resolve(not, [...path, "not"])] };
    const kind = Object.keys(block).find((key) => block[key as DynamicKind]) as DynamicKind;
    return this.dynamic(kind, block[kind]!, [...path, kind]);
  }

  private network({ from, to, edges, directed = false }: Network, path: FieldPath): Node {
    const vertices = [...new Set(edges.flatMap(([a, b]) => [String(a), String(b)]))];
    const indices = new Map(vertices.map((vertex, i) => [vertex, i]));
    const indexOf = (vertex: string | number) => indices.get(String(vertex))!;
    for (const [key, terminal] of Object.entries({ from, to })) {
      if (indices.has(String(terminal))) continue;
      const reason = `no edge touches the terminal ${quote(terminal)}${suggest(String(terminal), vertices)}`;
      throw new InputError(reason, { path: [...path, key] });
    }
    if (indexOf(from) === indexOf(to))
      throw new InputError("must differ from `from`", { path: [...path, "to"] });
    return {
      kind: "network",
      id: -1,
      path,
      children: edges.map((edge, i) => this.resolve(edge[2], [...path, "edges", i, 2])),
      vertices,
      edges: edges.map(([a, b]) => [indexOf(a), indexOf(b)]),
      from: indexOf(from),
      to: indexOf(to),
      directed,
    };
  }

  private dynamic<Kind extends DynamicKind>(kind: Kind, written: BlockKeys[Kind], path: FieldPath): Node {
    const { unitsOnly, settings } = DYNAMIC_BLOCKS[kind];
    const given: readonly Block[] | { of: readonly Block[] } = written;
    const [members, place] = "of" in given ? [given.of, [...path, "of"]] : [given, path];
    const children = this.list(members, place);
    if (unitsOnly && children.some((child) => child.kind !== "unit")) {
      throw new InputError("must name components, not blocks or components with a common cause", {
        path: place,
      });
    }
    return { kind, id: -1, path, children, ...settings(written, children.length, path) } as Node;
  }

  private list(blocks: readonly Block[], path: FieldPath): Node[] {
    const nodes: Node[] = [];
    for (let i = 0; i < blocks.length; i++) {
      const block = blocks[i]!;
      const found =
        typeof block === "string"
          ? (this.components.get(block) ?? this.lookUp(block, [...path, i]))
          : [this.resolve(block, [...path, i])];
      this.members += found.length;
      if (this.members > MAX_MEMBERS) {
        throw new LimitError(`the lists pass the limit of ${MAX_MEMBERS} members in all`, { path });
      }
      for (const node of found) nodes.push(node);
    }
    return nodes;
  }

  private lookUp(name: string, path: FieldPath): readonly Node[] {
    const units = this.components.get(name);
    if (units) return units;
    const node = this.blocks.has(name) ? this.namedBlock(name, path) : this.numberedUnit(name);
    if (node) return [node];
    const known = [...this.components.keys(), ...this.blocks.keys()];
    throw new InputError(`no component, unit or block is named ${quote(name)}${suggest(name, known)}`, {
      path,
    });
  }

  private numberedUnit(name: string): Node | undefined {
    if (!name.includes(".")) return undefined;
    const [, component, number] = /^(.*)\.([1-9]\d*)$/s.exec(name) ?? [];
    return component === undefined ? undefined : this.components.get(component)?.[Number(number) - 1];
  }

  private namedBlock(name: string, path: FieldPath): Node {
    const known = this.resolved.get(name);
    if (known) return known;
    if (this.open.has(name)) {
      const chain = [...this.open, name];
      throw new InputError(`the blocks form a cycle: ${chain.slice(chain.indexOf(name)).join(" → ")}`, {
        path,
      });
    }
    if (this.open.add(name).size > MAX_NESTING) throw tooDeep();
    const node = this.resolve(this.blocks.get(name)!, ["blocks", name]);
    this.open.delete(name);
    if (node.kind !== "unit") node.name ??= name;
    this.resolved.set(name, node);
    return node;
  }
}
