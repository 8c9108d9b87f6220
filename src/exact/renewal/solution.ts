// Marches a unit's renewal equations forward, a panel at a time. A panel ends at the next known singularity, and is
// narrowed until its fits are smooth and each stage's books balance: what it holds at the end, found by a convolution of
// its own, must be what it held, plus what entered, less what left. That finds what falls between the nodes.

import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import { Budget } from "../../numerics/budget.js";
import { growthAfter, type Law } from "./delay.js";
import { type Flows, PanelEquations } from "./panel.js";
import { integralOf, roughnessOf, sizeOf, valuesOf } from "./polynomial.js";
import { UnitProcess } from "./process.js";
import { Table } from "./table.js";

/** Of the cautious estimate of a fit's error. The error itself is about a tenth of it. */
export const TOLERANCE = 1e-7;
/** Of the balance of a stage. */
const BALANCE = 2e-9;
/** The share of that which a panel that cannot be narrowed may miss, before the difference is made up. */
const FORCED_BALANCE = 1e-4;
/** The accuracy is relative down to this share of the highest unavailability so far, and to `TINY`. */
export const DEPTH = 1e-6;
const TINY = 1e-40;
/** Until the chances of a failure and of the end of a repair reach this, the first failure is all that happens. */
const UNLIKELY = 1e-9;
/** A panel is not narrowed below this share of its time. */
const NARROWEST = 2 ** -35;
/** In mean lives. The first node of a panel must feel the one before. */
const WIDEST = 16;
/** A quadrature that starts from the last date could miss what needs panels so many times narrower than that is far. */
const ABRUPT = 40;
/** In integrals over a panel or a lump: a few seconds. */
const MAX_WORK = 3e7;
const PANEL_WORK = 500;

/** What a panel needs to give its levels. */
export interface PanelState {
  /** The chance of a hidden failure at its start. */
  readonly hidden: number;
  /** The first panel whose renewals still run. */
  readonly first: number;
  readonly isFirstLife: boolean;
  /** Whether the fit of the failures is accurate at each time, and not only in its integrals. */
  readonly isSmooth: boolean;
}

/** The end of the first panel, which is too short to need a fit. */
function earlyTime({ firstLife, running, repair, service, startsAtOnce }: UnitProcess): number {
  const [failing, repaired, served] = [running, repair, service].map(({ law }) =>
    Math.min(law.timeAt(UNLIKELY), law.end || Infinity),
  ) as [number, number, number];
  if (startsAtOnce) return Math.min(running.law.timeAt(TINY), repaired, served);
  return Math.min(Math.max(Math.min(firstLife.timeAt(UNLIKELY), repaired), firstLife.timeAt(TINY)), failing);
}

export class Solution {
  readonly process: UnitProcess;
  readonly failures = new Table();
  /** The density of hidden failures, less that of those which a service by age mends. */
  readonly hiding = new Table();
  readonly panels: PanelState[] = [];
  /** The edges at which something was on the agenda, or the panels have become far narrower than before. */
  readonly dates: number[] = [];
  /** At the end: the chance of being down, and the sum of all chances, which should be 1. */
  down = 0;
  total = 1;
  /** The most that this sum has been off. */
  drift = 0;
  private readonly budget: Budget;
  private readonly widest: number;
  private width: number;
  /** The last date. */
  private origin = 0;
  private failed = 0;
  private highestFailed = 0;
  private spent = 0;

  constructor(type: UnitType, lives?: Law) {
    const reason = `the renewal equation of ${quote(type.name)} has more lives, tests or services to follow than its limit of work allows`;
    this.budget = new Budget(MAX_WORK, reason);
    this.process = new UnitProcess(type, this.budget, lives);
    const { isMinimal, serviceAge, agenda } = this.process;
    const cycle = type.newLife.mean() + (type.repair?.mean() ?? 0);
    this.widest = Math.min(serviceAge, isMinimal ? Infinity : WIDEST * cycle);
    this.process.runInstant();
    this.width = Math.min(Math.max(earlyTime(this.process), 1e-280), this.widest, agenda.next, 1e280);
  }

  get end(): number {
    return this.failures.end;
  }

  /** Adds one panel. */
  advance(): void {
    const { process, end: from } = this;
    const stop = process.agenda.next;
    const stages = [process.running, process.repair, process.service];
    for (let tries = 0; ; tries++) {
      const work = stages.reduce((sum, { entries }) => sum + entries.work, 0);
      this.budget.spend(PANEL_WORK + work - this.spent);
      this.spent = work;
      const wanted = Math.max(Math.min(this.width, this.widest), NARROWEST * from);
      const to =
        stop - from <= 1.1 * wanted && stop - from <= this.widest * (1 + 1e-12)
          ? stop
          : from + Math.min(wanted, (stop - from) / 2);
      const width = to - from;
      const isForced = from === 0 || width < 2 * NARROWEST * from;
      const excess = this.tryPanel(to, isForced);
      if (excess <= 1 || isForced) {
        const spread = from > this.origin ? Math.min((to - this.origin) / (from - this.origin), 3) : 1;
        const next = width * spread * (isForced ? 1 : growthAfter(excess));
        const isAbrupt = to < stop && ABRUPT * width < from - (this.dates.at(-1) ?? 0);
        if (isAbrupt && from > this.origin) this.dates.push(from);
        this.width = to === stop && tries === 0 ? Math.max(next, this.width) : next;
        break;
      }
      // At a singularity the error falls only as a low power of the width.
      const isSingular = from === this.origin && tries > 0;
      this.width =
        width * (isSingular ? Math.max(0.5 / Math.sqrt(excess), 1e-3) : Math.min(growthAfter(excess), 0.7));
    }
    if (this.end < stop) return;
    this.origin = stop;
    this.dates.push(stop);
    process.runInstant();
  }

