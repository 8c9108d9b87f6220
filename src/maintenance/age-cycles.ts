// Age replacement: a cycle ends at a planned age, or earlier at a failure. With W(t) the discounted chance
// of reaching age t, a cycle's length is ∫ W dt, and its failures are ∫ W dH for each cumulative hazard H.
//
// The integrals are tabulated in panels, which double in width and are halved where needed. A panel's failures
// are the exact rise of H times a mean of W by quadrature, so poles and jumps of a hazard lose nothing. How far
// the same quadrature misses the rise of H is the estimate of its error.
import { FOREVER } from "../distributions/survival.js";
import { LimitError } from "../errors.js";
import { visitLobattoNodes } from "../numerics/quadrature.js";
import { countAtMost, sortedDistinct } from "../numerics/search.js";
import {
  type Cycle,
  type Cycles,
  discountedTime,
  failureCost,
  justBefore,
  meanMajorCost,
  type Process,
  product,
} from "./process.js";

const TOLERANCE = 1e-12;
/** Counts of failures below this are held to an absolute tolerance. */
const SMALL_COUNT = 1e-6;
/** One panel may span this much of −ln W. */
const MAX_DECAY = 2;
/** The table ends where W is this small, */
const NEGLIGIBLE = 1e-300;
/** or where W is level and the failures are so many that a planned replacement is lost in their rounding. */
const MAX_FAILURES = 1e18;
const MAX_PANELS = 500_000;

/** A cycle, with what it takes to carry on from its end. */
interface Row extends Cycle {
  readonly minorHazard: number;
  readonly majorHazard: number;
  /** Whether the panel that ends here met the tolerance. */
  readonly accurate: boolean;
}

const START: Row = {
  interval: 0,
  length: 0,
  minorFailures: 0,
  majorFailures: 0,
  plannedReplacements: 1,
  minorHazard: 0,
  majorHazard: 0,
  accurate: true,
};

/** `weighted / total` for a falling function, or the middle of its range where the weights give no answer. */
function meanWithin(weighted: number, total: number, first: number, last: number): number {
  const mean = weighted / total;
  return Number.isFinite(mean) ? mean : (first + last) / 2;
}

/** How far a quadrature is from the exact value, which is also the most that it can spoil. */
function ruleError(estimate: number, exact: number): number {
  const gap = Math.abs(estimate - exact);
  return Number.isNaN(gap) ? exact : Math.min(gap, exact);
}

/** Carries a row on to a later age, in one panel. */
function advance({ minor, major, replacementChance, discountRate }: Process, row: Row, age: number): Row {
  const sums = { length: 0, minor: 0, weightedMinor: 0, major: 0, discountedMajor: 0 };
  visitLobattoNodes(row.interval, age, (t, weight) => {
    const survival =
      replacementChance === 0 ? weight : weight * Math.exp(-replacementChance * major.cumulativeHazard(t));
    const discount = discountRate === 0 ? 1 : Math.exp(-discountRate * t);
    const minorRate = minor.hazard(t);
    const majorRate = survival === 0 ? 0 : survival * major.hazard(t);
    sums.length += survival * discount;
    sums.minor += weight * minorRate;
    sums.weightedMinor += survival * discount * minorRate;
    sums.major += majorRate;
    sums.discountedMajor += majorRate * discount;
  });

  const minorHazard = minor.cumulativeHazard(age);
  const majorHazard = major.cumulativeHazard(age);
  const rise = (after: number, before: number) => (after > before ? after - before : 0);
  const minorRise = rise(minorHazard, row.minorHazard);
  const survivalBefore = Math.exp(-product(replacementChance, row.majorHazard));
  const majorRise = product(
    survivalBefore,
    discountedTime(replacementChance, rise(majorHazard, row.majorHazard)),
  );
  const discountBefore = Math.exp(-discountRate * row.interval);
  const discount = Math.exp(-discountRate * age);
  const startWeight = row.plannedReplacements;
  const endWeight = discount * Math.exp(-product(replacementChance, majorHazard));

  const length = row.length + sums.length;
  const minorFailures =
    row.minorFailures +
    product(minorRise, meanWithin(sums.weightedMinor, sums.minor, startWeight, endWeight));
  const majorFailures =
    row.majorFailures +
    product(majorRise, meanWithin(sums.discountedMajor, sums.major, discountBefore, discount));

  const majorRuleError = ruleError(sums.major, majorRise);
  const steep = endWeight < startWeight * Math.exp(-MAX_DECAY);
  const weightError = steep ? startWeight : product(replacementChance * discountBefore, majorRuleError);
  const minorError =
    product(ruleError(sums.minor, minorRise), startWeight - endWeight) + product(weightError, minorRise);
  const majorError = product(steep ? majorRise : majorRuleError, discountBefore - discount);
  const within = (error: number, total: number) => error <= TOLERANCE * total && error < Infinity;
  const accurate =
    within(weightError * (age - row.interval), length) &&
    within(minorError, minorFailures + SMALL_COUNT) &&
    within(majorError, majorFailures + SMALL_COUNT);
  return {
    interval: age,
    length,
    minorFailures,
    majorFailures,
    plannedReplacements: endWeight,
    minorHazard,
    majorHazard,
    accurate,
  };
}

