// Puts the elements of a behaviour into the event kernel.
import { influencesIn, isUnitProcess, takesTurns } from "../../behaviour/queries.js";
import type {
  Behaviour,
  Calendar,
  Element,
  Influence,
  Machine,
  Process,
  Resource,
} from "../../behaviour/types.js";
import { remembering } from "../../collections/remembering.js";
import type * as Records from "../../kernels/events/portable/records.js";
import { Effect } from "../../kernels/events/portable/records.js";
import type { Kernel, SystemProgram } from "../../kernels/events/types.js";
import { numbersIn } from "../../kernels/events.js";
import { arcsLeaving } from "../../model/network.js";
import { carriesItsInput, roundingOfCapacities } from "./capacities.js";
import { addMachine, drawsOf, exitsOf, type Pacing } from "./machines.js";
import { Catalogue, Sources } from "./sources.js";

export interface CompiledSystem extends SystemProgram {
  readonly componentNames: readonly string[];
  readonly stockNames: readonly string[];
  /** That of the dearest exit. */
  readonly largestCost: number;
  readonly calendars: readonly Calendar[];
  /** The numbers of processes and of blocks, by which work is judged. */
  readonly processes: number;
  readonly blocks: number;
  /** Enters the record of each element in `nodes`. */
  assemble(kernel: Kernel, nodes?: Map<Element, Records.Node>): Records.Node;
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

/** No run uses up this many, and the kernel's counts have room for it. */
const MOST_OF_A_RESOURCE = 2 ** 30;

const isStock = (element: Element): element is Resource & Required<Pick<Resource, "restock">> =>
  element.kind === "resource" && element.restock !== undefined;

/**
 * The order of simultaneous events: arrivals of stock; the tests that take units out, which a repair without time must not
 * part; and then those who would be first in a queue.
 */
function placesIn(behaviour: Behaviour): Map<Element, number> {
  const priorityOf = remembering((machine: Machine) =>
    Object.values(machine.states)[0]!.exits[0]?.on === "date"
      ? Number.MAX_VALUE
      : (exitsOf(machine).flatMap((exit) => (exit.on === "grant" && exit.priority) || [])[0] ?? 0),
  );
  const processes = behaviour.filter((element) => element.kind === "process");
  processes.sort((a, b) => priorityOf(b.machine) - priorityOf(a.machine));
  return new Map([...behaviour.filter(isStock), ...processes].map((element, place) => [element, place]));
}

function assemble(
  kernel: Kernel,
  behaviour: Behaviour,
  sources: Sources,
  demand: number,
  pacingOf: (process: Process) => Pacing,
  componentOf: (process: Process) => number,
  nodes = new Map<Element, Records.Node>(),
): Records.Node {
  const resourceOf = remembering(({ size, handOver }: Resource) =>
    kernel.newResource(Math.min(size, MOST_OF_A_RESOURCE), handOver),
  );
  const places = placesIn(behaviour);
  const amountOf = roundingOfCapacities(behaviour, demand);
  const statesOf = remembering((pacing: Pacing) =>
    remembering((machine: Machine) => addMachine({ kernel, sources, resourceOf }, machine, pacing)),
  );
  const processOf = (process: Process) => nodes.get(process) as Records.Process;

  function create(element: Element): Records.Node {
    switch (element.kind) {
      case "process":
        return kernel.newProcess(
          statesOf(pacingOf(element))(element.machine)[element.start]!,
          componentOf(element),
          places.get(element)!,
          carriesItsInput(element) ? -1 : amountOf(element.machine.capacity),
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
        if (element.restock)
          kernel.addStock(resourceOf(element), sources.of(element.restock.leadTime), places.get(element)!);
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
    if (element.inputs.length > 0 || element.kind === "influence") kernel.addToOrder(node);
    // A resource hears of its claimants when they take it or give it back.
    if (element.kind === "resource") continue;
    for (const input of element.inputs) kernel.addInput(node, nodes.get(input)!);
    if (demand > 0 && element.kind === "vote" && element.carries === "least") kernel.carryLeast(node);
  }
  const root = nodes.get(behaviour.at(-1)!)!;
  if (demand > 0) kernel.addDemand(root, amountOf(demand));
  const hasTurns = remembering(takesTurns);
  for (const element of behaviour) {
    if (element.kind !== "process" || !(element.targets || hasTurns(element.machine))) continue;
    kernel.addSender(processOf(element));
    for (const target of element.targets ?? []) kernel.addTarget(processOf(element), processOf(target));
  }
  return root;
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
  const addDraws = remembering((pacing: Pacing) =>
    remembering((machine: Machine) =>
      exitsOf(machine).map((exit) => exit.on === "delay" && drawsOf(exit.clock, machine, pacing, sources)),
    ),
  );
  for (const process of processes) {
    if (isUnitProcess(process)) placeOf(process.node.component.name);
    addDraws(pacingOf(process))(process.machine);
  }
  const stocks = behaviour.filter(isStock).map(({ restock }) => restock);
  for (const { leadTime } of stocks) sources.of(leadTime);
  const componentOf = (process: Process) =>
    isUnitProcess(process) ? placeOf(process.node.component.name) : components.items.length;
  const states = [...new Set(processes.map(({ machine }) => machine))].flatMap(({ states }) =>
    Object.values(states),
  );
  const exits = states.flatMap(({ exits }) => exits);
  const largestCost = exits.reduce((most, { cost = 0 }) => Math.max(most, cost), 0);
  return {
    hasLedger:
      demand + downtimeCost + largestCost + stocks.length > 0 ||
      states.some(({ outage }) => outage === "hidden"),
    stocks: stocks.length,
    stockNames: stocks.map(({ name }) => name),
    calendars: exits.flatMap((exit) => (exit.on === "date" ? exit.calendar : [])),
    demand,
    lossCost: downtimeCost,
    largestCost,
    curves: sources.curves.items,
    sources: sources.sources.items,
    components: components.items.length,
    componentNames: components.items,
    processes: processes.length,
    blocks: behaviour.filter(({ node }) => node && node.kind !== "unit").length,
    assemble: (kernel, nodes) => assemble(kernel, behaviour, sources, demand, pacingOf, componentOf, nodes),
  };
}
