// Marches a unit's renewal equations forward, a panel at a time. A panel ends at the next known singularity, and is
// narrowed until its fits are smooth and each stage's books balance: what it holds at the end, found by a convolution of
// its own, must be what it held, plus what entered, less what left. That finds what falls between the nodes.

import { LimitError } from "../../errors.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { SAME_TIME } from "../../numerics/lateness.js";
import { Allowance, TOLERANCE } from "./allowance.js";
import { growthAfter, type Law } from "./delay.js";
import { type Flows, PanelEquations } from "./panel.js";
import { integralOf, leastOf, roughnessOf, sizeOf, valuesOf } from "./polynomial.js";
import { UnitProcess } from "./process.js";
import { Table } from "./table.js";
import { PANEL_WORK, type RenewalWork } from "./work.js";

/** The share of its allowance that a panel which cannot be narrowed may miss, before the difference is made up. */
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
/** The absolute error of a chance that has all but vanished, over the highest so far of a failure, and of a service. */
const RESIDUE = { failed: 1e-12, down: 1e-14 };

/** What a panel needs to give its levels. */
export interface PanelState {
  /** The chance of a hidden failure at its start. */
  readonly hidden: number;
  /** The first panel whose renewals still run. */
  readonly first: number;
  readonly isFirstLife: boolean;
  /** Whether the fit of the failures is accurate at each time, and not only in its integrals. */
  readonly isSmooth: boolean;
  /** The absolute error of its unavailability, besides the relative one. */
  readonly residue: number;
}

/** The end of the first panel, which is too short to need a fit. */
function earlyTime({ firstLife, running, repair, service, startsAtOnce }: UnitProcess): number {
  const [failing, repaired, served] = [running, repair, service].map(({ law }) =>
    Math.min(law.timeAt(UNLIKELY), law.end || Infinity),
  ) as [number, number, number];
  if (startsAtOnce) return Math.min(running.law.timeAt(TINY), repaired, served);
  return Math.min(Math.max(Math.min(firstLife.timeAt(UNLIKELY), repaired), firstLife.timeAt(TINY)), failing);
}

function roundOf({ service, tests }: UnitType): number {
  if (!service) return tests?.length === 1 ? tests[0]!.every : Infinity;
  if (tests) return Infinity;
  return service.every + (service.schedule === "age" ? (service.duration?.timeAt(Math.LN2) ?? 0) : 0);
}

export class Solution {
  readonly process: UnitProcess;
  readonly failures = new Table();
  /** The density of hidden failures, less that of those which a service by age mends. */
  readonly hiding = new Table();
  readonly panels: PanelState[] = [];
  /** The edges at which something was on the agenda, or the panels have become far narrower than before. */
  readonly dates: number[] = [];
  /** The sum of all chances at the end, which should be 1. */
  total = 1;
  /** The most that this sum has been off. */
  drift = 0;
  readonly budget: Budget;
  private readonly widest: number;
  /** The time after which the flows have much the same shape again, or Infinity. */
  private readonly round: number;
  /** For each panel, the width that it might have had. */
  private readonly fitting: number[] = [];
  private width: number;
  /** The last date. */
  private origin = 0;
  private failed = 0;
  private highestFailed = 0;

  constructor(
    type: UnitType,
    readonly work: RenewalWork,
    lives?: Law,
  ) {
    this.budget = work.solvingOf(type.name);
    this.process = new UnitProcess(type, this.budget, lives);
    const { isMinimal, serviceAge, agenda } = this.process;
    const cycle = type.newLife.mean() + (type.repair?.mean() ?? 0);
    this.widest = Math.min(serviceAge, isMinimal ? Infinity : WIDEST * cycle || Infinity);
    this.round = roundOf(type);
    this.process.runInstant();
    this.width = Math.min(Math.max(earlyTime(this.process), 1e-280), this.widest, agenda.next, 1e280);
  }

