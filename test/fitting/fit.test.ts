import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { condense } from "../../src/fitting/condense.js";
import { FAMILY_NAMES, familyOf } from "../../src/fitting/families.js";
import { logLikelihoodOf } from "../../src/fitting/likelihood.js";
import { sortSample } from "../../src/fitting/sample.js";
import { distribution, fit } from "../../src/index.js";
import { resolveLifeData } from "../../src/model/life-data.js";
import { fitView } from "../../src/views/fit.js";
import { formatText } from "../../src/views/text.js";
import { expectClose } from "../close.js";

/** Half the 95% point of χ² with one degree of freedom. */
const DROP = 1.920729410347062;
const MIXED = {
  lower: [null, 0, 3, 4.5, 7, 2, 6, 9, 5, 12],
  upper: [2.5, 6, 3, 4.5, 7, 5, 11, 9, null, Infinity],
  count: [1, 2, 1, 1, 2, 3, 2, 1, 4, 2],
};
const parametersOf = ({ distribution: { type, ...parameters } }) => Object.values(parameters);
const sum = (values) => values.reduce((a, b) => a + b, 0);

/** From the model's own distributions, which share no code with the likelihood. */
function logLikelihood(spec, { lower, upper, count }) {
  const life = distribution(spec);
  const survival = (t) => (t === null || t === Infinity ? 0 : life.survival(t));
  const chance = (from, to) => (from === to ? life.density(to) : survival(from) - survival(to));
  return sum(lower.map((from, i) => count[i] * Math.log(chance(from ?? 0, upper[i]))));
}

function greatest(f, low, high) {
  for (let step = 0; step < 60; step++) {
    const [a, b] = [(2 * low + high) / 3, (low + 2 * high) / 3];
    [low, high] = f(a) < f(b) ? [a, high] : [low, b];
  }
  return f(low);
}

describe("estimates", () => {
  test.each([
    ["weibull", [1.7658929, 7.8866622], -27.6313677122, 2.2052085],
    ["lognormal", [1.8006199, 0.6498918], -27.1680346626, 2.6320158],
    ["gamma", [2.7730373, 2.5627201], -27.3744209774, 2.4725545],
    ["normal", [5.8729841, 4.8153989], -28.076851872, 1.8232181],
  ])("%s agrees with SciPy under every kind of censoring", (name, parameters, best, b10) => {
    const result = fit(MIXED, { distribution: name });
    expectClose([...parametersOf(result), result.b10], [...parameters, b10], 3e-7);
    expectClose([result.logLikelihood, logLikelihood(result.distribution, MIXED)], [best, best], 1e-11);
    expectClose(result.aicc, 4 + 12 / 16 - 2 * best, 1e-11);
  });

  test("closed forms", () => {
    const data = { failures: [3, 5, 11, 20], survivors: [8, 30] };
    expectClose(fit(data, { distribution: "exponential" }).distribution.rate, 4 / 77, 1e-8);
    expectClose(parametersOf(fit(data, { shape: 2 })), [2, Math.sqrt(1519 / 4)], 1e-8);
    expectClose(
      parametersOf(fit({ failures: [1, Math.E ** 4] }, { distribution: "lognormal" })),
      [2, 2],
      1e-7,
    );
    expectClose(
      parametersOf(fit({ failures: [1e6 - 1, 1e6 + 1] }, { distribution: "normal" })),
      [1e6, 1],
      1e-7,
    );
    expectClose(fit({ failures: [0, 4] }, { distribution: "exponential" }).distribution.rate, 0.5, 1e-8);
  });

  test("an interval too narrow to subtract is as good as an exact age", () => {
    const lower = [3, 5, 11, 20];
    const narrow = fit({ lower, upper: lower.map((t) => t * (1 + 1e-13)) }, { distribution: "weibull" });
    expectClose(
      parametersOf(narrow),
      parametersOf(fit({ failures: lower }, { distribution: "weibull" })),
      1e-7,
    );
  });

  test("nothing depends on the time unit, and a count is so many rows", () => {
    const row = fc.tuple(
      fc.integer({ min: 1, max: 99 }),
      fc.constantFrom(0, 7, Infinity),
      fc.integer({ min: 1, max: 3 }),
    );
    const dataOf = (rows, unit) => ({
      failures: [10 * unit, 30 * unit],
      lower: rows.map(([t]) => t * unit),
      upper: rows.map(([t, width]) => (t + width) * unit),
      count: rows.map(([, , count]) => count),
    });
    const family = fc.constantFrom("weibull", "lognormal", "gamma", "exponential");
    const property = fc.property(
      fc.array(row),
      family,
      fc.integer({ min: -30, max: 30 }),
      (rows, name, decade) => {
        const single = rows.flatMap(([t, width, count]) => Array(count).fill([t, width, 1]));
        const [plain, scaled] = [dataOf(rows, 1), dataOf(single, 10 ** decade)].map((data) =>
          fit(data, { distribution: name }),
        );
        const figures = ({ b10, intervals }) => [b10, ...intervals.b10];
        expectClose(
          figures(scaled),
          figures(plain).map((t) => t * 10 ** decade),
          1e-6,
        );
      },
    );
    fc.assert(property, { seed: 1, numRuns: 30 });
  });
});

