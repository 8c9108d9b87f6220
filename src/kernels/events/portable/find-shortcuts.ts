// Most events are of one sort: a process goes down or up, and perhaps takes or gives back resources that nothing else is
// waiting for. All that such an exit does is worked out once, here.
import { sourceAt } from "../../js/events/draws.js";
import { ENDLESS } from "../batch.js";
import {
  Clock,
  ClockKind,
  Node,
  NodeKind,
  Outage,
  type Process,
  Resource,
  Shortcut,
  State,
  TimedExit,
  Timer,
} from "./records.js";
import { run } from "./run.js";

/** Whether no reading passes from one state to the other, so that no rewinding matters. */
function startsAllAnew(from: State, to: State): boolean {
  let before = from.timedExits;
  let after = to.timedExits;
  while (before !== null && before.held !== after!.held) {
    before = before.next;
    after = after!.next;
  }
  return before === null;
}

/** Whether it does nothing but wait for a resource that stands for no block. */
function onlyWaits(state: State): boolean {
  return (
    state.awaits !== null && state.awaits!.order < 0 && state.holds === null && state.grantAction === null
  );
}

/** Gives a timed exit a shortcut, if it is of that sort. `none` and `idle` stand in for a resource and a second exit. */
function findShortcut(from: State, exit: TimedExit, none: Resource, idle: TimedExit): void {
  let to = exit.to;
  let stocked: Resource | null = null;
  let taken: Resource | null = null;
  if (onlyWaits(to) && to.awaits!.stock !== null) {
    stocked = to.awaits;
    to = to.granted!;
  }
  if (onlyWaits(to) && to.awaits!.stock === null) {
    taken = to.awaits;
    to = to.granted!;
  }
  const held = from.holds;
  if (exit.clock === null || from.awaits !== null || from.inputExits !== null || to.holds !== taken) return;
  if (held !== null && (taken !== null || held.order >= 0)) return;
  if (to.awaits !== null || to.inputExits !== null || to.chanceExits !== null) return;
  if (to.works === from.works || to.outage !== exit.to.outage || !startsAllAnew(from, to)) return;
  const first = to.timedExits!;
  const second = first.next === null ? idle : first.next!;
  if (first.source === null || second.source === null || second.next !== null) return;
  const resource = taken !== null ? taken : held !== null ? held : none;
  const freed = taken !== null ? -1 : held !== null ? 1 : 0;
  exit.shortcut = new Shortcut(
    to,
    first,
    second,
    stocked,
    resource,
    freed,
    exit.action === null ? 0 : exit.action!.cost,
  );
}

/** `other` stands in for any other readers: it is no vote, so no change leaves it settled. */
function voteOf(process: Process, other: Node): Node {
  const link = process.readers;
  if (link === null || link.next !== null) return other;
  return link.node.kind === NodeKind.Vote && link.node.inflows === null ? link.node : other;
}

export function findShortcuts(): void {
  const none = new Resource(0, 1);
  const other = new Node(NodeKind.Not);
  const endless = new Clock(ClockKind.Delay);
  endless.source = sourceAt(ENDLESS);
  const idle = new TimedExit(null, endless, new State(false, Outage.Failure, null, false, 1, 1), null, null);
  run.isPlain = run.ledger === null;
  for (let i = 0; i < run.states.length; i++) {
    const state = run.states[i]!;
    let exit = state.timedExits;
    if (state.outage === Outage.Planned || (exit !== null && exit.next !== null)) run.isPlain = false;
    while (exit !== null) {
      findShortcut(state, exit, none, idle);
      exit = exit.next;
    }
  }
  const spare = new Timer(run.processes[0]!, 0, idle);
  for (let i = 0; i < run.processes.length; i++) {
    const process = run.processes[i]!;
    const first = process.timers;
    process.secondTimer = first === null || first.next === null ? spare : first.next;
    process.vote = voteOf(process, other);
  }
}
