// What each edit does to a model's data.
import { getOrMake } from "../../collections/maps.js";
import { type FieldPath, InputError } from "../../errors.js";
import { LIFE_KEYS } from "../../model/component-schema.js";
import { quote } from "../../model/suggest.js";
import { roundToDigits } from "../../numerics/rounding.js";
import { areEqual, copyOf, insertKey, type Mapping, setAt } from "./data.js";
import {
  blockAt,
  type Kind,
  kindOf,
  listOf,
  mappingOf,
  membersOf,
  nameOf,
  Outline,
  type Site,
  sitesUnder,
} from "./outline.js";
import { close, fitSettings, forget, GAP, strike } from "./removal.js";
import type { BlockKind, Edit, Selection } from "./types.js";

type Of<Type> = Extract<Edit, { type: Type }>;

/** For each way to join a member: the block that is made for the two, then the others that simply take one more. */
const JOINS = {
  series: ["series"],
  parallel: ["parallel", "kOutOfN", "loadSharing", "network"],
  spare: ["standby"],
  beside: ["parallel", "kOutOfN", "loadSharing", "network", "standby", "failsInOrder", "failsFirst"],
  next: ["parallel", "kOutOfN", "loadSharing", "network", "standby", "failsInOrder", "failsFirst", "series"],
} satisfies Record<string, [BlockKind, ...Kind[]]>;

/** What a new unit in series takes from its neighbour, so that the model stays one of the same sort. */
const BASIC_KEYS = [...LIFE_KEYS, "repair", "mttr", "tests", "crew"];
/** What a like unit does not take. */
const OWN_KEYS = ["count", "description", "age"];
const FIRST_UNIT = { mtbf: 10000 };

/** Where these keys go, when they are new. */
const ORDER = ["name", "timeUnit", "missionTime", "parameters", "components", "blocks", "system", "phases"];

const ONLY_UNITS =
  "A load-sharing group holds only single units. Select the whole group, or make it another kind.";

const pick = (from: Mapping, takes: (key: string) => boolean) =>
  copyOf(Object.fromEntries(Object.entries(from).filter(([key]) => takes(key))));

export class Arranger extends Outline {
  private find(path: FieldPath): Site {
    const site = this.sites.find((site) => areEqual(site.path, path));
    if (!site) throw new InputError("Select a unit or a block of the system first.");
    return site;
  }

  /** The selection of a member, wherever it has ended up. */
  private select(member: unknown, holder?: unknown): Selection | undefined {
    const sites = this.sites.filter((site) => blockAt(site) === member);
    const site = sites.find((site) => site.holder === holder) ?? sites[0];
    const step = this.stepsOf(member).at(-1);
    const definition = step ? this.pathOf(step.name) : site?.path;
    return definition && { ...(site && { mention: site.path }), definition };
  }

  /** `pump` is followed by `pump2`, and `P-09` by `P-10`. */
  private freeName(like: string): string {
    const [, stem, digits] = /^(.*?)(\d{0,9})$/s.exec(like)!;
    for (let number = Number(digits || 1) + 1; ; number++) {
      const name = stem + `${number}`.padStart(digits!.length, "0");
      if (this.stepsOf(name).length === 0 && !(name in mappingOf(this.model.commonCause))) return name;
    }
  }

  private define(section: string, name: string, value: unknown, after?: string): void {
    if (!this.model[section]) this.set([[[section], {}]]);
    const named = this.model[section] as Mapping;
    insertKey(named, Object.keys(named).indexOf(after!) + 1 || Infinity, name, value);
  }

  /** The site of a block that only this name stands for, and that stands nowhere else. */
  private behind(site: Site): Site {
    const name = blockAt(site);
    if (typeof name !== "string" || this.pathOf(name)?.[0] !== "blocks") return site;
    return this.definitionOf(name).count || this.mentionsOf(name).length > 1
      ? site
      : this.siteAt("blocks", name);
  }

