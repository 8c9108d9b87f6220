// Adds a trial's costs, losses and claims to the last two parts of the tally. It is told of them in the order of time.
import type { f64, i32 } from "../../numbers.js";
import {
  CHARGED,
  IN_LEDGER,
  OF_STOCK,
  SUMS_PER_COMPONENT,
  startOfCharges,
  startOfLedger,
  startOfStock,
} from "../tally.js";
import { Losses } from "./losses.js";
import type { Process } from "./records.js";
import type { Sums } from "./sums.js";

export class Ledger {
  readonly losses: Losses;
  /** What the trial has spent: in all and, once it is over, by component. */
  private spending: f64 = 0;
  private readonly spent: Float64Array;
  /** What the trial has gathered, at its places in a row, and what it had at the time before the cursor. */
  private readonly gathered: Float64Array;
  private readonly entered: Float64Array;
  private cursor: i32 = 0;
  /** The moment of the trial from which times count. */
  private origin: f64 = 0;
  /** 1 from the origin to the horizon, and otherwise 0. That and the cursor hold for times up to `validUntil`. */
  private weight: f64 = 0;
  private validUntil: f64 = 0;

  constructor(
    private readonly sums: Sums,
    private readonly components: i32,
    private readonly processes: Process[],
    private readonly stocks: i32,
    private readonly timeScale: f64,
    private readonly costScale: f64,
    private readonly lossCost: f64,
  ) {
    this.losses = new Losses(components, processes.length);
    this.spent = new Float64Array(components + 1);
    this.gathered = new Float64Array(startOfStock(stocks));
    this.entered = new Float64Array(startOfStock(stocks));
  }

  openTrial(origin: f64): void {
    this.origin = origin;
    this.cursor = 0;
    this.weight = 0;
    this.validUntil = -Number.MIN_VALUE;
    this.gathered.fill(0);
    this.entered.fill(0);
    this.spending = 0;
    for (let i = 0; i < this.processes.length; i++) this.processes[i]!.spent = 0;
    this.losses.openTrial();
  }

  /** Adds to the sum with that place in a row. */
  // @inline
  count(place: i32, amount: f64, now: f64): void {
    if (now - this.origin > this.validUntil) this.reach(now - this.origin);
    this.gathered[place] = this.gathered[place]! + amount * this.weight;
  }

  // @inline
  spend(process: Process, cost: f64, now: f64): void {
    if (now - this.origin > this.validUntil) this.reach(now - this.origin);
    const amount = cost * this.costScale * this.weight;
    this.spending += amount;
    process.spent += amount;
  }

  setLoss(share: f64, now: f64): void {
    const time = now - this.origin;
    if (share === this.losses.share || time > this.sums.horizon) return;
    if (time > this.validUntil) this.reach(time);
    if (time > 0) this.losses.chargeUntil(time * this.timeScale);
    this.losses.setShare(share);
  }

  closeTrial(): void {
    const sums = this.sums;
    const charged = this.losses.charged;
    this.reach(sums.horizon);
    this.enterGains();
    this.losses.chargeUntil(sums.horizon * this.timeScale);
    const first = startOfCharges(this.components, sums.rows);
    sums.addParts(first + CHARGED.loss, charged, this.entered[IN_LEDGER.loss]!);
    this.spent.fill(0);
    for (let i = 0; i < this.processes.length; i++) {
      const process = this.processes[i]!;
      this.spent[process.component] = this.spent[process.component]! + process.spent;
    }
    for (let i = 0; i <= this.components; i++) {
      const cost = this.spent[i]! + this.costOf(charged.of[i]!);
      sums.addThree(
        first + SUMS_PER_COMPONENT * i + CHARGED.cost,
        cost,
        cost * cost,
        cost * this.entered[IN_LEDGER.cost]!,
      );
    }
  }

  private costOf(loss: f64): f64 {
    return (loss / this.timeScale) * this.lossCost * this.costScale;
  }

  /** Moves the cursor past the times before this. While nothing is being lost, those after the first gain nothing. */
  private reach(time: f64): void {
    const sums = this.sums;
    const counts = time <= sums.horizon;
    while (counts && sums.times[this.cursor]! < time) {
      this.enterGains();
      this.cursor = this.losses.share > 0 ? this.cursor + 1 : sums.rowOf(time, this.cursor);
    }
    this.weight = counts ? 1 : 0;
    this.validUntil = counts ? sums.times[this.cursor]! : Infinity;
  }

  private enterGains(): void {
    const sums = this.sums;
    const gathered = this.gathered;
    const entered = this.entered;
    const row = startOfLedger(this.components, sums.rows) + gathered.length * this.cursor;
    const loss = this.losses.lostBy(sums.times[this.cursor]! * this.timeScale);
    this.enter(row, IN_LEDGER.loss, loss);
    this.enter(row, IN_LEDGER.cost, this.spending + this.costOf(loss));
    this.enter(row, IN_LEDGER.hiddenFailures, gathered[IN_LEDGER.hiddenFailures]!);
    for (let stock = 0; stock < this.stocks; stock++) {
      const claims = startOfStock(stock) + OF_STOCK.claims;
      const met = startOfStock(stock) + OF_STOCK.met;
      const product = gathered[claims]! * gathered[met]! - entered[claims]! * entered[met]!;
      sums.add(row + startOfStock(stock) + OF_STOCK.claimsByMet, product);
      this.enter(row, claims, gathered[claims]!);
      this.enter(row, met, gathered[met]!);
    }
  }

  private enter(row: i32, place: i32, amount: f64): void {
    this.sums.addGain(row + place, amount, this.entered[place]!);
    this.entered[place] = amount;
  }
}
