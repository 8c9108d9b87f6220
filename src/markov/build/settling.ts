// What happens within one instant: a process moves, and all that takes no time follows, until the state has settled.
import type { Lifetime } from "../../distributions/lifetime.js";
import { LimitError } from "../../errors.js";
import { binomialChances } from "../../numerics/binomial.js";
import { Agenda } from "./agenda.js";
import type { ChainState } from "./counters.js";
import type { Family } from "./families.js";
import { Forgetter, mayForget } from "./forgetting.js";
import { Queues } from "./queues.js";
import type { Replays, Way } from "./replays.js";
import type { LocalState, Pool, StateSpace, Step } from "./state-space.js";
import { valueIn } from "./values.js";

/**
 * Hears of a state and its weight, a chance or a rate. With `life`, the rate multiplies that life's hazard. Where the state
 * had to settle, `way` says how it was reached. It returns false to decline a replay.
 */
export type Listener = (state: ChainState, weight: number, life?: Lifetime, way?: Way) => unknown;

/** Hears of a step that is about to be taken in that state. */
export type StepListener = (
  state: ChainState,
  from: LocalState,
  step: Step,
  weight: number,
  life?: Lifetime,
) => void;

interface Outcome {
  readonly state: ChainState;
  weight: number;
  readonly way: Way;
}

/** The order in which exits that take no time are taken. */
const PRECEDENCE = ["chance", "turn", "delay"];

/** Takes a free one if there is any. A claim on a stock is an order too, whether or not it has to wait. */
function claim(state: ChainState, { resource, taken, arrivalRate }: Pool): boolean {
  if (arrivalRate === Infinity) return true;
  const isFree = taken.in(state) < resource.size;
  if (isFree || resource.restock) taken.add(state, 1);
  return isFree;
}

export class Settler {
  readonly queues = new Queues();
  /** Whether any exit needs more than a change of counts. */
  readonly hasConsequences: boolean;
  readonly forgetter: Forgetter | undefined;
  /** The values of the state that is being left, and of the one that is settling. */
  readonly before: Int32Array;
  private readonly values: Int32Array;
  readonly instant: readonly LocalState[];
  /** The families that are yet to answer a change. */
  readonly agenda: Agenda;
  replays: Replays | undefined;
  onSignal: StepListener | undefined;

  /** `onStep` hears of the work that it does, in families looked at, and may stop it. */
  constructor(
    private readonly space: StateSpace,
    private readonly untilFailure: boolean,
    readonly onStep: (families: number) => void,
  ) {
    this.values = new Int32Array(space.all.length);
    this.before = this.values.slice();
    this.agenda = new Agenda(space.all.length);
    this.instant = PRECEDENCE.flatMap((on) => space.locals.filter(({ next }) => next[0]?.on === on));
    this.forgetter = mayForget(space) ? new Forgetter(space) : undefined;
    this.hasConsequences =
      this.instant.length > 0 ||
      [...space.pools.values()].some(({ waits }) => waits) ||
      space.locals.some(({ inputExits }) => inputExits.length > 0) ||
      this.forgetter !== undefined;
  }

  /** Moves one process, from `position` if it stands in a queue. */
  move(state: ChainState, from: LocalState, { to, signals }: Step, position: number): void {
    if (this.hasConsequences) {
      this.agenda.add(from.family.index);
      this.agenda.addEach(this.space.links[from.family.index]!.uses);
    }
    if (from.grant) this.queues.shorten(state, from.grant.pool, position);
    from.count.add(state, -1);
    this.giveBack(state, from, to);
    while (to.grant && claim(state, to.grant.pool)) {
      this.giveBack(state, to, to.grant.to);
      if (to.grant.signals.length > 0) signals = [...signals, ...to.grant.signals];
      to = to.grant.to;
    }
    to.count.add(state, 1);
    if (to.grant) this.queues.join(state, to.grant.pool, to);
    for (const target of signals) {
      const local = this.heeding(state, target);
      if (local) this.moveFirst(state, local, local.signalled!);
    }
  }

  private moveFirst(state: ChainState, from: LocalState, step: Step): void {
    this.move(state, from, step, from.grant ? this.queues.cohorts(state, from)[0]!.position : -1);
  }

  /** The state in which one of a family would answer a signal. */
  private heeding(state: ChainState, { index }: Family): LocalState | undefined {
    return this.space.localsOf[index]!.find(({ signalled, count }) => signalled && count.in(state) > 0);
  }

