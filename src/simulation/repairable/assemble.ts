// Puts a behaviour into the event kernel.
import { exitsOn, influencesIn, isUnitProcess } from "../../behaviour/queries.js";
import type {
  Behaviour,
  Calendar,
  Clock,
  Element,
  Influence,
  Machine,
  Process,
  Resource,
  State,
} from "../../behaviour/types.js";
import { getOrMake } from "../../collections/maps.js";
import { remembering } from "../../collections/remembering.js";
import type * as Records from "../../kernels/events/portable/records.js";
import { Effect } from "../../kernels/events/portable/records.js";
import type { Kernel, SystemProgram } from "../../kernels/events/types.js";
import { numbersIn } from "../../kernels/events.js";
import { Catalogue, Sources } from "./sources.js";

export interface CompiledSystem extends SystemProgram {
  readonly componentNames: readonly string[];
  /** The numbers of processes and of other elements, by which work is judged. */
  readonly processes: number;
  readonly gates: number;
}

/** What can happen to the paced clocks of a process. Each is slower to run than the one before. */
type Pacing = "none" | "pace" | "hazard";

const EFFECTS = (): Record<Influence["effect"], Effect> => ({
  ageing: Effect.Ageing,
  hazard: Effect.Hazard,
  idling: Effect.Idling,
});

/** The clocks and calendars that a state waits on, each with the state that it leads to. */
function timedExits({ exits }: State): Map<Clock | Calendar, string> {
  const timed = new Map<Clock | Calendar, string>();
  for (const exit of exits) {
    if (exit.on === "delay" || exit.on === "date")
      timed.set(exit.on === "delay" ? exit.clock : exit.calendar, exit.to);
  }
  return timed;
}

/** The clocks of each timer. Those that never run in the same state share one. */
function shareTimers(states: readonly Map<Clock | Calendar, string>[]): (Clock | Calendar)[][] {
  const timers: (Clock | Calendar)[][] = [];
  for (const clock of new Set(states.flatMap((timed) => [...timed.keys()]))) {
    const clashes = (other: Clock | Calendar) => states.some((timed) => timed.has(clock) && timed.has(other));
    const timer = timers.find((clocks) => !clocks.some(clashes));
    if (timer) timer.push(clock);
    else timers.push([clock]);
  }
  return timers;
}

class Assembler {
  private readonly nodes = new Map<Element, Records.Node>();
  private readonly resourceOf = remembering(({ size, handOver }: Resource) =>
    this.kernel.newResource(size, handOver),
  );
  private readonly machines: Record<Pacing, Map<Machine, Map<string, Records.State>>> = {
    none: new Map(),
    pace: new Map(),
    hazard: new Map(),
  };

  constructor(
    private readonly kernel: Kernel,
    private readonly sources: Sources,
    private readonly pacingOf: (process: Process) => Pacing,
    private readonly componentOf: (process: Process) => number,
  ) {}

  add(element: Element): Records.Node {
    const { kernel } = this;
    const inputs = element.inputs.map((input) => this.nodes.get(input)!);
    const node = this.create(element, inputs);
    this.nodes.set(element, node);
    if (inputs.length > 0) kernel.addToOrder(node);
    // A resource hears of its claimants when they take it or give it back.
    if (element.kind !== "resource") for (const input of inputs) kernel.addInput(node, input);
    return node;
  }

  private create(element: Element, inputs: readonly Records.Node[]): Records.Node {
    const { kernel } = this;
    switch (element.kind) {
      case "process": {
        const pacing = this.pacingOf(element);
        const states = getOrMake(this.machines[pacing], element.machine, (machine) =>
          this.statesOf(machine, pacing),
        );
        return kernel.newProcess(states.get(element.start)!, this.componentOf(element));
      }
      case "vote":
        return kernel.newVote(element.k);
      case "not":
        return kernel.newNot();
      case "network": {
        const network = kernel.newNetwork(element.vertices.length, element.from, element.to);
        element.edges.forEach(([from, to], edge) => {
          kernel.addArc(network, from, to, inputs[edge]!);
          if (!element.directed) kernel.addArc(network, to, from, inputs[edge]!);
        });
        return network;
      }
      case "resource": {
        const resource = this.resourceOf(element);
        for (const claimant of inputs) kernel.addClaimant(resource, claimant as Records.Process);
        return resource;
      }
      case "influence": {
        const influence = kernel.newInfluence(EFFECTS()[element.effect], numbersIn(kernel, element.factors));
        for (const process of element.processes) {
          kernel.addInfluenced(influence, this.nodes.get(process) as Records.Process);
        }
        return influence;
      }
    }
  }

