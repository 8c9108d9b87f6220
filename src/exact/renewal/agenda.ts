import { SAME_TIME } from "../../numerics/lateness.js";
import { countWhile } from "../../numerics/search.js";

/** In one instant, fixed delays run out first, then come the tests, and then the services. */
export const TURN = { delay: 0, test: 1, service: 2 } as const;

interface Entry {
  readonly time: number;
  readonly turn: number;
  readonly act: () => void;
}

/** What is known to happen at particular times. */
export class Agenda {
  /** The latest first. */
  private readonly entries: Entry[] = [];

  get next(): number {
    return this.entries.at(-1)?.time ?? Infinity;
  }

  add(time: number, turn: number, act: () => void): void {
    const { entries } = this;
    const place = countWhile(entries.length, (i) => entries[i]!.time > time);
    entries.splice(place, 0, { time, turn, act });
  }

  /** Does all that is due now, but for rounding. */
  run(now: number): void {
    const due: Entry[] = [];
    while (this.next <= now * (1 + SAME_TIME)) due.push(this.entries.pop()!);
    for (const { act } of due.sort((a, b) => a.turn - b.turn)) act();
  }
}
