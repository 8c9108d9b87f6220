// A spare that standby groups share has a follower in the queue of each. The first that is granted a place signals the
// others out of their queues, until the spare has failed and come back. If several groups then need it, it goes to the
// one that stands first in the system.
import { append } from "../collections/maps.js";
import { reachable } from "../collections/reachable.js";
import { childrenOf, type Node, sharesSpare } from "../model/system.js";
import { allOf, anyOf, isUnitProcess, onInput } from "./queries.js";
import type { Element, Exit, Machine, Process, State } from "./types.js";

const TAKEN = "taken by another group";

function withRivals(machine: Machine, rivals: number): Machine {
  const signals = Array.from({ length: rivals }, (_, i) => i);
  const states: Record<string, State> = { [TAKEN]: { works: false, exits: [onInput(0, false, "down")] } };
  for (const [name, state] of Object.entries(machine.states)) {
    const exits = state.exits.map((exit): Exit => (exit.on === "grant" ? { ...exit, signals } : exit));
    states[name] = state.holds ? state : { ...state, exits: [...exits, { on: "signal", to: TAKEN }] };
  }
  return { ...machine, states };
}

export class SharedSpares {
  /** Of each shared spare. */
  private readonly followers = new Map<Node, Process[]>();
  /** For each of those followers, what must work for its group to be running. */
  private readonly conditions = new Map<Element, Element[]>();

  constructor(nodes: readonly Node[]) {
    const members = new Set<Node>();
    for (const node of nodes) {
      for (const member of sharesSpare(node) ? childrenOf(node) : []) {
        if (members.has(member)) this.followers.set(member, []);
        members.add(member);
      }
    }
  }

  has(member: Node): boolean {
    return this.followers.has(member);
  }

  /** Takes charge of the follower of a member, if that is shared. */
  enrol(member: Node, follower: Process): boolean {
    if (!this.has(member)) return false;
    append(this.followers, member, follower);
    this.conditions.set(follower, []);
    return true;
  }

  /** The units of a member that idle unless `running` works. A shared spare within it does so only while it serves there. */
  unitsThatWaitWith(member: Element, running: Element): Process[] {
    const within = [
      ...reachable([member], (element) => (this.conditions.has(element) ? [] : element.inputs)),
    ];
    for (const element of within) this.conditions.get(element)?.push(running);
    return within.filter(isUnitProcess);
  }

  /** Once all the groups are compiled: ties the followers of each spare together, and returns what makes it idle. */
  close(): Element[] {
    const added: Element[] = [];
    const add = (element: Element) => added[added.push(element) - 1]!;
    // A spare goes before those within it, to whose conditions it adds.
    for (const [node, followers] of [...this.followers].sort(([a], [b]) => b.id - a.id)) {
      const holder = followers.find(({ machine, start }) => machine.states[start]!.holds);
      const inputs = followers.map((follower, i) => {
        follower.machine = withRivals(follower.machine, followers.length - 1);
        follower.targets = followers.toSpliced(i, 1);
        if (holder && holder !== follower) follower.start = TAKEN;
        const all = [follower, ...this.conditions.get(follower)!];
        return all.length > 1 ? add(allOf(all)) : follower;
      });
      const member = followers[0]!.inputs[0]!;
      // As in a group of its own, a unit does not idle under test, nor during a hidden failure.
      if (node.kind === "unit" && node.component.tests) inputs.push(add({ kind: "not", inputs: [member] }));
      const running = add(anyOf(inputs));
      const processes = this.unitsThatWaitWith(member, running);
      add({ kind: "influence", inputs: [running], processes, effect: "idling", factors: [0, 1] });
    }
    return added;
  }
}
