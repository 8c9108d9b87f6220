// Walks an Open-PSA model at one mission time: gates become named blocks, and basic events components.
import { MAX_NESTING, tooDeep } from "../../model/limits.js";
import type { Block } from "../../model/types.js";
import { expandGroup } from "./common-cause.js";
import { atLeast, connectiveOf, type Term } from "./connectives.js";
import type { Definition, Definitions, Group } from "./definitions.js";
import type { Expressions, Quantity } from "./expressions.js";
import { booleanOf, type Element, onlyChild, placeOf, refusal, unsupported } from "./xml.js";

const REFERENCES = ["event", "gate", "basic-event", "house-event"];

export class Translation {
  readonly blocks = new Map<string, Block>();
  readonly probabilities = new Map<string, Quantity>();
  /** The basic events that have no probability. */
  readonly unquantified: Definition[] = [];
  /** The events that some gate refers to. */
  readonly referenced = new Set<Definition>();
  private readonly terms = new Map<Definition, Term>();
  private readonly open = new Set<Definition>();
  private depth = 0;

  constructor(
    private readonly definitions: Definitions,
    private readonly expressions: Expressions,
  ) {}

  event(definition: Definition): Term {
    const known = this.terms.get(definition);
    if (known !== undefined) return known;
    if (definition.group) {
      this.expand(definition.group);
      return this.terms.get(definition)!;
    }
    const term = definition.kind === "gate" ? this.gate(definition) : this.leaf(definition);
    this.terms.set(definition, term);
    return term;
  }

  private gate(definition: Definition): Term {
    const { element, name } = definition;
    if (this.open.has(definition)) {
      const chain = [...this.open, definition].map((gate) => gate.name);
      throw refusal(element, `is in a cycle: ${chain.slice(chain.indexOf(name)).join(" → ")}`);
    }
    this.open.add(definition);
    const term = this.formula(onlyChild(element, "formula"), definition);
    this.open.delete(definition);
    return this.named(name, term);
  }

  private leaf(definition: Definition): Term {
    const { element, kind, name, scope } = definition;
    if (kind === "house-event") {
      if (element.children.length === 0) return false;
      const value = onlyChild(element, "constant");
      if (value.tag !== "constant") throw unsupported(value);
      return booleanOf(value);
    }
    if (element.children.length === 0) this.unquantified.push(definition);
    else this.probabilities.set(name, this.expressions.probabilityInside(element, scope));
    return name;
  }

  /** Each member becomes a block of the events that fail it, which are named `[a]`, `[a b]` and so on. */
  private expand(group: Group): void {
    const causes = new Map(group.members.map((member) => [member, [] as string[]]));
    for (const { members, probability } of expandGroup(group, this.expressions)) {
      const name = `[${members.map((member) => member.name).join(" ")}]`;
      this.probabilities.set(name, probability);
      for (const member of members) causes.get(member)!.push(name);
    }
    for (const [member, names] of causes) this.terms.set(member, this.named(member.name, atLeast(1, names)));
  }

  private formula(element: Element, gate: Definition): Term {
    if (element.tag === "constant") return booleanOf(element);
    if (REFERENCES.includes(element.tag)) {
      const definition = this.definitions.find(element, gate.scope);
      this.referenced.add(definition);
      if (this.open.size > MAX_NESTING) throw tooDeep().at(placeOf(element));
      return this.event(definition);
    }
    const connective = connectiveOf(element);
    if (++this.depth > MAX_NESTING) throw tooDeep().at(placeOf(element));
    const terms = element.children.map((child) => this.formula(child, gate));
    this.depth--;
    return connective(terms, element, (term) => this.named(`${gate.name} #${this.blocks.size}`, term));
  }

  private named(name: string, term: Term): Term {
    if (typeof term !== "object") return term;
    this.blocks.set(name, term);
    return name;
  }
}
