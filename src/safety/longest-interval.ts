// The largest factor on all test intervals that keeps the PFD below a bound. The PFD need not rise with the factor: tests
// that take time make it fall at first, and it dips wherever such a test leaves the end of the mission. So the search comes
// down from where no test is left in the mission, in steps that shrink near the bound, and stops at the first that meets it.
import type { UnitTest } from "../behaviour/proof-tests.js";
import { remembering } from "../collections/remembering.js";
import { ifPossible, LimitError } from "../errors.js";
import { mapUnitTypes, systemOf } from "../model/rewrite.js";
import { isDynamicTree, type System, type UnitType } from "../model/system.js";
import { refineMaximum } from "../numerics/maximum.js";
import { findRoot } from "../numerics/roots.js";
import { roundToDigits } from "../numerics/rounding.js";
import { sortedDistinct } from "../numerics/search.js";

export interface Search {
  readonly time: number;
  readonly bound: number;
  pfdOf(system: System): number;
  /** The relative error to aim at, and the least step in the logarithm of the factor. */
  readonly tolerance: number;
  readonly leastStep: number;
}

/** Of the most frequent test, in the mission. */
const MAX_DATES = 20_000;
/** With fewer dates than this, the last interval of the mission leaves its mark on the PFD. */
const FEW_DATES = 12;
/** The longest step. Among few dates, a step allows for this slope on log-log axes, unless the last was all but flat. */
const STEP = { most: Math.LN2, slope: 4, flat: 0.01 };
/** So many dips are tried one by one. Among more, their depths are taken to change smoothly. */
const MAX_DIPS = 12;

function withTypes(system: System, change: (type: UnitType) => Partial<UnitType>): System {
  const root = mapUnitTypes(system.root, (type) => (type.tests ? { ...type, ...change(type) } : type));
  return systemOf(root, system);
}

const stretched = (system: System, factor: number) =>
  withTypes(system, ({ tests }) => ({
    tests: tests!.map((test) => ({ ...test, first: factor * test.first, every: factor * test.every })),
  }));

/** The limit of ever more tests that take no time: whatever they can reveal shows at once. */
const testedAlways = (system: System, time: number) =>
  withTypes(system, ({ tests, diagnosticCoverage }) => ({
    diagnosticCoverage:
      1 - (1 - diagnosticCoverage) * (1 - Math.max(...tests!.map(({ coverage }) => coverage))),
    tests: [{ first: 2 * time, every: 2 * time, coverage: 1, duration: 0 }],
  }));

/** The factors from `low` until before `high`, ascending, at which a test that takes time falls on the end. */
function dipsBetween(tests: readonly UnitTest[], time: number, low: number, high: number): number[] {
  const dips: number[] = [];
  for (const { first, every, duration } of tests) {
    if (duration === 0) continue;
    const before = Math.max(Math.floor((time / high - first) / every), 0);
    for (let i = before; first + i * every <= time / low; i++) dips.push(time / (first + i * every));
  }
  return sortedDistinct(dips.filter((dip) => dip >= low && dip < high));
}

const shown = (value: number) => roundToDigits(value, 3);

/** Infinity if the bound is met without tests. Throws a LimitError, with the reason, if no factor is found. */
export function longestIntervalFactor(system: System, search: Search): number {
  const { time, bound, pfdOf, tolerance, leastStep } = search;
  const types = new Set(system.units.map(({ component }) => component));
  const tests = [...types].flatMap(({ tests = [] }) => tests);
  const mostOf = (of: (test: UnitTest) => number) =>
    tests.reduce((most, test) => Math.max(most, of(test)), 0);
  const pfdAt = remembering((factor: number) => pfdOf(stretched(system, factor)));
  const excess = (factor: number) => Math.log(Math.max(pfdAt(factor), 1e-300) / bound);

  const datesAtOne = mostOf(({ every }) => time / every);
  const backToBack = mostOf(({ duration, every }) => duration / every);
  const least = Math.max(backToBack * (1 + 1e-9), datesAtOne / MAX_DATES);
  const lastOut = mostOf(({ first, every }) => time / (first || every));
  const largest = Math.max(lastOut, least);
  if (excess(largest) < 0) return Infinity;
  if (tests.length === 0) throw new LimitError("the model has no tests");
  // Only in a monotone system is a failure that shows at once the best that tests can do.
  const floor =
    (system.coherent && !isDynamicTree(system) && ifPossible(() => pfdOf(testedAlways(system, time)))) || 0;
  if (floor >= bound) {
    throw new LimitError(
      `repairs, and failures that no test reveals, leave a PFD of ${shown(floor)} however often the tests are held`,
    );
  }

  /** The bound is met at `low`, and not at `high`. */
  const crossing = (low: number, high: number): number => {
    const dips = dipsBetween(tests, time, low * (1 + tolerance), high / (1 + tolerance));
    const dip = dips.length > MAX_DIPS ? dips[dips.length >> 1] : dips.at(-1);
    if (dip !== undefined) return excess(dip) < 0 ? crossing(dip, high) : crossing(low, dip);
    return Math.max(low, findRoot(excess, low, high, tolerance / 2) * (1 - tolerance));
  };

  const tried = [largest];
  let best = largest;
  for (let high = largest, slope = STEP.slope; high > least; ) {
    const step = Math.min(Math.max(excess(high) / slope, leastStep), STEP.most);
    const aim = Math.max(high * Math.exp(-step), least);
    const low = dipsBetween(tests, time, aim, high / (1 + leastStep / 2))[0] ?? aim;
    if (excess(low) < 0) return crossing(low, high);
    tried.push(low);
    if (excess(low) < excess(best)) best = low;
    const isSmooth = datesAtOne / low > FEW_DATES;
    // From here on the tests' own outages only grow.
    if (isSmooth && backToBack > 0 && pfdAt(low) > 2 * pfdAt(best)) break;
    const seen = Math.abs(excess(high) - excess(low)) / Math.log(high / low);
    slope = isSmooth || seen < STEP.flat ? 1.5 * seen || 1e-9 : STEP.slope;
    high = low;
  }

  const place = tried.indexOf(best);
  const [above = best, below = best] = [tried[place - 1], tried[place + 1]];
  const inner = { x: best, value: -excess(best) };
  const { x } = refineMaximum((factor) => -excess(factor), below, inner, above, best === least ? 0 : 8);
  if (excess(x) < 0) return crossing(x, above);
  const lowest = `the lowest PFD found is ${shown(pfdAt(x))}, at a factor of ${shown(x)}`;
  throw new LimitError(
    backToBack === 0 || (x === least && least > 2 * backToBack)
      ? `the search ends at ${MAX_DATES} tests in the mission; ${lowest}`
      : `shorter intervals add more outage for tests than they save; ${lowest}`,
  );
}
