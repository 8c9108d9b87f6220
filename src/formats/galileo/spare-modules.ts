// The spare modules of a Galileo tree. Each child of a spare gate heads one: all that ordinary gates link to it.
// A module is dormant until it is first used, and then active for good.
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { quote } from "../../model/suggest.js";
import { childrenOf, type Element, isConstraint, isSpareGate, type Tree } from "./elements.js";
import { refusal } from "./statements.js";

type Group = readonly Element[];

/** For each element, all that are linked with it, as the same list for all of them. */
function groupsOf(elements: Group, linksOf: (element: Element) => Group): (element: Element) => Group {
  const numbers = new Map(elements.map((element, i) => [element, i]));
  const linked = new DisjointSets(elements.length);
  for (const [element, i] of numbers)
    for (const other of linksOf(element)) linked.join(numbers.get(other)!, i);
  const byLeader = new Map<number, Element[]>();
  for (const [element, i] of numbers) append(byLeader, linked.leaderOf(i), element);
  return (element) => byLeader.get(linked.leaderOf(numbers.get(element)!))!;
}

export class SpareModules {
  /** The children of the spare gates. */
  readonly heads: ReadonlySet<Element>;
  readonly moduleOf: (element: Element) => Group;
  private readonly spareGates: Group;
  private readonly parents = new Map<Element, Element[]>();
  private readonly users = new Map<Element, Element[]>();
  private readonly activeAtStart: ReadonlySet<Group>;

  constructor(readonly tree: Tree) {
    const { elements, top } = tree;
    for (const parent of elements) {
      for (const child of parent.children) {
        append(this.parents, child, parent);
        if (isSpareGate(parent)) append(this.users, child, parent);
      }
    }
    this.spareGates = elements.filter(isSpareGate);
    this.heads = new Set(this.users.keys());
    this.moduleOf = groupsOf(elements, (parent) =>
      isSpareGate(parent) || isConstraint(parent) ? [] : parent.children,
    );

    const headed = new Map<Group, Element>();
    for (const head of this.heads) {
      const module = this.moduleOf(head);
      const other = headed.get(module);
      if (other) {
        const reason = `the spare modules of ${quote(other.name)} and ${quote(head.name)} overlap; spare gates can share only a whole child`;
        throw refusal(head, reason);
      }
      if (module !== this.moduleOf(top)) headed.set(module, head);
    }
    this.activeAtStart = reachable(
      elements.map(this.moduleOf).filter((module) => !headed.has(module)),
      (module) => module.filter(isSpareGate).map((gate) => this.moduleOf(gate.children[0]!)),
    );
  }

  readonly parentsOf = (child: Element): Group => this.parents.get(child) ?? [];

  /** The spare gates that list it. */
  readonly usersOf = (child: Element): Group => this.users.get(child) ?? [];

  readonly isShared = (child: Element) => this.usersOf(child).length > 1;

  readonly isActiveAtStart = (element: Element) => this.activeAtStart.has(this.moduleOf(element));

  /** The spare gates that nothing reads, but that may still take a spare from those that are read, or wake a trigger. */
  unreadClaimants(): Element[] {
    const { top, elements } = this.tree;
    const read = reachable([top, ...elements.filter(isConstraint)], childrenOf);
    const above = reachable(read, this.parentsOf);
    const rivalsOf = groupsOf(this.spareGates, (gate) =>
      gate.children.map((child) => this.usersOf(child)[0]!),
    );
    const rivals = new Set(this.spareGates.filter((gate) => above.has(gate)).map(rivalsOf));
    const around = reachable([...rivals].flat(), this.parentsOf);
    return this.spareGates.filter((gate) => around.has(gate) && !read.has(gate));
  }
}
