// A state that a unit leaves after a delay: running, under repair or in service. What leaves it is the convolution of
// what has entered with the delay's density, and what it holds that with the delay's survival function.
import type { Budget } from "../../numerics/budget.js";
import { SAME_TIME } from "../../numerics/lateness.js";
import { type Agenda, TURN } from "./agenda.js";
import { convolve, weightsWithin } from "./convolution.js";
import { type Corner, cornersOf, Delay, type Law } from "./delay.js";
import { offsetOf, TERMS, zeros } from "./polynomial.js";
import { Table } from "./table.js";

/** Kinks up to this order get an edge between panels. Smoother ones are left to the control of the error. */
const MAX_ORDER = 3.5;

/**
 * Takes a singularity of a flow. At order 0 it is an atom, and `size` is its mass. At 1 it is a jump in the density, at 2
 * a kink, and so on, and `size` only says whether it still matters.
 */
export type Outlet = (order: number, size: number) => void;

/** A flow at the nodes of a new panel: the part that is known, and the weights of what enters in that panel. */
export interface Response {
  readonly known: number[];
  readonly weights: number[][];
}

export class Stage {
  readonly entries = new Table();
  /** The probability that the unit is here, at the end of the table. */
  held = 0;
  /** Those who entered before this panel have been taken out. */
  first = 0;
  /** The roughest singularity of the entries in this instant. */
  order = Infinity;
  size = 0;
  private readonly delay: Delay;
  private readonly corners: readonly Corner[];

  constructor(
    readonly law: Law,
    private readonly leave: Outlet,
    budget: Budget,
    chance = 1,
  ) {
    this.delay = new Delay(law, budget, chance);
    this.corners = cornersOf(law);
  }

  /** Whether the density of its delay is infinite somewhere. */
  get hasPole(): boolean {
    return this.corners.some(({ smoothing }) => smoothing < 0.99);
  }

  /** What enters in this instant. */
  get atom(): number {
    return this.entries.atoms.at(-1)!;
  }

  enter(order: number, size: number): void {
    const { law, entries } = this;
    if (order > MAX_ORDER || (order > 0 && order >= this.order && size <= this.size)) return;
    this.order = Math.min(this.order, order);
    this.size = Math.max(this.size, size);
    if (order === 0) {
      entries.atoms[entries.fits.length]! += size;
      this.held += size * (1 - law.atOnce);
    }
    if (law.atOnce > 0) this.leave(order, size * law.atOnce);
    this.leave(order + this.corners[0]!.smoothing, size);
  }

  /** Takes out all who are here. */
  empty(): void {
    this.first = this.entries.fits.length;
    this.entries.atoms[this.first] = 0;
    this.held = 0;
  }

  /** Ends the instant, and notes what follows from it up to that time. */
  plan(agenda: Agenda, until: number): void {
    const { law, order, size, atom } = this;
    const now = this.entries.end;
    const after = (lag: number, act: () => void) => {
      if (now + lag <= until * (1 + SAME_TIME)) agenda.add(now + lag, TURN.delay, act);
    };
    for (const { lag, smoothing } of this.corners) {
      if (lag > 0 && order + smoothing <= MAX_ORDER) after(lag, () => this.leave(order + smoothing, size));
    }
    if (law.atEnd > 0 && order <= MAX_ORDER) {
      after(law.end, () => {
        this.held -= atom;
        this.leave(order, order === 0 ? atom : size);
      });
    }
    this.order = Infinity;
    this.size = 0;
  }

  responseOver(width: number): Response {
    const { law, entries, delay } = this;
    const [known, weights] = [zeros(), [] as number[][]];
    delay.reach(entries.end + width);
    for (let i = 0; i < TERMS; i++) {
      const offset = offsetOf(i, width);
      known[i] = convolve(entries, delay.density, entries.fits.length, offset, this.first);
      if (law.atEnd > 0 && law.end >= offset)
        known[i]! += law.atEnd * entries.valueAt(entries.end - law.end, offset, this.first);
      weights.push(weightsWithin(delay.density, width, offset, law.end, law.atEnd));
      weights[i]![i]! += law.atOnce;
    }
    return { known, weights };
  }

  heldAt(panel: number, offset: number, first = 0): number {
    return convolve(this.entries, this.delay.left, panel, offset, first);
  }

  leavingAt(panel: number, offset: number, first = 0): number {
    const { law, entries } = this;
    const fixed =
      law.atEnd > 0 ? law.atEnd * entries.valueAt(entries.edges[panel]! - law.end, offset, first) : 0;
    const atOnce = law.atOnce * entries.valueIn(panel, offset);
    return convolve(entries, this.delay.density, panel, offset, first) + fixed + atOnce;
  }
}
