import { describe, expect, test } from "vitest";
import { InputError, LimitError, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { expectClose } from "../close.js";
import { exponential, fixed, lognormal, weibull } from "../lives.js";
import { expectCovers, single } from "./models.js";

const redundant = (count, rate) => ({
  components: { u: { count, life: exponential(rate), repair: exponential(1) } },
  system: { parallel: ["u"] },
});

test("the number of failures with instant repair is Poisson", () => {
  const result = simulate(single(exponential(0.5), fixed(0)), { times: [2, 10], trials: 1e5 });
  expectCovers(result.failures, result.failuresStandardError, [1, 5]);
  expectClose(result.failuresStandardError, [Math.sqrt(1e-5), Math.sqrt(5e-5)], 0.02);
});

test("the quantiles of the downtime are those of the one repair that fits", () => {
  const { downtimeQuantiles } = simulate(single(fixed(100), exponential(1)), { times: [150], trials: 2e5 });
  for (const { probability, downtime, standardError } of downtimeQuantiles) {
    expectCovers(downtime, standardError, -Math.log1p(-probability));
    expect(standardError).toBeLessThan(0.01 * downtime);
  }
});

test("every standard error matches the scatter over seeds", () => {
  const components = {
    a: { life: weibull(1.5, 30), repair: lognormal(0, 0.8) },
    b: { life: exponential(0.02), repair: fixed(2) },
  };
  const measures = (r) => {
    const shares = [r.downtimeShares, r.failureShares].map((all) => all.find((one) => one.component === "a"));
    return [
      [r.meanAvailability[0], r.meanAvailabilityStandardError[0]],
      [r.failures[0], r.failuresStandardError[0]],
      [r.mttf, r.mttfStandardError],
      [r.downtimeQuantiles[2].downtime, r.downtimeQuantiles[2].standardError],
      ...shares.map(({ share, standardError }) => [share, standardError]),
    ];
  };
  const runs = Array.from({ length: 150 }, (_, seed) =>
    measures(simulate({ components, system: { series: ["a", "b"] } }, { times: [100], trials: 2000, seed })),
  );
  const mean = (values) => values.reduce((a, b) => a + b) / values.length;
  runs[0].forEach((_, i) => {
    const centre = mean(runs.map((run) => run[i][0]));
    const scatter = Math.sqrt(mean(runs.map((run) => (run[i][0] - centre) ** 2)));
    expectClose(mean(runs.map((run) => run[i][1])), scatter, 0.2);
  });
});

test("the error of the downtime does not rest on one or two outages that happened to be short", () => {
  for (let seed = 0; seed < 100; seed++) {
    const result = simulate(single(exponential(0.02), fixed(5)), { times: [1], trials: 100, seed });
    expectCovers(result.downtime, result.downtimeStandardError, 1 + Math.expm1(-0.02) / 0.02);
  }
});

test.each([2 ** -300, 2 ** 300])("no result depends on the time unit: %d", (unit) => {
  const run = (u) => simulate(single(weibull(2, 100 * u), fixed(9 * u)), { times: [500 * u], trials: 2000 });
  const [base, scaled] = [run(1), run(unit)];
  expect(scaled.meanAvailabilityStandardError).toEqual(base.meanAvailabilityStandardError);
  expect(scaled.mttfStandardError / unit).toBe(base.mttfStandardError);
  expect(scaled.downtimeQuantiles[2].downtime / unit).toBe(base.downtimeQuantiles[2].downtime);
});

test("precision ends the run once the unavailability is that well known", () => {
  const result = simulate(redundant(2, 0.1), { times: [0, 5], precision: 0.03 });
  expect(result.availabilityStandardError[1] / result.unavailability[1]).toBeLessThanOrEqual(0.03);
  expect(result.trials).toBeLessThan(2e5);
});

test.each([
  [{ parallel: ["late", "early"] }, true],
  [{ standby: { of: ["early", "late"] } }, true],
  [{ standby: { of: ["early", "late"], switch: 1 - 1e-9 } }, false],
  [{ loadSharing: { of: ["early", "late"], factors: [1, 1.0001], effect: "ageing" } }, false],
])("precision leaves out a time only if nothing can be down then: %j", (system, ends) => {
  const repair = { type: "exponential", mean: 5 };
  const components = {
    early: { life: { type: "exponential", mean: 5 }, repair },
    late: { life: { type: "uniform", min: 10, max: 20 }, repair },
  };
  const { trials } = simulate({ components, system }, { times: [0, 10, 40], precision: 0.1, trials: 1e5 });
  expect(trials < 1e5).toBe(ends);
});

test("a single trial has no NaN", () => {
  const result = simulate(redundant(2, 1), { times: [0, 9], trials: 1 });
  expect(JSON.stringify(result, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toContain("NaN");
});

describe("the work is bounded", () => {
  test("the MTTF of a reliable system comes from some of the trials, and says so", () => {
    const result = simulate(redundant(2, 1e-3), { times: [10], trials: 1e5 });
    expectCovers(result.mttf, result.mttfStandardError, (1 + 3e-3) / 2e-6);
    expect(result.notes.join()).toMatch(/MTTF is from \d+ of the trials/);
  });

  test("that of a very reliable one is left out", () => {
    const result = simulate(redundant(4, 1e-4), { times: [1000], trials: 1e4 });
    expect(result).toMatchObject({ mttf: null, availability: [1] });
    expect(result.meanAvailabilityStandardError[0]).toBeGreaterThan(0);
    expect(result.notes.join()).toMatch(/MTTF is left out/);
  });

  test("a system that may never fail has an infinite MTTF", () => {
    const life = {
      type: "hazard",
      points: [
        [0, 1],
        [1, 0],
      ],
    };
    expect(simulate(single(life, fixed(1)), { times: [1], trials: 100 }).mttf).toBe(Infinity);
  });

  test.each([
    [single(fixed(0), fixed(0)), [1], /take no time/],
    [single(exponential(1), exponential(1)), [1e300], /earlier times/],
  ])("a trial without end is refused", (model, times, message) => {
    expect(() => simulate(model, { times })).toThrow(
      expect.objectContaining({ name: LimitError.name, message: expect.stringMatching(message) }),
    );
  });
});

test("a hazard function that throws leaves the kernel fit for the next run", () => {
  const before = simulate(redundant(2, 1), { times: [3], trials: 500 });
  const faulty = single({ type: "hazard", rate: (t) => (t > 4 ? -1 : 1) }, fixed(1));
  expect(() => simulate(faulty, { times: [50], trials: 500 })).toThrow(InputError);
  expect(simulate(redundant(2, 1), { times: [3], trials: 500 })).toEqual(before);
});

describe("the steady state", () => {
  const steady = (model) => simulateSteadyState(resolveSystem(model), { seed: 2 });

  test.each([
    [weibull(2, 100), 50 * Math.sqrt(Math.PI), lognormal(2, 0.6), Math.exp(2.18)],
    [fixed(10), 10, fixed(3), 3],
  ])("of one unit follows from the two means", (life, up, repair, down) => {
    const { steadyState, standardError } = steady(single(life, repair));
    const exact = {
      availability: up / (up + down),
      failureFrequency: 1 / (up + down),
      meanUpTime: up,
      meanDownTime: down,
    };
    for (const key of Object.keys(exact)) expectCovers(steadyState[key], standardError[key], exact[key]);
    expect(standardError.availability).toBeLessThan(2e-4);
  });

  test("allows for the few long repairs that carry a mean, or is left out", () => {
    const { steadyState, standardError } = steady(single(exponential(0.01), lognormal(0, 2)));
    expectCovers(steadyState.availability, standardError.availability, 100 / (100 + Math.exp(2)));
    expect(steady(single(exponential(0.01), lognormal(0, 4))).steadyState).toBeNull();
  });

  test("is reached however long a unit without repair lasts", () => {
    const components = {
      a: { life: exponential(1), repair: exponential(3) },
      b: { life: exponential(1e-15) },
    };
    const { steadyState, standardError } = steady({ components, system: { parallel: ["a", "b"] } });
    expectCovers(steadyState.availability, standardError.availability, 0.75);
  });

  test("is exact where units without repair decide it", () => {
    const model = (b, kind) => ({
      components: { a: { life: weibull(2, 1), repair: fixed(1) }, b },
      system: { [kind]: ["a", "b"] },
    });
    expect(steady(model({ life: exponential(1e-6) }, "series"))).toMatchObject({
      steadyState: { availability: 0, failureFrequency: 0, meanUpTime: null, meanDownTime: Infinity },
      standardError: { availability: 0 },
    });
    expect(steady(model({ reliability: 1 }, "parallel")).steadyState).toMatchObject({
      unavailability: 0,
      meanUpTime: Infinity,
    });
  });

  test("is left out where nearly regular units would take too long to fall out of step", () => {
    const u = { count: 2, life: { type: "normal", mean: 100, sd: 0.001 }, repair: fixed(10) };
    expect(steady({ components: { u }, system: { parallel: ["u"] } }).steadyState).toBeNull();
  });
});
