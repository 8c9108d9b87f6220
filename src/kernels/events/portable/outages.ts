// Adds a trial's outages to the first four parts of the tally.
import { highWord } from "../../js/intrinsics.js";
import type { f64, i32 } from "../../numbers.js";
import {
  AT_TIME,
  BINS,
  BINS_PER_OCTAVE_LOG2,
  FIRST_BIN,
  FIRST_COMPONENT,
  OF_OUTAGES,
  SUMS_PER_TIME,
  startOfTimes,
  TOTALS,
} from "../tally.js";
import { Amounts } from "./amounts.js";
import type { Sums } from "./sums.js";

/** The leading bits of 2, which no scaled downtime reaches. */
const TOP_OF_BINS: i32 = 1024 << BINS_PER_OCTAVE_LOG2;

export class Tally {
  private readonly firstTime: i32;
  /** The trial's downtime and failures by component. */
  private readonly charges: Amounts;
  private readonly causes: Amounts;
  private failures: f64 = 0;
  private downtime: f64 = 0;
  /** The first time that the trial has not passed yet, and what it had gathered at the time before. */
  private cursor: i32 = 0;
  private enteredFailures: f64 = 0;
  private enteredDowntime: f64 = 0;

  constructor(
    readonly sums: Sums,
    private readonly scale: f64,
    components: i32,
  ) {
    this.firstTime = startOfTimes(components);
    this.charges = new Amounts(components + 1);
    this.causes = new Amounts(components + 1);
  }

  openTrial(): void {
    this.failures = this.downtime = this.enteredFailures = this.enteredDowntime = 0;
    this.cursor = 0;
    this.charges.clear();
    this.causes.clear();
  }

  /** An outage that began before time 0, in the warm-up, adds downtime but no failure. */
  addOutage(began: f64, ended: f64, component: i32, isFailure: boolean): void {
    const sums = this.sums;
    const times = sums.times;
    if (this.cursor === sums.rows) return;
    const from = Math.min(Math.max(began, 0), sums.horizon);
    if (times[this.cursor]! < from) {
      this.enterGains(this.downtime);
      this.cursor = sums.rowOf(from, this.cursor);
    }
    if (isFailure && began >= 0) {
      this.causes.add(component, 1);
      if (++this.failures === 1) sums.add(this.atCursor(AT_TIME.firstFailures), 1);
    }
    for (; times[this.cursor]! < ended; this.cursor++) {
      sums.add(this.atCursor(AT_TIME.down), 1);
      this.enterGains(this.downtime + (times[this.cursor]! - from) * this.scale);
    }

    const length = (Math.min(ended, sums.horizon) - from) * this.scale;
    this.downtime += length;
    this.charges.add(component, length);
  }

  closeTrial(): void {
    const sums = this.sums;
    const downtime = this.downtime;
    if (this.cursor < sums.rows) this.enterGains(downtime);
    sums.addParts(FIRST_COMPONENT + OF_OUTAGES.failures, this.causes, this.failures);
    if (downtime === 0) return;
    sums.add(TOTALS.downtimeByFailures, downtime * this.failures);
    const bin = TOP_OF_BINS - (highWord(downtime) >> (20 - BINS_PER_OCTAVE_LOG2));
    const place = FIRST_BIN + 3 * (bin < 0 ? 0 : bin < BINS ? bin : BINS - 1);
    sums.addThree(place, 1, downtime, downtime * downtime);
    sums.addParts(FIRST_COMPONENT + OF_OUTAGES.downtime, this.charges, downtime);
  }

  private atCursor(sum: AT_TIME): i32 {
    return this.firstTime + SUMS_PER_TIME * this.cursor + sum;
  }

  /** Enters at the cursor what the trial has gathered since it last did so. */
  private enterGains(downtime: f64): void {
    this.sums.addGain(this.atCursor(AT_TIME.downtime), downtime, this.enteredDowntime);
    this.sums.addGain(this.atCursor(AT_TIME.failures), this.failures, this.enteredFailures);
    this.enteredDowntime = downtime;
    this.enteredFailures = this.failures;
  }
}
