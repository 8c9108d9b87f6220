// What matters of a system until its first failure, and which of its blocks are independent until then.
import { DisjointSets } from "../../collections/disjoint-sets.js";
import { append, getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import { LimitError } from "../../errors.js";
import { seriesMembers } from "../../model/members.js";
import { poolUsers } from "../../model/plant.js";
import { isUnit, mapNodes, systemOf, voteOf } from "../../model/rewrite.js";
import { quote } from "../../model/suggest.js";
import { type Node, nodesUnder, type System, topOf, type UnitType } from "../../model/system.js";
import { ServicedLife } from "./serviced-life.js";

const isOutForTests = ({ tests }: UnitType) => tests?.some(({ duration }) => duration > 0);

function timetableOf(member: Node): string | undefined {
  if (!isUnit(member) || !member.component.service || isOutForTests(member.component)) return undefined;
  const { first, period, duration } = new ServicedLife(member.component);
  return `${first} ${period} ${duration}`;
}

/** A failure during a planned outage of the system does not count. None can happen if all units are out together. */
function requireNoFailureInOutage({ units }: System, members: readonly Node[]): void {
  const out = units.find(({ component }) => component.service?.duration || isOutForTests(component));
  if (!out) return;
  const timetables = new Set(members.map(timetableOf));
  if (timetables.size === 1 && !timetables.has(undefined)) return;
  throw new LimitError(`${quote(out.name)} is taken out for service or tests, while a unit can still fail`);
}

/** No unit has rested yet, and a service that takes no time does nothing for a constant hazard unless a failure hides. */
function withoutIdleKeys(type: UnitType): UnitType {
  const { service, tests, newLife } = type;
  const isIdle = !tests && !service?.duration && newLife.constantRate !== undefined;
  return { ...type, idleWhileDown: false, service: isIdle ? undefined : service };
}

/**
 * A system with the same first failure, without the keys that cannot matter before it. Among those is all that follows
 * the failure of a unit in the series at the top. Throws a LimitError if planned outages can hide a failure.
 */
export function untilFirstFailure(system: System): System {
  const members = seriesMembers(topOf(system));
  requireNoFailureInOutage(system, members);
  const inSeries = new Set(members);
  const redundant = remembering(withoutIdleKeys);
  const fatal = remembering((type: UnitType) =>
    withoutIdleKeys({ ...type, repair: undefined, restoration: 1, spare: undefined, tests: undefined }),
  );
  const root = mapNodes(system.root, (node) =>
    isUnit(node) ? { ...node, component: (inSeries.has(node) ? fatal : redundant)(node.component) } : node,
  );
  return systemOf(root, system);
}

/** The members of the series at the top, gathered into blocks that share no unit, no crew and no stock. */
export function independentBlocks(system: System): Node[] {
  const members = seriesMembers(system.root);
  const sets = new DisjointSets(members.length);
  const firstMember = new Map<Node, number>();
  members.forEach((member, i) => {
    for (const node of nodesUnder(member))
      sets.join(
        i,
        getOrMake(firstMember, node, () => i),
      );
  });
  for (const users of poolUsers(system))
    for (const unit of users) sets.join(firstMember.get(unit)!, firstMember.get(users[0]!)!);
  const blocks = new Map<number, Node[]>();
  for (const [i, member] of members.entries()) append(blocks, sets.leaderOf(i), member);
  return [...blocks.values()].map((children) =>
    children.length === 1 ? children[0]! : voteOf(children.length, children, system.root.id),
  );
}
