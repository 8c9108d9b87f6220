// An amount for each component, of which few are above 0 in any one trial.
import type { f64, i32 } from "../../numbers.js";

export class Amounts {
  readonly of: Float64Array;
  /** The first `count` are the components that have any. */
  readonly holders: Int32Array;
  count: i32 = 0;

  constructor(size: i32) {
    this.of = new Float64Array(size);
    this.holders = new Int32Array(size);
  }

  add(component: i32, amount: f64): void {
    if (!(amount > 0)) return;
    const before = this.of[component]!;
    if (before === 0) this.holders[this.count++] = component;
    this.of[component] = before + amount;
  }

  total(): f64 {
    let total: f64 = 0;
    for (let i = 0; i < this.count; i++) total += this.of[this.holders[i]!]!;
    return total;
  }

  /** Multiplies all, and drops those that have none left. */
  scale(factor: f64): void {
    const count = this.count;
    this.count = 0;
    for (let i = 0; i < count; i++) {
      const component = this.holders[i]!;
      const amount = this.of[component]! * factor;
      this.of[component] = 0;
      this.add(component, amount);
    }
  }

  clear(): void {
    while (this.count > 0) this.of[this.holders[--this.count]!] = 0;
  }
}
