// What a state of the chain counts: how many of each family of processes are in each of their own states, and for each
// resource how many are taken and who queues for it.

import { influencesIn } from "../../behaviour/queries.js";
import type { Behaviour, Clock, Exit, Influence, Process, Resource, State } from "../../behaviour/types.js";
import { reachable } from "../../collections/reachable.js";
import { type Counter, Counters } from "./counters.js";
import type { Families, Family } from "./families.js";
import { type Links, linksOf } from "./links.js";
import { checkMemoryless, takesNoTime } from "./memoryless.js";
import { arrivalRateOf } from "./stocks.js";

/** One state of the processes of one family. */
export interface LocalState {
  /** Its place in `StateSpace.locals`. */
  readonly number: number;
  readonly family: Family<Process>;
  readonly name: string;
  readonly works: boolean;
  readonly idle: boolean;
  readonly count: Counter;
  /** How many start in it. */
  readonly atStart: number;
  readonly holds: Pool | undefined;
  readonly influences: readonly Family<Influence>[];
  grant: (Step & { readonly pool: Pool; readonly priority: number }) | undefined;
  signalled: Step | undefined;
  readonly delays: Delay[];
  /** Where it leads without the passing of time: by a draw, in its turn, or after a delay that takes none. */
  readonly next: (Step & { readonly on: Exit["on"]; readonly chance: number })[];
  readonly inputExits: (Step & { readonly input: Family; readonly works: boolean })[];
}

/** What taking an exit does. */
export interface Step {
  readonly to: LocalState;
  readonly cost: number;
  readonly signals: readonly Family[];
}

export interface Delay extends Step {
  readonly clock: Clock;
}

export interface Pool {
  readonly resource: Resource;
  /**
   * Those that are not free. They include the `returned`, which are yet to be handed over, and are 0 at rest.
   * Of a stock, these are its open orders, and so may be more than its size.
   */
  readonly taken: Counter;
  readonly returned: Counter;
  /** Whether it hands over only once its inputs have settled. */
  readonly waits: boolean;
  /** Of each order for a stock. Infinity where none has to be waited for, and so none is counted. */
  readonly arrivalRate: number | undefined;
  /** The states that wait for it. Where there are several, `queue` holds the number of their order. */
  readonly waiting: LocalState[];
  queue: Counter | undefined;
  readonly users: Set<Family>;
}

export interface StateSpace extends Families {
  /** The integers in a state. */
  width: number;
  readonly counters: readonly Counter[];
  readonly locals: readonly LocalState[];
  /** These follow the families. */
  readonly localsOf: readonly (readonly LocalState[])[];
  readonly poolOf: readonly (Pool | undefined)[];
  readonly links: readonly Links[];
  readonly workingCounts: readonly (readonly Counter[])[];
  /** The counter that holds its value, if one does. */
  readonly soleCounts: readonly (Counter | undefined)[];
  /** 1 more than the value at which it is frozen, or 0. A process or resource that is only ever frozen down is just emptied. */
  readonly frozen: readonly (Counter | undefined)[];
  readonly pools: ReadonlyMap<Resource, Pool>;
  startOf(process: Process): LocalState;
}

/**
 * The states that can be reached, by their names, in the machine's order. A draw with one outcome is passed over, and no
 * exit waits for the recovery of an input that stays down.
 */
function reachableStates({ element, inputs }: Family<Process>, starts: Iterable<string>): [string, State][] {
  const { states } = element.machine;
  const canBeTaken = (exit: Exit) => !(exit.on === "input" && exit.works && inputs[exit.input]!.staysDown);
  const pastDraw = (exit: Exit): Exit => {
    const [draw, other] = states[exit.to]!.exits;
    if (draw?.on !== "chance" || other) return exit;
    return { ...exit, to: draw.to, cost: (exit.cost ?? 0) + (draw.cost ?? 0) };
  };
  const exitsOf = (name: string) => states[name]!.exits.filter(canBeTaken).map(pastDraw);
  const reached = reachable(starts, (name) => exitsOf(name).map(({ to }) => to));
  return Object.keys(states)
    .filter((name) => reached.has(name))
    .map((name) => [name, { ...states[name]!, exits: exitsOf(name) }]);
}

