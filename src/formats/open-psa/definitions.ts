// The named things of an Open-PSA model, from all its files, and the rules by which a reference finds one.
import { quote, suggest } from "../../model/suggest.js";
import { attributeOf, type Element, refusal, unsupported } from "./xml.js";

/** Each is defined by an element such as `<define-gate>`. */
const KINDS = ["gate", "basic-event", "house-event", "parameter"] as const;

export interface Definition {
  readonly kind: (typeof KINDS)[number];
  /** Unique in the model: the bare name of a public thing, and the full path of a private one. */
  readonly name: string;
  readonly element: Element;
  /** The path of the container that it stands in, ending in a dot, or "" outside all. */
  readonly scope: string;
  /** The common-cause group that defines this basic event. */
  readonly group?: Group;
}

export interface Group {
  readonly element: Element;
  readonly scope: string;
  readonly members: Definition[];
}

function isPrivate(element: Element, inherited: boolean): boolean {
  const role = element.attributes.role?.trim();
  if (role === undefined) return inherited;
  if (role !== "private" && role !== "public")
    throw refusal(element, `role must be private or public, not ${quote(role)}`);
  return role === "private";
}

export class Definitions {
  /** By full path and, if public, by bare name too. Events share one name space, and parameters another. */
  private readonly events = new Map<string, Definition>();
  private readonly parameters = new Map<string, Definition>();

  constructor(
    roots: readonly Element[],
    private readonly notes: Set<string>,
  ) {
    for (const root of roots) this.collect(root, "", false);
  }

  /** All definitions that stand, in the order of the files. */
  all(): Definition[] {
    return [...new Set([...this.events.values(), ...this.parameters.values()])];
  }

  /** What a reference such as `<gate name="…"/>` in the given scope stands for: by local path, else as written. */
  find(reference: Element, scope: string): Definition {
    const name = attributeOf(reference, "name");
    const space = reference.tag === "parameter" ? this.parameters : this.events;
    const found = space.get(scope + name) ?? space.get(name);
    if (!found) {
      const hint = suggest(name, [...space.keys()]);
      throw refusal(reference, `${quote(name)} is not defined in any file given${hint}`);
    }
    const wanted =
      reference.tag === "event" ? (reference.attributes.type?.trim() ?? found.kind) : reference.tag;
    if (found.kind !== wanted) throw refusal(reference, `${quote(name)} is a ${found.kind}, not a ${wanted}`);
    return found;
  }

  private collect(container: Element, scope: string, inherited: boolean): void {
    for (const element of container.children) {
      const kind = KINDS.find((name) => element.tag === `define-${name}`);
      const hidden = isPrivate(element, inherited);
      if (kind) this.define({ kind, element, scope }, hidden);
      else if (element.tag === "define-CCF-group") this.defineGroup(element, scope, hidden);
      else if (element.tag === "model-data") this.collect(element, scope, hidden);
      else if (element.tag === "define-fault-tree" || element.tag === "define-component") {
        this.collect(element, `${scope}${attributeOf(element, "name")}.`, hidden);
      } else throw unsupported(element);
    }
  }

  private defineGroup(element: Element, scope: string, hidden: boolean): void {
    const group: Group = { element, scope, members: [] };
    for (const member of element.children.find(({ tag }) => tag === "members")?.children ?? []) {
      if (member.tag !== "basic-event") throw unsupported(member);
      group.members.push(this.define({ kind: "basic-event", element: member, scope, group }, hidden));
    }
    if (group.members.length < 2) throw refusal(element, "needs at least two <members>");
  }

  private define(parts: Omit<Definition, "name">, hidden: boolean): Definition {
    const { element, scope, kind } = parts;
    const bareName = attributeOf(element, "name");
    const definition = { ...parts, name: hidden ? scope + bareName : bareName };
    const space = kind === "parameter" ? this.parameters : this.events;
    const earlier = space.get(definition.name) ?? space.get(scope + bareName);
    if (earlier && (earlier.kind !== kind || earlier.group || definition.group)) {
      throw refusal(element, `${quote(bareName)} is already defined, on line ${earlier.element.line}`);
    }
    if (earlier) {
      this.notes.add(
        `${quote(definition.name)} is defined more than once; the last definition is used, as Open-PSA specifies.`,
      );
      for (const [key, value] of space) if (value === earlier) space.set(key, definition);
    }
    space.set(definition.name, definition).set(scope + bareName, definition);
    return definition;
  }
}
