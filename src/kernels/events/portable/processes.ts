// How a process moves from one state to the next, and takes and gives back resources on the way.
import { drawChance } from "../../js/events/draws.js";
import type { f64 } from "../../numbers.js";
import { carry, setCarried } from "./carrying.js";
import { markStale, setWorks } from "./changes.js";
import { resetTimers, rewind, runOut, setTimers } from "./clocks.js";
import { clearQueue, joinQueue, leaveQueue } from "./queues.js";
import {
  type Action,
  type Coin,
  type InputExit,
  OUTAGE_BITS,
  type Process,
  type Resource,
  type Sender,
  type State,
  type Timer,
} from "./records.js";
import { run } from "./run.js";
import { awaitArrival, claimStock, removeFirstOrder } from "./stocks.js";

function act(process: Process, action: Action, now: f64): void {
  if (action.cost > 0) run.ledger!.spend(process, action.cost, now);
  let next = action.rewinds;
  while (next !== null) {
    rewind(process, next, now);
    next = next.next;
  }
  const signals = action.signals;
  if (signals === null) return;
  const sender = process.sender!;
  for (let i = 0; i < signals.length; i++) sender.unsent.push(sender.targets[signals[i]!]!);
}

/** Does what an exit does, and returns the state that it leads to, past any that are left by chance. */
// @inline
function pass(process: Process, action: Action | null, to: State, now: f64): State {
  if (action !== null) act(process, action, now);
  return to.chanceExits === null ? to : branch(process, to, now);
}

function branch(process: Process, state: State, now: f64): State {
  while (state.chanceExits !== null) {
    let exit = state.chanceExits!;
    let chance: f64 = exit.next === null ? 0 : drawChance();
    if (toss(process.coin, chance < exit.chance, now)) chance = 0;
    for (; chance >= exit.chance && exit.next !== null; exit = exit.next!) chance -= exit.chance;
    if (exit.action !== null) act(process, exit.action!, now);
    state = exit.to;
  }
  return state;
}

/** Returns whether it does harm after all. */
function toss(coin: Coin | null, harms: boolean, now: f64): boolean {
  if (coin === null) return harms;
  const isHarmful = harms || coin.isForced;
  if (isHarmful) {
    coin.harmedAfter = coin.tossedAt;
    coin.harmedAt = now;
  }
  coin.tossedAt = now;
  coin.isForced = false;
  return isHarmful;
}

/** A delay that takes no time still follows the grant that began it, so the first batch ends here and the nodes are settled. */
// @inline
function endBatchIfDue(process: Process, now: f64): void {
  let timer = process.timers;
  while (timer !== null && timer.due !== now) timer = timer.next;
  if (timer !== null) run.batch = -1;
}

// @inline
export function grantQuietly(resource: Resource, head: Process, now: f64): void {
  leaveQueue(resource, head);
  head.state = head.state.granted!;
  setTimers(head, now);
  endBatchIfDue(head, now);
}

/** Passes what has been given back to the head of the queue, or else leaves it free. */
export function handOver(resource: Resource, now: f64): void {
  while (resource.returned > 0) {
    const head = resource.head;
    resource.returned--;
    if (
      head === null ||
      (resource.handOver < 1 && toss(resource.coin, drawChance() >= resource.handOver, now))
    )
      resource.free++;
    else if (resource.grantsQuietly) grantQuietly(resource, head, now);
    else {
      enter(head, pass(head, head.state.grantAction, head.state.granted!, now), now, null);
      endBatchIfDue(head, now);
    }
  }
}

/** The first of those on order has come. */
export function deliver(resource: Resource, now: f64): void {
  removeFirstOrder(resource.stock!);
  resource.returned++;
  handOver(resource, now);
  awaitArrival(resource.stock!, resource.head !== null);
}

/** For a resource that stands for a block, whose state may now have changed. */
function noteUse(resource: Resource, process: Process): void {
  resource.cause = process.cause;
  markStale(resource);
}

// @inline
function giveBack(process: Process, from: State, to: State, now: f64): void {
  const held = from.holds;
  if (held === null || held === to.holds) return;
  if (held.order < 0 && held.head === null) {
    held.free++;
    return;
  }
  held.returned++;
  if (held.order < 0) handOver(held, now);
  else noteUse(held, process);
}

