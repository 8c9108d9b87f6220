// Turns a model's blocks into nodes: looks names up, spells counts out, and checks what the schema cannot.
import { getOrMake } from "../collections/maps.js";
import { type FieldPath, InputError, LimitError } from "../errors.js";
import { Copies, findShared } from "./copies.js";
import { type BlockKeys, checkAtMost, DYNAMIC_BLOCKS, type DynamicKind } from "./dynamic-blocks.js";
import { MAX_MEMBERS, MAX_NESTING, MAX_UNITS, tooDeep, tooManyUnits } from "./limits.js";
import { listSome, quote, suggest } from "./suggest.js";
import { childrenOf, joinsShock, type Node, nameOfPart, type Unit } from "./system.js";
import type { Block, Copying, NamedBlock, Network } from "./types.js";

/** The ways to read a name as `stem.number` or `stem.number.rest`. Numbers count from 0 here. */
export function readingsOf(name: string): { stem: string; number: number; rest: string | undefined }[] {
  if (!name.includes(".")) return [];
  return Array.from(name.matchAll(/\.([1-9]\d*)(?=\.|$)/g), ({ index, 0: found, 1: number }) => ({
    stem: name.slice(0, index),
    number: Number(number) - 1,
    rest: index + found.length < name.length ? name.slice(index + found.length + 1) : undefined,
  }));
}

export class BlockResolver {
  private readonly resolved = new Map<string, readonly Node[]>();
  private readonly copies = new Map<string, Copies>();
  /** The named blocks that are being resolved, outermost first. */
  private readonly open = new Set<string>();
  /** A dynamic block that is written alike in several phases is one block, which lasts through them. */
  private readonly ofPhases = new Map<string, Node>();
  private depth = 0;
  private members = 0;
  /** The units that copies have added to those of their patterns. */
  private copiedUnits = 0;
  readonly notes: string[] = [];

  constructor(
    private readonly components: ReadonlyMap<string, readonly Node[]>,
    private readonly blocks: ReadonlyMap<string, NamedBlock>,
  ) {
    for (const name of components.keys()) this.checkFree(name, "components");
    for (const name of blocks.keys()) this.checkFree(name, "blocks");
  }

  private checkFree(name: string, key: "components" | "blocks"): void {
    const refuse = (what: string) => new InputError(`already names ${what}`, { path: [key, name] });
    if (key === "blocks" && this.components.has(name)) throw refuse("a component");
    for (const { stem, number, rest } of readingsOf(name)) {
      if (rest === undefined && this.components.get(stem)?.[number]) throw refuse(`a unit of ${quote(stem)}`);
      if (number < this.countOf(stem)) throw refuse(`a copy of ${quote(stem)}, or a part of one`);
    }
  }

  /** 0 unless it is the name of a block with copies. */
  private countOf(name: string): number {
    const block = this.blocks.get(name);
    return (typeof block === "object" && block.count) || 0;
  }

