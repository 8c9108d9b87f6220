// Searches a branch for its likeliest minimal cut sets: sets of events that together are enough to fail it. Each probe
// starts from a failed state and removes as many events as it can, the unlikeliest first, in an order with some noise.
// Half the probes keep close to a cut already found, and the rest favour events that no cut has yet. The search ends
// when it finds the same cuts again and again, or at its budget. As in Good and Turing's estimate of unseen species,
// the cuts that it has met only seldom stand for those that it has missed.
import { append, getOrMake } from "../../collections/maps.js";
import type { Branch } from "./branches.js";
import type { Pilot } from "./pilot.js";
import { chanceOf } from "./proposal.js";
import { StateVectors } from "./states.js";

const MAX_LANES = 256;
/** The steps that a probe is expected to take. */
const STEPS = 200;
/** A round is idle if it adds less than this share to the probability found, and so many in a row end the search. */
const IDLE = { share: 1e-4, rounds: 2 };
/** No round is idle while the cuts that were met fewer times than this hold more than that share. */
const SELDOM = { hits: 4, share: 1e-3 };
const MAX_CUTS = 4000;
/** Outweighs all other terms of the order in which events are removed. */
const OVERRIDE = 1e3;

export interface Cut {
  /** Indices into the branch's events, the unlikeliest first. */
  readonly events: readonly number[];
  /** The probability that they all occur. */
  readonly chance: number;
  /** Whether it also matters how early they occur, so that `chance` is only a bound. */
  readonly timed: boolean;
  /** How many probes ended at it. */
  hits: number;
}

const sumOf = (cuts: readonly Cut[]) => cuts.reduce((sum, { chance }) => sum + chance, 0);

/** Removes the events of one lane in their order, in runs that double on success and halve on failure. */
class Probe {
  private next = 0;
  private run: number;
  readonly kept: number[] = [];

  constructor(
    private readonly states: StateVectors,
    readonly lane: number,
    private readonly order: readonly number[],
  ) {
    this.run = Math.ceil(order.length / 2);
  }

  get done(): boolean {
    return this.next >= this.order.length;
  }

  attempt(): void {
    this.mark(0);
  }

  settle(stillFails: boolean): void {
    if (stillFails) {
      this.next += this.run;
      this.run = Math.min(2 * this.run, this.order.length - this.next);
      return;
    }
    this.mark(1);
    if (this.run === 1) this.kept.push(this.order[this.next++]!);
    else this.run >>= 1;
  }

  private mark(occurred: number): void {
    const { states, order } = this;
    for (let i = this.next; i < this.next + this.run; i++)
      states.occurred[order[i]! * states.lanes + this.lane] = occurred;
  }
}

export class CutSearch {
  private readonly found = new Map<string, Cut>();
  private readonly states: StateVectors;
  private readonly chances: number[];
  private readonly logCosts: number[];
  private readonly uses: Uint32Array;
  private stepsLeft: number;

  /** The budget counts evaluations of one event in one lane. */
  constructor(
    private readonly pilot: Pilot,
    private readonly branch: Branch,
    budget: number,
  ) {
    const size = branch.events.length;
    const lanes = Math.ceil(Math.min(MAX_LANES, pilot.trials.width, 4 ** size, budget / size / STEPS));
    this.states = new StateVectors(pilot.trials, branch, lanes);
    this.chances = branch.events.map(chanceOf);
    this.logCosts = this.chances.map((chance) => Math.log(0.1 - Math.log(chance)));
    this.uses = new Uint32Array(size);
    this.stepsLeft = budget / size / lanes;
  }

