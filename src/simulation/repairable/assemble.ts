// Puts the elements of a behaviour into the event kernel.
import { influencesIn, isUnitProcess } from "../../behaviour/queries.js";
import type { Behaviour, Element, Influence, Machine, Process, Resource } from "../../behaviour/types.js";
import { remembering } from "../../collections/remembering.js";
import type * as Records from "../../kernels/events/portable/records.js";
import { Effect } from "../../kernels/events/portable/records.js";
import type { Kernel, SystemProgram } from "../../kernels/events/types.js";
import { numbersIn } from "../../kernels/events.js";
import { arcsLeaving } from "../../model/network.js";
import { addMachine, drawsOf, type Pacing } from "./machines.js";
import { Catalogue, Sources } from "./sources.js";

export interface CompiledSystem extends SystemProgram {
  readonly componentNames: readonly string[];
  readonly stockNames: readonly string[];
  /** That of the dearest exit. */
  readonly largestCost: number;
  /** The numbers of processes and of blocks, by which work is judged. */
  readonly processes: number;
  readonly blocks: number;
}

function codeOf(effect: Influence["effect"]): Effect {
  return { ageing: Effect.Ageing, hazard: Effect.Hazard, idling: Effect.Idling }[effect];
}

export function pacingIn(behaviour: Behaviour): (process: Process) => Pacing {
  const influences = influencesIn(behaviour);
  return (process) => {
    const acting = influences.get(process);
    if (acting) return acting.some(({ effect }) => effect === "hazard") ? "hazard" : "pace";
    for (const name in process.machine.states) if (process.machine.states[name]!.idle) return "pace";
    return "none";
  };
}

function assemble(
  kernel: Kernel,
  behaviour: Behaviour,
  sources: Sources,
  pacingOf: (process: Process) => Pacing,
  componentOf: (process: Process) => number,
): Records.Node {
  const resourceOf = remembering(({ size, handOver }: Resource) => kernel.newResource(size, handOver));
  const statesOf = remembering((pacing: Pacing) =>
    remembering((machine: Machine) => addMachine({ kernel, sources, resourceOf }, machine, pacing)),
  );
  const nodes = new Map<Element, Records.Node>();
  const processOf = (process: Process) => nodes.get(process) as Records.Process;

  function create(element: Element): Records.Node {
    switch (element.kind) {
      case "process":
        return kernel.newProcess(
          statesOf(pacingOf(element))(element.machine)[element.start]!,
          componentOf(element),
        );
      case "vote":
        return kernel.newVote(element.k);
      case "not":
        return kernel.newNot();
      case "network": {
        const network = kernel.newNetwork(element.vertices.length, element.from, element.to);
        for (const { edge, from, to } of arcsLeaving(element).flat()) {
          kernel.addArc(network, from, to, nodes.get(element.inputs[edge]!)!);
        }
        return network;
      }
      case "resource":
        for (const claimant of element.inputs) kernel.addClaimant(resourceOf(element), processOf(claimant));
        return resourceOf(element);
      case "influence": {
        const influence = kernel.newInfluence(codeOf(element.effect), numbersIn(kernel, element.factors));
        for (const process of element.processes) kernel.addInfluenced(influence, processOf(process));
        return influence;
      }
    }
  }

  for (const element of behaviour) {
    const node = create(element);
    nodes.set(element, node);
    if (element.inputs.length > 0) kernel.addToOrder(node);
    // A resource hears of its claimants when they take it or give it back.
    if (element.kind === "resource") continue;
    for (const input of element.inputs) kernel.addInput(node, nodes.get(input)!);
  }
  return nodes.get(behaviour.at(-1)!)!;
}

export function programOf(
  behaviour: Behaviour,
  { demand = 0, downtimeCost = 0 }: { demand?: number; downtimeCost?: number } = {},
): CompiledSystem {
  const processes = behaviour.filter((element) => element.kind === "process");
  const pacingOf = pacingIn(behaviour);
  const components = new Catalogue<string>();
  const placeOf = (name: string) => components.placeOf(name, () => name);
  const sources = new Sources();
  // The kernel takes all curves and sources before the first node.
  for (const process of processes) {
    if (isUnitProcess(process)) placeOf(process.node.component.name);
    for (const { exits } of Object.values(process.machine.states)) {
      for (const exit of exits) if (exit.on === "delay") drawsOf(exit.clock, pacingOf(process), sources);
    }
  }
  const componentOf = (process: Process) =>
    isUnitProcess(process) ? placeOf(process.node.component.name) : components.items.length;
  const states = [...new Set(processes.map(({ machine }) => machine))].flatMap(({ states }) =>
    Object.values(states),
  );
  const largestCost = states
    .flatMap(({ exits }) => exits)
    .reduce((most, { cost = 0 }) => Math.max(most, cost), 0);
  const stockNames = behaviour.flatMap(
    (element) => (element.kind === "resource" && element.restock?.name) || [],
  );
  return {
    hasLedger:
      demand + downtimeCost + largestCost + stockNames.length > 0 ||
      states.some(({ outage }) => outage === "hidden"),
    stocks: stockNames.length,
    stockNames,
    demand,
    lossCost: downtimeCost,
    largestCost,
    curves: sources.curves.items,
    sources: sources.sources.items,
    components: components.items.length,
    componentNames: components.items,
    processes: processes.length,
    blocks: behaviour.filter(({ node }) => node && node.kind !== "unit").length,
    assemble: (kernel) => assemble(kernel, behaviour, sources, pacingOf, componentOf),
  };
}
