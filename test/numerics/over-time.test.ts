import { expect, test } from "vitest";
import { Budget } from "../../src/numerics/budget.js";
import { commonPeriod } from "../../src/numerics/periods.js";
import { runningIntegral } from "../../src/numerics/running-integral.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";

test.each([
  [[730, 8760], 8760],
  [[8760, 6132, 2190], 61320],
  [[0.1, 0.3, 0.25], 1.5],
  [[730 / 24, 7], 2555],
])("the common period of %j is %d", (periods, wanted) => expectClose(commonPeriod(periods), wanted));

test("periods without a common measure have a very long one", () => {
  expect(commonPeriod([1, Math.SQRT2, Math.PI])).toBeGreaterThan(1e9);
});

test("a sawtooth with a short transient after each date is integrated, in any order of times", () => {
  const since = (t) => t - 0.1 * (Math.ceil(t / 0.1) - 1);
  const until = runningIntegral(
    {
      size: 3,
      checked: 3,
      valuesAt: (t) => Float64Array.of(since(t), 1e4 * Math.exp(-1e4 * since(t)), t ** -0.5),
      datesBetween: (from, to) => range(100, (i) => 0.1 * i).filter((date) => date > from && date < to),
      firstWidth: () => 1e-3,
      tolerance: () => 1e-10,
    },
    new Budget(1e6, "too long"),
  );
  for (const [t, teeth, rest] of [
    [0.3, 3, 0],
    [0.75, 7, 0.05],
    [5, 50, 0],
    [0.25, 2, 0.05],
  ]) {
    const wanted = [0.005 * teeth + rest ** 2 / 2, teeth + Math.sign(rest), 2 * Math.sqrt(t)];
    expectClose(until(t).slice(0, 3), wanted, 1e-8);
  }
});
