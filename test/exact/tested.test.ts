import { expect, test } from "vitest";
import { hasTestedClosedForm, testedUnitHistory } from "../../src/exact/tested/history.js";
import { LimitError } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";

const rated = (rate) => ({ type: "exponential", rate });
const typeOf = (a) => resolveSystem({ components: { a }, system: "a" }).units[0].component;
const historyOf = ({ rate, repair, ...keys }) =>
  testedUnitHistory(
    typeOf({ life: rated(rate), ...(repair < Infinity && { repair: rated(repair) }), ...keys }),
  );

/** Runge and Kutta's steps until a whole time, over ten depths of failure. Tests fall at whole times. */
function integrate({ rate, repair = Infinity, diagnosticCoverage: shown = 0, tests }, end) {
  const isInstant = repair === Infinity;
  const slope = ([up, down]) => {
    const mended = isInstant ? shown * rate * up : repair * down;
    const hidden = new Array(10).fill(((1 - shown) * rate * up) / 10);
    return [mended - rate * up, shown * rate * up - mended, shown * rate * up, up, ...hidden];
  };
  const plus = (y, h, k) => y.map((value, i) => value + h * k[i]);
  let y = [1, ...new Array(13).fill(0)];
  for (let t = 0, h = 1 / 256; t < end; t++) {
    for (const { every, first = every, coverage = 1 } of tests) {
      for (let i = 4; t >= first && (t - first) % every === 0 && i < 4 + 10 * coverage; i++) {
        y[isInstant ? 0 : 1] += y[i];
        y[2] += y[i];
        y[i] = 0;
      }
    }
    for (let step = 0; step < 256; step++) {
      const a = slope(y);
      const b = slope(plus(y, h / 2, a));
      const c = slope(plus(y, h / 2, b));
      y = plus(plus(plus(plus(y, h / 6, a), h / 3, b), h / 3, c), h / 6, slope(plus(y, h, c)));
    }
  }
  return { up: y[0], down: y.slice(4).reduce((a, b) => a + b, y[1]), repairs: y[2], upTime: y[3] };
}

const staggered = [
  { every: 2, coverage: 0.3 },
  { every: 3, first: 0, coverage: 0.7 },
  { every: 6, first: 10 },
];

test.each([
  { rate: 0.3, tests: staggered },
  { rate: 0.3, diagnosticCoverage: 0.4, tests: staggered },
  { rate: 0.3, repair: 2, diagnosticCoverage: 0.4, tests: staggered },
  { rate: 0.8, repair: 0.8, tests: staggered },
  { rate: 1.5, repair: 0.6, diagnosticCoverage: 0.9, tests: staggered },
  { rate: 1e-30, repair: 1, diagnosticCoverage: 0.5, tests: staggered },
])("a tested unit follows its differential equation, also in the long run: %j", (unit) => {
  const history = historyOf(unit);
  for (const t of [13, 1, 6, 10, 11]) {
    const { up, down, repairs } = integrate(unit, t);
    expectClose(history.levelAt(t).up, up, 1e-8);
    expectClose(history.levelAt(t).down, down, 1e-8);
    expectClose(history.workUntil(t).repairs, repairs, 1e-8);
  }
  const cycle = history.cycle();
  expect(cycle.period).toBe(6);
  for (const t of [0, 0.5, 2, 3, 4, 4.001, 6, 9])
    expectClose(cycle.levelAt(t).down, history.levelAt(600 + t).down, 1e-10);
  expect(cycle.datesBetween(600, 613)).toEqual(history.datesBetween(600, 613));
  expectClose(
    history.limit().flow,
    (history.workUntil(606).repairs - history.workUntil(600).repairs) / 6,
    1e-10,
  );
});

test("rates so low that nothing is repaired keep their digits", () => {
  const unit = { rate: 1e-20, repair: 1e-20, diagnosticCoverage: 0.5, tests: staggered };
  expectClose(historyOf(unit).levelAt(13).down, 13e-20);
  expectClose(historyOf({ rate: 1e-200, tests: [{ every: 10 }] }).limit().down, 5e-200);
});

test("failures that no test reveals, or that are never repaired, take the unit down for good", () => {
  for (const unit of [
    { rate: 0.1, tests: [{ every: 2, coverage: 0.9 }] },
    { rate: 0.1, repair: 0, tests: [{ every: 2 }] },
  ]) {
    const history = historyOf(unit);
    expectClose(history.levelAt(9).down, integrate(unit, 9).down);
    expect([history.limit().down, history.cycle()]).toEqual([1, undefined]);
  }
});

test("a unit that hides no failure has no dates", () => {
  const tests = [{ every: 2 }];
  expect(historyOf({ rate: 0, repair: 0, tests }).levelAt(5)).toMatchObject({ up: 1, down: 0, flow: 0 });
  const history = historyOf({ rate: 1, repair: 3, diagnosticCoverage: 1, tests });
  expect([history.datesBetween(0, 9), history.limit().down]).toEqual([[], 0.25]);
});

test("a time that is a test's own but for rounding is just before it", () => {
  const history = historyOf({ rate: 1, tests: [{ every: 0.1 }] });
  for (const t of [0.3, 0.1 + 0.2, 0.7, 70.7]) {
    expectClose(history.levelAt(t).down, -Math.expm1(-0.1), 1e-11);
    expectClose(history.cycle().levelAt(t).down, -Math.expm1(-0.1), 1e-11);
  }
});

test("ageing, too many dates and tests that never repeat are refused", () => {
  const tests = [{ every: 1 }, { every: Math.PI, coverage: 0.5 }];
  expect(hasTestedClosedForm(typeOf({ life: { type: "weibull", shape: 2, scale: 1 }, tests }))).toBe(false);
  expect(() => historyOf({ rate: 1, tests, service: { every: 3 } })).toThrow(LimitError);
  expect(() => historyOf({ rate: 1, tests }).levelAt(1e9)).toThrow(/limit of 1000000 dates/);
  expect(() => historyOf({ rate: 1, tests }).cycle()).toThrow(/do not repeat/);
});
