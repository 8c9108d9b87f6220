// Most events are of one sort: a process goes down or up, and perhaps takes or gives back resources. All that such an exit
// does is worked out once, here.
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
  const resource = state.awaits;
  if (resource === null || resource.order >= 0 || resource.handOver < 1) return false;
  return state.holds === null && state.grantAction === null && state.inputExits === null;
}

/** Whether only a timed exit or a signal can end it. */
function onlyLasts(state: State): boolean {
  return (
    state.awaits === null &&
    state.inputExits === null &&
    state.chanceExits === null &&
    state.turnExit === null
  );
}

/** Whether the grant that it waits for does nothing but set the timers of its process. */
function isGrantedQuietly(state: State): boolean {
  if (!onlyWaits(state)) return false;
  const granted = state.granted!;
  return onlyLasts(granted) && granted.holds === state.awaits && granted.outage === state.outage;
}

/** What stands in for a resource and for a second exit, where a shortcut has none. */
class StandIns {
  readonly resource: Resource = new Resource(0, 1);
  readonly exit: TimedExit;

  constructor() {
    const endless = new Clock(ClockKind.Delay);
    endless.source = sourceAt(ENDLESS);
    this.exit = new TimedExit(null, endless, new State(false, Outage.Failure, null, false, 1, 1), null, null);
  }
}

/** One that so far only sets the timers, if those are of that sort. */
function shortcutTo(to: State, from: State, standIns: StandIns): Shortcut | null {
  const first = to.timedExits!;
  const second = first.next === null ? standIns.exit : first.next!;
  if (first.source === null || second.source === null || second.next !== null) return null;
  return startsAllAnew(from, to) ? new Shortcut(to, first, second, standIns.resource) : null;
}

/** Whether it comes at a fixed time, and so perhaps in a tie, and leads to a delay that takes no time. */
function mayBeSetAside(exit: TimedExit, shortcut: Shortcut): boolean {
  const source = exit.clock!.source;
  return (source === null || source.stride === 0) && shortcut.source.scale === 0;
}

function findShortcut(from: State, exit: TimedExit, standIns: StandIns): Shortcut | null {
  const stocked = onlyWaits(exit.to) && exit.to.awaits!.stock !== null ? exit.to.awaits : null;
  const supplied = stocked === null ? exit.to : exit.to.granted!;
  const taken = supplied.awaits;
  const to = taken === null ? supplied : supplied.granted!;
  const held = from.holds;
  const resource = taken !== null ? taken : held;
  if (exit.clock === null || !onlyLasts(from) || !onlyLasts(to) || to.holds !== taken) return null;
  if (exit.action !== null && exit.action!.signals !== null) return null;
  if (to.works === from.works || to.outage !== exit.to.outage) return null;
  if (resource !== null && (!resource.grantsQuietly || (held !== null && taken !== null))) return null;

  const shortcut = shortcutTo(to, from, standIns);
  const afterQueue = shortcutTo(supplied, from, standIns);
  if (shortcut === null || afterQueue === null || mayBeSetAside(exit, shortcut)) return null;
  shortcut.stocked = stocked;
  if (exit.action !== null) shortcut.cost = exit.action!.cost;
  if (resource === null) return shortcut;
  shortcut.resource = resource;
  shortcut.freed = taken !== null ? -1 : 1;
  shortcut.afterQueue = afterQueue;
  return shortcut;
}

/** `other` stands in for any other readers: it is no vote, so no change leaves it settled. */
function voteOf(process: Process, other: Node): Node {
  const link = process.readers;
  if (link === null || link.next !== null) return other;
  return link.node.kind === NodeKind.Vote && link.node.inflows === null ? link.node : other;
}

export function findShortcuts(): void {
  const standIns = new StandIns();
  const other = new Node(NodeKind.Not);
  for (let i = 0; i < run.states.length; i++) {
    const state = run.states[i]!;
    if (state.awaits !== null && !isGrantedQuietly(state)) state.awaits!.grantsQuietly = false;
  }
  run.isPlain = run.ledger === null;
  for (let i = 0; i < run.states.length; i++) {
    const state = run.states[i]!;
    let exit = state.timedExits;
    if (state.outage === Outage.Planned || (exit !== null && exit.next !== null)) run.isPlain = false;
    while (exit !== null) {
      exit.shortcut = findShortcut(state, exit, standIns);
      exit = exit.next;
    }
  }
  const spare = new Timer(run.processes[0]!, 0, standIns.exit);
  for (let i = 0; i < run.processes.length; i++) {
    const process = run.processes[i]!;
    const first = process.timers;
    process.secondTimer = first === null || first.next === null ? spare : first.next;
    process.vote = voteOf(process, other);
  }
}
