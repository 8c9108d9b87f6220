// One unit that never waits, as a semi-regenerative process: the state in which it is at the end of what has been
// solved, and all that happens to it at single instants. `solution.ts` carries it over the times between.
import { type HiddenClass, hiddenClasses } from "../../behaviour/proof-tests.js";
import type { Calendar } from "../../behaviour/types.js";
import { UNIT_KEYS } from "../../behaviour/unit.js";
import { Exponential } from "../../distributions/exponential.js";
import { Fixed } from "../../distributions/fixed.js";
import { FOREVER } from "../../distributions/survival.js";
import { LimitError } from "../../errors.js";
import { firstServiceOf } from "../../model/plant.js";
import { quote } from "../../model/suggest.js";
import type { UnitType } from "../../model/system.js";
import type { Budget } from "../../numerics/budget.js";
import { SAME_TIME } from "../../numerics/lateness.js";
import { Agenda, TURN } from "./agenda.js";
import { cornersOf, hazardLawOf, type Law, lawOf, leftAtEnd } from "./delay.js";
import { type Outlet, Stage } from "./stage.js";

/** A singularity is dropped when it is this share of the highest unavailability so far. */
const FADED = 1e-14;

/** The chance that a life and its repair both take no time. */
const MAX_AT_ONCE = 0.5;

/** The unit's failures of one depth. */
interface Hidden extends HiddenClass {
  held: number;
  lastTest: number;
}

/** What is added in one instant to the chance of being down, and to the expected repairs. */
export interface Jump {
  readonly down: number;
  readonly repairs: number;
}

export class UnitProcess {
  readonly agenda = new Agenda();
  /** With tests or service: by their times, the ends of the fixed lives and repairs that follow no such date. */
  readonly undatedJumps = new Map<number, Jump>();
  /** From its first renewal on. The life that it starts with is `firstLife`, up to that law's end. */
  readonly running: Stage;
  readonly repair: Stage;
  readonly service: Stage;
  readonly stages: readonly Stage[];
  readonly firstLife: Law;
  readonly hidden: Hidden[];
  /** The share of the failures that start a repair at once. */
  readonly shown: number;
  /** Whether it runs on through its failures, as old as before. */
  readonly isMinimal: boolean;
  /** The running time after which it is serviced, or Infinity. */
  readonly serviceAge: number;
  isFirstLife = true;
  /** The time of the first test or service. */
  firstDate = Infinity;
  highestDown = 0;
  private nextService = Infinity;

  /** `lives` stands in for both of the type's. */
  constructor(
    readonly type: UnitType,
    budget: Budget,
    lives?: Law,
  ) {
    const { life, newLife, repair, service, tests } = type;
    const { every = Infinity, first = Infinity, schedule } = service ?? {};
    this.isMinimal = UNIT_KEYS.restoration(type);
    this.serviceAge = schedule === "age" ? every : Infinity;
    this.hidden = hiddenClasses(type).map((depth) => ({ ...depth, held: 0, lastTest: -Infinity }));
    this.shown = this.isMinimal ? 0 : tests ? type.diagnosticCoverage : 1;
    const lifeLaw = this.isMinimal ? hazardLawOf : lawOf;
    const firstService = firstServiceOf(type);
    this.firstLife = lives ?? lifeLaw(life, firstService);
    const longestRun = schedule === "block" && !this.isMinimal ? Math.max(every, first) : every;
    const firstFailure = life.at(Math.min(firstService, FOREVER)).unreliability;
    this.running = new Stage(lives ?? lifeLaw(newLife, longestRun), this.fail, budget, firstFailure);
    this.repair = new Stage(lawOf(repair ?? new Exponential(0)), this.renew, budget);
    this.service = new Stage(lawOf(service?.duration ?? new Fixed(0)), this.renew, budget);

    this.stages = [this.running, this.repair, this.service];
    if (this.running.law.atOnce * this.shown * this.repair.law.atOnce > MAX_AT_ONCE)
      throw new LimitError(`${quote(type.name)} fails and is repaired again and again in no time`);

    if (service?.schedule === "block") this.nextService = first;
    this.planFirstLife();
    if ((service || tests) && !this.isMinimal) this.followFixedLife(this.firstLife, 1);
    if (lives) this.agenda.add(lives.end, TURN.delay, () => this.endFirstLife());
    for (const test of tests ?? []) this.repeat(test, TURN.test, () => this.reveal(test));
    if (schedule === "age") {
      this.agenda.add(firstService, TURN.service, () => {
        this.endFirstLife();
        this.serveByAge(this.firstLife, 0, 0, 1);
      });
    } else if (service) this.repeat(service, TURN.service, () => this.serveByCalendar());
  }

  /** Whether it can fail or be serviced at time 0. */
  get startsAtOnce(): boolean {
    return this.firstLife.atOnce > 0 || this.firstLife.end === 0;
  }

  get now(): number {
    return this.running.entries.end;
  }

  /** The work of the convolutions since the last call. */
  takeWork(): number {
    let work = 0;
    for (const { entries } of this.stages) {
      work += entries.work;
      entries.work = 0;
    }
    return work;
  }

  /** The chance that a life lasts until its service. */
  survivorsOf(life: Law): number {
    return this.isMinimal ? 1 : leftAtEnd(life);
  }