  private statesOf({ states, idlePace }: Machine, pacing: Pacing): Map<string, Records.State> {
    const { kernel } = this;
    const records = new Map<string, Records.State>();
    for (const [name, { works, holds, idle }] of Object.entries(states)) {
      const held = holds ? this.resourceOf(holds) : null;
      records.set(name, kernel.newState(works, held, idle ? idlePace : 1, idlePace));
    }
    const timed = Object.values(states).map(timedExits);
    const timers = shareTimers(timed).reverse();
    const recordOf = remembering((clock: Clock | Calendar) => this.clockOf(clock, pacing));
    Object.entries(states).forEach(([name, state], i) => {
      const record = records.get(name)!;
      for (const clocks of timers) {
        const clock = clocks.find((one) => timed[i]!.has(one));
        kernel.addTimedExit(
          record,
          clock ? recordOf(clock) : null,
          clock ? records.get(timed[i]!.get(clock)!)! : record,
        );
      }
      for (const { input, works, to } of exitsOn(state, "input").reverse()) {
        kernel.addInputExit(record, input, works, records.get(to)!);
      }
      for (const { resource, to } of exitsOn(state, "grant")) {
        kernel.addGrantExit(record, this.resourceOf(resource), records.get(to)!);
      }
    });
    return records;
  }

  private clockOf(clock: Clock | Calendar, pacing: Pacing): Records.Clock {
    const { kernel, sources } = this;
    if (!("delay" in clock)) return kernel.newCalendar(clock.first, clock.every);
    const { hazardAt = -1, ageAt = -1 } =
      clock.paced && pacing === "hazard" ? sources.hazardCurvesOf(clock.delay) : {};
    return kernel.newDelay(sources.of(clock.delay), clock.paced && pacing !== "none", hazardAt, ageAt);
  }
}

export function pacingIn(behaviour: Behaviour): (process: Process) => Pacing {
  const influences = influencesIn(behaviour);
  const canIdle = remembering(({ states }: Machine) => Object.values(states).some(({ idle }) => idle));
  return (process) => {
    const acting = influences.get(process);
    if (acting) return acting.some(({ effect }) => effect === "hazard") ? "hazard" : "pace";
    return canIdle(process.machine) ? "pace" : "none";
  };
}

export function programOf(behaviour: Behaviour): CompiledSystem {
  const processes = behaviour.filter((element) => element.kind === "process");
  const pacingOf = pacingIn(behaviour);
  const components = new Catalogue<string>();
  const placeOf = (name: string) => components.placeOf(name, () => name);
  const sources = new Sources();
  const clocksOf = remembering(({ states }: Machine) =>
    Object.values(states).flatMap((state) => exitsOn(state, "delay")),
  );
  for (const process of processes) {
    if (isUnitProcess(process)) placeOf(process.node.component.name);
    for (const { clock } of clocksOf(process.machine)) {
      sources.of(clock.delay);
      if (clock.paced && pacingOf(process) === "hazard") sources.hazardCurvesOf(clock.delay);
    }
  }
  const componentOf = (process: Process) =>
    isUnitProcess(process) ? placeOf(process.node.component.name) : components.items.length;
  return {
    curves: sources.curves.items,
    sources: sources.sources.items,
    components: components.items.length,
    componentNames: components.items,
    processes: processes.length,
    gates: behaviour.filter(({ kind, node }) => node && kind !== "process").length,
    assemble(kernel) {
      const assembler = new Assembler(kernel, sources, pacingOf, componentOf);
      return behaviour.map((element) => assembler.add(element)).at(-1)!;
    },
  };
}
