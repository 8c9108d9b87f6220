// Block replacement: cycles on a fixed calendar. A unit that replaces a failed one serves only until the
// next planned date. So the failures of a cycle solve a renewal equation, in which the failures of one unit
// (those of an age cycle) are the forcing and its discounted life is the kernel.
import { Fixed } from "../distributions/fixed.js";
import { LimitError } from "../errors.js";
import { visitLobattoNodes } from "../numerics/quadrature.js";
import { sortedDistinct } from "../numerics/search.js";
import type { AgeCycles } from "./age-cycles.js";
import { type Cycle, type Cycles, discountedTime, failureCost, justBefore, type Process } from "./process.js";
import { type RenewalEquation, RenewalSolution } from "./renewal-equation.js";

/** The kernel is cut off where the discounted chance of survival is this small. */
const NEGLIGIBLE = 1e-16;
/** Up to this many breakpoints, the kinks at their sums get panel edges of their own. */
const MAX_SHIFTED_BREAKPOINTS = 4;

/** The expected minor and major failures in a period, and how fast each grows. */
type Failures = Pick<RenewalSolution, "valuesAt" | "slopesAt" | "edges" | "errorUpTo">;

/** Past this interval the cost rate only creeps to its limit: eight median lives, and two of the longest. */
export function blockHorizon({ major, replacementChance, discountRate }: Process): number {
  const lifeAt = (hazard: number) => major.timeAt(hazard / replacementChance);
  const horizon = Math.min(Math.max(8 * lifeAt(Math.LN2), 2 * lifeAt(12)), 30 / discountRate);
  if (horizon < Infinity) return horizon;
  throw new LimitError("a block schedule needs a life that is sure to end, or a discount rate", {
    path: ["replacement", "major", "life"],
  });
}

/** Each stretch gets its exact mass, shared among the nodes by density, so that a pole there loses nothing. */
function kernelOf({ major, replacementChance, discountRate }: Process): RenewalEquation["visitKernel"] {
  const nodes: number[] = [];
  const shares: number[] = [];
  return (from, to, visit) => {
    const before = major.cumulativeHazard(from);
    const mass =
      Math.exp(-replacementChance * before) *
      -Math.expm1(-replacementChance * (major.cumulativeHazard(to) - before));
    if (!(mass > 0)) return;
    let count = 0;
    let total = 0;
    visitLobattoNodes(from, to, (u, weight) => {
      const share =
        weight * major.hazard(u) * Math.exp(-replacementChance * (major.cumulativeHazard(u) - before));
      nodes[count] = u;
      shares[count++] = share;
      total += share;
    });
    for (let i = 0; i < count; i++) {
      const share = total > 0 && total < Infinity ? shares[i]! / total : 1 / count;
      visit(nodes[i]!, mass * share * (discountRate === 0 ? 1 : Math.exp(-discountRate * nodes[i]!)));
    }
  };
}

function kinksOf({ minor, major }: Process): number[] {
  const own = [...minor.breakpoints, ...major.breakpoints];
  if (own.length > MAX_SHIFTED_BREAKPOINTS) return own;
  const shift = (ages: number[]) => ages.flatMap((age) => major.breakpoints.map((life) => age + life));
  return [...own, ...shift(own), ...shift(shift(own)), ...shift(shift(shift(own)))];
}

function solveRenewals(process: Process, unit: AgeCycles, horizon: number): Failures {
  const knots = unit.knots();
  const end = knots.findIndex(({ plannedReplacements }) => plannedReplacements < NEGLIGIBLE);
  const kinks = sortedDistinct(kinksOf(process).filter((age) => age < horizon * (1 - 1e-9)));
  return new RenewalSolution({
    forcing: (t) => {
      const { minorFailures, majorFailures } = unit.at(t);
      return [minorFailures, majorFailures];
    },
    visitKernel: kernelOf(process),
    edges: knots.slice(0, end < 0 ? undefined : end + 1).map(({ interval }) => interval),
    stops: [...kinks.filter((age, i) => i === 0 || age > kinks[i - 1]! * (1 + 1e-9)), horizon],
  });
}

/** Where every unit lasts exactly `life`, a period holds some whole lives and a part of one. */
function countLives(
  { minor, discountRate }: Process,
  unit: AgeCycles,
  life: number,
  horizon: number,
): Failures {
  const whole = unit.at(life);
  const split = (t: number) => {
    const age = t % life;
    const lives = discountedTime(discountRate, t - age) / discountedTime(discountRate, life);
    return { age, lives, discount: Math.exp(-discountRate * (t - age)) };
  };
  return {
    valuesAt: (t) => {
      const { age, lives, discount } = split(t);
      const minorFailures =
        (lives > 0 ? lives * whole.minorFailures : 0) + discount * unit.at(age).minorFailures;
      return [minorFailures, lives * whole.majorFailures];
    },
    slopesAt: (t) => [Math.exp(-discountRate * t) * minor.hazard(t % life), 0],
    edges: sortedDistinct([0, life, 2 * life, horizon].filter((t) => t <= horizon)),
    errorUpTo: () => 1e-11,
  };
}

export class BlockCycles implements Cycles {
  private readonly failures: Failures;
  /** The interval from which the expected failures are infinite, as under a minor life that must end. */
  private readonly pole: number;

  /** `unit` holds the age cycles of the same process. Intervals may be asked for up to `horizon`. */
  constructor(
    private readonly process: Process,
    unit: AgeCycles,
    horizon: number,
  ) {
    const { major } = process;
    this.pole = unit.knots().find((cycle) => cycle.minorFailures === Infinity)?.interval ?? Infinity;
    const end = Math.min(horizon, this.pole);
    this.failures =
      major instanceof Fixed
        ? countLives(process, unit, major.value, end)
        : solveRenewals(process, unit, end);
  }

  /** Relative, of the expected failures. */
  errorUpTo(interval: number): number {
    return this.failures.errorUpTo(justBefore(interval));
  }

  at(interval: number): Cycle {
    const { discountRate } = this.process;
    const [minor, major] = interval > 0 ? this.failures.valuesAt(Math.min(interval, this.pole)) : [0, 0];
    return {
      interval,
      length: discountedTime(discountRate, interval),
      minorFailures: interval < this.pole ? minor! : Infinity,
      majorFailures: major!,
      plannedReplacements: Math.exp(-discountRate * interval),
    };
  }

  marginalCost(interval: number): number {
    const { discountRate, plannedCost, minor, major } = this.process;
    const rates = interval > 0 ? this.failures.slopesAt(interval) : [minor.hazard(0), major.hazard(0)];
    const cost = failureCost(this.process, rates[0]!, rates[1]!);
    return cost * Math.exp(discountRate * interval) - plannedCost * discountRate;
  }

  knots(): readonly Cycle[] {
    const { edges } = this.failures;
    return sortedDistinct([...edges, ...edges.map(justBefore)]).map((interval) => this.at(interval));
  }
}