  /** The cuts, the likeliest first. The search is complete if it ended for want of more, and not at a limit. */
  run(): { cuts: readonly Cut[]; complete: boolean } {
    let cuts: Cut[] = [];
    const total = (timed: boolean, hits = Infinity) =>
      sumOf(cuts.filter((cut) => cut.timed === timed && cut.hits < hits));
    let idle = 0;
    while (idle < IDLE.rounds && this.stepsLeft > 0 && cuts.length < MAX_CUTS) {
      const before = [total(false), total(true)];
      this.round(cuts);
      cuts = [...this.found.values()].sort((a, b) => b.chance - a.chance);
      const grew = [total(false), total(true)].some((now, i) => now > (1 + IDLE.share) * before[i]!);
      const thin = [false, true].some((timed) => total(timed, SELDOM.hits) > SELDOM.share * total(timed));
      idle = grew || thin ? 0 : idle + 1;
    }
    return { cuts, complete: idle === IDLE.rounds && this.stepsLeft > 0 };
  }

  private round(known: readonly Cut[]): void {
    const { states } = this;
    const orders = Array.from({ length: states.lanes }, (_, lane) => this.start(lane, known));
    const failed = states.fail();
    let probes = orders
      .map((order, lane) => new Probe(states, lane, order))
      .filter(({ lane }) => failed[lane]);
    for (this.stepsLeft--; probes.length > 0 && this.stepsLeft > 0; this.stepsLeft--) {
      for (const probe of probes) probe.attempt();
      const fails = states.fail();
      for (const probe of probes) {
        if (!probe.done) probe.settle(fails[probe.lane]!);
        if (probe.done) this.record(probe.kept);
      }
      probes = probes.filter((probe) => !probe.done);
    }
  }

  /** Makes the events of a lane occur, and returns them in the order in which to remove them. */
  private start(lane: number, known: readonly Cut[]): number[] {
    const { pilot, states } = this;
    const noise = 0.01 * 1000 ** pilot.random();
    const novelty = lane % 4 === 0 ? noise : 0;
    const keys = this.logCosts.map(
      (cost, i) => cost + noise * pilot.random() + novelty * Math.log1p(this.uses[i]!),
    );
    const parent = lane % 2 === 1 ? known[Math.floor(known.length * pilot.random() ** 2)]?.events : undefined;
    if (parent?.length) {
      for (const event of parent) keys[event]! -= OVERRIDE;
      keys[parent[Math.floor(parent.length * pilot.random())]!] = OVERRIDE;
    }
    // Otherwise the state in which everything occurs need not be a failed one.
    const density = pilot.trials.survey.monotone ? 1 : Math.min(1.5 * pilot.random(), 1);
    const order: number[] = [];
    keys.forEach((key, event) => {
      const occurred = density === 1 || key < -OVERRIDE / 2 || pilot.random() < density;
      states.occurred[event * states.lanes + lane] = Number(occurred);
      if (occurred) order.push(event);
    });
    return order.sort((a, b) => keys[b]! - keys[a]!);
  }

  private record(events: number[]): void {
    const { chances } = this;
    const key = events.sort((a, b) => chances[a]! - chances[b]! || a - b).join();
    const cut = getOrMake(this.found, key, () => {
      for (const event of events) this.uses[event]!++;
      const chance = events.reduce((product, event) => product * chances[event]!, 1);
      const timed = events.some((event) => this.branch.events[event]!.edges.length > 1);
      return { events, chance, timed, hits: 0 };
    });
    cut.hits++;
  }
}

/**
 * The probability of the cuts that are missing from `chosen`, over that of the chosen. Those never found are
 * judged for each size by Chao's estimator, from the cuts that were met once and twice.
 */
export function missedShare(found: readonly Cut[], chosen: readonly Cut[]): number {
  const shares = [false, true].map((timed) => {
    const ofKind = (cuts: readonly Cut[]) => cuts.filter((cut) => cut.timed === timed);
    const bySize = new Map<number, Cut[]>();
    for (const cut of ofKind(found)) append(bySize, cut.events.length, cut);
    let all = sumOf(ofKind(found));
    for (const cuts of bySize.values()) {
      const met = (times: number) => cuts.filter(({ hits }) => hits === times);
      all += sumOf(met(1)) * (1 + met(1).length / (2 * met(2).length + 2));
    }
    return bySize.size > 0 ? all / sumOf(ofKind(chosen)) - 1 : 0;
  });
  return found.length > 0 ? Math.max(...shares) : Infinity;
}