  private giveBack(state: ChainState, { holds: pool }: LocalState, to: LocalState): void {
    if (!pool || pool === to.holds) return;
    if (pool.waits) pool.returned.add(state, 1);
    else {
      pool.taken.add(state, -1);
      this.serveHead(state, pool);
    }
  }

  private serveHead(state: ChainState, pool: Pool): void {
    const head = this.queues.runsOf(state, pool)[0]?.local;
    if (!head) return;
    pool.taken.add(state, 1);
    this.move(state, head, head.grant!, 0);
  }

  /** Hands over all that has been returned to a pool. The ways in which fewer are served are left pending. */
  private handOver(outcome: Outcome, pool: Pool, pending: Outcome[]): void {
    const { state, weight, way } = outcome;
    const returned = pool.returned.in(state);
    const success = pool.resource.handOver;
    pool.returned.set(state, 0);
    pool.taken.add(state, -returned);
    const chances = success < 1 ? binomialChances(returned, success, 1 - success) : undefined;
    const most = chances?.findLastIndex((chance) => chance > 0) ?? returned;
    for (let served = 0; served < most; served++) {
      if (chances?.[served]) pending.push({ state: state.slice(), weight: weight * chances[served]!, way });
      this.serveHead(state, pool);
    }
    if (chances) this.replays?.abandon();
    outcome.weight *= chances?.[most] ?? 1;
  }

  private takeInputExit(state: ChainState, { index }: Family): boolean {
    for (const local of this.space.localsOf[index]!) {
      if (local.count.in(state) === 0) continue;
      const exit = local.inputExits.find(({ input, works }) => this.values[input.index]! > 0 === works);
      if (exit) this.moveFirst(state, local, exit);
      return exit !== undefined;
    }
    return false;
  }

  /** Lets the families on the agenda answer a change, inputs first. */
  private answer(outcome: Outcome, pending: Outcome[]): void {
    const { space, values, agenda } = this;
    const { state } = outcome;
    let count = 0;
    for (let i = agenda.take(); i >= 0; i = agenda.take()) {
      const family = space.all[i]!;
      const pool = space.poolOf[i];
      this.replays?.reach(i, false);
      if (++count % 1024 === 0) this.onStep(1024);
      if (family.kind === "process" && family.inputs.length > 0 && this.takeInputExit(state, family))
        continue;
      if (pool && pool.returned.in(state) > 0) this.handOver(outcome, pool, pending);
      this.forgetter?.changed.add(i);
      const value = valueIn(space, state, family, values);
      if (value !== values[i]) agenda.addEach(space.links[i]!.readers);
      values[i] = value;
    }
    this.onStep(count % 1024);
  }

  /** Follows a change through all that takes no time, and passes on each state that may result. */
  settle(state: ChainState, weight: number, life: Lifetime | undefined, listener: Listener): void {
    if (!this.hasConsequences) {
      listener(state, weight, life);
      return;
    }
    const { space, values } = this;
    values.set(this.before);
    const pending: Outcome[] = [];
    let outcome: Outcome | undefined = {
      state,
      weight,
      way: { length: 0, isDown: values[values.length - 1] === 0, falls: 0, isReplayed: false },
    };
    while (outcome) {
      this.answer(outcome, pending);
      const { state, weight } = outcome;
      const isDown = values[values.length - 1] === 0;
      const falls = outcome.way.falls + Number(isDown && !outcome.way.isDown);
      const way: Way = { length: outcome.way.length + 1, isDown, falls, isReplayed: false };
      const stops = isDown && this.untilFailure;
      const local = stops ? undefined : this.instant.find(({ count }) => count.in(state) > 0);
      if (local) {
        if (way.length > 1000 + 100 * space.familyOf.size)
          throw new LimitError("triggers and repairs that take no time follow each other without end");
        this.onStep(this.instant.length / 8);
        if (local.next.length > 1) this.replays?.abandon();
        for (const step of local.next) {
          const next = step === local.next.at(-1) ? state : state.slice();
          for (const target of this.onSignal ? step.signals : []) {
            const from = this.heeding(next, target);
            if (from) this.onSignal!(next, from, from.signalled!, weight, life);
          }
          this.moveFirst(next, local, step);
          pending.push({ state: next, weight: weight * step.chance, way });
        }
      } else {
        if (stops) this.forgetter?.changed.clear();
        else if (this.forgetter) {
          this.onStep(values.length / 8);
          this.forgetter.forget(state, values, this.replays);
        }
        listener(state, weight, life, way);
      }
      outcome = pending.pop();
      // The values at hand are those of another way.
      if (outcome && !local) this.agenda.addAll();
    }
  }
}
