// The calls by which a program is put together and run. In WASM, the records that they pass are addresses, so nothing
// outside the kernel may look into one.
import { sourceAt } from "../../js/events/draws.js";
import { openEventList } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { ENDLESS } from "../batch.js";
import { startOfCharges, startOfLedger, startOfStock } from "../tally.js";
import { openMarks } from "./changes.js";
import { findShortcuts } from "./find-shortcuts.js";
import { Ledger } from "./ledger.js";
import { Tally } from "./outages.js";
import { rankOf } from "./queues.js";
import {
  Action,
  Arc,
  ChanceExit,
  Clock,
  ClockKind,
  type Effect,
  Influence,
  InputExit,
  Link,
  Network,
  Node,
  NodeKind,
  Outage,
  PlainExit,
  Process,
  Resource,
  Rewind,
  Sender,
  State,
  Stock,
  TimedExit,
  Timer,
  Vertex,
} from "./records.js";
import { run } from "./run.js";
import { Sums } from "./sums.js";

export { addSource } from "../../js/events/draws.js";
export * from "../rare/index.js";
export { openRun } from "./run.js";
export { drawLife, openShare, runShare } from "./trials.js";

export function newNumbers(): f64[] {
  return [];
}

export function addNumber(numbers: f64[], value: f64): void {
  numbers.push(value);
}

export function newDelay(source: i32): Clock {
  const clock = new Clock(ClockKind.Delay);
  clock.source = sourceAt(source);
  return clock;
}

export function newPacedDelay(source: i32, ages: boolean, pauses: boolean, start: f64, kept: boolean): Clock {
  const clock = new Clock(ClockKind.PacedDelay);
  clock.source = sourceAt(source);
  clock.ages = ages;
  clock.pauses = pauses;
  clock.start = start;
  clock.kept = kept;
  return clock;
}

/** Without these, the rest of a delay is a new draw less its age, which is right only for one that is fixed. */
export function setHazardCurves(clock: Clock, hazardAt: i32, ageAt: i32, scale: f64): void {
  clock.hazardAt = hazardAt;
  clock.ageAt = ageAt;
  clock.scale = scale;
}

export function newCalendar(first: f64, every: f64, grace: f64): Clock {
  const clock = new Clock(ClockKind.Calendar);
  clock.first = first;
  clock.every = every;
  clock.grace = grace;
  return clock;
}

export function newState(
  works: boolean,
  outage: Outage,
  holds: Resource | null,
  idle: boolean,
  idlePace: f64,
): State {
  const state = new State(works, works ? Outage.None : outage, holds, idle, idle ? idlePace : 1, idlePace);
  run.states.push(state);
  return state;
}

export function newAction(cost: f64): Action {
  return new Action(cost);
}

export function addRewind(action: Action, clock: Clock, share: f64): void {
  action.rewinds = new Rewind(clock, share, action.rewinds);
}

export function addSignal(action: Action, target: i32): void {
  if (action.signals === null) action.signals = [];
  action.signals!.push(target);
}

/** Like the next two, this puts an exit before those that the state has. */
export function addTimedExit(
  state: State,
  clock: Clock | null,
  to: State,
  action: Action | null,
  kept: Clock | null,
): void {
  const held = clock !== null ? clock : kept !== null ? kept : newDelay(ENDLESS);
  state.timedExits = new TimedExit(clock, held, to, action, state.timedExits);
}

export function addInputExit(
  state: State,
  input: i32,
  works: boolean,
  to: State,
  action: Action | null,
): void {
  state.inputExits = new InputExit(input, works, to, action, state.inputExits);
}

export function addChanceExit(state: State, chance: f64, to: State, action: Action | null): void {
  state.chanceExits = new ChanceExit(chance, to, action, state.chanceExits);
}

export function addSignalExit(state: State, to: State, action: Action | null): void {
  state.signalExit = new PlainExit(to, action);
}

export function addTurnExit(state: State, to: State, action: Action | null): void {
  state.turnExit = new PlainExit(to, action);
}

export function addGrantExit(
  state: State,
  resource: Resource,
  priority: f64,
  to: State,
  action: Action | null,
): void {
  state.awaits = resource;
  state.rank = rankOf(resource, priority);
  state.granted = to;
  state.grantAction = action;
}

