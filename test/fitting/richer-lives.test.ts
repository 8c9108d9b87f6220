import { describe, expect, test } from "vitest";
import { analyze, distribution, fit, sample, simulate } from "../../src/index.js";
import { fitSection } from "../../src/report/sections/fit.js";
import { expectClose } from "../close.js";

const parametersOf = ({ distribution: { type, ...parameters } }) => Object.values(parameters);
/** Evenly spread quantiles of a Weibull life, to one decimal. */
const quantiles = (count, shape, scale, location = 0) =>
  Array.from({ length: count }, (_, i) => {
    const age = location + scale * (-Math.log1p(-(i + 0.5) / count)) ** (1 / shape);
    return Math.round(10 * age) / 10;
  });

describe("the Weibull with a location", () => {
  const options = { distribution: "weibull3" };

  test("has the known fit to Lieblein and Zelen's ball bearings", () => {
    const failures = [
      17.88, 28.92, 33, 41.52, 42.12, 45.6, 48.48, 51.84, 51.96, 54.12, 55.56, 67.8, 68.64, 68.64, 68.88,
      84.12, 93.12, 98.64, 105.12, 105.84, 127.92, 128.04, 173.4,
    ];
    const result = fit({ failures }, options);
    expectClose(
      [...parametersOf(result), result.logLikelihood],
      [1.594299, 63.88005, 14.875916, -112.85019],
      1e-6,
    );
    expect(result.intervals.location[0]).toBe(0);
  });

  test("has the intervals of SciPy's profiles", () => {
    const { shape, scale, location } = fit({ failures: quantiles(60, 2.2, 200, 100) }, options).intervals;
    expectClose(
      [...shape, ...scale, ...location],
      [1.58277, 3.38109, 156.593, 288.945, 19.2555, 122.206],
      1e-3,
    );
  });

  test("is plotted only over the ages at which its band is on the paper", () => {
    const [{ traces }] = fitSection({ failures: quantiles(40, 2.2, 200, 300) }, options).figures;
    expect(Math.min(...traces.flatMap(({ x }) => x))).toBeGreaterThan(250);
  });

  test("is refused where the likelihood has no peak, as with a shape below 1", () => {
    expect(() => fit({ failures: quantiles(30, 0.8, 200, 100) }, options)).toThrow(/no peak.*first failure/);
  });

  test("stops at a location of 0, and says so", () => {
    const failures = quantiles(30, 1.5, 200).map((age) => 700 - age);
    const result = fit({ failures }, options);
    expectClose(
      parametersOf(result),
      [...parametersOf(fit({ failures }, { distribution: "weibull" })), 0],
      1e-7,
    );
    expect(result.doubts.join()).toMatch(/plain Weibull/);
  });
});

describe("a mixture of two Weibulls", () => {
  const options = { distribution: "mixture" };

  test("agrees with SciPy", () => {
    const lives = [...quantiles(20, 0.9, 60), ...quantiles(50, 4, 900)];
    const data = { failures: lives.filter((age) => age < 1100), survivors: Array(5).fill(1100) };
    const result = fit(data, options);
    expectClose(parametersOf(result), [0.2872459, 0.8902921, 61.887335, 4.0348221, 899.07388], 1e-6);
    expectClose(result.logLikelihood, -457.022644157, 1e-10);
    expectClose(result.intervals.shape2, [2.973317, 5.475295], 1e-5);
    expect(result.doubts).toEqual([]);
  });

  test("is refused where there is one population", () => {
    expect(() => fit({ failures: [1, 2, 3, 4, 5] }, options)).toThrow(/needs 6 failures/);
    expect(() => fit({ failures: [...quantiles(12, 3, 100), 5000] }, options)).toThrow(/no peak with two/);
    const failures = sample({ type: "weibull", shape: 2, scale: 100 }, 40, { seed: 1 });
    expect(() => fit({ failures }, options)).toThrow(/no peak with two populations above what chance/);
  });

  test("is doubted where the sample is too small to be sure of two", () => {
    const failures = [...quantiles(8, 3, 20), ...quantiles(16, 3, 100)];
    const { distribution, doubts } = fit({ failures }, options);
    expectClose([distribution.scale1, distribution.scale2], [20, 100], 0.07);
    expect(doubts.join()).toMatch(/may be chance/);
  });

  test("is a life of a model, computed and simulated", () => {
    const life = { type: "mixture", share: 0.3, shape1: 0.5, scale1: 10, shape2: 8, scale2: 1000 };
    const survival = (t) => 0.3 * Math.exp(-Math.sqrt(t / 10)) + 0.7 * Math.exp(-((t / 1000) ** 8));
    const times = [1e-9, 5, 400, 1100, 3000];
    const model = { components: { unit: { life } }, system: "unit" };
    const exact = analyze(model, { times });
    expectClose(exact.reliability, times.map(survival), 1e-12);
    expectClose(exact.mttf, 6 + 700 * 0.9417426998497, 1e-9);
    for (const share of [1e-12, 0.2, 0.3, 0.999]) {
      const { cdf, quantile } = distribution(life);
      expectClose(cdf(quantile(share)), share, 1e-10);
    }
    const { mttf, mttfStandardError } = simulate(model, { times, trials: 400_000, seed: 1 });
    expect(Math.abs(mttf - exact.mttf)).toBeLessThan(4 * mttfStandardError);
  });
});
