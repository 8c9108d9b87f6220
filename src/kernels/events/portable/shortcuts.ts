// Most events are of one sort: a process with one plain clock goes down or up, and perhaps takes or gives back a resource
// that nothing else is waiting for. All that such an exit does is worked out once, so that taking it needs no choices.
import { draw } from "../../js/events/draws.js";
import { schedule } from "../../js/events/event-list.js";
import type { f64 } from "../../numbers.js";
import { setWorks } from "./changes.js";
import { ClockKind, type State, type Timer } from "./records.js";

/** Gives the state's timed exit a shortcut, if it is of that sort. The program must be complete. */
export function findShortcut(from: State): void {
  const exit = from.timedExits;
  if (exit === null || exit.next !== null || exit.clock === null || from.awaits !== null) return;
  const taken = exit.to.awaits;
  const to = taken === null ? exit.to : exit.to.granted!;
  const resource = taken === null ? from.holds : taken;
  const clock = to.timedExits!.clock;
  if (clock === null || clock.kind !== ClockKind.Delay) return;
  if (to.works === from.works || to.awaits !== null || to.inputExits !== null) return;
  if (exit.to.holds !== null || (taken !== null && from.holds !== null)) return;
  if (resource !== null && resource.order >= 0) return;
  exit.end = to;
  exit.source = clock.source;
  exit.nextExit = to.timedExits;
  exit.resource = resource;
  exit.freed = taken === null ? 1 : -1;
}

/** False if the timer's exit has none, or its resource is short. */
// @inline
export function takeShortcut(timer: Timer, now: f64): boolean {
  const exit = timer.exit;
  const source = exit.source;
  if (source === null) return false;
  const resource = exit.resource;
  if (resource !== null) {
    const free = resource.free + exit.freed;
    if (free < 0 || resource.head !== null) return false;
    resource.free = free;
  }
  const next = exit.nextExit!;
  schedule(timer, now + draw(source), next.late);
  timer.exit = next;
  const process = timer.process;
  process.state = exit.end!;
  setWorks(process, !process.works);
  return true;
}
