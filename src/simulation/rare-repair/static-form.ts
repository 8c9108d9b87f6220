// A static fault tree that stands in for a system, so that it has cut sets to steer by. No estimate relies on its being
// right, only on its cut sets' being the likely ways to fail.
import { type NodeFor, STATIC_BLOCKS, supported, UNIT_FEATURES } from "../../behaviour/support.js";
import { append, getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import { childrenOf, type Node, type StandbyGroup, type System, type Unit } from "../../model/system.js";
import { ORDERED_BLOCKS, type Rule, rulesOf, rulesOn } from "../repairable/order.js";

export const RARE_EVENTS = {
  name: "importance sampling of events",
  supports: [...STATIC_BLOCKS, "standby", "loadSharing", ...ORDERED_BLOCKS, ...UNIT_FEATURES],
} as const;

export type BasicEvent =
  /** The unit is down by a failure of its own. If it is `passing`, it has had one, whose effects may outlast its repair. */
  | { readonly unit: Unit; readonly passing?: boolean }
  /** A group's switch-over fails, or the trigger with this number spreads. */
  | { readonly draw: StandbyGroup | number; readonly chance: number }
  /** Failures come in the right order, which nothing forces. It keeps a cut set that needs that from hiding larger ones. */
  | { readonly luck: number };

/**
 * Causes are followed through so many dependencies, and so many times round a circle of them. Which group has which
 * spare is told apart where the spares of a group have no more than so many places in others.
 */
const MOST = { depth: 300, rounds: 6, claims: 24 };

/** The events have a stand-in unit each. A form is down if its node is, or with `past` if that has been down. */
export function staticForm(system: System, root = system.root) {
  const events = new Map<Node, BasicEvent>();
  let [ids, coherent] = [0, system.coherent];
  const vote = (k: number, children: readonly Node[]): Node => ({
    kind: "vote",
    id: ids++,
    path: [],
    k,
    children,
  });
  const allDown = (forms: Node[]) => (forms.length > 1 ? vote(1, forms) : forms[0]!);
  const anyDown = (forms: Node[]) => (forms.length > 1 ? vote(forms.length, forms) : forms[0]!);
  const oneAtMost = remembering((forms: Node[]): Node => {
    coherent = false;
    return { kind: "not", id: ids++, path: [], children: [vote(forms.length - 1, forms)] };
  });
  const standIn = (event: BasicEvent): Node => {
    const node = { ...system.units[0]!, id: ids++ };
    events.set(node, event);
    return node;
  };
  const rules = rulesOf(system);
  const rulesOnUnits = rulesOn(rules);
  const own = remembering((unit: Unit) => standIn({ unit }));
  const once = remembering((unit: Unit) => anyDown([own(unit), standIn({ unit, passing: true })]));
  const inOrder = remembering((_gate: Node) => standIn({ luck: 1 }));
  const sticks = remembering((group: StandbyGroup) => standIn({ draw: group, chance: 1 - group.switch }));
  const triggers = rules.filter(({ trigger }) => trigger);
  const spreads = remembering((rule: Rule, chance = rule.probability) =>
    standIn(chance < 1 ? { draw: triggers.indexOf(rule), chance } : { luck: 1 }),
  );
  const modesOf = remembering(({ units }: Rule) => units.map(own));
  const groupsOf = new Map<Node, StandbyGroup[]>();
  const usedElsewhere = new Set<Node>();
  for (const node of system.nodes) {
    for (const child of childrenOf(node)) {
      if (node.kind === "standby") append(groupsOf, child, node);
      else usedElsewhere.add(child);
    }
  }
  const isCrowded = remembering(
    ({ children }: StandbyGroup) =>
      children.flatMap((member) => groupsOf.get(member)!.slice(1)).length > MOST.claims,
  );
  const outrunning = standIn({ luck: 1 });
  const claimsOn = remembering((spare: Node) => groupsOf.get(spare)!.map(() => standIn({ luck: 1 })));

  // Causes may form circles. Where one closes, it gets the form that it had in the round before.
  const never = standIn({ luck: 0 });
  let [causes, earlier] = [new Map<unknown, Node>(), new Map<unknown, Node>()];
  const [open, circled] = [new Set<unknown>(), new Set<unknown>()];
  let forms: Map<Node, Node>[];
  function cause(key: unknown, make: () => Node): Node {
    if (open.size > MOST.depth)
      throw new LimitError(`${RARE_EVENTS.name} cannot follow more than ${MOST.depth} dependencies in a row`);
    if (open.has(key)) {
      circled.add(key);
      return earlier.get(key) ?? never;
    }
    open.add(key);
    const form = getOrMake(causes, key, make);
    open.delete(key);
    return form;
  }

  /** The group has called for that member. Nothing is needed for one that runs from the start. */
  function called(group: StandbyGroup, member: Node): Node[] {
    const ahead = group.children.slice(0, group.children.indexOf(member));
    const lost = (other: Node) => lostTo(group, other, true);
    return ahead.length < group.active ? [] : [vote(group.active, ahead.map(lost))];
  }

  /** Where the group has too many rivals for its spares: it may be short once more of them all have failed than it has spares. */
  function outrun(group: StandbyGroup, past: boolean): Node[] {
    const { children, active } = group;
    if (!isCrowded(group)) return [];
    const pool = [...new Set(children.flatMap((member) => groupsOf.get(member)!).flatMap(childrenOf))];
    const failed = vote(
      pool.length - children.length + active,
      pool.map((member) => formOf(member, true)),
    );
    const short = anyDown(children.slice(0, active).map((member) => formOf(member, past)));
    return [allDown([short, failed, outrunning])];
  }

  /** The member is down, or another group has called for it and keeps it. */
  function lostTo(group: StandbyGroup, member: Node, past: boolean): Node {
    const takenBy = (rival: StandbyGroup, i: number, claims = claimsOn(member)) =>
      cause(claims[i], () => allDown([claims[i]!, oneAtMost(claims), ...called(rival, member)]));
    const taken = (isCrowded(group) ? [] : groupsOf.get(member)!).flatMap((rival, i) =>
      rival === group ? [] : takenBy(rival, i),
    );
    return anyDown([formOf(member, past), ...taken]);
  }

  /** What must be so, or have been, for a unit to age. */
  function conditionsOf(unit: Unit, acting: readonly Rule[], past: boolean): Node[] {
    const groups = groupsOf.get(unit) ?? [];
    const isCold =
      unit.component.dormancy === 0 &&
      groups.every(({ children, active }) => children.indexOf(unit) >= active);
    const isCalled = () => anyDown(groups.flatMap((group) => called(group, unit)));
    const conditions = isCold && groups.length > 0 && usedElsewhere.has(unit) ? [cause(unit, isCalled)] : [];
    for (const rule of acting) {
      if (rule.kind === "exclusive" && !past) conditions.push(oneAtMost(modesOf(rule)));
      const before = rule.kind === "sequence" ? rule.members.slice(0, rule.units.indexOf(unit)) : [];
      const haveFailed = () => allDown(before.map((member) => formOf(member, true)));
      if (before.length > 0) conditions.push(cause(`${rules.indexOf(rule)} ${unit.id}`, haveFailed));
    }
    return conditions;
  }

  function ofUnit(unit: Unit, past: boolean): Node {
    const acting = rulesOnUnits.get(unit) ?? [];
    const conditions = unit.component.life.cumulativeHazard(0) > 0 ? [] : conditionsOf(unit, acting, past);
    const fired = acting
      .filter(({ probability }) => probability > 0)
      .map((rule) => cause(rule, () => allDown([formOf(rule.trigger!, true), spreads(rule)])));
    return anyDown([allDown([past ? once(unit) : own(unit), ...conditions]), ...fired]);
  }

  function rewrite(node: NodeFor<typeof RARE_EVENTS>, past: boolean): Node {
    if (node.kind === "unit") return ofUnit(node, past);
    const children = () => node.children.map((child) => formOf(child, past));
    const first = () => formOf(node.children[0]!, past);
    switch (node.kind) {
      case "vote":
      case "loadSharing":
        return vote(node.k, children());
      case "not":
        coherent = false;
        return { ...node, id: ids++, children: [first()] };
      case "network":
        return { ...node, id: ids++, children: children() };
      case "standby": {
        const members = node.children.map((member) => lostTo(node, member, past));
        const enough = anyDown([vote(node.active, members), ...outrun(node, past)]);
        if (node.switch === 1 || node.active === members.length) return enough;
        // The loss of a shared spare calls for no switch-over, unless the group has needed it.
        const needed = node.sharesSpare ? called(node, node.children[node.active]!) : [];
        return anyDown([enough, allDown([sticks(node), anyDown(members), ...needed])]);
      }
      case "failsInOrder":
        return allDown([...children(), inOrder(node)]);
      case "failsFirst":
        return allDown([first(), inOrder(node)]);
      case "dependencies":
        return first();
    }
  }

  function formOf(node: Node, past: boolean): Node {
    const differs = past && system.repairable;
    return getOrMake(forms[Number(differs)]!, node, () => rewrite(supported(RARE_EVENTS, node), differs));
  }

  for (let round = 0; ; round++) {
    [earlier, causes, forms] = [causes, new Map(), [new Map(), new Map()]];
    const top = formOf(root, false);
    if (round >= Math.min(circled.size, MOST.rounds)) return { top, events, coherent, own };
  }
}
