// The calls by which a program is put together and run. In WASM, the records that they pass are addresses, so nothing
// outside the kernel may look into one.
import { sourceAt } from "../../js/events/draws.js";
import { openEventList } from "../../js/events/event-list.js";
import type { f64, i32 } from "../../numbers.js";
import { openMarks } from "./changes.js";
import { Tally } from "./outages.js";
import {
  Arc,
  Clock,
  ClockKind,
  type Effect,
  Influence,
  InputExit,
  Link,
  Network,
  Node,
  NodeKind,
  Process,
  Resource,
  State,
  TimedExit,
  Timer,
  Vertex,
} from "./records.js";
import { run } from "./run.js";
import { findShortcut } from "./shortcuts.js";

export { addSource } from "../../js/events/draws.js";
export { openRun } from "./run.js";
export { runShare } from "./trials.js";

export function newNumbers(): f64[] {
  return [];
}

export function addNumber(numbers: f64[], value: f64): void {
  numbers.push(value);
}

export function newDelay(source: i32, paced: boolean, hazardAt: i32, ageAt: i32): Clock {
  const clock = new Clock(paced ? ClockKind.PacedDelay : ClockKind.Delay);
  clock.source = sourceAt(source);
  clock.hazardAt = hazardAt;
  clock.ageAt = ageAt;
  return clock;
}

export function newCalendar(first: f64, every: f64): Clock {
  const clock = new Clock(ClockKind.Calendar);
  clock.first = first;
  clock.every = every;
  return clock;
}

export function newState(works: boolean, holds: Resource | null, pace: f64, idlePace: f64): State {
  const state = new State(works, holds, pace, idlePace);
  run.states.push(state);
  return state;
}

/** Like `addInputExit`, this puts an exit before those that the state has. */
export function addTimedExit(state: State, clock: Clock | null, to: State): void {
  state.timedExits = new TimedExit(clock, to, state.timedExits);
}

export function addInputExit(state: State, input: i32, works: boolean, to: State): void {
  state.inputExits = new InputExit(input, works, to, state.inputExits);
}

export function addGrantExit(state: State, resource: Resource, to: State): void {
  state.awaits = resource;
  state.granted = to;
}

/** Its machine's states must be complete. */
export function newProcess(start: State, component: i32): Process {
  const process = new Process(start, component);
  let last: Timer | null = null;
  let exit = start.timedExits;
  while (exit !== null) {
    const timer: Timer = new Timer(process, run.timers++, exit);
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

/** Queues a process at the start of each trial, if it starts by waiting for this resource. */
export function addClaimant(resource: Resource, process: Process): void {
  if (process.start.awaits === resource) resource.firstQueue.push(process);
}

export function newVote(k: i32): Node {
  const vote = new Node(NodeKind.Vote);
  vote.k = k;
  return vote;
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
  tail.arcs = new Arc(tail, network.vertices[to]!, edge, tail.arcs);
}

export function newInfluence(effect: Effect, factors: f64[]): Influence {
  return new Influence(effect, factors);
}

export function addInfluenced(influence: Influence, process: Process): void {
  influence.processes.push(process);
  process.influences = new Link(influence, process.influences);
}

/** Gives a node the next place among those that are settled. */
export function addToOrder(node: Node): void {
  node.order = run.settled.push(node) - 1;
}

export function addInput(reader: Node, input: Node): void {
  input.readers = new Link(reader, input.readers);
  reader.inputs++;
  if (reader.kind !== NodeKind.Process) return;
  const process = reader as Process;
  if (process.watched === null) process.watched = [];
  process.watched!.push(input);
}

/** Ends the program. The times are ascending, and the last is the horizon. */
export function closeRun(root: Node, times: f64[], downtimeScale: f64): Tally {
  const horizon = times[times.length - 1]!;
  run.root = root;
  const none = new Resource(0, 1);
  for (let i = 0; i < run.states.length; i++) findShortcut(run.states[i]!, none);
  openMarks(run.settled.length);
  openEventList(run.timers);
  times.push(Infinity);
  return new Tally(times, horizon, downtimeScale, run.components);
}
