// A dependent group decides when its units run, so each unit may answer to one member of one group only.
import { InputError } from "../errors.js";
import { quote } from "./suggest.js";
import {
  type DependentGroup,
  isCoherent,
  isDependentGroup,
  kindName,
  kindTitle,
  type Node,
  nameOf,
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
      : `belongs to two dependent groups, ${nameOf(first.group)} and ${nameOf(second.group)}; keep it in one`;
  return new InputError(`${quote(unit.name)} ${reason}`, { path: second.group.path });
}

/**
 * Checks the groups among `nodes`, which are numbered children first and end with the root.
 * Returns a node that is used both inside a group and outside all groups, if there is one.
 */
export function checkDependence(nodes: readonly Node[]): Node | undefined {
  if (!nodes.some(isDependentGroup)) return undefined;
  const memberships: (Membership | undefined)[] = nodes.map(() => undefined);
  const usedOutside = nodes.map((node) => node === nodes.at(-1));

  for (const node of nodes.toReversed()) {
    if (node.kind === "unit") continue;
    const own = memberships[node.id];
    if (own && !isCoherent(node)) {
      const reason = `\`${kindName(node)}\` cannot stand inside a ${kindTitle(own.group)} group`;
      throw new InputError(reason, { path: node.path });
    }
    node.children.forEach((child, member) => {
      const membership = isDependentGroup(node) ? { group: node, member } : own;
      const earlier = memberships[child.id];
      if (membership && earlier && earlier !== membership) throw conflict(child, earlier, membership);
      memberships[child.id] ??= membership;
      usedOutside[child.id] ||= usedOutside[node.id]! && !isDependentGroup(node);
    });
  }
  return nodes.find((node) => memberships[node.id] && usedOutside[node.id]);
}
