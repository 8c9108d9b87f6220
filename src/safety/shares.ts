// What each subsystem and each common cause has to do with the PFD.

import { hasIndependentParts } from "../analysis/availability/independent.js";
import { numberIn } from "../collections/maps.js";
import { attempt, ifPossible, LimitError } from "../errors.js";
import { unitsRest } from "../model/plant.js";
import { resolveSystem } from "../model/resolve.js";
import { systemOf, voteOf } from "../model/rewrite.js";
import { childrenOf, type Node, nameOf, type System, topOf, withoutShock } from "../model/system.js";
import { type Figure, type Figures, type Mission, pfdOf } from "./mission.js";
import type { CommonCauseShare, SubsystemPfd } from "./result.js";

/** Where units are tied, each subsystem takes a run of the whole model. Together they take at most so many full runs. */
const TIED = { runs: 4, subsystems: 50 };

function titleOf(node: Node): string {
  const own = withoutShock(node);
  return nameOf(
    own.kind === "unit" ? own : ({ ...own, children: childrenOf(own).map(withoutShock) } as Node),
  );
}

export interface Subsystems {
  /** Those of the top series, or else the whole system. */
  readonly members: readonly Node[];
  /** Those that need a PFD of their own, and the place of each member among them. Like units have one. */
  readonly distinct: readonly Node[];
  readonly places: readonly number[];
}

export function subsystemsOf(system: System): Subsystems {
  const root = topOf(system);
  const isSeries = root.kind === "vote" && root.k === root.children.length && withoutShock(root) === root;
  if (!isSeries) return { members: [root], distinct: [], places: [0] };
  const members = [...new Set(root.children)];
  const kinds = new Map<unknown, number>();
  const places = members.map((member) => numberIn(kinds, member.kind === "unit" ? member.component : member));
  const distinct: Node[] = [];
  for (const [i, member] of members.entries()) distinct[places[i]!] ??= member;
  return { members, distinct, places };
}

/** A root that is down when this member is. All other units go on, and take their crews and parts as before. */
function watching(member: Node, system: System): Node {
  if (unitsRest(system)) throw new LimitError("units rest while the system is down");
  const sound = resolveSystem({ components: { "": { reliability: 1 } }, system: "" }).root;
  return voteOf(2, [member, voteOf(1, [system.root, sound])]);
}

const shareOf = (part: number, { value }: Figure) => (value > 0 ? Math.min(part / value, 1) : null);

export function subsystemPfds(
  system: System,
  { members, distinct, places }: Subsystems,
  mission: Mission,
  { pfd, source, estimates }: Figures,
  notes: Set<string>,
): SubsystemPfd[] {
  const isIndependent = hasIndependentParts(system);
  const trials = source
    ? mission.trials
    : Math.ceil(estimates().trials * (isIndependent ? 1 : Math.min(TIED.runs / distinct.length, 1)));
  const whole = { ...system, model: { ...system.model, demand: undefined } };
  const pfdOfMember = (member: Node) => {
    if (!isIndependent && distinct.length > TIED.subsystems)
      throw new LimitError(`their units are tied, and there are more than ${TIED.subsystems}`);
    return pfdOf(systemOf(isIndependent ? member : watching(member, system), whole), { ...mission, trials });
  };
  const downTimes = ifPossible(() => source?.watchedDownTimes?.(mission.time));
  const figures = distinct.map((member, i) => {
    if (downTimes) return { value: Math.min(downTimes[i]! / mission.time, 1) };
    return attempt(() => pfdOfMember(member));
  });
  return members.map((member, i) => {
    const name = titleOf(member);
    const own = figures[places[i]!] ?? pfd;
    if (own instanceof LimitError) {
      notes.add(`The PFD of a subsystem is left out, because ${own.reason}.`);
      return { name, pfd: null, share: null };
    }
    const { value, ...error } = own;
    return { name, pfd: value, share: shareOf(value, pfd), ...error };
  });
}

export function commonCauseShares(
  { model, units }: System,
  { time }: Mission,
  { pfd, source, estimates }: Figures,
  notes: Set<string>,
): CommonCauseShare[] {
  const names = [...new Set(units.map(({ component }) => component.name))].filter((name) =>
    Object.hasOwn(model.commonCause ?? {}, name),
  );
  if (names.length === 0) return [];
  const avoidable = ifPossible(() => source?.accounts?.avoidableDowntime(time));
  if (avoidable)
    return names.map((name) => ({ name, share: shareOf((avoidable.get(name) ?? 0) / time, pfd) }));
  notes.add(
    "The share of a common cause is simulated, as that of the downtime in the outages that it began.",
  );
  const { downtimeShares, downtime } = estimates();
  return names.map((name) => {
    const found = downtimeShares.find(({ component }) => component === name);
    if (found) return { name, share: found.share, standardError: found.standardError };
    return { name, share: downtime.at(-1)! > 0 ? 0 : null };
  });
}
