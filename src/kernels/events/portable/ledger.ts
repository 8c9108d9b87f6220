// Adds a trial's costs, losses and claims to the last two parts of the tally. It is told of them in the order of time.
import type { f64, i32 } from "../../numbers.js";
import {
  CHARGED,
  IN_LEDGER,
  OF_STOCK,
  SUMS_PER_CHARGED,
  startOfCharges,
  startOfLedger,
  startOfStock,
} from "../tally.js";
import { Amounts } from "./amounts.js";
import { Losses } from "./losses.js";
import type { Sums } from "./sums.js";

export class Ledger {
  readonly losses: Losses;
  private readonly spent: Amounts;
  /** What the trial has gathered, at its places in a row, and what it had at the time before the cursor. */
  private readonly gathered: Float64Array;
  private readonly entered: Float64Array;
  private cursor: i32 = 0;
  /** The moment of the trial from which times count. */
  private origin: f64 = 0;

  constructor(
    private readonly sums: Sums,
    private readonly components: i32,
    private readonly stocks: i32,
    private readonly timeScale: f64,
    private readonly costScale: f64,
    private readonly lossCost: f64,
  ) {
    this.losses = new Losses(components);
    this.spent = new Amounts(components + 1);
    this.gathered = new Float64Array(startOfStock(stocks));
    this.entered = new Float64Array(startOfStock(stocks));
  }

  openTrial(origin: f64): void {
    this.origin = origin;
    this.cursor = 0;
    this.gathered.fill(0);
    this.entered.fill(0);
    this.spent.clear();
    this.losses.openTrial();
  }

  /** Adds to the sum with that place in a row. Returns whether `now` is a time that counts. */
  // @inline
  count(place: i32, amount: f64, now: f64): boolean {
    const time = now - this.origin;
    if (time < 0 || time > this.sums.horizon) return false;
    if (this.sums.times[this.cursor]! < time) this.passTimesBefore(time);
    this.gathered[place] = this.gathered[place]! + amount;
    return true;
  }

  spend(component: i32, cost: f64, now: f64): void {
    const amount = cost * this.costScale;
    if (this.count(IN_LEDGER.cost, amount, now)) this.spent.add(component, amount);
  }

  setLoss(share: f64, now: f64): void {
    const time = Math.max(now - this.origin, 0);
    if (share === this.losses.share || time > this.sums.horizon) return;
    if (this.sums.times[this.cursor]! < time) this.passTimesBefore(time);
    this.losses.chargeUntil(time * this.timeScale);
    this.losses.setShare(share);
  }

  closeTrial(): void {
    const sums = this.sums;
    const charged = this.losses.charged;
    this.passTimesBefore(sums.horizon);
    this.enterGains();
    this.losses.chargeUntil(sums.horizon * this.timeScale);
    for (let i = 0; i < charged.count; i++) {
      const component = charged.holders[i]!;
      this.spent.add(component, this.costOf(charged.of[component]!));
    }
    const first = startOfCharges(this.components, sums.rows);
    sums.addParts(first + CHARGED.loss, SUMS_PER_CHARGED, charged, this.entered[IN_LEDGER.loss]!);
    sums.addParts(first + CHARGED.cost, SUMS_PER_CHARGED, this.spent, this.entered[IN_LEDGER.cost]!);
  }

  private costOf(loss: f64): f64 {
    return (loss / this.timeScale) * this.lossCost * this.costScale;
  }

  /** While nothing is being lost, the times after the first gain nothing. */
  private passTimesBefore(time: f64): void {
    while (this.sums.times[this.cursor]! < time) {
      this.enterGains();
      this.cursor = this.losses.share > 0 ? this.cursor + 1 : this.sums.rowOf(time, this.cursor);
    }
  }

  private enterGains(): void {
    const sums = this.sums;
    const gathered = this.gathered;
    const entered = this.entered;
    const row = startOfLedger(this.components, sums.rows) + gathered.length * this.cursor;
    const loss = this.losses.lostBy(sums.times[this.cursor]! * this.timeScale);
    this.enter(row, IN_LEDGER.loss, loss);
    this.enter(row, IN_LEDGER.cost, gathered[IN_LEDGER.cost]! + this.costOf(loss));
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