  /** The share of those renewed at this time whose service by age finds a hidden failure of this depth. */
  foundByService(life: Law, start: number, { share, lastTest }: Hidden): number {
    const tested = lastTest - start;
    const fixed = tested < life.end - SAME_TIME * lastTest ? life.atEnd : 0;
    const atOnce = tested <= 0 ? life.atOnce : 0;
    return share * (life.mass(Math.min(Math.max(tested, 0), life.end), life.end) + fixed + atOnce);
  }

  /** Does what is due now, and plans what follows from it. */
  runInstant(): void {
    const { agenda, running, now, serviceAge } = this;
    agenda.run(now);
    const { order, size, atom, law } = running;
    if (serviceAge < Infinity && order < Infinity) {
      agenda.add(now + serviceAge, TURN.service, () => {
        running.held -= atom * leftAtEnd(law);
        this.serveByAge(law, now, order, order === 0 ? atom : size);
      });
    }
    running.plan(agenda, this.nextService);
    this.repair.plan(agenda, Infinity);
    this.service.plan(agenda, Infinity);
  }

  private matters(size: number): boolean {
    return size > FADED * this.highestDown && size > 1e-200;
  }

  private readonly renew: Outlet = (order, size) => {
    if (this.matters(size)) this.running.enter(order, size);
  };

  private readonly fail: Outlet = (order, size) => {
    if (order === 0) for (const depth of this.hidden) depth.held += depth.share * size;
    if (this.matters(size * this.shown)) this.repair.enter(order, size * this.shown);
  };

  private endFirstLife(): void {
    this.isFirstLife = false;
  }

  private planFirstLife(): void {
    const { firstLife, agenda } = this;
    for (const { lag, smoothing } of cornersOf(firstLife))
      agenda.add(lag, TURN.delay, () => this.fail(smoothing, 1));
    if (firstLife.atOnce > 0) agenda.add(0, TURN.delay, () => this.fail(0, firstLife.atOnce));
    if (firstLife.atEnd === 0) return;
    agenda.add(firstLife.end, TURN.delay, () => {
      this.endFirstLife();
      this.fail(0, firstLife.atEnd);
    });
  }

  /** Notes the jumps of a life that starts now with this chance, and of all that follows it by fixed times alone. */
  private followFixedLife(life: Law, chance: number): void {
    const { agenda, undatedJumps, running, repair } = this;
    const end = this.now + life.end;
    if (life.atEnd === 0 || end > this.nextService * (1 + SAME_TIME) || !this.matters(chance)) return;
    const repairs = chance * this.shown;
    const isInstant = repair.law.atOnce === 1;
    agenda.add(end, TURN.delay, () => {
      undatedJumps.set(this.now, { down: chance - repairs * repair.law.atOnce, repairs });
      if (isInstant) this.followFixedLife(running.law, repairs);
      else if (repair.law.atEnd > 0 && repairs > 0) {
        agenda.add(this.now + repair.law.end, TURN.delay, () => {
          undatedJumps.set(this.now, { down: -repairs, repairs: 0 });
          this.followFixedLife(running.law, repairs);
        });
      }
    });
  }

  private repeat(calendar: Calendar, turn: number, act: () => void, count = 0): void {
    this.agenda.add(calendar.first + count * calendar.every, turn, () => {
      this.firstDate = Math.min(this.firstDate, this.now);
      act();
      this.repeat(calendar, turn, act, count + 1);
    });
  }

  private reveal(test: Hidden["tests"][number]): void {
    const { now, serviceAge } = this;
    for (const depth of this.hidden) {
      if (!depth.tests.includes(test)) continue;
      if (depth.held > 0) this.repair.enter(0, depth.held);
      depth.held = 0;
      depth.lastTest = now;
    }
    if (serviceAge === Infinity) return;
    // What a service by age finds depends on the age that the unit had at its last test.
    const { law } = this.running;
    this.service.enter(1, this.highestDown);
    for (const age of [0, ...law.breakpoints, ...(law.atEnd > 0 ? [law.end] : [])]) {
      if (age >= serviceAge) continue;
      this.agenda.add(now + serviceAge - age, TURN.service, () =>
        this.service.enter(law.atEnd > 0 ? 1 : 2, this.highestDown),
      );
    }
  }

  private serveByAge(life: Law, start: number, order: number, size: number): void {
    let share = this.survivorsOf(life);
    for (const depth of this.hidden) {
      const found = this.foundByService(life, start, depth);
      if (order === 0) depth.held = Math.max(depth.held - size * found, 0);
      share += found;
    }
    if (share > 0) this.firstDate = Math.min(this.firstDate, this.now);
    if (this.matters(size * share)) this.service.enter(order, size * share);
  }

  private serveByCalendar(): void {
    const { running, service, firstLife } = this;
    let mass = running.held + (this.isFirstLife ? this.survivorsOf(firstLife) : 0);
    if (this.isMinimal) mass = 1 - service.held;
    for (const depth of this.hidden) {
      mass += depth.held;
      depth.held = 0;
    }
    this.endFirstLife();
    this.nextService = this.now + this.type.service!.every;
    running.empty();
    this.fail(1, 1);
    if (mass > 0) service.enter(0, mass);
  }
}