/** Takes one, if there is one. */
// @inline
function claim(resource: Resource, now: f64): boolean {
  if (resource.stock !== null) return claimStock(resource, now);
  if (resource.free <= 0) return false;
  resource.free--;
  return true;
}

// @inline
export function noteCause(process: Process, state: State): void {
  process.cause = (process.component << OUTAGE_BITS) | state.outage;
}

/** For a process without inputs, which goes down or up by entering that state. */
// @inline
export function noteSwitch(process: Process, state: State, now: f64): void {
  run.beganAt[state.outage] = now;
  if (run.demand > 0)
    run.ledger!.losses.noteMove(process, process.component, process.capacity, state.works ? 1 : 0, now);
}

// @inline
export function switchWorks(process: Process, state: State, now: f64): void {
  noteSwitch(process, state, now);
  setWorks(process, state.works);
  if (run.demand > 0) setCarried(process, state.works ? process.capacity : 0);
}

/** The first exit that the process's inputs now call for, if there is one. */
// @inline
function exitCalledFor(process: Process): InputExit | null {
  let exit = process.state.inputExits;
  while (exit !== null && process.watched![exit.input]!.works !== exit.works) exit = exit.next;
  return exit;
}

/** `expired` is the timer whose exit this is, if any. */
export function enter(process: Process, state: State, now: f64, expired: Timer | null): void {
  const last = process.state;
  if (expired !== null) runOut(expired, now);
  state = pass(process, expired === null ? null : expired.exit.action, state, now);
  if (process.watched === null || expired !== null) noteCause(process, state);
  giveBack(process, last, state, now);
  let awaited = state.awaits;
  if (awaited !== last.awaits) {
    if (last.awaits !== null) leaveQueue(last.awaits!, process);
    while (awaited !== null && claim(awaited, now)) {
      const granted = pass(process, state.grantAction, state.granted!, now);
      if (awaited.order >= 0) noteUse(awaited, process);
      giveBack(process, state, granted, now);
      state = granted;
      awaited = state.awaits;
    }
    if (awaited !== null) joinQueue(awaited, process, state.rank!);
  }

  process.state = state;
  setTimers(process, now);
  if (state.works !== process.works) {
    if (process.watched === null) switchWorks(process, state, now);
    else setWorks(process, state.works);
  }
  if (run.demand > 0) carry(process);
  if (exitCalledFor(process) !== null) markStale(process);
  if (process.sender !== null) send(process.sender!, now);
}

/** For a process that has just moved. */
function send(sender: Sender, now: f64): void {
  while (sender.unsent.length > 0) {
    const target = sender.unsent.shift()!;
    const exit = target.state.signalExit;
    if (exit === null) continue;
    if (target.watched !== null) target.cause = sender.process.cause;
    enter(target, pass(target, exit.action, exit.to, now), now, null);
  }
  if (sender.process.state.turnExit !== null) markStale(sender);
}

export function takeTurn(process: Process, now: f64): void {
  const exit = process.state.turnExit;
  if (exit === null) return;
  if (run.demand > 0) run.ledger!.losses.forgetMoves();
  enter(process, pass(process, exit.action, exit.to, now), now, null);
}

export function takeTimedExit(timer: Timer, now: f64): void {
  const process = timer.process;
  if (process.supplies === null) enter(process, timer.exit.to, now, timer);
  else deliver(process.supplies!, now);
}

export function takeInputExit(process: Process, now: f64): void {
  const exit = exitCalledFor(process);
  if (exit !== null) enter(process, pass(process, exit.action, exit.to, now), now, null);
  else if (run.demand > 0) carry(process);
}

export function resetResource(resource: Resource): void {
  resource.free = resource.size;
  resource.returned = 0;
  clearQueue(resource);
  if (resource.stock !== null) resource.stock!.onOrder = 0;
  for (let i = 0; i < resource.firstQueue.length; i++) {
    const process = resource.firstQueue[i]!;
    joinQueue(resource, process, process.start.rank!);
  }
}

/** Comes after the other nodes have been reset, and leaves the event list to be ordered. */
// @inline
export function resetProcess(process: Process): void {
  const state = process.start;
  const held = state.holds;
  process.state = state;
  process.works = true;
  noteCause(process, state);
  if (held !== null) held.free--;
  resetTimers(process);
  if (!state.works) setWorks(process, false);
}