  get end(): number {
    return this.failures.end;
  }

  /** Throws a LimitError at once if the dates before this time are too many. */
  requireReach(t: number): void {
    const { tests = [], service } = this.process.type;
    const calendars = [...tests, ...(service ? [service] : [])];
    const dates = calendars.map(({ first, every }) => (t - Math.max(first, this.end)) / every);
    this.budget.require(PANEL_WORK * Math.max(0, ...dates));
  }

  /** Adds one panel. */
  advance(): void {
    const { process, end: from } = this;
    const stop = process.agenda.next;
    for (let tries = 0; ; tries++) {
      this.budget.spend(PANEL_WORK + process.takeWork());
      const wanted = Math.max(this.asLastRound(Math.min(this.width, this.widest)), NARROWEST * from);
      const isLast = stop - from <= Math.min(1.1 * wanted, this.widest + SAME_TIME * from);
      const to = isLast ? stop : from + Math.min(wanted, (stop - from) / 2);
      const width = to - from;
      const isForced = from === 0 || width < 2 * NARROWEST * from;
      const excess = this.tryPanel(to, isForced);
      if (excess > 1 && !isForced) {
        // At a singularity the error falls only as a low power of the width.
        const isSingular = from === this.origin && tries > 0;
        this.width =
          width * (isSingular ? Math.max(0.5 / Math.sqrt(excess), 1e-3) : Math.min(growthAfter(excess), 0.7));
        continue;
      }
      if (!isLast && from > this.origin && ABRUPT * width < from - (this.dates.at(-1) ?? 0))
        this.dates.push(from);
      // Panels widen with their distance from a singularity.
      const spread = from > this.origin ? Math.min((to - this.origin) / (from - this.origin), 3) : 1;
      const next = width * spread * Math.max(growthAfter(excess), isForced ? 1 : 0);
      this.width = isLast && tries === 0 ? Math.max(next, this.width) : next;
      this.fitting.push(1.15 * width * Math.max(growthAfter(excess), 1));
      break;
    }
    if (this.end < stop) return;
    this.origin = stop;
    this.dates.push(stop);
    process.runInstant();
  }

  /** Narrows a width to what the same stretch needed one round of service or tests earlier. */
  private asLastRound(wanted: number): number {
    const start = this.end * (1 + SAME_TIME) - this.round;
    if (start < this.round) return wanted;
    const { edges } = this.failures;
    let width = wanted;
    for (let panel = this.failures.panelAt(start); edges[panel]! < start + width; panel++)
      width = Math.min(width, Math.max(this.fitting[panel] ?? width, edges[panel]! - start));
    return width;
  }