/** An age by which little has happened yet. */
function earlyAge({ minor, major, discountRate }: Process): number {
  const age = Math.min(minor.timeAt(0.01), major.timeAt(0.01), 0.01 / discountRate);
  return age === Infinity ? 1 : Math.min(Math.max(age, 1 / FOREVER), FOREVER);
}

/** The limit of a hazard at great ages, judged by how it moves far past `age`. */
function finalRate(life: Process["minor"], age: number): number {
  const far = Math.min(1e20 * age, FOREVER);
  const [first, earlier, later] = [life.hazard(1e-20 * far), life.hazard(1e-10 * far), life.hazard(far)];
  const change = later - earlier;
  if (!(Math.abs(change) > 1e-9 * earlier)) return later;
  // One that creeps to a level as a power of the age has a geometric series of changes still to come.
  const ratio = change / (earlier - first);
  const rest = (change * ratio) / (1 - ratio);
  if (ratio > 0 && ratio < 0.5 && Math.abs(change) < 0.1 * later) return later + rest;
  return change > 0 ? Infinity : 0;
}

export class AgeCycles implements Cycles {
  private readonly rows = [START];
  private readonly ages = [0];
  /** The ages at which a panel must end. */
  private readonly stops: number[];
  private complete = false;

  constructor(private readonly process: Process) {
    const jumps = [...process.minor.breakpoints, ...process.major.breakpoints];
    this.stops = sortedDistinct([earlyAge(process), ...jumps, ...jumps.map(justBefore), FOREVER]);
  }

  at(interval: number): Cycle {
    this.tabulate(interval);
    if (interval === Infinity) return this.withoutPlannedReplacement();
    const row = this.rows[countAtMost(this.ages, interval) - 1]!;
    return row.interval === interval ? row : advance(this.process, row, interval);
  }

  marginalCost(age: number): number {
    const { minor, major } = this.process;
    return this.marginalCostAt(minor.hazard(age), major.hazard(age));
  }

  knots(): readonly Cycle[] {
    this.tabulate(Infinity);
    return this.rows;
  }

  /** The cost rate with no planned replacement. If a cycle may go on for ever, it is the limit of the marginal cost. */
  runToFailureCostRate(): number {
    const { process } = this;
    const { length, minorFailures, majorFailures } = this.at(Infinity);
    if (length < Infinity) return failureCost(process, minorFailures, majorFailures) / length;
    const last = this.rows.at(-1)!;
    if (failureCost(process, last.minorFailures, last.majorFailures) === Infinity) return Infinity;
    const [minor, major] = [finalRate(process.minor, last.interval), finalRate(process.major, last.interval)];
    return Math.max(this.marginalCostAt(minor, major), 0);
  }

  /** The function a(t) of Aven and Castro. */
  private marginalCostAt(minorRate: number, majorRate: number): number {
    const { minorRepairCost, replacementChance, plannedCost, discountRate } = this.process;
    const minorCost = product(minorRepairCost, minorRate);
    if (minorCost === Infinity) return minorCost;
    const majorCost = product(meanMajorCost(this.process) - replacementChance * plannedCost, majorRate);
    return minorCost + majorCost - plannedCost * discountRate;
  }

  /** The cycle with no planned replacement. A total that still grows at the end of the table is infinite. */
  private withoutPlannedReplacement(): Cycle {
    const last = this.rows.at(-1)!;
    const { interval: age, plannedReplacements: weight } = last;
    const limit = (total: number, rate: () => number) =>
      weight > NEGLIGIBLE && weight * age * rate() > TOLERANCE * total ? Infinity : total;
    return {
      interval: Infinity,
      length: limit(last.length, () => 1),
      minorFailures: limit(last.minorFailures, () => this.process.minor.hazard(age)),
      majorFailures: limit(last.majorFailures, () => this.process.major.hazard(age)),
      plannedReplacements: 0,
    };
  }

  private tabulate(until: number): void {
    while (!this.complete && this.ages.at(-1)! < until) {
      const from = this.ages.at(-1)!;
      const stop = this.stops[countAtMost(this.stops, from)]!;
      this.cover(from === 0 ? stop : Math.min(2 * from, stop));
    }
  }

  private cover(age: number): void {
    if (this.complete) return;
    const before = this.rows.at(-1)!;
    const row = advance(this.process, before, age);
    const width = age - before.interval;
    if (!row.accurate && width > 4 * Number.EPSILON * age && age > 1 / FOREVER) {
      this.cover(before.interval + width / 2);
      this.cover(age);
      return;
    }
    this.ages.push(age);
    this.complete = this.isLast(row);
    if (this.rows.push(row) > MAX_PANELS)
      throw new LimitError(`the hazards vary too much to integrate within the limit of ${MAX_PANELS} steps`);
  }

  private isLast({ interval, plannedReplacements, minorFailures, majorFailures }: Row): boolean {
    const { minorRepairCost, discountRate, replacementChance } = this.process;
    const failures = majorFailures + (minorRepairCost > 0 ? minorFailures : 0);
    if (interval >= FOREVER || plannedReplacements <= NEGLIGIBLE || failures === Infinity) return true;
    return discountRate === 0 && replacementChance === 0 && failures > MAX_FAILURES;
  }
}
