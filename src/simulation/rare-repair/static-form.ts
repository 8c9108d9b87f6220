// A static fault tree that stands in for a system, so that it has cut sets to steer by. No estimate relies on its being
// right, only on its cut sets' being the likely ways to fail.
import { type NodeFor, STATIC_BLOCKS, supported } from "../../behaviour/support.js";
import { append, getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { isMaintained, type Node, type StandbyGroup, type System, type Unit } from "../../model/system.js";
import { ORDERED_BLOCKS, type Rule, rulesOf, rulesOn } from "../repairable/order.js";

export const RARE_EVENTS = {
  name: "importance sampling of events",
  supports: [
    ...STATIC_BLOCKS,
    "standby",
    "loadSharing",
    ...ORDERED_BLOCKS,
    "repair",
    "restoration",
    "service",
    "tests",
    "spare",
    "idleWhileDown",
  ],
} as const;

export type BasicEvent =
  /** The unit is down by a failure of its own. If it is `passing`, it has had one, whose effects may outlast its repair. */
  | { readonly unit: Unit; readonly passing?: boolean }
  /** A group's switch-over fails, or the trigger with this number spreads. */
  | { readonly draw: StandbyGroup | number; readonly chance: number }
  /** Failures come in the right order, which nothing forces. It keeps a cut set that needs that from hiding larger ones. */
  | { readonly luck: number };

/** Causes are followed through so many dependencies, and so many times round a circle of them. */
const MOST = { depth: 200, rounds: 6 };

/** The events have a stand-in unit each. A form is down if its node is, or with `past` if that has been down. */
export function staticForm(system: System) {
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
  const spreads = remembering((rule: Rule) =>
    standIn({ draw: rules.filter(({ trigger }) => trigger).indexOf(rule), chance: rule.probability }),
  );
  const modesOf = remembering(({ units }: Rule) => units.map(own));
  const groupsOf = new Map<Node, StandbyGroup[]>();
  for (const node of system.nodes)
    if (node.kind === "standby") for (const member of node.children) append(groupsOf, member, node);
  const claimsOn = remembering((spare: Node) => groupsOf.get(spare)!.map(() => standIn({ luck: 1 })));

  // Causes may form circles. Where one closes, it gets the form that it had in the round before.
  const never = standIn({ luck: 0 });
  let [causes, earlier] = [new Map<unknown, Node>(), new Map<unknown, Node>()];
  const [open, circled] = [new Set<unknown>(), new Set<unknown>()];
  let forms: Map<Node, Node>[];
  function cause(key: unknown, make: () => Node): Node {
    if (open.has(key) || open.size > MOST.depth) {
      circled.add(key);
      return earlier.get(key) ?? never;
    }
    open.add(key);
    const form = getOrMake(causes, key, make);
    open.delete(key);
    return form;
  }

  const fired = (rule: Rule) =>
    cause(rule, () =>
      allDown([formOf(rule.trigger!, true), ...(rule.probability < 1 ? [spreads(rule)] : [])]),
    );

  function ofUnit(unit: Unit, past: boolean): Node {
    const needs = [past && isMaintained(unit) ? once(unit) : own(unit)];
    const triggers: Node[] = [];
    const mayStartDown = unit.component.life.cumulativeHazard(0) > 0;
    for (const rule of rulesOnUnits.get(unit) ?? []) {
      const before = rule.members.slice(0, rule.units.indexOf(unit));
      if (rule.probability > 0) triggers.push(fired(rule));
      else if (mayStartDown) continue;
      else if (rule.kind === "exclusive" && !past) needs.push(oneAtMost(modesOf(rule)));
      else if (rule.kind === "sequence" && before.length > 0) {
        const key = `${rules.indexOf(rule)} ${unit.id}`;
        needs.push(cause(key, () => allDown(before.map((member) => formOf(member, true)))));
      }
    }
    return anyDown([allDown(needs), ...triggers]);
  }

  /** The member is down, or another group has needed it and keeps it. */
  function lostTo(group: StandbyGroup, member: Node, past: boolean): Node {
    const taken = groupsOf.get(member)!.flatMap((rival, i) => {
      if (rival === group) return [];
      const claims = claimsOn(member);
      const ahead = rival.children.slice(0, rival.children.indexOf(member));
      const needed = () => [
        vote(
          rival.active,
          ahead.map((other) => lostTo(rival, other, true)),
        ),
      ];
      return cause(claims[i], () =>
        allDown([claims[i]!, oneAtMost(claims), ...(ahead.length < rival.active ? [] : needed())]),
      );
    });
    return anyDown([formOf(member, past), ...taken]);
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
        return { ...node, id: ids++, children: [first()] };
      case "network":
        return { ...node, id: ids++, children: children() };
      case "standby": {
        const members = node.children.map((member) => lostTo(node, member, past));
        const enough = vote(node.active, members);
        if (node.switch === 1 || node.active === members.length) return enough;
        return anyDown([enough, allDown([sticks(node), anyDown(members)])]);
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
    const top = formOf(system.root, false);
    if (round >= Math.min(circled.size, MOST.rounds)) return { top, events, coherent, own };
  }
}