  resolve(block: Block, path: FieldPath): Node {
    if (typeof block === "string") {
      const nodes = this.lookUp(block, path);
      if (nodes.length === 1) return nodes[0]!;
      const things = nodes[0]!.kind === "unit" || joinsShock(nodes[0]!) ? "units" : "copies";
      const advice = `put it in a list, as in { parallel: [${block}] }, or name one, as in ${block}.1`;
      throw new InputError(`${quote(block)} stands for ${nodes.length} ${things}: ${advice}`, { path });
    }
    if (++this.depth > MAX_NESTING) throw tooDeep();
    const node = this.compound(block, path);
    this.depth--;
    if (block.description !== undefined && node.kind !== "unit") node.description = block.description;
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
    const kind = (Object.keys(DYNAMIC_BLOCKS) as DynamicKind[]).find((key) => block[key])!;
    const make = () => this.dynamic(kind, block[kind]!, [...path, kind]);
    return path[0] === "phases"
      ? getOrMake(this.ofPhases, JSON.stringify([kind, block[kind]]), make)
      : make();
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
      throw new InputError(
        "must name components, not blocks or components with a common cause; put what they have in common in series with the group",
        {
          path: place,
        },
      );
    }
    return { kind, id: -1, path, children, ...settings(written, children.length, path) } as Node;
  }

  list(blocks: readonly Block[], path: FieldPath): Node[] {
    const nodes: Node[] = [];
    for (let i = 0; i < blocks.length; i++) {
      const block = blocks[i]!;
      const found =
        typeof block === "string"
          ? (this.components.get(block) ?? this.lookUp(block, [...path, i]))
          : [this.resolve(block, [...path, i])];
      this.countMembers(found.length, path);
      for (const node of found) nodes.push(node);
    }
    return nodes;
  }

  private countMembers(more: number, path: FieldPath): void {
    this.members += more;
    if (this.members > MAX_MEMBERS) {
      throw new LimitError(`the lists pass the limit of ${MAX_MEMBERS} members in all`, { path });
    }
  }

  /** All that a name stands for. */
  lookUp(name: string, path: FieldPath): readonly Node[] {
    const nodes = this.find(name, path);
    if (nodes) return nodes;
    const copied = readingsOf(name).find(({ stem }) => this.countOf(stem) > 0);
    const count = copied && this.countOf(copied.stem);
    const advice = copied
      ? `; ${quote(copied.stem)} has ${copied.number < count! ? `no ${quote(copied.rest)}` : `a count of ${count}`}`
      : suggest(name, [...this.components.keys(), ...this.blocks.keys()]);
    throw new InputError(`no component, unit or block is named ${quote(name)}${advice}`, { path });
  }

  private find(name: string, path: FieldPath, depth = 0): readonly Node[] | undefined {
    const whole = this.components.get(name) ?? (this.blocks.has(name) && this.namedBlock(name, path));
    if (whole) return whole;
    if (depth > MAX_NESTING) throw tooDeep();
    for (const { stem, number, rest } of readingsOf(name)) {
      const unit = rest === undefined && this.components.get(stem)?.[number];
      if (unit) return [unit];
      if (number >= this.countOf(stem)) continue;
      const roots = this.namedBlock(stem, path);
      if (rest === undefined) return [roots[number]!];
      const copies = this.copies.get(stem)!;
      const nodes = this.find(rest, path, depth + 1)?.flatMap((node) => copies.within(number, node) ?? []);
      return nodes?.length ? nodes : undefined;
    }
    return undefined;
  }

  private namedBlock(name: string, path: FieldPath): readonly Node[] {
    const known = this.resolved.get(name);
    if (known) return known;
    if (this.open.has(name)) {
      const chain = [...this.open, name];
      throw new InputError(`the blocks form a cycle: ${chain.slice(chain.indexOf(name)).join(" → ")}`, {
        path,
      });
    }
    if (this.open.add(name).size > MAX_NESTING) throw tooDeep();
    const block = this.blocks.get(name)!;
    const node = this.resolve(block, ["blocks", name]);
    if (node.kind !== "unit") node.name ??= name;
    const nodes = typeof block === "object" ? this.copiesOf(name, node, block) : [node];
    this.open.delete(name);
    this.resolved.set(name, nodes);
    return nodes;
  }

  /** How many times, at least, the blocks around the innermost open one will copy these of its units. */
  private outerCopies(units: readonly Unit[]): number {
    const inner = new Set(units.map(({ component }) => component.name));
    const isApart = (name: string) => this.components.has(name) && !inner.has(name);
    return [...this.open].slice(0, -1).reduce((product, name) => {
      const block = this.blocks.get(name)!;
      return typeof block === "object" && (block.shared ?? []).every(isApart)
        ? product * (block.count ?? 1)
        : product;
    }, 1);
  }

  private copiesOf(name: string, pattern: Node, { count, shared }: Copying): readonly Node[] {
    const refuse = (reason: string, ...path: FieldPath) =>
      new InputError(reason, { path: ["blocks", name, "shared", ...path] });
    if (count === undefined) {
      if (shared) throw refuse("needs a `count`, as it lists what the copies of a block have in common");
      return [pattern];
    }
    const common = (shared ?? []).flatMap((member, i) => {
      const named = member === name ? [] : this.lookUp(member, ["blocks", name, "shared", i]);
      const found = findShared(pattern, named);
      if (found.length === 0) throw refuse(`${quote(member)} is no part of ${quote(name)}`, i);
      const inner = found.filter((node) => node.original && !named.includes(node)).map(nameOfPart);
      if (inner.length > 1) {
        this.notes.push(
          `The copies of ${name} share ${listSome(inner, 3)}, which are separate. ` +
            `For one ${member} in all, also list it under \`shared\` in the inner block.`,
        );
      }
      return found;
    });
    const copies = new Copies(pattern, common);
    const units = copies.own.filter((node) => node.kind === "unit");
    if (units.length === 0) throw refuse("leaves the copies no unit of their own");

    const path = ["blocks", name, "count"];
    this.copiedUnits += (count - 1) * units.length;
    if (this.copiedUnits >= MAX_UNITS || count * units.length * this.outerCopies(units) > MAX_UNITS)
      throw tooManyUnits(path);
    this.countMembers(count * copies.own.reduce((sum, node) => sum + childrenOf(node).length, 0), path);
    this.copies.set(name, copies);
    return copies.make(name, count);
  }
}
