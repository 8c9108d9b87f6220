// What each subsystem and each common cause has to do with the PFD.
import { hasIndependentParts } from "../analysis/availability/independent.js";
import { remembering } from "../collections/remembering.js";
import { attempt, ifPossible, LimitError } from "../errors.js";
import { resolveSystem } from "../model/resolve.js";
import { systemOf } from "../model/rewrite.js";
import { childrenOf, type Node, nameOf, type System, type Vote } from "../model/system.js";
import { type Figure, type Figures, type Mission, pfdOf } from "./mission.js";
import type { CommonCauseShare, SubsystemPfd } from "./result.js";

/** Where units are tied, each subsystem takes a run of the whole model. Together they take at most so many full runs. */
const TIED = { runs: 4, subsystems: 50 };

/** A member of a common cause is a series of its own unit and the common event. */
const ownUnitOf = (node: Node) =>
  node.kind === "vote" && node.path[0] === "commonCause" ? node.children[0]! : node;

function titleOf(node: Node): string {
  const own = ownUnitOf(node);
  return nameOf(own.kind === "unit" ? own : ({ ...own, children: childrenOf(own).map(ownUnitOf) } as Node));
}

function subsystemsOf({ root }: System): Node[] {
  const isSeries = root.kind === "vote" && root.k === root.children.length && ownUnitOf(root) === root;
  return isSeries ? [...new Set(root.children)] : [root];
}

/** A root that is down when this member is. All other units go on, and take their crews and parts as before. */
function watching(member: Node, { root, model }: System): Node {
  if (model.idleWhileDown) throw new LimitError("units rest while the system is down");
  const sound = resolveSystem({ components: { "": { reliability: 1 } }, system: "" }).root;
  const vote = (k: number, ...children: Node[]): Vote => ({ kind: "vote", id: -1, path: [], k, children });
  return vote(2, member, vote(1, root, sound));
}

const shareOf = (part: number, { value }: Figure) => (value > 0 ? Math.min(part / value, 1) : null);

export function subsystemPfds(
  system: System,
  mission: Mission,
  { pfd, source, estimates }: Figures,
  notes: Set<string>,
): SubsystemPfd[] {
  const members = subsystemsOf(system);
  const isIndependent = hasIndependentParts(system);
  const trials = source
    ? mission.trials
    : Math.ceil(estimates().trials * (isIndependent ? 1 : Math.min(TIED.runs / members.length, 1)));
  const whole = { ...system, model: { ...system.model, demand: undefined } };
  const pfdOfMember = (member: Node) => {
    if (!isIndependent && members.length > TIED.subsystems)
      throw new LimitError(`their units are tied, and there are more than ${TIED.subsystems}`);
    return pfdOf(systemOf(isIndependent ? member : watching(member, system), whole), { ...mission, trials });
  };
  const firstUnits = new Map<unknown, Node>();
  for (const node of members.toReversed()) if (node.kind === "unit") firstUnits.set(node.component, node);
  const known = remembering((member: Node) =>
    attempt(() => (member === system.root ? pfd : pfdOfMember(member))),
  );
  return members.map((member) => {
    const name = titleOf(member);
    const own = known(isIndependent && member.kind === "unit" ? firstUnits.get(member.component)! : member);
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