describe("intervals", () => {
  test.each(["weibull", "lognormal", "gamma", "normal"])(
    "of %s end where the profile has fallen enough",
    (name) => {
      const data = { ...MIXED, count: MIXED.count.map((count) => 4 * count) };
      const result = fit(data, { distribution: name });
      const { type, ...best } = result.distribution;
      for (const [key, other] of [Object.keys(best), Object.keys(best).reverse()]) {
        for (const bound of result.intervals[key]) {
          const at = (value) => logLikelihood({ type, [key]: bound, [other]: value }, data);
          expectClose(result.logLikelihood - greatest(at, best[other] / 20, 2 * best[other]), DROP, 1e-7);
        }
      }
    },
  );

  test("so does that of B10", () => {
    const result = fit(MIXED, { distribution: "weibull" });
    for (const b10 of result.intervals.b10) {
      const at = (shape) =>
        logLikelihood({ type: "weibull", shape, scale: b10 / (-Math.log(0.9)) ** (1 / shape) }, MIXED);
      expectClose(result.logLikelihood - greatest(at, 0.5, 5), DROP, 1e-7);
    }
  });

  test("a normal life that could as well be exponential has no least mean", () => {
    const data = { lower: [3, 6, 8, 10], upper: [3, 6, 8, Infinity], count: [1, 1, 1, 2] };
    const { intervals, notes } = fit(data, { distribution: "normal" });
    expect([intervals.mean[0], intervals.sd[1]]).toEqual([-Infinity, Infinity]);
    expect(notes.join()).toMatch(/is open/);
  });
});

describe("no finite estimate", () => {
  test.each([
    [{ failures: [10, 10, 10], survivors: [4] }, {}, /two distinct ages/],
    [{ lower: [1, 2], upper: [2, 3] }, {}, /could have a life of 2/],
    [{ survivors: [100, 200] }, { shape: 1 }, /no unit failed.*mean life is above 100.1/],
    [{ lower: [0, 0], upper: [5, 9] }, {}, /no unit is known to have worked/],
    [{ failures: [0, 1, 2] }, {}, /cannot end at age 0/],
    [{ lower: [0, 9], upper: [5, null] }, {}, /still rises at shape 0.001/],
    [{ failures: [1, 2, 3, 500] }, { distribution: "normal" }, /still rises at sd/],
  ])("%j", (data, options, message) => {
    expect(() => fit(data, { distribution: "weibull", ...options })).toThrow(message);
  });

  test("does not stop a ranking", () => {
    const { ranking, unfitted } = fit({ failures: [1, 2, 3, 8, 40, 500] });
    expect(unfitted.map(({ type }) => type)).toEqual(["normal"]);
    expect(ranking.map(({ distribution: { type } }) => type)).toEqual([
      "lognormal",
      "weibull",
      "gamma",
      "exponential",
    ]);
    expectClose(fit({ failures: [10, 10, 10] }).distribution.rate, 0.1, 1e-8);
  });
});

describe("many rows", () => {
  const life = distribution({ type: "weibull", shape: 2, scale: 100 });
  const ages = Array.from({ length: 20_000 }, (_, i) => life.quantile((i + 0.5) / 20_000));
  const inspections = ages.map((_, i) => 5 + 200 * ((i * 0.6180339887) % 1));
  const survivors = {
    lower: ages.map((t, i) => Math.min(t, inspections[i])),
    upper: ages.map((t, i) => (t < inspections[i] ? t : null)),
  };
  const gaps = inspections.map((t) => t / 5);
  const lower = ages.map((t, i) => gaps[i] * Math.floor(t / gaps[i]));
  const intervals = { lower, upper: lower.map((t, i) => t + gaps[i]) };

  test.each(FAMILY_NAMES)("that repeat give the %s fit of their counts", (name) => {
    const starts = [0, 20, 50, 90, 160];
    const ends = [20, 50, 90, 160, 400];
    const count = [40, 180, 330, 370, 80];
    const repeated = (values) => values.flatMap((value, i) => Array(count[i]).fill(value));
    const figures = (data) => parametersOf(fit(data, { distribution: name }));
    expectClose(
      figures({ lower: repeated(starts), upper: repeated(ends) }),
      figures({ lower: starts, upper: ends, count }),
      1e-9,
    );
  });

  test.each([
    ["survivors", survivors],
    ["intervals", intervals],
  ])("with %s are condensed without loss, and plotted near the truth", (_, data) => {
    const { terms } = sortSample(resolveLifeData(data));
    const few = condense(terms, 0.35);
    expect(sum(Object.values(few).map(({ weights }) => weights.length))).toBeLessThan(5000);
    for (const name of FAMILY_NAMES) {
      const life = familyOf(name).distribution(0.2, Math.log(0.5));
      expectClose(logLikelihoodOf(life, few), logLikelihoodOf(life, terms), 1e-10);
    }
    const result = fit(data, { distribution: "weibull" });
    expectClose(parametersOf(result), [2, 100], 0.005);
    expect(result.plot.points.length).toBeGreaterThan(30);
    expect(result.plot.points.length).toBeLessThanOrEqual(200);
    for (const { time, unreliability } of result.plot.points)
      expect(Math.abs(unreliability - life.cdf(time))).toBeLessThan(0.02);
  });
});

