// From `dorm` to `dormancy`. In Galileo an event sleeps until its spare module is first used. In a standby group, the
// units under a member idle whenever that has no place. The two agree but in three cases, which are refused.
import { append } from "../../collections/maps.js";
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import { quote } from "../../model/suggest.js";
import type { Component } from "../../model/types.js";
import { childrenOf, type Element, isConstraint, isSpareGate } from "./elements.js";
import type { SpareModules } from "./spare-modules.js";
import { refusal } from "./statements.js";

type Elements = ReadonlySet<Element>;

/** Gives each event the `dormancy` that does what its `dorm` does. Returns the sleepers: those that age slowly at first. */
export function settleDormancy(modules: SpareModules, components: Map<string, Component>): Elements {
  const members = reachable(modules.heads, childrenOf);
  const sleepers = new Set<Element>();
  for (const event of modules.tree.elements) {
    const { dormancy, ...component } = components.get(event.name) ?? {};
    if (dormancy === undefined) continue;
    const isActive = modules.isActiveAtStart(event);
    if (!isActive && dormancy > 1)
      throw refusal(event, `dorm must be from 0 to 1 in a spare module, not ${dormancy}`);
    if (!isActive && dormancy < 1) sleepers.add(event);
    // A primary keeps its `dorm`, for it waits as a spare after a repair.
    const isPrimary = modules
      .parentsOf(event)
      .every((parent) => isSpareGate(parent) && parent.children[0] === event && !members.has(parent));
    const kept = isActive && !isPrimary ? 1 : Math.min(dormancy, 1);
    components.set(event.name, members.has(event) && kept > 0 ? { ...component, dormancy: kept } : component);
  }
  return sleepers;
}

/** The events that must have failed before `head` can. It may miss some. */
function eventsThatFailBefore(head: Element, { isShared }: SpareModules): Elements {
  const neededBy: (element: Element) => Elements = remembering((element: Element) => {
    const { type, children } = element;
    if (type === "event") return new Set([element]);
    if (type === "por") return neededBy(children[0]!);
    const sets = children.filter((child) => type !== "spare" || !isShared(child)).map(neededBy);
    return type === "or" || type === "vote"
      ? new Set([...sets[0]!].filter((event) => sets.every((set) => set.has(event))))
      : new Set(sets.flatMap((set) => [...set]));
  });
  return neededBy(head);
}

/** Of the children that `parent` has `inside` a member, those whose failure it passes on to something outside. */
function passedOutBy(parent: Element, inside: readonly Element[], member: Elements): readonly Element[] {
  const { type, children } = parent;
  if (type === "spare") return []; // It sees only a module that it uses.
  if (!isConstraint(parent)) return member.has(parent) ? [] : inside;
  if (inside.length === children.length) return [];
  if (type === "mutex") return inside;
  if (type === "fdep") return inside.filter((child) => child === children[0]);
  const tail = new Set(children.slice(children.findLastIndex((child) => !member.has(child))));
  return inside.filter((child) => !tail.has(child));
}

/** What acts on anything outside the `member` under `head`, other than through the head. */
function actingOutside(head: Element, member: Elements, modules: SpareModules): Elements {
  const { parentsOf, usersOf, isShared } = modules;
  const inside = new Map<Element, Element[]>();
  for (const child of member) for (const parent of parentsOf(child)) append(inside, parent, child);
  const butHead = (elements: readonly Element[]) => elements.filter((element) => element !== head);

  const seen = [...inside].flatMap(([parent, children]) => butHead(passedOutBy(parent, children, member)));
  const competing = [...member].filter(
    (gate) =>
      isSpareGate(gate) && gate.children.some((child) => usersOf(child).some((user) => !member.has(user))),
  );
  const causesOf = (element: Element) =>
    isConstraint(element)
      ? butHead(inside.get(element)!)
      : [...element.children.filter((child) => !isShared(child)), ...parentsOf(element).filter(isConstraint)];
  return reachable([...seen, ...competing], causesOf);
}

/** Refuses the tree where a standby group would age a sleeper otherwise than its module does. It must have no cycle. */
export function checkDormancy(modules: SpareModules, sleepers: Elements): void {
  const asleep = (elements: Elements) => [...elements].filter((element) => sleepers.has(element));
  const refuseAny = ([event]: readonly Element[], why: string) => {
    if (!event) return;
    const reason = `${quote(event.name)} ${why}, which a standby group cannot follow; with dorm=1 it ages alike in either case`;
    throw refusal(event, reason);
  };
  for (const head of sleepers.size > 0 ? modules.heads : []) {
    const name = quote(head.name);
    const member = reachable([head], childrenOf);
    if (!modules.isActiveAtStart(head)) {
      const linked = asleep(reachable(modules.moduleOf(head), childrenOf));
      refuseAny(
        linked.filter((event) => !member.has(event)),
        `is linked to the spare ${name} from above, so it sleeps and wakes with that`,
      );
    } else if (modules.usersOf(head).some(({ children }) => children[0] !== head)) {
      refuseAny(asleep(member), `is a spare within ${name}, which runs although it waits as a spare itself`);
    }
    const acting = asleep(actingOutside(head, member, modules));
    if (acting.length === 0) continue;
    const failed = eventsThatFailBefore(head, modules);
    refuseAny(
      acting.filter((event) => !failed.has(event)),
      `acts outside ${name}, and stays active after that has failed`,
    );
  }
}
