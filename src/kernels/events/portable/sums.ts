// The array that ../tally.ts describes, and the times that it has rows for.
import type { f64, i32 } from "../../numbers.js";
import { SUMS_PER_COMPONENT } from "../tally.js";
import type { Amounts } from "./amounts.js";

export class Sums {
  readonly values: Float64Array;
  readonly horizon: f64;
  readonly rows: i32;

  /** The times are ascending. Infinity is added to them. */
  constructor(
    readonly times: f64[],
    size: i32,
  ) {
    this.values = new Float64Array(size);
    this.horizon = times[times.length - 1]!;
    this.rows = times.push(Infinity) - 1;
  }

  // @inline
  add(place: i32, amount: f64): void {
    this.values[place] = this.values[place]! + amount;
  }

  /** Adds what a trial has gained since it had `before`, and the gain in its square. */
  addGain(place: i32, amount: f64, before: f64): void {
    this.add(place, amount - before);
    this.add(place + 1, (amount - before) * (amount + before));
  }

  addThree(place: i32, amount: f64, second: f64, third: f64): void {
    this.add(place, amount);
    this.add(place + 1, second);
    this.add(place + 2, third);
  }

  /** Adds each component's part of a whole, its square, and its product with the whole. */
  addParts(first: i32, parts: Amounts, whole: f64): void {
    for (let i = 0; i < parts.count; i++) {
      const component = parts.holders[i]!;
      const part = parts.of[component]!;
      this.addThree(first + SUMS_PER_COMPONENT * component, part, part * part, part * whole);
    }
  }

  /** The first row from `row` on whose time is not before `time`, or else the last. */
  rowOf(time: f64, row: i32): i32 {
    for (let size = this.rows - row; size > 1; ) {
      const half = size >> 1;
      row += this.times[row + half - 1]! < time ? half : 0;
      size -= half;
    }
    return row;
  }
}