describe("the probability plot", () => {
  const shares = (data) =>
    fit(data, { distribution: "weibull" }).plot.points.flatMap((point) => [point.time, point.unreliability]);

  test("adjusts ranks for survivors", () => {
    const benard = (rank) => (rank - 0.3) / 5.4;
    expectClose(shares({ failures: [50, 10, 30], survivors: [20, 40] }), [
      10,
      benard(1),
      30,
      benard(2.25),
      50,
      benard(4.125),
    ]);
  });

  test("pools inspections that contradict each other", () => {
    const data = { lower: [0, 1, 0, 2, 0, 3], upper: [1, null, 2, null, 3, null], count: [3, 7, 1, 9, 6, 4] };
    expectClose(shares(data), [1, 0.2, 3, 0.6], 1e-6);
  });

  test("marks the survivors, of many the oldest too", () => {
    expect(fit({ failures: [10, 30], survivors: [40, 20, 20] }).plot.survivors).toEqual([20, 40]);
    const survivors = Array.from({ length: 5000 }, (_, i) => 1 + ((i * 7) % 5000));
    const marks = fit({ failures: [10, 30], survivors }, { shape: 1 }).plot.survivors;
    expect([marks.length <= 200, marks.at(-1)]).toEqual([true, 5000]);
  });

  test.each(["weibull", "lognormal", "gamma", "normal"])(
    "has a %s band that meets the interval of B10",
    (name) => {
      const { intervals, cumulative } = fit(MIXED, { distribution: name, band: true });
      const { band } = cumulative;
      for (const [i, key] of ["high", "low"].entries()) {
        const next = band.findIndex((point) => point[key] > 0.1);
        if (next === 0) expect(intervals.b10[i]).toBeLessThan(band[0].time);
        else
          expect([band[next - 1].time < intervals.b10[i], intervals.b10[i] < band[next].time]).toEqual([
            true,
            true,
          ]);
      }
    },
  );

  test("draws a Weibull fit as a straight line", () => {
    const {
      plot,
      distribution: { shape, scale },
    } = fit(MIXED, { distribution: "weibull" });
    for (const { time, y } of plot.line) expect(y).toBeCloseTo(shape * Math.log(time / scale), 10);
  });
});

test.each([
  [0.5, 40, "early failures"],
  [1, 200, "random"],
  [1, 8, "unclear"],
  [3, 40, "wear"],
])("a shape of %d in %d failures is told as %s, below the counts and the doubts", (shape, count, pattern) => {
  const failures = Array.from({ length: count }, (_, i) => (-Math.log((i + 0.5) / count)) ** (1 / shape));
  const text = formatText(fitView(fit({ failures, doubts: ["Odd."] })));
  expect(text).toMatch(
    new RegExp(`Failures +${count}\\nSurvivors +0\\s+Check: Odd.\\s+Life .*Pattern.* ${pattern}:`, "s"),
  );
});

test.each([
  [{ failures: [1, -2] }, {}, /failures\[1\]: must be/],
  [{ failures: [1, Number.NaN] }, {}, /failures\[1\]: must be/],
  [{ lower: [5], upper: [4] }, {}, /upper\[0\]: must be a number of at least 5/],
  [{ lower: [5, 6], upper: [7] }, {}, /upper: has 1 items/],
  [{ lower: [5], upper: [7], count: [0.5] }, {}, /count\[0\]: must be a whole/],
  [{}, {}, /no units/],
  [MIXED, { distribution: "lognormal", shape: 2 }, /shape: applies only/],
])("refuses %j", (data, options, message) => {
  expect(() => fit(data, options)).toThrow(message);
});
