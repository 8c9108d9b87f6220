// The dependencies and restrictions of a Galileo tree, as `dependencies`. A restriction there holds back every failure,
// and a sequence or an exclusion here only stops ageing. The difference is made up by markers: units that fail only when
// they are triggered, and so record that something has happened.
import { append, getOrMake } from "../../collections/maps.js";
import { quote } from "../../model/suggest.js";
import type { Block, Component, Dependency } from "../../model/types.js";
import { type Element, isConstraint, numberOf } from "./elements.js";
import { NEVER_FAILS } from "./events.js";
import { refusal } from "./statements.js";

/** The model so far. */
export interface Draft {
  readonly components: Map<string, Component>;
  readonly blocks: Map<string, Block>;
  /** The line that each name and each dependency comes from. */
  readonly lines: Map<string | number, number>;
  /** Whether any event is. A marker never is, so it would not follow. */
  readonly repaired: boolean;
}

export class Constraints {
  readonly dependencies: Dependency[] = [];
  /** For each event in a `seq`, those just before it. */
  private readonly predecessors = new Map<Element, string[]>();
  /** For each event, the `mutex` elements that name it. */
  private readonly exclusions = new Map<Element, Element[]>();
  /** For each gate that is a dependent, its marker. */
  private readonly forced = new Map<Element, string>();

  constructor(
    elements: readonly Element[],
    private readonly draft: Draft,
  ) {
    const constraints = elements.filter(isConstraint);
    for (const constraint of constraints) if (constraint.type !== "fdep") this.restrict(constraint);
    for (const event of elements) if (this.isRestricted(event)) this.holdBackChance(event);
    for (const constraint of constraints) if (constraint.type === "fdep") this.trigger(constraint);
  }

  private add({ line }: Element, dependency: Dependency): void {
    this.draft.lines.set(this.dependencies.push(dependency) - 1, line);
  }

  /** Adds a unit, named for that element. */
  private addUnit(source: Element, role: string, component = NEVER_FAILS): string {
    const { components, lines, repaired } = this.draft;
    if (repaired)
      throw refusal(
        source,
        "in a tree with repair, a dependency can fail only basic events outside seq and mutex, and these can hold only events with a rate",
      );
    let name = `${source.name} (${role})`;
    for (let n = components.size; lines.has(name); n++) name = `${source.name} (${role} ${n})`;
    components.set(name, component);
    lines.set(name, source.line);
    return name;
  }

  private marker(source: Element, role: string, trigger: Block, probability = 1): string {
    const name = this.addUnit(source, role);
    this.add(source, { trigger, fails: [name], ...(probability < 1 && { probability }) });
    return name;
  }

  private isRestricted(event: Element): boolean {
    return this.predecessors.has(event) || this.exclusions.has(event);
  }

  private restrict(restriction: Element): void {
    const { type, children } = restriction;
    const names = children.map((child, i) => {
      if (type === "mutex") append(this.exclusions, child, restriction);
      else if (i > 0) append(this.predecessors, child, children[i - 1]!.name);
      if (child.type === "event") return child.name;
      if (type === "seq" && i === 0) return this.marker(child, "failed", child.name);
      throw refusal(
        restriction,
        `${type} can hold back only basic events, and ${quote(child.name)} is a gate`,
      );
    });
    this.add(restriction, type === "seq" ? { sequence: names } : { exclusive: names });
  }

  /** A fixed probability is decided at time 0, but its event fails only once it may. */
  private holdBackChance(event: Element): void {
    const component = this.draft.components.get(event.name)!;
    if (component.unreliability === undefined) return;
    this.draft.components.set(event.name, NEVER_FAILS);
    this.failWhenAllowed(event, this.addUnit(event, "drawn", component), event);
  }

  /** It waits for those before it in a `seq`. In a `mutex`, it fails only if no other has by its turn. */
  private failWhenAllowed(source: Element, cause: string, event: Element): void {
    const before = this.predecessors.get(event);
    let trigger: Block = before ? { parallel: [cause, ...before] } : cause;
    const rivals = this.exclusions.get(event)?.map((mutex) => this.anyMemberOf(mutex));
    if (rivals) trigger = { failsFirst: [this.marker(event, "due", trigger), ...rivals] };
    this.add(source, { trigger, fails: [this.unitOf(event)] });
  }

  /** A block that is down once a member of the `mutex` is. It takes that one's name. */
  private anyMemberOf({ name, children }: Element): string {
    getOrMake(this.draft.blocks, name, () => ({ series: children.map((child) => child.name) }));
    return name;
  }

  /** A gate that is a dependent counts as failed with its marker, and its children are untouched. */
  private unitOf(dependent: Element): string {
    if (dependent.type === "event") return dependent.name;
    return getOrMake(this.forced, dependent, () => {
      const { blocks } = this.draft;
      const marker = this.addUnit(dependent, "forced");
      const block = blocks.get(dependent.name)!;
      const own = typeof block === "object" && "series" in block ? block.series : [block];
      blocks.set(dependent.name, { series: [...own, marker] });
      return marker;
    });
  }

  private trigger(dependency: Element): void {
    const [trigger, ...listed] = dependency.children as [Element, ...Element[]];
    const dependents = [...new Set(listed)];
    const type = dependency.words[0]!;
    const probability = type.value === undefined ? 1 : numberOf(type, 0, 1);
    if (dependents.some((dependent) => this.isRestricted(dependent))) {
      const cause =
        probability < 1 ? this.marker(dependency, "fired", trigger.name, probability) : trigger.name;
      for (const dependent of dependents) this.failWhenAllowed(dependency, cause, dependent);
    } else {
      const fails = dependents.map((dependent) => this.unitOf(dependent));
      this.add(dependency, { trigger: trigger.name, fails, ...(probability < 1 && { probability }) });
    }
  }
}