  /** A name for several units or copies cannot stand alone. This is the site of a block of just those. */
  private whole(site: Site): Site {
    const { owner, kind, holder, key } = site;
    const name = blockAt(site);
    if (this.widthOf(name) === 1) return site;
    const block = blockAt(owner ?? site) as Mapping;
    if (listOf(holder).length === 1 && owner!.path[0] === "blocks" && !owner!.owner) {
      const [mention] = this.mentionsOf(`${owner!.key}`);
      if (mention && this.behind(mention) !== mention) return mention;
      const inner = { [kind!]: block[kind!] };
      delete block[kind!];
      block.series = [inner];
      return this.find([...owner!.path, "series", 0]);
    }
    if (listOf(holder).length === 1) return owner!;
    if (kind !== "series" && kind !== "parallel")
      throw new InputError(
        `${quote(name)} stands for ${this.widthOf(name)} members of this group. Select the whole group, or list them singly in the text, as in ${name}.1.`,
      );
    holder[key] = { [kind]: [name] };
    return site;
  }

  /** Puts a member next to a site, and gives the list that it is then in. */
  private join(at: Site, member: unknown, kinds: readonly Kind[], isFirst = false): unknown {
    const site = kinds.includes(at.kind!) ? at : this.whole(at);
    const { holder, key, kind, owner } = site;
    if (kind === "loadSharing" && !(kinds.includes(kind) && typeof member === "string"))
      throw new InputError(ONLY_UNITS);
    if (kinds.includes(kind!)) {
      const block = blockAt(owner!) as Mapping;
      const list = membersOf(block);
      const item = kind === "network" ? [holder[0], holder[1], member] : member;
      list.splice((kind === "network" ? list.indexOf(holder) : Number(key)) + Number(!isFirst), 0, item);
      if (!list.includes(GAP)) fitSettings(this, block);
      return kind === "network" ? item : list;
    }
    const inner = blockAt(this.behind(site));
    const isOpen = kindOf(inner) === kinds[0] && kinds !== JOINS.next;
    const list = isOpen ? membersOf(inner as Mapping) : [blockAt(site)];
    list.splice(isFirst ? 0 : list.length, 0, member);
    if (!isOpen) holder[key] = this.blockOf(kinds[0] as BlockKind, list, 1);
    return list;
  }

  /** `needed` of the members must work, where that is a setting. */
  private blockOf(kind: BlockKind, of: unknown[], needed: unknown): Mapping {
    const width = this.widthOf(...of);
    switch (kind) {
      case "kOutOfN":
        return { kOutOfN: { k: needed, of } };
      case "standby":
        return { standby: needed === 1 ? { of } : { of, active: needed } };
      case "loadSharing": {
        if (of.some((member) => typeof member !== "string")) throw new InputError(ONLY_UNITS);
        const shareAfter = (_: unknown, failed: number) => roundToDigits(width / (width - failed), 3);
        return {
          loadSharing: {
            k: needed,
            of,
            factors: Array.from({ length: width - (Number(needed) || 1) + 1 }, shareAfter),
          },
        };
      }
      case "series":
      case "parallel":
      case "failsInOrder":
      case "failsFirst":
        return { [kind]: of };
    }
  }

  set(fields: Of<"set">["fields"]): Selection | undefined {
    for (const [path, value] of fields) {
      const key = `${path[0]}`;
      if (!(key in this.model) && ORDER.includes(key) && value !== undefined) {
        const later = ORDER.slice(ORDER.indexOf(key));
        const index = Object.keys(this.model).findIndex((other) => later.includes(other));
        if (index >= 0) insertKey(this.model, index, key, null);
      }
      setAt(this.model, path, value);
    }
    // A name with a count can stand only in a list of members.
    const counted = fields.flatMap(([[, name, key], value]) => (value && key === "count" ? name : []));
    const alone = (counted.length > 0 ? this.sites : []).filter(
      (site) =>
        counted.includes(blockAt(site) as string) && (site.kind === "network" || !Array.isArray(site.holder)),
    );
    const [name] = alone.map(blockAt);
    for (const { holder, key } of alone) holder[key] = { parallel: [holder[key]] };
    return name === undefined ? undefined : this.select(name);
  }

