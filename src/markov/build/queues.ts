// The order of those that wait for a resource. Each different queue gets a number, so that a state is a list of
// numbers, and like neighbours are kept as one run, so that a fleet's queue is short.
import { getOrMake } from "../../collections/maps.js";
import type { ChainState } from "./counters.js";
import type { LocalState, Pool } from "./state-space.js";

/** So many processes in one state, side by side. */
export interface Run {
  readonly local: LocalState;
  readonly length: number;
}

/** Processes in one state that any of them may leave to the same effect. `position` is their run in a queue, or −1. */
interface Cohort {
  readonly count: number;
  readonly position: number;
}

export class Queues {
  /** The empty queue has the number 0. */
  private readonly runs: (readonly Run[])[] = [[]];
  private readonly numbers = new Map<string, number>([["", 0]]);
  /** How many runs have been handled, which measures the time and the memory taken. */
  work = 0;

  cohorts(state: ChainState, local: LocalState): Cohort[] {
    if (!local.grant) return [{ count: local.count.in(state), position: -1 }];
    const cohorts: Cohort[] = [];
    this.runsOf(state, local.grant.pool).forEach((run, position) => {
      if (run.local === local) cohorts.push({ count: run.length, position });
    });
    return cohorts;
  }

  /** Where all that can wait are alike, their count says it all. */
  runsOf(state: ChainState, { queue, waiting }: Pool): readonly Run[] {
    if (queue) return this.runs[queue.in(state)]!;
    const length = waiting[0]?.count.in(state) ?? 0;
    return length > 0 ? [{ local: waiting[0]!, length }] : [];
  }

  /** Sets a pool's queue to these runs, some of which may be empty or belong together. */
  set(state: ChainState, { queue }: Pool, runs: readonly Run[]): void {
    if (!queue) return;
    const joined: Run[] = [];
    for (const run of runs) {
      const last = joined.at(-1);
      if (last?.local !== run.local && run.length > 0) joined.push(run);
      else if (run.length > 0) joined[joined.length - 1] = { ...run, length: last!.length + run.length };
    }
    this.work += runs.length + 1;
    let key = "";
    for (const { local, length } of joined) key += `${local.number}×${length} `;
    queue.set(
      state,
      getOrMake(this.numbers, key, () => this.runs.push(joined) - 1),
    );
  }

  /** Puts one in, behind all whose priority is as high. */
  join(state: ChainState, pool: Pool, local: LocalState): void {
    if (!pool.queue) return;
    const runs = this.runsOf(state, pool);
    const ahead = runs.findLastIndex((run) => run.local.grant!.priority >= local.grant!.priority) + 1;
    this.set(state, pool, runs.toSpliced(ahead, 0, { local, length: 1 }));
  }

  /** Takes one out of the run at `position`. */
  shorten(state: ChainState, pool: Pool, position: number): void {
    if (!pool.queue) return;
    const runs = this.runsOf(state, pool);
    const { local, length } = runs[position]!;
    this.set(state, pool, runs.with(position, { local, length: length - 1 }));
  }
}
