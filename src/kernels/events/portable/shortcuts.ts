// Most events are of one sort: a process with one plain clock goes down or up, and perhaps takes or gives back a resource
// that nothing else is waiting for. All that such an exit does is worked out once, so that taking it needs no choices.
import { draw } from "../../js/events/draws.js";
import { schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { setWorks } from "./changes.js";
import { deliver, enter } from "./processes.js";
import { ClockKind, Outage, Resource, type State, type Timer } from "./records.js";

/** Gives the state's timed exit a shortcut, if it is of that sort. `none` stands in where it has no resource. */
function findShortcut(from: State, none: Resource): void {
  const exit = from.timedExits;
  if (exit === null || exit.next !== null || exit.clock === null || from.awaits !== null) return;
  if (exit.action !== null || exit.clock!.kept || exit.to.grantAction !== null) return;
  const taken = exit.to.awaits;
  const to = taken === null ? exit.to : exit.to.granted!;
  const resource = taken === null ? from.holds : taken;
  const clock = to.timedExits!.clock;
  if (clock === null || clock.kind !== ClockKind.Delay) return;
  if (to.works === from.works || to.works !== exit.to.works) return;
  if (to.awaits !== null || to.inputExits !== null || to.chanceExits !== null) return;
  if (exit.to.holds !== null || (taken !== null && from.holds !== null)) return;
  if (resource !== null && (resource.order >= 0 || resource.stock !== null)) return;
  exit.end = to;
  exit.source = clock.source;
  exit.nextExit = to.timedExits;
  exit.resource = resource === null ? none : resource;
  exit.freed = resource === null ? 0 : taken === null ? 1 : -1;
}

/** A shortcut neither carries anything nor tells one kind of outage from another. */
export function findShortcuts(states: State[], demand: f64): void {
  if (demand > 0) return;
  for (let i = 0; i < states.length; i++) if (states[i]!.outage !== Outage.Failure) return;
  const none = new Resource(0, 1);
  for (let i = 0; i < states.length; i++) findShortcut(states[i]!, none);
}

/** By its shortcut, if it has one and its resource is not short. */
// @inline
export function takeTimedExit(timer: Timer, now: f64): void {
  const process = timer.process;
  const exit = timer.exit;
  const resource = exit.resource;
  if (resource === null || resource.head !== null || resource.free + exit.freed < 0) {
    if (process.supplies === null) enter(process, exit.to, now, timer);
    else deliver(process.supplies!, now);
    return;
  }
  const next = exit.nextExit!;
  resource.free += exit.freed;
  timer.exit = next;
  process.state = exit.end!;
  timer.clock = next.clock;
  timer.due = now + draw(exit.source!);
  schedule(timer, timer.due, next.batch);
  setWorks(process, exit.batch === 0);
}
