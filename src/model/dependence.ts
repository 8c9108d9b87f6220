// What dynamic blocks may have in common. A standby or load-sharing group decides when its units run, so each unit may
// answer to one member of one such group only. But standby groups may share a whole member, as a spare.
import { InputError } from "../errors.js";
import { quote } from "./suggest.js";
import {
  type DependentGroup,
  isCoherent,
  isDependentGroup,
  joinsShock,
  kindName,
  kindTitle,
  type Node,
  nameOf,
  runsMembers,
} from "./system.js";

interface Membership {
  readonly group: DependentGroup;
  readonly member: number;
}

function conflict(node: Node, first: Membership, second: Membership): InputError {
  let unit = node;
  while (unit.kind !== "unit") unit = unit.children[0]!;
  const { children } = first.group;
  const advice =
    children[first.member] === children[second.member]
      ? "for like units or copies, give the component or the named block a `count`, and name it once"
      : "put what they share in series with the group";
  const reason =
    first.group === second.group
      ? `is in two members of one dependent group; ${advice}`
      : `belongs to two dependent groups, ${nameOf(first.group)} and ${nameOf(second.group)}; ` +
        "keep it in one, as only standby groups can share a spare, and only a whole member";
  return new InputError(`${quote(unit.name)} ${reason}`, { path: second.group.path });
}

/** Marks the groups that share this node, or throws if they may not. They come group by group. */
function share(node: Node, memberships: readonly Membership[]): void {
  let running: DependentGroup | undefined;
  memberships.forEach((membership, i) => {
    const { group, member } = membership;
    const other = memberships[i > 0 ? i - 1 : 1]!;
    if (group.kind !== "standby" || group.children[member] !== node || group === other.group)
      throw i > 0 ? conflict(node, other, membership) : conflict(node, membership, other);
    group.sharesSpare = true;
    if (member >= group.active) return;
    if (running) {
      const reason = `${quote(nameOf(node))} runs from the start in both ${nameOf(running)} and ${nameOf(group)}; groups can share only a spare`;
      throw new InputError(reason, { path: group.path });
    }
    running = group;
  });
}

function checkMemberships(nodes: readonly Node[]): void {
  const memberships = nodes.map((): Set<Membership> | undefined => undefined);
  const shocks = new Set(nodes.filter(joinsShock).map(({ children }) => children[1]));
  for (const node of nodes.toReversed()) {
    const [own, ...others] = memberships[node.id] ?? [];
    if (others.length > 0 && shocks.has(node)) {
      const reason = `the common cause ${quote(nameOf(node))} cannot strike several members of ${kindTitle(own!.group)} groups; make it a component, in series with the group or as a \`trigger\` under \`dependencies\``;
      throw new InputError(reason, { path: own!.group.path });
    }
    if (others.length > 0) share(node, [own!, ...others]);
    if (node.kind === "unit") continue;
    if (node.kind === "standby") node.sharesSpare = false;
    if (own && !isCoherent(node)) {
      const reason = `\`${kindName(node)}\` cannot stand inside a ${kindTitle(own.group)} group`;
      throw new InputError(reason, { path: node.path });
    }
    node.children.forEach(({ id }, member) => {
      const membership = runsMembers(node) ? { group: node, member } : own;
      if (membership) memberships[id] = (memberships[id] ?? new Set()).add(membership);
    });
  }
}

const OUTSIDE = 0;
const SEVERAL = -1;

/** The first node that lies in two members of dynamic blocks, or in one and outside all. */
function findEntangled(nodes: readonly Node[]): Node | undefined {
  const places: (number | undefined)[] = nodes.map((node) => (node === nodes.at(-1) ? OUTSIDE : undefined));
  let members = 0;
  for (const node of nodes.toReversed()) {
    if (node.kind === "unit") continue;
    const own = places[node.id];
    for (const { id } of node.children) {
      const place = isDependentGroup(node) && own !== SEVERAL ? ++members : own;
      places[id] = (places[id] ?? place) === place ? place : SEVERAL;
    }
  }
  return nodes.find(({ id }) => places[id] === SEVERAL);
}

/** Checks the groups among `nodes`, which are numbered children first and end with the root. Returns `System.entangled`. */
export function checkDependence(nodes: readonly Node[]): Node | undefined {
  if (!nodes.some(isDependentGroup)) return undefined;
  checkMemberships(nodes);
  return findEntangled(nodes);
}