  /** A block without a name moves under `blocks`. */
  rename({ definition, name: typed }: Of<"rename">): Selection | undefined {
    const name = typed.trim();
    const old = `${definition[1]}`;
    const isNamed = areEqual(this.pathOf(old), definition);
    if (name === "") throw new InputError("A name cannot be empty.");
    if (isNamed && name === old) return undefined;
    if (this.pathOf(name)) throw new InputError(`The name ${quote(name)} is taken. Choose another.`);
    if (isNamed) {
      const renamed = (step: { name: string }) => (step.name === old ? { ...step, name } : step);
      this.replaceNames((steps) => nameOf(steps.map(renamed)) || undefined);
      this.define(`${definition[0]}`, name, blockAt(this.siteAt(...definition)), old);
      setAt(this.model, definition, undefined);
    } else {
      const site = this.find(definition);
      this.define("blocks", name, blockAt(site));
      site.holder[site.key] = name;
    }
    return this.select(name);
  }

  add({ at, as }: Of<"add">): Selection | undefined {
    const sites = at ? [this.find(at)] : this.systems;
    const components = mappingOf(this.model.components);
    const own = this.stepsOf(sites[0] && blockAt(sites[0]))
      .slice(-1)
      .map(({ name }) => name);
    const neighbour = [...own, ...this.namesUnder(sites)].find((name) => name in components);
    const isLike = neighbour !== undefined && as !== "series";
    const takes = (key: string) => (isLike ? !OWN_KEYS.includes(key) : BASIC_KEYS.includes(key));
    const name = this.freeName(isLike ? neighbour : "unit0");
    if (Object.keys(this.model).every((key) => key === "name")) this.model.timeUnit = "h";
    const figures = pick(neighbour === undefined ? FIRST_UNIT : this.definitionOf(neighbour), takes);
    this.define("components", name, figures, isLike || own[0] === neighbour ? neighbour : undefined);
    return this.place({ name, at, as });
  }

  place({ name, at, as }: Omit<Of<"add">, "type"> & { name: string }): Selection | undefined {
    const sites = at ? [this.find(at)] : this.systems;
    if (sites.length === 0) this.model.system = this.widthOf(name) > 1 ? { [as]: [name] } : name;
    const lists = sites.map((site) => {
      // Units in series must all run, so one spare stands by for any of them.
      if (as !== "spare" || site.kind !== "series" || this.widthOf(blockAt(site)) === 1)
        return this.join(site, name, JOINS[as]);
      site.holder[site.key] = this.blockOf("standby", [blockAt(site), name], this.widthOf(blockAt(site)));
      return undefined;
    });
    return this.select(name, lists[0]);
  }

  wrap({ at, kind }: Of<"wrap">): Selection | undefined {
    const given = this.find(at);
    if (this.widthOf(blockAt(given)) > 1)
      return this.convert({ definition: this.behind(this.whole(given)).path, kind });
    if (given.kind === "loadSharing") throw new InputError(ONLY_UNITS);
    given.holder[given.key] = this.blockOf(kind, [blockAt(given)], 1);
    return { mention: at, definition: at };
  }

  convert({ definition, kind }: Omit<Of<"convert">, "type">): Selection | undefined {
    const site = this.find(definition);
    const block = blockAt(site) as Mapping;
    const old = kindOf(block);
    if (!old || old === "not" || old === "network")
      throw new InputError(
        "Only a block with a list of members can change its kind. Wrap this one in a new block.",
      );
    if (old !== kind) {
      const members = membersOf(block);
      const { k, active } = mappingOf(block[old]);
      const needed = k ?? active ?? (old === "series" && kind === "kOutOfN" ? this.widthOf(...members) : 1);
      delete block[old];
      Object.assign(block, this.blockOf(kind, members, needed));
    }
    const isNamed = definition[0] === "blocks" && !site.owner;
    return this.select(isNamed ? site.key : block);
  }