  /** Keeps the panel if it must or it is good. Gives its error, over that allowed. */
  private tryPanel(to: number, isForced: boolean): number {
    const { process, end: from } = this;
    const { running, repair, service, hidden } = process;
    const width = to - from;
    const equations = new PanelEquations(process, width, isForced);
    const rounding = (16 * Number.EPSILON * to) / width;
    // An error matters as a share of its own flow, or else by its mass as a share of the unavailability.
    const takesTime = repair.law.atOnce < 1 || hidden.length > 0;
    const failed = takesTime
      ? Math.max(Math.min(this.failed, repair.held + this.hiddenNow()), DEPTH * this.highestFailed, TINY)
      : Math.max(Math.min(this.failures.before.at(-1)!, 1) / 1000, TINY);
    const down = Math.max(failed, (DEPTH / 100) * process.highestDown);
    const excessOf = (values: number[], size: number, mass: number) =>
      roughnessOf(values) / ((TOLERANCE + rounding) * size + (TOLERANCE * mass) / width);
    const imbalance = (missed: number, flowed: number, held: number) =>
      Math.abs(missed) / ((BALANCE + rounding / 16) * flowed + BALANCE * held);

    const firstExcess = imbalance(
      equations.firstMissed,
      equations.firstMass,
      failed + 1e-5 * Math.min(this.failures.before.at(-1)!, 1),
    );
    const firstMissed = isForced || firstExcess > 1 ? equations.firstMissed : 0;
    let flows = equations.solve([firstMissed, 0, 0, 0]);
    const size = sizeOf(flows.failures);
    let excess = Math.max(
      excessOf(flows.failures, size, failed),
      excessOf(flows.renewals, sizeOf(flows.renewals) + size, down),
      excessOf(flows.services, sizeOf(flows.services), down),
      ...equations.mended.map((values) => excessOf(values, sizeOf(values) + size, failed)),
      firstExcess,
      imbalance(equations.dueMissed, equations.dueMass, down),
    );
    if (Number.isNaN(excess)) {
      throw new LimitError(
        `the times of ${quote(process.type.name)} are too extreme for its renewal equation`,
      );
    }
    if (excess > 1 && !isForced) return excess;

    const stages = [running, repair, service];
    const due =
      equations.dueMass === 0
        ? 0
        : equations.dueMass * (running.law.at(running.law.end).left - running.law.atEnd);
    const enter = ({ renewals, failures, services, left }: Flows) =>
      [renewals, failures.map((value) => value * process.shown), services].map((values, k) => {
        const stage = stages[k]!;
        stage.entries.push(to, values);
        const held = stage.heldAt(this.panels.length, width, stage.first);
        const entered = integralOf(values, width);
        const missed = stage.held + entered - left[k]! - (k === 0 ? due : 0) - held;
        const flowed = Math.abs(entered) + Math.abs(left[k]!);
        const cancelled = from === this.origin ? (k === 0 ? 1 : 1e-6 * process.highestDown) : 0;
        return {
          held,
          missed,
          excess: imbalance(missed, flowed, Math.abs(stage.held) + Math.abs(held) + cancelled + down),
        };
      });
    let books = enter(flows);
    const worst = Math.max(...books.map((book) => book.excess));
    excess = Math.max(excess, worst);
    // The nodes miss some of a pole, however narrow the panel.
    const missed = books.map((book, k) =>
      stages[k]!.hasPole && book.excess > FORCED_BALANCE ? book.missed : 0,
    );
    if (isForced ? excess > 1 && missed.some((mass) => mass !== 0) : worst > 1) {
      for (const { entries } of stages) entries.pop();
      if (!isForced) return excess;
      flows = equations.solve([firstMissed, ...missed]);
      books = enter(flows);
    }
    stages.forEach((stage, k) => {
      stage.held = books[k]!.held;
    });
    this.keep(to, flows.failures, equations.mended, roughnessOf(flows.failures) <= TOLERANCE * size);
    return excess;
  }

  private hiddenNow(): number {
    return this.process.hidden.reduce((sum, { held }) => sum + held, 0);
  }

  private keep(to: number, failures: number[], mended: number[][], isSmooth: boolean): void {
    const { process } = this;
    const { running, repair, service, hidden, isFirstLife } = process;
    const width = to - this.end;
    this.panels.push({ hidden: this.hiddenNow(), first: running.first, isFirstLife, isSmooth });
    this.failures.push(to, failures);
    if (hidden.length > 0) {
      const netAt = (i: number) =>
        hidden.reduce((sum, { share }, k) => sum + share * failures[i]! - mended[k]![i]!, 0);
      this.hiding.push(to, valuesOf(netAt));
    }
    hidden.forEach((depth, k) => {
      depth.held += depth.share * integralOf(failures, width) - integralOf(mended[k]!, width);
    });
    this.failed = repair.held + this.hiddenNow();
    this.down = this.failed + service.held;
    this.highestFailed = Math.max(this.highestFailed, this.failed);
    process.highestDown = Math.max(process.highestDown, this.down);
    if (process.isMinimal) return;
    this.total = this.down + running.held + (isFirstLife ? process.firstLife.at(to).left : 0);
    this.drift = Math.max(this.drift, Math.abs(this.total - 1));
  }
}
