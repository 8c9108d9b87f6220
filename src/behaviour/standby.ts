// A standby group is a resource: its places. A member that works claims one, idles in the queue as a spare until it is
// granted, and gives it back when it fails. The hand-over is the switch-over, and the group works while no place is free.
import { remembering } from "../collections/remembering.js";
import type { Node, StandbyGroup } from "../model/system.js";
import { anyOf, isUnitProcess, onInput } from "./queries.js";
import type { SharedSpares } from "./shared-spares.js";
import type { Element, Machine, Process, Resource, State } from "./types.js";

/** Stands in for a member that is a block, and does as that does. */
const FOLLOWER: Machine = {
  states: {
    up: { works: true, exits: [onInput(0, false, "down")] },
    down: { works: false, exits: [onInput(0, true, "up")] },
  },
  idlePace: 1,
};

const asSpare = (state: string) => `${state} as a spare`;

/** Splits each working state in two: in a place, and as a spare. A follower works only in a place. */
function withPlace(machine: Machine, places: Resource): Machine {
  const states: Record<string, State> = {};
  for (const [name, state] of Object.entries(machine.states)) {
    const placeless = state.exits.map((exit) =>
      machine.states[exit.to]!.works ? { ...exit, to: asSpare(exit.to) } : exit,
    );
    states[name] = state.works ? { ...state, holds: places } : { ...state, exits: placeless };
    if (!state.works) continue;
    states[asSpare(name)] = {
      works: machine !== FOLLOWER,
      idle: true,
      exits: [...placeless, { on: "grant", resource: places, to: name }],
    };
  }
  return { ...machine, states };
}

export function standby(group: StandbyGroup, members: readonly Element[], shared: SharedSpares): Element[] {
  const added: Element[] = [];
  const follow = (member: Element, node: Node): Process => {
    const follower: Process = { kind: "process", machine: FOLLOWER, start: "up", inputs: [member] };
    added.push(follower);
    if (shared.enrol(node, follower)) return follower;
    // A block idles unless it has a place. A unit does only as a spare: not under test, nor during a hidden failure.
    if (node.kind === "unit") {
      const down: Element = { kind: "not", inputs: [member] };
      added.push(down, anyOf([follower, down]));
    }
    const inputs = [added.at(-1)!];
    added.push({
      kind: "influence",
      inputs,
      processes: shared.unitsThatWaitWith(member, follower),
      effect: "idling",
      factors: [0, 1],
    });
    return follower;
  };
  const claimants = group.children.map((node, i) => {
    const member = members[i]!;
    return isUnitProcess(member) && !shared.has(node) ? member : follow(member, node);
  });
  const places: Resource = {
    kind: "resource",
    node: group,
    size: group.active,
    handOver: group.switch,
    queueName: "spare",
    inputs: claimants,
  };
  const inGroup = remembering((machine: Machine) => withPlace(machine, places));
  claimants.forEach((claimant, position) => {
    claimant.machine = inGroup(claimant.machine);
    if (position >= group.active) claimant.start = asSpare(claimant.start);
  });
  return [...added, places];
}