  /** The definition whose `count` alone says how many boxes this site has. */
  private counter(site: Site): Mapping | undefined {
    const name = blockAt(site) as string;
    if (this.widthOf(name) === 1 || !this.pathOf(name) || this.mentionsOf(name).length > 1) return undefined;
    return typeof this.definitionOf(name).count === "number" ? this.definitionOf(name) : undefined;
  }

  /** Of several like units or copies, it makes one more. */
  duplicate({ at }: Of<"duplicate">): Selection | undefined {
    const site = this.find(at);
    const counter = this.counter(site);
    if (counter) {
      (counter.count as number)++;
      fitSettings(this, blockAt(site.owner!) as Mapping);
      return undefined;
    }
    const top = this.stepsOf(blockAt(site)).at(-1)?.name;
    const shared = top === undefined ? [] : listOf(this.definitionOf(top).shared);
    const twins = new Map(shared.map((name) => [name, name as string]));
    const twinsOf = (member: unknown) =>
      nameOf(this.stepsOf(member).map((step) => ({ ...step, name: twinOf(step.name) })));
    const renameUnder = (root: Site) => {
      for (const { holder, key } of sitesUnder(root)) holder[key] = twinsOf(holder[key]) || holder[key];
    };
    const twinOf = (name: string): string =>
      getOrMake(twins, name, () => {
        const [section] = this.pathOf(name) as [string];
        const twin = this.freeName(name);
        twins.set(name, twin);
        this.define(section, twin, copyOf(blockAt(this.siteAt(section, name))), name);
        const definition = this.definitionOf(twin);
        if (name === top) for (const key of ["count", "shared"]) delete definition[key];
        if (definition.shared) definition.shared = listOf(definition.shared).map(twinsOf);
        if (section === "blocks") renameUnder(this.siteAt(section, twin));
        return twin;
      });
    const holder = { copy: top ?? copyOf(blockAt(site)) };
    renameUnder({ path: [], holder, key: "copy" });
    return this.select(holder.copy, this.join(site, holder.copy, JOINS.next));
  }

  /** Of several like units or copies, it takes the last. */
  delete({ selection: { mention, definition } }: Of<"delete">): undefined {
    const used = this.namesUnder(this.systems);
    const isDefinition = !mention && areEqual(this.pathOf(`${definition[1]}`), definition);
    const site = isDefinition ? undefined : this.find(mention ?? definition);
    const name = site ? blockAt(site) : definition[1];
    const width = this.widthOf(name);
    const counter = site && this.counter(site);
    if (!site) forget(this, new Set([`${name}`]));
    else if (width === 1) site.holder[site.key] = GAP;
    else {
      const rest = counter ? [name] : Array.from({ length: width - 1 }, (_, i) => `${name}.${i + 1}`);
      listOf(site.holder).splice(Number(site.key), 1, ...rest, GAP);
    }
    if (counter) {
      strike(this, (step) => step.name === name && step.number === width);
      setAt(counter, ["count"], width > 2 || kindOf(counter) ? width - 1 : undefined);
      for (const site of this.sites) if (kindOf(blockAt(site))) fitSettings(this, blockAt(site) as Mapping);
    }
    close(this, used);
  }

  move({ from, to, side }: Of<"move">): Selection | undefined {
    if (areEqual(from, to)) return undefined;
    const kinds: readonly Kind[] = side === "before" || side === "after" ? JOINS.series : JOINS.beside;
    const [given, target] = [this.find(from), this.find(to)];
    const source = given.kind === target.kind && kinds.includes(target.kind!) ? given : this.whole(given);
    const isWithin = areEqual(to.slice(0, source.path.length), source.path);
    if (isWithin || (to[0] === "blocks" && this.namesUnder([source]).has(`${to[1]}`)))
      throw new InputError("A block cannot move into itself. Choose a place outside it.");
    const used = this.namesUnder(this.systems);
    const member = blockAt(source);
    source.holder[source.key] = GAP;
    const list = this.join(target, member, kinds, side === "before" || side === "above");
    close(this, used);
    return this.select(member, list);
  }
}
