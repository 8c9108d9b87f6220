// Records from units in service: late entries, groups, modes, recurring failures and forecasts.
import { describe, expect, test } from "vitest";
import { distribution, fit, sample } from "../../src/index.js";
import { fitSection } from "../../src/report/sections/fit.js";
import { fitView } from "../../src/views/fit.js";
import { formatText } from "../../src/views/text.js";
import { expectClose } from "../close.js";

const WEIBULL = { distribution: "weibull" };
const parametersOf = ({ distribution: { type, ...parameters } }) => Object.values(parameters);
const stepsOf = ({ cumulative }) => cumulative.steps.flatMap(({ time, value }) => [time, value]);
const sum = (values) => values.reduce((a, b) => a + b, 0);
/** A negative age is a survivor's. */
const rowsOf = (ages, more = {}) => ({
  lower: ages.map(Math.abs),
  upper: ages.map((age) => (age < 0 ? null : age)),
  ...more,
});

describe("late entries", () => {
  test("that come after all others have failed are noted, as Kaplan-Meier's estimate then stays at 1", () => {
    const notesOn = (entry) =>
      fit(rowsOf([2, 20, 25, 31], { entry }), { distribution: "exponential" }).notes.join();
    expect(notesOn([1, 10, 10, 10])).toMatch(/by age 2 .*overstate/);
    expect(notesOn([1, 1, 10, 10])).not.toMatch(/overstate/);
  });

  const data = {
    entry: [0, 40, 60, 70, 100, 120, 30, 20, 100, 64],
    lower: [50, 90, 120, 130, 160, 170, 30, 75, 100, 64],
    upper: [50, 90, null, 130, 160, null, 45, 110, null, 64],
  };

  test.each([
    ["weibull", [1.2248229, 72.188528], -29.13282997671],
    ["lognormal", [4.0973997, 0.6884192], -28.85559722848],
    ["gamma", [1.7380711, 41.39801], -29.06768327587],
    ["normal", [-430.9494, 182.49478], -29.19579777837],
  ])("give SciPy's %s fit", (name, parameters, best) => {
    const result = fit(data, { distribution: name });
    expectClose(parametersOf(result), parameters, 1e-6);
    expectClose(result.logLikelihood, best, 1e-11);
  });

  test("give a constant rate from the time that was watched", () => {
    const result = fit(rowsOf([50, 90, -120], { entry: [null, 40, 60] }), { distribution: "exponential" });
    expectClose(result.distribution.rate, 2 / 160, 1e-8);
  });

  test("are at risk only from then on, in Kaplan-Meier's estimate and in Turnbull's", () => {
    const exact = rowsOf([10, 30, -35, 40, -50], { entry: [0, 0, 0, 20, 30] });
    const wanted = [10, 1 / 3, 30, 5 / 9, 40, 7 / 9];
    expectClose(stepsOf(fit(exact, WEIBULL)), wanted);
    expectClose(stepsOf(fit({ ...exact, lower: [9, 29, 35, 39, 50] }, WEIBULL)), wanted, 1e-6);
  });

  test("are plotted near the truth, though no unit was seen young", () => {
    const life = { type: "weibull", shape: 2, scale: 100 };
    const entries = sample({ type: "uniform", min: 50, max: 120 }, 20_000, { seed: 1 });
    const lives = sample(life, 20_000, { seed: 2 });
    const seen = [...lives.keys()].filter((i) => lives[i] > entries[i]);
    const result = fit(
      rowsOf(
        seen.map((i) => lives[i]),
        { entry: seen.map((i) => entries[i]) },
      ),
      WEIBULL,
    );
    expectClose(parametersOf(result), [2, 100], 0.04);
    for (const { time, unreliability } of result.plot.points)
      expect(Math.abs(unreliability - distribution(life).cdf(time))).toBeLessThan(0.04);
  });

  test.each(["weibull", "lognormal"])("with a tail heavier than any %s are refused", (name) => {
    const heavy = rowsOf([101, 102, 105, 120, 900, -90_000], { entry: Array(6).fill(100) });
    expect(() => fit(heavy, { distribution: name })).toThrow(/still rises/);
  });
});

