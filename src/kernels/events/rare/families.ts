// Sums over all minimal cut sets of the product of their events' weights, in one pass over their families.
import type { f64, i32 } from "../../numbers.js";
import { EMPTY_SET, FIRST_EVENT, Goal, OF_KIND } from "./layout.js";
import { sampler } from "./records.js";

export class FamilySums {
  readonly whole: Float64Array;
  /** Over each set and each choice of its last event, which counts with its own weight in this array. */
  readonly withLast: Float64Array;

  constructor(size: i32) {
    this.whole = new Float64Array(size);
    this.withLast = new Float64Array(size);
    this.whole[EMPTY_SET] = 1;
  }

  /** Once the events' entries are set. Returns the sum that the goal asks for. */
  addUp(): f64 {
    const families = sampler.families;
    const whole = this.whole;
    const withLast = this.withLast;
    const hasLast = sampler.goal === Goal.FirstFailure;
    let family = FIRST_EVENT + sampler.events.length;
    for (let at = 0; at < families.length; at += 3, family++) {
      const others = families[at]!;
      const left = families[at + 1]!;
      const right = families[at + 2]!;
      whole[family] = whole[others]! + whole[left]! * whole[right]!;
      if (hasLast)
        withLast[family] =
          withLast[others]! + withLast[left]! * whole[right]! + whole[left]! * withLast[right]!;
    }
    return this.total();
  }

  total(): f64 {
    return sampler.goal === Goal.FirstFailure ? this.withLast[sampler.root]! : this.whole[sampler.root]!;
  }
}

/** Those by which each regime chooses a cut set, and one more for weighing a path. */
export let familySums: FamilySums[] = [];

export function openFamilySums(size: i32): void {
  familySums = [];
  for (let i = 0; i <= sampler.regimes; i++) familySums.push(new FamilySums(size));
}

/** For a new proposal. */
export function sumFamilies(): void {
  const events = sampler.events;
  for (let regime = 1; regime < sampler.regimes; regime++) {
    const sums = familySums[regime]!;
    for (let i = 0; i < events.length; i++) {
      const at = regime * sampler.stride + events[i]!.kind.at;
      sums.whole[FIRST_EVENT + i] = sampler.proposal[at + OF_KIND.weight]!;
      sums.withLast[FIRST_EVENT + i] = sampler.proposal[at + OF_KIND.lastWeight]!;
    }
    sums.addUp();
  }
}
