// Adds a trial's outages to the sums that ../tally.ts describes.
import { highWord } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import {
  AT_TIME,
  BINS,
  BINS_PER_OCTAVE_LOG2,
  FIRST_BIN,
  FIRST_COMPONENT,
  SUMS_PER_TIME,
  startOfTimes,
  TOTALS,
} from "../tally.js";

/** The leading bits of 2, which no scaled downtime reaches. */
const TOP_OF_BINS: i32 = 1024 << BINS_PER_OCTAVE_LOG2;

export class Tally {
  readonly sums: Float64Array;
  private readonly firstTime: i32;
  /** The trial's downtime by component, and the list of components that have any. */
  private readonly charges: Float64Array;
  private readonly charged: Int32Array;
  private chargedCount: i32 = 0;
  private failures: f64 = 0;
  private downtime: f64 = 0;
  /** The first time that the trial has not passed yet, and what it had gathered at the time before. */
  private cursor: i32 = 0;
  private enteredFailures: f64 = 0;
  private enteredDowntime: f64 = 0;

  constructor(
    /** In ascending order, and then Infinity. */
    private readonly times: f64[],
    readonly horizon: f64,
    private readonly scale: f64,
    components: i32,
  ) {
    this.firstTime = startOfTimes(components);
    this.sums = new Float64Array(startOfTimes(components) + SUMS_PER_TIME * times.length);
    this.charges = new Float64Array(components + 1);
    this.charged = new Int32Array(components + 1);
  }

  add(place: i32, amount: f64): void {
    this.sums[place] = this.sums[place]! + amount;
  }

  openTrial(): void {
    this.failures = this.downtime = this.enteredFailures = this.enteredDowntime = 0;
    this.cursor = this.chargedCount = 0;
  }

  /** An outage that began before time 0, in the warm-up, adds downtime but no failure. */
  addOutage(began: f64, ended: f64, cause: i32): void {
    const times = this.times;
    const from = Math.min(Math.max(began, 0), this.horizon);
    if (times[this.cursor]! < from) this.moveCursorTo(from);
    if (began >= 0 && ++this.failures === 1) this.addAtCursor(AT_TIME.firstFailures, 1);
    for (; times[this.cursor]! < ended; this.cursor++) {
      this.addAtCursor(AT_TIME.down, 1);
      this.enterGains(this.downtime + (times[this.cursor]! - from) * this.scale);
    }

    const length = (Math.min(ended, this.horizon) - from) * this.scale;
    if (!(length > 0)) return;
    this.downtime += length;
    if (this.charges[cause] === 0) this.charged[this.chargedCount++] = cause;
    this.charges[cause] = this.charges[cause]! + length;
  }

  closeTrial(): void {
    const downtime = this.downtime;
    if (this.cursor < this.times.length - 1) this.enterGains(downtime);
    if (downtime === 0) return;
    this.add(TOTALS.downtimeByFailures, downtime * this.failures);
    const bin = TOP_OF_BINS - (highWord(downtime) >> (20 - BINS_PER_OCTAVE_LOG2));
    this.addThree(
      FIRST_BIN + 3 * (bin < 0 ? 0 : bin < BINS ? bin : BINS - 1),
      1,
      downtime,
      downtime * downtime,
    );
    for (let i = 0; i < this.chargedCount; i++) {
      const component = this.charged[i]!;
      const charge = this.charges[component]!;
      this.charges[component] = 0;
      this.addThree(FIRST_COMPONENT + 3 * component, charge, charge * charge, charge * downtime);
    }
  }

  private addThree(place: i32, a: f64, b: f64, c: f64): void {
    this.add(place, a);
    this.add(place + 1, b);
    this.add(place + 2, c);
  }

  private addAtCursor(sum: AT_TIME, amount: f64): void {
    this.add(this.firstTime + SUMS_PER_TIME * this.cursor + sum, amount);
  }

  /** Enters at the cursor what the trial has gathered since it last did so. */
  private enterGains(downtime: f64): void {
    const moreDowntime = downtime - this.enteredDowntime;
    const moreFailures = this.failures - this.enteredFailures;
    this.addAtCursor(AT_TIME.downtime, moreDowntime);
    this.addAtCursor(AT_TIME.downtimeSquared, moreDowntime * (downtime + this.enteredDowntime));
    this.addAtCursor(AT_TIME.failures, moreFailures);
    this.addAtCursor(AT_TIME.failuresSquared, moreFailures * (this.failures + this.enteredFailures));
    this.enteredDowntime = downtime;
    this.enteredFailures = this.failures;
  }

  private moveCursorTo(time: f64): void {
    this.enterGains(this.downtime);
    for (let size = this.times.length - 1 - this.cursor; size > 1; ) {
      const half = size >> 1;
      this.cursor += this.times[this.cursor + half - 1]! < time ? half : 0;
      size -= half;
    }
  }
}