  /** Keeps the panel if it must or it is good. Gives its error, over that allowed. */
  private tryPanel(to: number, isForced: boolean): number {
    const { process, end: from } = this;
    const { stages } = process;
    const equations = new PanelEquations(process, to - from, isForced);
    const { firstMissed, firstMass, mended, services } = equations;
    const allowance = new Allowance(from, to);
    const failures = Math.min(this.failures.before.at(-1)!, 1);
    const failed = Math.max(this.failedScale(failures), TINY);
    const isOnlyServiced = this.highestFailed === 0 && process.highestDown > 0;
    const down = Math.max(isOnlyServiced ? TINY : failed, (DEPTH / 100) * process.highestDown);

    // The first life's mass is a difference of two chances, and has their rounding.
    const firstExcess = allowance.ofBalance(firstMissed, firstMass, failed + 1e-5 * failures);
    const knownExcess = Math.max(
      allowance.ofFit(services, sizeOf(services), down),
      allowance.ofBalance(equations.dueMissed, equations.dueMass, down),
      firstExcess,
    );
    if (knownExcess > 1 && !isForced) return knownExcess;

    const firstExtra = isForced ? firstMissed : 0;
    let flows = equations.solve([firstExtra, 0, 0, 0]);
    const size = sizeOf(flows.failures);
    const least = leastOf(flows.failures);
    let excess = Math.max(
      allowance.ofFit(flows.failures, least, failed),
      allowance.ofFit(flows.renewals, sizeOf(flows.renewals) + size, down),
      knownExcess,
    );
    for (const values of mended)
      excess = Math.max(excess, allowance.ofFit(values, sizeOf(values) + size, failed));
    if (Number.isNaN(excess))
      throw new LimitError(
        `the times of ${quote(process.type.name)} are too extreme for its renewal equation`,
      );
    if (excess > 1 && !isForced) return excess;

    let books = this.enter(flows, allowance, down);
    excess = Math.max(excess, ...books.map((book) => book.excess));
    // The nodes miss some of a pole, however narrow the panel.
    const missed = books.map((book, k) =>
      stages[k]!.hasPole && book.excess > FORCED_BALANCE ? book.missed : 0,
    );
    if (excess > 1 && (!isForced || missed.some((mass) => mass !== 0))) {
      for (const { entries } of stages) entries.pop();
      if (!isForced) return excess;
      flows = equations.solve([firstExtra, ...missed]);
      books = this.enter(flows, allowance, down);
    }
    for (const [k, { held }] of books.entries()) stages[k]!.held = held;
    this.keep(to, flows.failures, mended, roughnessOf(flows.failures) <= TOLERANCE * least);
    return excess;
  }

  /** The chance against which a misplaced mass of failures is measured. Where they take no time, it is their own. */
  private failedScale(failures: number): number {
    const { repair, hidden } = this.process;
    if (repair.law.atOnce === 1 && hidden.length === 0) return failures / 1000;
    return Math.max(Math.min(this.failed, repair.held + this.hiddenNow()), DEPTH * this.highestFailed);
  }

  /** Adds the panel to the table of each stage, and balances its books. */
  private enter({ renewals, failures, services, left }: Flows, allowance: Allowance, down: number) {
    const { stages, running, shown, highestDown } = this.process;
    const { from, to } = allowance;
    return [renewals, valuesOf((i) => shown * failures[i]!), services].map((values, k) => {
      const stage = stages[k]!;
      stage.entries.push(to, values);
      const held = stage.heldAt(this.panels.length, to - from, stage.first);
      const entered = integralOf(values, to - from);
      const missed = stage.held + entered - left[k]! - held;
      // An atom that has just left may leave the error of its chance behind.
      const gone = from > this.origin ? 0 : stage === running ? 1 : DEPTH * highestDown;
      const scale = Math.abs(stage.held) + Math.abs(held) + gone + down;
      return {
        held,
        missed,
        excess: allowance.ofBalance(missed, Math.abs(entered) + Math.abs(left[k]!), scale),
      };
    });
  }

  private hiddenNow(): number {
    return this.process.hidden.reduce((sum, { held }) => sum + held, 0);
  }

  private keep(to: number, failures: number[], mended: number[][], isSmooth: boolean): void {
    const { process } = this;
    const { running, repair, service, hidden, isFirstLife } = process;
    const width = to - this.end;
    const residue = Math.max(
      process.stages.some(({ law }) => law.end === Infinity || law.mass(0, law.end) > 0)
        ? RESIDUE.failed * this.highestFailed
        : 0,
      service.law.end === Infinity ? RESIDUE.down * process.highestDown : 0,
    );
    this.panels.push({ hidden: this.hiddenNow(), first: running.first, isFirstLife, isSmooth, residue });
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
    const down = this.failed + service.held;
    this.highestFailed = Math.max(this.highestFailed, this.failed);
    process.highestDown = Math.max(process.highestDown, down);
    if (process.isMinimal) return;
    this.total = down + running.held + (isFirstLife ? process.firstLife.at(to).left : 0);
    this.drift = Math.max(this.drift, Math.abs(this.total - 1));
  }
}
