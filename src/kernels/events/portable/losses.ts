// The share of the demand that is not met, and who is charged with it. A rise is owed by the components whose events
// caused it. A fall is taken off what those that caused it owe, and any rest off all others in proportion.
import type { f64, i32 } from "../../numbers.js";
import { Amounts } from "./amounts.js";

export class Losses {
  share: f64 = 0;
  /** The integrals of the share and of each component's part in it, up to the time `since`. */
  private lost: f64 = 0;
  readonly charged: Amounts;
  private since: f64 = 0;
  private readonly owed: Amounts;
  /** How far the processes of each component have moved in the latest batch of events, which all move one way. */
  private readonly moves: Amounts;
  private movedAt: f64 = 0;
  private movedUp: boolean = false;

  constructor(private readonly components: i32) {
    this.charged = new Amounts(components + 1);
    this.owed = new Amounts(components + 1);
    this.moves = new Amounts(components + 1);
  }

  openTrial(): void {
    this.share = this.lost = this.since = 0;
    this.charged.clear();
    this.owed.clear();
    this.moves.clear();
  }

  noteMove(component: i32, change: f64, now: f64): void {
    const up = change > 0;
    if (now !== this.movedAt || up !== this.movedUp) this.moves.clear();
    this.movedAt = now;
    this.movedUp = up;
    this.moves.add(component, Math.abs(change));
  }

  lostBy(time: f64): f64 {
    return this.lost + this.share * (time - this.since);
  }

  chargeUntil(time: f64): void {
    const owed = this.owed;
    for (let i = 0; i < owed.count; i++) {
      const component = owed.holders[i]!;
      this.charged.add(component, owed.of[component]! * (time - this.since));
    }
    this.lost = this.lostBy(time);
    this.since = time;
  }

  setShare(share: f64): void {
    const owed = this.owed;
    const moves = this.moves;
    const change = share - this.share;
    this.share = share;
    if (moves.count === 0) moves.add(this.components, 1);
    const moved = moves.total();
    for (let i = 0; i < moves.count; i++) {
      const component = moves.holders[i]!;
      const part = change * (moves.of[component]! / moved);
      if (change > 0) owed.add(component, part);
      else owed.of[component] = Math.max(owed.of[component]! + part, 0);
    }
    moves.clear();
    if (change > 0) return;
    const total = owed.total();
    owed.scale(total > 0 ? share / total : 0);
  }
}
