// The structure of a model as it is written, and not yet checked: where blocks stand, and what names stand for.
import { reachable } from "../../collections/reachable.js";
import type { FieldPath } from "../../errors.js";
import { visitMentions } from "../../formats/mentions.js";
import { readingsOf } from "../../model/blocks.js";
import { type BlockKeys, DYNAMIC_BLOCKS } from "../../model/dynamic-blocks.js";
import { isMapping } from "../../model/fields.js";
import { isCollection, type Mapping, valueAt } from "./data.js";

export type Kind = keyof BlockKeys;

const KINDS = ["series", "parallel", "kOutOfN", "not", "network", ...Object.keys(DYNAMIC_BLOCKS)] as Kind[];

/** A place that holds a name or a block. */
export interface Site {
  readonly path: FieldPath;
  readonly holder: Mapping;
  readonly key: string | number;
  /** That of the block which it is a member of, and the kind of that block. */
  readonly owner?: Site;
  readonly kind?: Kind;
}

export const blockAt = ({ holder, key }: Site) => holder[key];
export const mappingOf = (value: unknown): Mapping => (isMapping(value) ? value : {});
export const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);
export const kindOf = (block: unknown) => KINDS.find((kind) => isMapping(block) && kind in block);

/** The way from a block to the list of its members, or of its edges. */
const wayToList = (block: Mapping, kind: Kind) =>
  Array.isArray(block[kind]) ? [kind] : [kind, kind === "network" ? "edges" : "of"];

export const membersOf = (block: Mapping) => listOf(valueAt(block, wayToList(block, kindOf(block)!)));

/** The sites of a block's members. */
export function sitesIn(owner: Site): Site[] {
  const block = blockAt(owner) as Mapping;
  const kind = kindOf(block);
  if (!kind) return [];
  const site = (holder: unknown, ...way: FieldPath): Site[] =>
    isCollection(holder) ? [{ path: [...owner.path, ...way], holder, key: way.at(-1)!, owner, kind }] : [];
  if (kind === "not") return site(block, kind);
  const way = wayToList(block, kind);
  return membersOf(block).flatMap((member, i, list) =>
    kind === "network" ? site(member, ...way, i, 2) : site(list, ...way, i),
  );
}

/** Each block comes before its members. */
export const sitesUnder = (site: Site): Site[] => [site, ...sitesIn(site).flatMap(sitesUnder)];

/** One step of a name such as `train.1.pump`. Numbers count from 1. */
export interface Step {
  readonly name: string;
  readonly number?: number;
}

export const nameOf = (steps: readonly Step[]) =>
  steps.map(({ name, number }) => (number ? `${name}.${number}` : name)).join(".");

export class Outline {
  constructor(readonly model: Mapping) {}

  /** Where a component or a block of exactly this name is defined. */
  pathOf(name: string): FieldPath | undefined {
    return ["components", "blocks"]
      .map((key) => [key, name])
      .find((path) => valueAt(this.model, path) !== undefined);
  }

  definitionOf(name: string): Mapping {
    return mappingOf(valueAt(this.model, this.pathOf(name) ?? [""]));
  }

  /** None for a block, or for a name that is not known. */
  stepsOf(name: unknown): Step[] {
    if (typeof name !== "string") return [];
    if (this.pathOf(name)) return [{ name }];
    for (const { stem, number, rest } of readingsOf(name)) {
      const inner = this.stepsOf(rest);
      if (this.pathOf(stem) && (rest === undefined || inner.length > 0))
        return [{ name: stem, number: number + 1 }, ...inner];
    }
    return [];
  }

  /** How many units or copies these members stand for. */
  widthOf(...members: unknown[]): number {
    return members.reduce<number>((sum, member) => {
      const step = this.stepsOf(member).at(-1);
      const count = step && !step.number && this.definitionOf(step.name).count;
      return sum + (Number(valueAt(this.model, ["parameters", `${count}`]) ?? count) || 1);
    }, 0);
  }

  siteAt(...path: FieldPath): Site {
    return { path, holder: valueAt(this.model, path.slice(0, -1)) as Mapping, key: path.at(-1)! };
  }

  private rootsIn(list: string, key: string): Site[] {
    return listOf(this.model[list]).flatMap((item, i) =>
      key in mappingOf(item) ? this.siteAt(list, i, key) : [],
    );
  }

  /** The system, or that of each phase. */
  get systems(): Site[] {
    return this.model.system ? [this.siteAt("system")] : this.rootsIn("phases", "system");
  }

  get roots(): Site[] {
    const named = Object.keys(mappingOf(this.model.blocks)).map((name) => this.siteAt("blocks", name));
    return [...this.systems, ...named, ...this.rootsIn("dependencies", "trigger")];
  }

  get sites(): Site[] {
    return this.roots.flatMap(sitesUnder);
  }

  /** The sites that name it, or a unit, a copy or a part of it. */
  mentionsOf(name: string): Site[] {
    return this.sites.filter((site) => this.stepsOf(blockAt(site)).some((step) => step.name === name));
  }

  /** The components and blocks that these sites hold, also through other blocks. */
  namesUnder(sites: readonly Site[]): Set<string> {
    const namesIn = (root: Site) =>
      sitesUnder(root).flatMap((site) => this.stepsOf(blockAt(site)).map(({ name }) => name));
    return reachable(sites.flatMap(namesIn), (name) =>
      this.pathOf(name)![0] === "blocks" ? namesIn(this.siteAt("blocks", name)) : [],
    );
  }

  /** The components and blocks that play a part, in the system or through a dependency. */
  get used(): Set<string> {
    const listed = listOf(this.model.dependencies).flatMap((rule) =>
      Object.values(mappingOf(rule)).flatMap(listOf),
    );
    const dependents = { path: [], holder: { of: { series: listed } }, key: "of" };
    return this.namesUnder([...this.systems, ...this.rootsIn("dependencies", "trigger"), dependents]);
  }

  /** Replaces each use of a name, wherever the schema has one. A key of `hazardFactors` goes unless it gets a name. */
  replaceNames(replace: (steps: Step[]) => string | symbol | undefined): void {
    visitMentions(this.model, ({ holder, key, scope }) => {
      if (scope === this.model) holder[key] = replace(this.stepsOf(holder[key])) ?? holder[key];
    });
    for (const phase of listOf(this.model.phases)) {
      const factors = mappingOf(mappingOf(phase).hazardFactors);
      for (const [old, factor] of Object.entries(factors)) {
        const name = replace(this.stepsOf(old)) ?? old;
        delete factors[old];
        if (typeof name === "string") factors[name] = factor;
      }
    }
  }
}
