// Brings the nodes up to date once a batch of events is over, and back to their start for a new trial.
import { orderEvents } from "../../js/events/event-list.js";
import { unknownCode } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import { carry, meetDemand, offeredTo, resetCarried, setCarried } from "./carrying.js";
import { isAnyStale, markStale, setWorks, takeStale } from "./changes.js";
import { clearFlow, updateFlow } from "./flow.js";
import { applyInfluence, resetInfluence } from "./influences.js";
import { connects } from "./network.js";
import { handOver, resetProcess, resetResource, takeInputExit, takeTurn } from "./processes.js";
import {
  type Influence,
  type Network,
  type Node,
  NodeKind,
  OUTAGE_BITS,
  Outage,
  type Process,
  type Resource,
  type Sender,
} from "./records.js";
import { run } from "./run.js";

/** Searching a network costs a step for each 2^this edges. */
const EDGES_PER_STEP_LOG2 = 2;

/** For a gate or a resource whose state is up to date. Returns the steps that it took. */
function updateCarried(node: Node): i32 {
  if (node.kind === NodeKind.Network) {
    const searches = updateFlow(node as Network, run.demand);
    setCarried(node, (node as Network).flow);
    return (searches * node.inputs) >> EDGES_PER_STEP_LOG2;
  }
  if (node.kind === NodeKind.Not) setCarried(node, node.works ? run.demand : 0);
  else setCarried(node, node.works || node.k <= 1 || node.inflows !== null ? offeredTo(node) : 0);
  return 0;
}

/** Returns the steps that it took. */
// @inline
function update(node: Node, now: f64): i32 {
  const kind = node.kind;
  let works = node.works;
  let steps = 1;
  switch (kind) {
    case NodeKind.Vote:
      works = node.workingInputs >= node.k;
      node.settledSign = works ? 0 : -1;
      break;
    case NodeKind.Not:
      works = node.workingInputs === 0;
      break;
    case NodeKind.Network:
      works = connects(node as Network);
      steps += node.inputs >> EDGES_PER_STEP_LOG2;
      break;
    case NodeKind.Process:
      takeInputExit(node as Process, now);
      return steps;
    case NodeKind.Resource:
      handOver(node as Resource, now);
      works = (node as Resource).free === 0;
      break;
    case NodeKind.Influence:
      return applyInfluence(node as Influence, now);
    case NodeKind.Demand:
      meetDemand(node.inflow, now);
      return steps;
    case NodeKind.Sender:
      takeTurn((node as Sender).process, now);
      return steps;
    default:
      unknownCode(kind);
  }
  if (works !== node.works) setWorks(node, works);
  return run.demand > 0 ? steps + updateCarried(node) : steps;
}

/** Of the outage that has just begun. It is a failure if one came in the same instant as planned work. */
export function kindOfOutage(): Outage {
  const outage: Outage = run.root!.cause & ((1 << OUTAGE_BITS) - 1);
  if (outage !== Outage.Planned) return outage === Outage.Hidden ? outage : Outage.Failure;
  if (run.beganAt[Outage.Failure] === run.now) return Outage.Failure;
  return run.beganAt[Outage.Hidden] === run.now ? Outage.Hidden : outage;
}

/**
 * Returns the steps that are left, and stops short if there are none. With `pauses`, it also stops between a trigger's turns
 * once the system has failed or, if that is `wanted`, works again, since the next turn may undo it.
 */
// @inline
export function settle(now: f64, stepsLeft: f64, pauses: boolean, wanted: boolean): f64 {
  while (isAnyStale() && stepsLeft >= 0) {
    const node = run.settled[takeStale()]!;
    if (node.kind === NodeKind.Sender && pauses && hasComeTo(wanted)) {
      markStale(node);
      // No event is to be taken before the rest is settled.
      run.batch = -1;
      break;
    }
    stepsLeft -= update(node, now);
  }
  return stepsLeft;
}

function hasComeTo(wanted: boolean): boolean {
  return run.root!.works === wanted && (wanted || kindOfOutage() !== Outage.Planned);
}

/** Makes every node work, and leaves it to `settle` to put right those for which that is not plain. */
export function resetNodes(): void {
  const settled = run.settled;
  const resources = run.resources;
  const processes = run.processes;
  for (let i = 0; i < settled.length; i++) {
    const node = settled[i]!;
    node.works = true;
    node.workingInputs = node.inputs;
    node.cause = run.components << OUTAGE_BITS;
    if (node.kind === NodeKind.Vote) node.settledSign = 0;
    else markStale(node);
    if (node.kind === NodeKind.Influence) resetInfluence(node as Influence);
  }
  for (let i = 0; i < resources.length; i++) resetResource(resources[i]!);
  for (let i = 0; i < processes.length; i++) resetProcess(processes[i]!);
  orderEvents();
  if (run.demand > 0) startCarrying();
}

/**
 * Settles what the nodes carry before any event, so that what is short from the start is charged to no component. No
 * process moves yet, as the events of time 0 are a tie with the start.
 */
function startCarrying(): void {
  const settled = run.settled;
  const processes = run.processes;
  for (let i = 0; i < settled.length; i++) {
    const node = settled[i]!;
    resetCarried(node);
    if (node.kind === NodeKind.Network) clearFlow(node as Network);
  }
  for (let i = 0; i < processes.length; i++) {
    const process = processes[i]!;
    process.carried = process.added = 0;
    carry(process);
  }
  while (isAnyStale()) {
    const node = settled[takeStale()]!;
    if (node.kind === NodeKind.Process) carry(node as Process);
    else if (node.kind !== NodeKind.Sender) run.stepsLeft -= update(node, 0);
  }
  for (let i = 0; i < settled.length; i++) {
    const node = settled[i]!;
    if (node.kind === NodeKind.Process || node.kind === NodeKind.Sender) markStale(node);
  }
}
