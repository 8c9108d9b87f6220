// Turns a model's blocks into nodes: looks names up, spells counts out, and checks what the schema cannot.
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { MAX_MEMBERS, MAX_NESTING, tooDeep } from "./limits.js";
import { quote, suggest } from "./suggest.js";
import type { Node, Unit } from "./system.js";
import type { Block, LoadSharing, Network, Standby } from "./types.js";

type KeysOf<Union> = Union extends object ? keyof Union : never;
type AnyBlock = { [Key in KeysOf<Block>]?: Extract<Block, Record<Key, unknown>>[Key] };

function checkAtMost(value: number, members: readonly Node[], path: FieldPath): void {
  if (value > members.length) {
    throw new InputError(`must be at most ${members.length}, the number of members, not ${value}`, { path });
  }
}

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
    for (const [section, names] of [
      ["components", components],
      ["blocks", blocks],
    ] as const) {
      for (const name of names.keys()) {
        if (this.numberedUnit(name) || (section === "blocks" && components.has(name))) {
          throw new InputError("already names a component or one of its units", { path: [section, name] });
        }
      }
    }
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

  private compound(block: AnyBlock, path: FieldPath): Node {
    const { series, parallel, kOutOfN, network, standby, loadSharing } = block;
    if (series || parallel) {
      const children = this.list((series ?? parallel)!, [...path, series ? "series" : "parallel"]);
      return { kind: "vote", id: -1, path, k: series ? children.length : 1, children };
    }
    if (kOutOfN) {
      const children = this.list(kOutOfN.of, [...path, "kOutOfN", "of"]);
      checkAtMost(kOutOfN.k, children, [...path, "kOutOfN", "k"]);
      return { kind: "vote", id: -1, path, k: kOutOfN.k, children };
    }
    if (network) return this.network(network, [...path, "network"]);
    if (standby) return this.standby(standby, [...path, "standby"]);
    if (loadSharing) return this.loadSharing(loadSharing, [...path, "loadSharing"]);
    return { kind: "not", id: -1, path, children: [this.resolve(block.not!, [...path, "not"])] };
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

  private standby({ of, active = 1, switch: success = 1 }: Standby, path: FieldPath): Node {
    const children = this.list(of, [...path, "of"]);
    checkAtMost(active, children, [...path, "active"]);
    return { kind: "standby", id: -1, path, children, active, switch: success };
  }

  private loadSharing({ of, k = 1, factors: given, effect = "hazard" }: LoadSharing, path: FieldPath): Node {
    const children = this.list(of, [...path, "of"]);
    if (!children.every((child): child is Unit => child.kind === "unit")) {
      const reason = "must name components, not blocks or components with a common cause";
      throw new InputError(reason, { path: [...path, "of"] });
    }
    checkAtMost(k, children, [...path, "k"]);
    const needed = children.length - k + 1;
    if (given.length < needed) {
      const reason = `needs ${needed} factors, for 0 to ${needed - 1} failed units, but has ${given.length}`;
      throw new InputError(reason, { path: [...path, "factors"] });
    }
    const factors = children.map((_, failed) => given[failed] ?? given.at(-1)!);
    return { kind: "loadSharing", id: -1, path, children, k, factors, effect };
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