/** Throws a LimitError if the behaviour is not that of a Markov chain. */
export function stateSpaceOf(behaviour: Behaviour, families: Families): StateSpace {
  const { all, familyOf } = families;
  const influencesOn = influencesIn(behaviour);
  const counters = new Counters();
  const pools = new Map<Resource, Pool>();
  for (const resource of behaviour) {
    if (resource.kind !== "resource") continue;
    const { size, restock } = resource;
    const arrivalRate = restock && arrivalRateOf(resource, all, influencesOn);
    const [taken, returned] = [counters.upTo(restock ? undefined : size), counters.upTo(restock ? 1 : size)];
    pools.set(resource, {
      resource,
      taken,
      returned,
      waits: resource.node !== undefined || resource.handOver < 1,
      arrivalRate,
      waiting: [],
      queue: undefined,
      users: new Set(),
    });
  }

  const locals: LocalState[] = [];
  const addStates = (family: Family<Process>): Map<string, LocalState> => {
    const starts = new Map<string, number>();
    for (const { start } of family.alike) starts.set(start, (starts.get(start) ?? 0) + 1);
    const states = reachableStates(family, starts.keys());
    const acting = influencesOn.get(family.element) ?? [];
    const influences = acting.map((influence) => familyOf.get(influence) as Family<Influence>);
    checkMemoryless(family.element, new Map(states), influences);
    const named = new Map<string, LocalState>();
    for (const [name, { works, idle = false, holds }] of states) {
      const local = {
        number: locals.length,
        family,
        name,
        works,
        idle,
        count: counters.upTo(family.alike.length),
        atStart: starts.get(name) ?? 0,
        holds: holds && pools.get(holds),
        influences,
        grant: undefined,
        delays: [],
        signalled: undefined,
        next: [],
        inputExits: [],
      };
      local.holds?.users.add(family);
      named.set(name, local);
      locals.push(local);
    }
    for (const [name, { exits }] of states) {
      const local = named.get(name)!;
      for (const exit of exits) {
        const signals = exit.signals?.map((target) => familyOf.get(family.element.targets![target]!)!);
        const step = { to: named.get(exit.to)!, cost: exit.cost ?? 0, signals: signals ?? [] };
        switch (exit.on) {
          case "delay":
            if (takesNoTime(exit.clock)) local.next.push({ on: exit.on, chance: 1, ...step });
            else local.delays.push({ clock: exit.clock, ...step });
            break;
          case "turn":
          case "chance":
            local.next.push({ on: exit.on, chance: exit.on === "turn" ? 1 : exit.chance, ...step });
            break;
          case "signal":
            local.signalled = step;
            break;
          case "input":
            local.inputExits.push({
              input: familyOf.get(family.element.inputs[exit.input]!)!,
              works: exit.works,
              ...step,
            });
            break;
          case "grant":
            local.grant = { pool: pools.get(exit.resource)!, priority: exit.priority ?? 0, ...step };
            local.grant.pool.waiting.push(local);
            if (exit.resource.restock) local.grant.pool.users.add(family);
            break;
          default:
            // `checkMemoryless` has refused it.
            exit.on satisfies "date";
        }
      }
    }
    return named;
  };
  const named = all.map((family) =>
    family.element.kind === "process" ? addStates(family as Family<Process>) : new Map<string, LocalState>(),
  );
  for (const pool of pools.values()) if (pool.waiting.length > 1) pool.queue = counters.upTo();
  const localsOf = named.map((states) => [...states.values()]);
  const workingCounts = localsOf.map((own) => own.filter(({ works }) => works).map(({ count }) => count));
  const frozen = all.map(({ element: { kind }, alike, freezesDown, freezesUp }) =>
    freezesUp || (freezesDown && kind !== "process" && kind !== "resource")
      ? counters.upTo(alike.length + 1)
      : undefined,
  );

  return {
    ...families,
    width: counters.width,
    counters: counters.all,
    locals,
    localsOf,
    poolOf: all.map(({ element }) => pools.get(element as Resource)),
    links: linksOf(families, localsOf),
    workingCounts,
    soleCounts: workingCounts.map((counts, i) => (counts.length === 1 && !frozen[i] ? counts[0] : undefined)),
    frozen,
    pools,
    startOf: (process) => named[familyOf.get(process)!.index]!.get(process.start)!,
  };
}