describe("groups and modes", () => {
  const ages = [12, 25, 9, 31, 20, 27, 29, -40];
  const names = ["__proto__", "__proto__", "__proto__", "__proto__", "b", "b", "b", "toString"];

  test("each group is fitted alone, under any name, and one that cannot be says why", () => {
    const result = fit(rowsOf(ages, { group: names }), WEIBULL);
    expect(Object.keys(result.groups)).toEqual(["__proto__", "b", "toString"]);
    expect(result.groups.b.distribution).toEqual(fit({ failures: [20, 27, 29] }, WEIBULL).distribution);
    expect(result.groups.toString).toMatchObject({
      reason: expect.stringMatching(/no unit failed/),
      counts: { survivors: 1 },
    });
    expect(result.distribution).toEqual(fit(rowsOf(ages), WEIBULL).distribution);
    expect(formatText(fitView(result))).toMatch(/Check: toString: no finite.*__proto__ +4 +0 +\{ type/s);
  });

  test("a group that spoils the whole does not sink the others", () => {
    const { groups, doubts } = fit(rowsOf([0, 5, 3, 8], { group: [..."aabb"] }), WEIBULL);
    expect([groups.a.distribution, groups.b.distribution.type]).toEqual([undefined, "weibull"]);
    expect(doubts.join()).toMatch(/All together: .*age 0/);
  });

  test("the other modes are survivors, within each group too, and only true survivors are forecast", () => {
    const data = rowsOf(ages, { mode: names, group: [..."xyxyxxyx"] });
    const { modes, groups, forecast } = fit(data, { ...WEIBULL, forecast: 5 });
    const alone = (ages) => parametersOf(fit(rowsOf(ages), WEIBULL));
    expect(Object.keys(modes)).toEqual(["__proto__", "b"]);
    expectClose(parametersOf(modes.b), alone([-12, -25, -9, -31, 20, 27, 29, -40]));
    expectClose(parametersOf(groups.x.modes.b), alone([-12, -9, 20, 27, -40]));
    expect([forecast.units, modes.b.forecast]).toEqual([1, undefined]);
  });

  test("are forecast in series, where one life for all would hide the wear", () => {
    const ages = [0.2, 1, 3, 9, 20, 55, 78, 86, 91, 96, 99, -100];
    const rows = { mode: [..."eeeeeewwwww-"], count: ages.map((age) => (age < 0 ? 50 : 1)) };
    const { modes, forecast } = fit(rowsOf(ages, rows), { ...WEIBULL, forecast: 20 });
    const gains = Object.values(modes)
      .map(parametersOf)
      .map(([shape, scale]) => (120 / scale) ** shape - (100 / scale) ** shape);
    expectClose(forecast.failures, -50 * Math.expm1(-sum(gains)), 1e-9);
    const pooled = fit(rowsOf(ages, { count: rows.count }), { ...WEIBULL, forecast: 20 }).forecast;
    expect(forecast.failures).toBeGreaterThan(2 * pooled.interval[1]);

    const lone = fit(rowsOf([...ages.slice(0, 7), -70], { mode: [..."eeeeeew-"] }), {
      ...WEIBULL,
      forecast: 20,
    });
    expect(lone.doubts.join()).toMatch(/one life for all modes/);
  });

  test("at constant rates have the forecast of their sum", () => {
    const ages = [5, 20, 30, 45, 60, 80, -100];
    const [count, options] = [[9, 4, 7, 3, 8, 5, 400], { distribution: "exponential", forecast: 300 }];
    const { interval } = fit(rowsOf(ages, { count, mode: [..."ababca-"] }), options).forecast;
    expectClose(interval, fit(rowsOf(ages, { count }), options).forecast.interval, 0.02);
  });

  test("are drawn together, and each with its band", () => {
    const { figures } = fitSection(rowsOf(ages, { group: names, timeUnit: "km" }), WEIBULL);
    const marks = figures.map(({ traces }) => traces.filter(({ name }) => name).map(({ name }) => name));
    expect(marks[0]).toEqual(["__proto__", "b", "63.2%"]);
    expect(marks[3]).toEqual(["95% band", "Fit", "Median ranks", "63.2%"]);
    expect(figures[3].x.label).toBe("Age (km)");
  });
});

describe("failures that recur", () => {
  const ages = [980, 1234, 2500, 3100, -3300, 2050, 2700, 2950, -3000];
  const data = rowsOf(ages, { unit: [..."AAAAABBBB"] });

  test("give Crow's closed form for one unit, whose last failure may end the observation", () => {
    const times = [4.3, 0.7, 3.7, 13.2, 17.6, 54.5, 99.2];
    for (const [end, rows] of [
      [99.2, times],
      [150, [...times, -150]],
    ]) {
      const shape = 7 / sum(times.map((time) => Math.log(end / time)));
      const result = fit(rowsOf(rows, { unit: rows.map(() => "a") }));
      expectClose(parametersOf(result), [shape, end / 7 ** (1 / shape)], 1e-7);
      expect(result.trend.direction).toBe("improving");
    }
  });

  test("keep their accuracy however often one unit fails", () => {
    const times = [3, 5, 6, 8, 9];
    const result = fit(rowsOf([...times, -10], { unit: [..."aaaaaa"], count: [...times.map(() => 1e7), 1] }));
    const shape = 5 / sum(times.map((time) => Math.log(10 / time)));
    expectClose(parametersOf(result), [shape, 10 / 5e7 ** (1 / shape)], 1e-7);
  });

  test("give the trend's tail of χ², the mean cumulative function and a forecast for every unit", () => {
    const result = fit(data, { forecast: 1000 });
    const { shape, scale } = result.distribution;
    expectClose([shape, scale], [2.31038017, 1834.282044], 1e-7);
    const half = sum(ages.map((age, i) => (age > 0 ? Math.log((i < 5 ? 3300 : 3000) / age) : 0)));
    const terms = [1, 1, 2, 6, 24, 120, 720].map((factorial, k) => half ** k / factorial);
    expectClose(result.trend.pValue, 2 * (1 - Math.exp(-half) * sum(terms)), 1e-10);
    expect([result.trend.direction, fit(data, { confidence: 0.9 }).trend.direction]).toEqual([
      "none",
      "worsening",
    ]);
    expect(result.cumulative.steps.map(({ value }) => value)).toEqual([0.5, 1, 1.5, 2, 2.5, 3, 4]);
    const gain = (end) => ((end + 1000) / scale) ** shape - (end / scale) ** shape;
    expectClose(result.forecast.failures, gain(3300) + gain(3000), 1e-9);
    expect(result.counts).toMatchObject({ units: 2, failures: 7 });
  });

  test("count only the time that was watched, with ties, gaps and other modes", () => {
    const rate = (result) => result.distribution.rate;
    const rows = rowsOf([20, 30, -40, 80, -100], {
      unit: [..."aaaaa"],
      entry: [10, 10, 10, 70, 80],
      count: [1, 3, 1, 1, 1],
      mode: [..."xy-x-"],
    });
    const result = fit(rows, { distribution: "exponential" });
    expectClose([result, result.modes.x, result.modes.y].map(rate), [5 / 60, 2 / 60, 3 / 60], 1e-8);
  });
});

describe("a forecast", () => {
  test("is binomial where the life is well known", () => {
    const data = { lower: [1, 0.001], upper: [1, null], count: [1e9, 20] };
    const { forecast } = fit(data, { distribution: "exponential", forecast: Math.LN2 });
    expectClose(forecast.failures, 10, 1e-7);
    expect(forecast.interval).toEqual([6, 14]);
  });

  test("takes a unit where the ages have one", () => {
    const data = rowsOf([100, 300, -400], { timeUnit: "hours" });
    expect(fit(data, { forecast: "2 d" }).forecast).toEqual(fit(data, { forecast: 48 }).forecast);
  });

  test("covers as often as it claims, where the fit is the greater doubt", () => {
    const runs = 300;
    let covered = 0;
    for (let seed = 1; seed <= runs; seed++) {
      const lives = [...sample({ type: "weibull", shape: 2, scale: 1 }, 200, { seed })];
      const failures = lives.filter((life) => life < 0.3);
      const data = { failures, lower: [0.3], upper: [null], count: [200 - failures.length] };
      const [low, high] = fit(data, { ...WEIBULL, forecast: 0.3, confidence: 0.8 }).forecast.interval;
      const seen = lives.filter((life) => life < 0.6).length - failures.length;
      covered += Number(low <= seen && seen <= high);
    }
    expect(Math.abs(covered / runs - 0.8)).toBeLessThan(0.06);
  });
});

test.each([
  [rowsOf([5, 9], { entry: [6, 0] }), {}, /entry\[0\]: is 6, which is after/],
  [rowsOf([5, 9], { entry: [5, 9] }), {}, /worked past the age at which it entered/],
  [{ failures: [1, 2], group: [] }, {}, /group: goes with `lower`/],
  [{ lower: [1, 2], upper: [3, 2], mode: [..."ab"] }, {}, /--mode.*age of each failure/],
  [{ lower: [1, 4], upper: [3, 4], unit: [..."aa"] }, {}, /"a" has a failure between two ages/],
  [rowsOf([5, 9, -3], { unit: [..."aaa"] }), {}, /fails at 9, after its observation ends at 3/],
  [rowsOf([5, 9], { unit: [..."aa"], group: [..."xy"] }), {}, /is in two groups/],
  [rowsOf([5, 9], { unit: [..."aa"], entry: [0, 2] }), {}, /enters at 2, but has a row at 5/],
  [rowsOf([5, 9], { unit: [..."aa"] }), { distribution: "mixture" }, /weibull or exponential/],
  [rowsOf([5, 9], { timeUnit: "km" }), { forecast: "1 y" }, /forecast: must be a plain number/],
  [rowsOf([5, 9]), { forecast: 0 }, /forecast: must be/],
])("refuses %j with %j", (data, options, message) => {
  expect(() => fit(data, options)).toThrow(message);
});
