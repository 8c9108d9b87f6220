// Where the written order decides what happens within an instant, and so tells like subtrees apart.
import { reachable } from "../../collections/reachable.js";
import { remembering } from "../../collections/remembering.js";
import type { Family } from "./families.js";
import { isPriorityGate, recovers } from "./fates.js";
import type { StateSpace } from "./state-space.js";

/** The other senders stand in for a shared spare in a group. */
export const isTrigger = ({ links }: StateSpace, { index }: Family) =>
  links[index]!.targets.length > 0 && links[index]!.uses.length === 0;

/** Whether it can matter to this element which of two failures in one instant is the first. */
function heedsOrder({ element }: Family): boolean {
  if (element.kind !== "resource") return isPriorityGate(element);
  return element.node?.kind !== "standby" || element.handOver < 1 || !!element.node.sharesSpare;
}

/** Tells `link` of each signal, with its rank among those that it must follow, and of each sender that must precede another. */
export function linkSignals(
  space: StateSpace,
  /** Whether units are imagined to be repaired. */
  mends: boolean,
  link: (from: Family, to: Family, label: string) => void,
): void {
  const { all, links, localsOf } = space;
  const senders = all.filter(({ index }) => links[index]!.targets.length > 0);
  if (senders.length === 0) return;
  const effects = ({ index }: Family) =>
    [links[index]!.readers, links[index]!.targets, links[index]!.uses].flat();
  const causes = ({ index, inputs }: Family) => [inputs, links[index]!.senders, links[index]!.users].flat();
  const isNot = ({ element }: Family) => element.kind === "not";
  const heeded = reachable(all.some(isNot) ? all : all.filter(heedsOrder), causes);
  const struck = reachable(
    senders.flatMap(({ index }) => links[index]!.targets),
    effects,
  );
  // Signals to different zones do the same in either order.
  const inZone = (family: Family) => heeded.has(family) && struck.has(family);
  const zones = new Map<Family, Family>();
  for (const first of all) {
    if (!inZone(first) || zones.has(first)) continue;
    for (const family of reachable([first], (one) => [...effects(one), ...causes(one)].filter(inZone)))
      zones.set(family, first);
  }
  const zonesOf = remembering(({ index }: Family) =>
    links[index]!.targets.map((target) => zones.get(target)),
  );
  const sourcesOf = remembering((family: Family) => [...reachable([family], causes)]);
  const actsAtStart = (family: Family) =>
    isNot(family) ||
    localsOf[family.index]!.some(({ delays }) =>
      delays.some(({ clock }) => clock.delay.at(0).unreliability > 0),
    );
  const meet = (first: Family, second: Family) => {
    const [these, those] = [sourcesOf(first), new Set(sourcesOf(second))];
    return (
      these.some((source) => those.has(source)) || (these.some(actsAtStart) && [...those].some(actsAtStart))
    );
  };
  const isMended = mends || all.some(({ element }) => recovers(element));
  const triggers = senders.filter((sender) => isTrigger(space, sender));
  for (const sender of senders) {
    const {
      targets,
      uses: [group],
    } = links[sender.index]!;
    const own = zonesOf(sender);
    // Groups need their shared spare in the same instant only at time 0, or when it is repaired.
    const isContested = group && (isMended || sourcesOf(group).some(actsAtStart));
    targets.forEach((target, i) => {
      const rank = own[i] && own.slice(0, i).filter((zone) => zone === own[i]).length;
      link(sender, target, `signals ${group ? isContested && sender.index < target.index : rank}`);
    });
    for (const later of group ? [] : triggers.slice(triggers.indexOf(sender) + 1)) {
      if (own.some((zone) => zone && zonesOf(later).includes(zone)) && meet(sender, later))
        link(sender, later, "precedes");
    }
  }
}
