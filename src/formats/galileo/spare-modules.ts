// Which events of a Galileo tree are dormant. There, each child of a spare gate heads a module: all that other gates link
// to it. A module is dormant until it is first used, and then active for good. Here, the units under a member of a standby
// group idle whenever it has no place. The two agree unless something outside the member sees those units.
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import { quote } from "../../model/suggest.js";
import type { Component } from "../../model/types.js";
import { childrenOf, type Element, isConstraint, type Tree } from "./elements.js";
import { refusal } from "./statements.js";

/** Whether the head of a module may be down while that event works. It errs towards yes. */
function canOutlive(event: Element, head: Element, isShared: (spare: Element) => boolean): boolean {
  const isDown: (element: Element) => boolean = remembering((element: Element) => {
    const { type, children } = element;
    if (type === "event") return element !== event;
    if (type === "por") return isDown(children[0]!);
    if (type === "spare") return children.every((child) => isShared(child) || isDown(child));
    return type === "or" || type === "vote" ? children.some(isDown) : children.every(isDown);
  });
  return isDown(head);
}

/** Those on which the failure of a child acts through this parent. A spare gate sees only a module that it uses. */
function readersThrough(parent: Element, child: Element): readonly Element[] {
  const { type, children } = parent;
  if (type === "fdep") return children[0] === child ? children : [];
  if (type === "seq") return children.slice(children.indexOf(child));
  return type === "mutex" ? children : type === "spare" ? [] : [parent];
}

export class SpareModules {
  private readonly spareGates: readonly Element[];
  private readonly parents = new Map<Element, Element[]>();
  /** The elements of each one's module, as the same list for all of them. */
  private readonly modules = new Map<Element, Element[]>();
  private readonly activeAtStart: ReadonlySet<readonly Element[]>;
  /** The events that are dormant at first, and age more slowly then. */
  private readonly sleepers = new Set<Element>();

  constructor(private readonly tree: Tree) {
    const { elements, top } = tree;
    this.spareGates = elements.filter(({ type }) => type === "spare");
    const numbers = new Map(elements.map((element, i) => [element, i]));
    const linked = new DisjointSets(elements.length);
    elements.forEach((parent, i) => {
      for (const child of parent.children) {
        append(this.parents, child, parent);
        if (parent.type !== "spare" && !isConstraint(parent)) linked.join(numbers.get(child)!, i);
      }
    });
    const byLeader = new Map<number, Element[]>();
    elements.forEach((element, i) => {
      append(byLeader, linked.leaderOf(i), element);
      this.modules.set(element, byLeader.get(linked.leaderOf(i))!);
    });

    const heads = new Map<readonly Element[], Element>();
    for (const head of this.spareGates.flatMap(childrenOf)) {
      const module = this.moduleOf(head);
      if (module === this.moduleOf(top)) continue;
      const other = heads.get(module) ?? head;
      if (other !== head) {
        throw refusal(
          head,
          `the spare modules of ${quote(other.name)} and ${quote(head.name)} overlap; spare gates can share only a whole child`,
        );
      }
      heads.set(module, head);
    }
    this.activeAtStart = reachable<readonly Element[]>(
      [...byLeader.values()].filter((module) => !heads.has(module)),
      (module) =>
        module.filter(({ type }) => type === "spare").map((gate) => this.moduleOf(gate.children[0]!)),
    );
  }

  private moduleOf(element: Element): readonly Element[] {
    return this.modules.get(element)!;
  }

  private gatesThatMayUse(child: Element): Element[] {
    return this.parents.get(child)!.filter(({ type }) => type === "spare");
  }

  private isActiveAtStart(element: Element): boolean {
    return this.activeAtStart.has(this.moduleOf(element));
  }

  /** The spare gates that nothing reads, but that may still take a spare from those that are read, or wake a trigger. */
  unreadClaimants(): Element[] {
    const { top, elements } = this.tree;
    const read = reachable([top, ...elements.filter(isConstraint)], childrenOf);
    const above = reachable(read, (element) => this.parents.get(element) ?? []);
    const rivals = reachable(
      this.spareGates.filter((gate) => above.has(gate)),
      (gate) => gate.children.flatMap((child) => this.gatesThatMayUse(child)),
    );
    const around = reachable(rivals, (element) => this.parents.get(element) ?? []);
    return this.spareGates.filter((gate) => around.has(gate) && !read.has(gate));
  }

  /** Gives each event the `dormancy` that does what its `dorm` does. */
  settleDormancy(components: Map<string, Component>): void {
    const members = reachable(this.spareGates.flatMap(childrenOf), childrenOf);
    for (const event of this.tree.elements) {
      const { dormancy, ...component } = components.get(event.name) ?? {};
      if (dormancy === undefined) continue;
      const isActive = this.isActiveAtStart(event);
      if (!isActive && dormancy > 1)
        throw refusal(event, `dorm must be from 0 to 1 in a spare module, not ${dormancy}`);
      if (!isActive && dormancy < 1) this.sleepers.add(event);
      const isPrimary = this.parents
        .get(event)
        ?.every((parent) => parent.type === "spare" && parent.children[0] === event && !members.has(parent));
      const kept = isActive && !isPrimary ? 1 : Math.min(dormancy, 1);
      components.set(
        event.name,
        members.has(event) && kept > 0 ? { ...component, dormancy: kept } : component,
      );
    }
  }

  /** Refuses the tree where a standby group would age an event otherwise than its module does. It has no cycles by now. */
  check(): void {
    const isShared = (spare: Element) => this.gatesThatMayUse(spare).length > 1;
    for (const head of new Set(this.spareGates.flatMap(childrenOf))) {
      const under = reachable([head], childrenOf);
      const refuseAny = (suspects: Iterable<Element>, why: string, isWrong = (_: Element) => true) => {
        const event = [...suspects].find((suspect) => this.sleepers.has(suspect) && isWrong(suspect));
        if (!event) return;
        throw refusal(
          event,
          `${quote(event.name)} ${why}, which a standby group cannot follow; with dorm=1 it ages alike in either case`,
        );
      };
      const name = quote(head.name);
      if (!this.isActiveAtStart(head)) {
        const beside = reachable(this.moduleOf(head), childrenOf);
        refuseAny(
          beside,
          `is linked to the spare ${name} from above, so it sleeps and wakes with that`,
          (event) => !under.has(event),
        );
      } else if (
        this.parents.get(head)!.some(({ type, children }) => type === "spare" && children[0] !== head)
      ) {
        refuseAny(under, `is a spare within ${name}, which runs although it waits as a spare itself`);
      }
      const causesOf = (element: Element) => [
        ...element.children.filter((child) => !isShared(child)),
        ...this.parents
          .get(element)!
          .filter(isConstraint)
          .flatMap(childrenOf)
          .filter((other) => under.has(other) && other !== head),
      ];
      const takesFromOutside = ({ type, children }: Element) =>
        type === "spare" &&
        children.some((child) => this.gatesThatMayUse(child).some((gate) => !under.has(gate)));
      const isSeen = (element: Element) =>
        takesFromOutside(element) ||
        (element !== head &&
          this.parents
            .get(element)!
            .some((parent) => readersThrough(parent, element).some((reader) => !under.has(reader))));
      refuseAny(
        reachable([...under].filter(isSeen), causesOf),
        `acts outside ${name}, and stays active after that has failed`,
        (event) => canOutlive(event, head, isShared),
      );
    }
  }
}
