// How the state of the chain changes: its start, and the exits that can follow each state.
import type { Lifetime } from "../../distributions/lifetime.js";
import { binomialChances } from "../../numerics/binomial.js";
import type { ChainState } from "./counters.js";
import { paced } from "./pace.js";
import { replaysFor } from "./replays.js";
import type { Listener, Settler, StepListener } from "./settling.js";
import type { Delay, LocalState, Pool, StateSpace } from "./state-space.js";
import type { Symmetry } from "./symmetries.js";
import { evaluate } from "./values.js";

/** Hears of a delay that may end, for the processes at that position in their queue, and of its rate. */
type DelayListener = (
  from: LocalState,
  delay: Delay,
  position: number,
  rate: number,
  life?: Lifetime,
) => void;

/** A delay that takes time. Its rate is the constant times the hazard of the life, if it has one. */
interface Timed {
  readonly local: LocalState;
  readonly delay: Delay;
  readonly constantRate: number;
  readonly life: Lifetime | undefined;
}

const timedIn = (local: LocalState) =>
  local.delays.flatMap((delay): Timed | [] => {
    const { constantRate, timeless } = delay.clock.delay;
    const life = constantRate === undefined ? delay.clock.delay : undefined;
    return timeless ? [] : { local, delay, constantRate: constantRate ?? 1, life };
  });

export class Moves {
  private readonly timed: readonly Timed[];
  /** Those whose orders are counted. */
  private readonly stocks: readonly Pool[];

  constructor(
    private readonly space: StateSpace,
    private readonly settler: Settler,
  ) {
    this.timed = space.locals.flatMap(timedIn);
    this.stocks = [...space.pools.values()].filter(({ arrivalRate = Infinity }) => arrivalRate < Infinity);
  }

  /** Replaying saves time only where there is something to forget. */
  replayWithin(symmetries: readonly Symmetry[]): void {
    const { settler } = this;
    settler.replays = settler.forgetter && replaysFor(this.space, symmetries);
  }

  /** The states at time 0, once the delays that can be 0 have been decided. */
  start(listener: Listener): void {
    const { settler } = this;
    const fresh = this.freshState();
    settler.before.fill(1);
    settler.forgetter?.enter(undefined, settler.before);
    const trials = this.space.locals
      .flatMap((local) =>
        local.delays
          .filter(({ clock }) => clock.delay.at(0).unreliability > 0)
          .flatMap((exit) =>
            settler.queues.cohorts(fresh, local).map((cohort) => ({ local, exit, ...cohort })),
          ),
      )
      // Later runs go first, which leaves the positions of earlier ones as they are.
      .sort((a, b) => b.position - a.position);
    let outcomes = [{ state: fresh, weight: 1 }];
    for (const { local, exit, count, position } of trials) {
      const { reliability, unreliability } = exit.clock.delay.at(0);
      const chances = binomialChances(count, unreliability, reliability);
      outcomes = outcomes.flatMap(({ state, weight }) =>
        chances
          .slice(0, chances.findLastIndex((chance) => weight * chance > 0) + 1)
          .flatMap((chance, moved) => {
            if (moved > 0) settler.move(state, local, exit, position);
            if (weight * chance === 0) return [];
            settler.onStep(2 * this.space.all.length + 40);
            return [{ state: state.slice(), weight: weight * chance }];
          }),
      );
    }
    for (const { state, weight } of outcomes) {
      settler.agenda.addAll();
      settler.settle(state, weight, undefined, listener);
    }
  }

  /** The transitions out of a state. `multiples` says, by family, how many its own stand for. */
  follow(state: ChainState, listener: Listener, multiples?: Int32Array): void {
    const { settler } = this;
    this.delaysIn(state, (from, delay, position, rate, life) => {
      const multiple = multiples?.[from.family.index] ?? 1;
      if (multiple > 0) this.endDelay(state, from, delay, position, rate * multiple, life, listener);
    });
    for (const pool of this.stocks) {
      const rate = pool.taken.in(state) * pool.arrivalRate!;
      if (rate === 0) continue;
      const next = state.slice();
      pool.taken.add(next, -1);
      const head = settler.queues.runsOf(next, pool)[0]?.local;
      if (head) settler.move(next, head, head.grant!, 0);
      settler.settle(next, rate, undefined, listener);
    }
  }

  /** The steps on a delay or a signal that may follow a state. Without a state, those on a signal at time 0. */
  stepsIn(state: ChainState | undefined, listener: StepListener): void {
    const { settler } = this;
    if (state) this.delaysIn(state, (from, delay, _, rate, life) => listener(state, from, delay, rate, life));
    if (!settler.instant.some(({ next }) => next[0]!.signals.length > 0)) return;
    settler.onSignal = listener;
    try {
      if (state) this.follow(state, () => {});
      else this.start(() => {});
    } finally {
      settler.onSignal = undefined;
    }
  }

  private endDelay(
    state: ChainState,
    from: LocalState,
    delay: Delay,
    position: number,
    rate: number,
    life: Lifetime | undefined,
    listener: Listener,
  ): void {
    const { settler } = this;
    const known = position > 0 ? undefined : settler.replays?.begin(state, from.family);
    const replay = known?.get(delay);
    if (replay) {
      const next = state.slice();
      for (let i = 0, { change } = replay; i < change.length; i += 2) next[change[i]!]! += change[i + 1]!;
      if (listener(next, rate, life, replay.way) !== false) return;
    }
    const next = state.slice();
    settler.move(next, from, delay, position);
    const recording: Listener = (reached, weight, life, way) => {
      if (settler.replays!.hasKeptWithin) {
        const change = reached.flatMap((bits, word) =>
          bits === state[word] ? [] : [word, bits - state[word]!],
        );
        const { length, isDown, falls } = way!;
        const replay = { change, way: { length, isDown, falls, isReplayed: true } };
        const text = JSON.stringify(replay);
        known!.set(delay, [...known!.values()].find((other) => JSON.stringify(other) === text) ?? replay);
      }
      listener(reached, weight, life, way);
    };
    settler.settle(next, rate, life, known && !replay ? recording : listener);
  }

  private delaysIn(state: ChainState, listener: DelayListener): void {
    const { settler } = this;
    let values = settler.hasConsequences ? evaluate(this.space, state, settler.before) : undefined;
    settler.forgetter?.enter(state, settler.before);
    settler.replays?.enter(state, [settler.before, ...settler.forgetter!.entered]);
    for (const { local, delay, constantRate, life } of this.timed) {
      const count = local.count.in(state);
      if (count === 0) continue;
      if (local.influences.length > 0) values ??= evaluate(this.space, state, settler.before);
      const rate = paced(count, local, delay.clock, values) * constantRate;
      if (!(rate > 0)) continue;
      if (!local.grant) listener(local, delay, -1, rate, life);
      else
        for (const { count, position } of settler.queues.cohorts(state, local))
          listener(local, delay, position, paced(count, local, delay.clock, values) * constantRate, life);
    }
  }

  private freshState(): ChainState {
    const { settler } = this;
    const { locals, width, pools, startOf } = this.space;
    const state: ChainState = new Array<number>(width).fill(0);
    for (const { count, holds, atStart } of locals) {
      count.add(state, atStart);
      holds?.taken.add(state, atStart);
    }
    for (const pool of pools.values()) {
      const waiting = pool.resource.inputs.map(startOf).filter(({ grant }) => grant?.pool === pool);
      settler.queues.set(
        state,
        pool,
        waiting.map((local) => ({ local, length: 1 })),
      );
    }
    return state;
  }
}
