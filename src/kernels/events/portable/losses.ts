// The share of the demand that is not met, and who is charged with it. A rise is owed by the components whose events
// caused it. A fall is taken off what those that caused it owe, and any rest off all others in proportion.
import type { f64, i32 } from "../../numbers.js";
import { Amounts } from "./amounts.js";
import { type Node, NodeKind } from "./records.js";

/** Whether a vote above this node carries what it did before that instant, so that the node's move had no effect. */
function isAbsorbed(node: Node, now: f64): boolean {
  let link = node.readers;
  while (link !== null && link.next === null && link.node.kind === NodeKind.Vote) {
    if (link.node.carriedSince !== now) return true;
    link = link.node.readers;
  }
  return false;
}

export class Losses {
  share: f64 = 0;
  /** The integrals of the share and of each component's part in it, up to the time `since`. */
  private lost: f64 = 0;
  readonly charged: Amounts;
  private since: f64 = 0;
  private readonly owed: Amounts;
  /** The moves of the latest batch of events, which all go one way: the node and the component of each, and how far it went. */
  private readonly nodes: Node[] = [];
  private readonly movers: Int32Array;
  private readonly moves: Float64Array;
  private moveCount: i32 = 0;
  private movedAt: f64 = 0;
  private movedUp: i32 = 0;

  constructor(
    private readonly components: i32,
    processes: i32,
  ) {
    this.charged = new Amounts(components + 1);
    this.owed = new Amounts(components + 1);
    this.movers = new Int32Array(processes + 1);
    this.moves = new Float64Array(processes + 1);
  }

  openTrial(): void {
    this.share = this.lost = this.since = 0;
    this.charged.clear();
    this.owed.clear();
    this.moveCount = 0;
  }

  /** The moves so far have had their effect. */
  forgetMoves(): void {
    this.moveCount = 0;
  }

  /** `up` is 1 or 0. */
  // @inline
  noteMove(node: Node, component: i32, size: f64, up: i32, now: f64): void {
    const at = now === this.movedAt && up === this.movedUp ? this.moveCount : 0;
    this.movedAt = now;
    this.movedUp = up;
    if (at === this.nodes.length) this.nodes.push(node);
    this.nodes[at] = node;
    this.movers[at] = component;
    this.moves[at] = size;
    this.moveCount = at + 1;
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
    const change = share - this.share;
    this.share = share;
    let moved: f64 = 0;
    for (let i = 0; i < this.moveCount; i++) {
      if (this.moveCount > 1 && isAbsorbed(this.nodes[i]!, this.movedAt)) this.moves[i] = 0;
      moved += this.moves[i]!;
    }
    if (moved === 0) owed.add(this.components, change);
    for (let i = 0; i < this.moveCount && moved > 0; i++) {
      const component = this.movers[i]!;
      const part = change * (this.moves[i]! / moved);
      if (change > 0) owed.add(component, part);
      else owed.of[component] = Math.max(owed.of[component]! + part, 0);
    }
    this.moveCount = 0;
    if (change > 0) return;
    const total = owed.total();
    owed.scale(total > 0 ? share / total : 0);
  }
}