/** Its machine's states must be complete. Of events in one batch, that with the lower `place` comes first. */
export function newProcess(start: State, component: i32, place: i32, capacity: f64): Process {
  const process = new Process(start, component);
  process.capacity = capacity;
  let last: Timer | null = null;
  let exit = start.timedExits;
  while (exit !== null) {
    const timer: Timer = new Timer(process, place, exit);
    if (last === null) process.timers = timer;
    else last.next = timer;
    last = timer;
    exit = exit.next;
  }
  run.processes.push(process);
  return process;
}

export function newResource(size: i32, handOver: f64): Resource {
  const resource = new Resource(size, handOver);
  run.resources.push(resource);
  return resource;
}

/** Its arrivals take a place in the event list, as a process that does nothing else. */
export function addStock(resource: Resource, leadTime: i32, place: i32): void {
  const stock = new Stock(run.stocks++, sourceAt(leadTime));
  const state = new State(true, Outage.None, null, false, 1, 1);
  addTimedExit(state, null, state, null, null);
  const supplier = newProcess(state, run.components, place, 0);
  supplier.supplies = resource;
  stock.timer = supplier.timers;
  resource.stock = stock;
}

/** Queues a process at the start of each trial, if it starts by waiting for this resource. */
export function addClaimant(resource: Resource, process: Process): void {
  process.block = resource;
  if (process.start.awaits === resource) resource.firstQueue.push(process);
}

export function newVote(k: i32): Node {
  const vote = new Node(NodeKind.Vote);
  vote.k = k;
  return vote;
}

/** For a vote that has all its inputs. */
export function carryLeast(vote: Node): void {
  vote.inflows = new Float64Array(2 * vote.inputs);
}

/** Has the nodes carry what they can towards this amount. */
export function addDemand(root: Node, demand: f64): void {
  const reader = new Node(NodeKind.Demand);
  addToOrder(reader);
  addInput(reader, root);
  run.demand = demand;
}

export function newNot(): Node {
  return new Node(NodeKind.Not);
}

export function newNetwork(vertices: i32, from: i32, to: i32): Network {
  const network = new Network(from, to);
  for (let i = 0; i < vertices; i++) network.vertices.push(new Vertex());
  return network;
}

export function addArc(network: Network, from: i32, to: i32, edge: Node): void {
  const tail = network.vertices[from]!;
  const arc = new Arc(tail, network.vertices[to]!, edge, tail.arcs);
  tail.arcs = arc;
  tail.touching.push(arc);
  arc.to.touching.push(arc);
  network.arcs.push(arc);
}

export function newInfluence(effect: Effect, factors: f64[]): Influence {
  return new Influence(effect, factors);
}

export function addInfluenced(influence: Influence, process: Process): void {
  influence.processes.push(process);
  process.influences = new Link(influence, 0, process.influences);
}

/** Gives a node the next place among those that are settled. */
export function addToOrder(node: Node): void {
  node.order = run.settled.push(node) - 1;
}

export function addInput(reader: Node, input: Node): void {
  input.readers = new Link(reader, reader.inputs++, input.readers);
  if (reader.kind !== NodeKind.Process) return;
  const process = reader as Process;
  if (process.watched === null) process.watched = [];
  process.watched!.push(input);
}

/** For a process that signals or waits for turns, once all other nodes are in the order. */
export function addSender(process: Process): void {
  process.sender = new Sender(process);
  addToOrder(process.sender!);
}

export function addTarget(process: Process, target: Process): void {
  process.sender!.targets.push(target);
}

/** Ends the program. The times are ascending, and the last is the horizon. */
export function closeRun(
  root: Node,
  times: f64[],
  downtimeScale: f64,
  hasLedger: boolean,
  costScale: f64,
  lossCost: f64,
): Tally {
  const components = run.components;
  const rows = times.length;
  const sums = new Sums(
    times,
    hasLedger
      ? startOfLedger(components, rows) + rows * startOfStock(run.stocks)
      : startOfCharges(components, rows),
  );
  run.root = root;
  if (hasLedger)
    run.ledger = new Ledger(sums, components, run.processes, run.stocks, downtimeScale, costScale, lossCost);
  findShortcuts();
  openMarks(run.settled.length);
  openEventList(run.processes.length);
  return new Tally(sums, downtimeScale, components);
}
