// The transitions of a chain while it is being built.
import { withRoom } from "../../collections/growing.js";
import { numberIn } from "../../collections/maps.js";
import type { Lifetime } from "../../distributions/lifetime.js";
import type { ResolvedChain } from "../../model/chain-types.js";

export class Transitions {
  from = new Int32Array(0);
  to = new Int32Array(0);
  rate = new Float64Array(0);
  /** Lives are numbered from 1 here, so that constant rates need no entry. */
  lifeOf = new Int32Array(0);
  readonly lives = new Map<Lifetime, number>();
  /** By state, 1 more than the last with a constant rate that leads to it. */
  private lastTo = new Int32Array(0);
  count = 0;

  /** With `joins`, those between the same two states become one. */
  constructor(private readonly joins: boolean) {}

  add(from: number, to: number, rate: number, life: Lifetime | undefined): void {
    if (this.joins && !life) {
      this.lastTo = withRoom(this.lastTo, to + 1);
      const last = this.lastTo[to]! - 1;
      if (last >= 0 && this.from[last] === from) {
        this.rate[last]! += rate;
        return;
      }
      this.lastTo[to] = this.count + 1;
    }
    const i = this.count++;
    if (i === this.rate.length) {
      this.from = withRoom(this.from, i + 1);
      this.to = withRoom(this.to, i + 1);
      this.rate = withRoom(this.rate, i + 1);
    }
    this.from[i] = from;
    this.to[i] = to;
    this.rate[i] = rate;
    if (!life) return;
    this.lifeOf = withRoom(this.lifeOf, i + 1);
    this.lifeOf[i] = 1 + numberIn(this.lives, life);
  }

  finish(): Pick<ResolvedChain, "from" | "to" | "rate" | "ageing"> {
    const { count, lives } = this;
    return {
      from: this.from.subarray(0, count),
      to: this.to.subarray(0, count),
      rate: this.rate.subarray(0, count),
      ageing:
        lives.size > 0
          ? { lives: [...lives.keys()], lifeOf: withRoom(this.lifeOf, count).map((life) => life - 1) }
          : undefined,
    };
  }
}
