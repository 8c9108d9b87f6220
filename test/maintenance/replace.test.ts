import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { distribution, replace, sweepReplacement } from "../../src/index.js";
import { expectClose } from "../close.js";
import { weibull } from "../lives.js";
import { byAge, byBlock, byRepair, hazard, paper, points } from "./problems.js";

const real = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((i) => min + ((max - min) * i) / 1e6);
const never = (problem) => {
  const result = replace(problem);
  expect(result).toMatchObject({ interval: Infinity, saving: 0 });
  return result.costRate;
};

describe("the examples of Safaei and Ahmadi", () => {
  test.each([
    [{}, 1.3752813639687458, 15.783892929871666],
    [{ minor: weibull(3, 0.6 ** (-1 / 3)) }, 1.6332383170801383, 13.214639242290543],
    [{ plannedCost: 12, repairProbability: 0.3 }, 1.2781064495188155, 13.632371724565251],
    [{ plannedCost: 12, repairProbability: 0.7 }, 1.2759779368568778, 13.654681772133195],
  ])("%j", (changes, interval, costRate) => {
    const result = replace(paper(changes));
    expectClose(
      [result.interval, result.costRate, result.discountedCost],
      [interval, costRate, 10 * costRate],
      1e-11,
    );
  });

  test("the hazard 3t² / (t + 1)", () => {
    expectClose(replace(paper({ minor: hazard((t) => (3 * t * t) / (t + 1)) })).interval, 2.097, 5e-4);
  });
});

describe("closed forms", () => {
  test("minimal repair of a Weibull life, in any time unit", () => {
    fc.assert(
      fc.property(real(1.01, 30), real(-60, 60), real(-5, 5), (shape, decade, costDecade) => {
        const [scale, cost] = [10 ** decade, 10 ** costDecade];
        const { interval, costRate, perCycle } = replace(byRepair(weibull(shape, scale), cost, 1));
        const repairs = cost / (shape - 1);
        expectClose([interval, perCycle.minorRepairs], [scale * repairs ** (1 / shape), repairs], 1e-9);
        expectClose(costRate, (cost + repairs) / interval);
      }),
      { seed: 1 },
    );
  });

  test("the range within 1% of the best cost", () => {
    const { nearOptimal } = replace(byRepair(weibull(2, 1), 1, 1));
    const half = Math.sqrt(1.01 ** 2 - 1);
    expectClose([nearOptimal.from, nearOptimal.to], [1.01 - half, 1.01 + half], 1e-9);
  });

  test("age replacement of a uniform life", () => {
    const result = replace(byAge({ type: "uniform", min: 0, max: 1 }, 1, 5));
    expectClose(
      [result.interval, result.costRate, result.runToFailureCostRate, result.saving],
      [0.5, 8, 10, 0.2],
      1e-10,
    );
    expectClose(Object.values(result.perCycle), [0.375, 0, 0, 0.5, 0.5], 1e-10);
  });

  test.each([
    ["a fixed life", byAge({ type: "fixed", value: 7 }, 1, 5)],
    ["a fixed life, on a calendar", byBlock({ type: "fixed", value: 7 }, 1, 5)],
    ["a fixed minor life", byRepair({ type: "fixed", value: 7 }, 1, 5)],
    ["a pole of the hazard", byAge(weibull(0.5, 1, 7), 1, 50)],
    ["a step of the hazard", byAge(points([0, 0], [7, 0], [7, 3]), 1, 5)],
    ["a step, on a calendar", byBlock({ type: "uniform", min: 7, max: 9 }, 1, 5)],
  ])("%s is forestalled", (_, problem) => {
    const { interval, costRate } = replace(problem);
    expectClose([interval, costRate], [7, 1 / 7], 1e-9);
  });

  test("block replacement of an Erlang life", () => {
    const times = [0.01, 0.5, 3, 40];
    const result = replace(byBlock({ type: "gamma", shape: 2, scale: 1 }, 1, 10), { times });
    const renewals = (t) => t / 2 + Math.expm1(-2 * t) / 4;
    expectClose(
      result.curve.costRates,
      times.map((t) => (1 + 10 * renewals(t)) / t),
      1e-10,
    );
    expectClose(result.interval, 0.6882106710314349, 1e-9);
    expectClose(result.perCycle.failureReplacements, renewals(result.interval), 1e-10);
  });

  test("a discounted calendar with both kinds of failure", () => {
    // Replacements come at the rate 1, so the mean age is 1 − e^(−t), and minor failures come at twice that.
    const problem = paper({
      schedule: "block",
      minor: weibull(2, 1),
      major: weibull(1, 0.5),
      repairProbability: 0.5,
      plannedCost: 1,
    });
    const span = (rate, t) => -Math.expm1(-rate * t) / rate;
    const costRate = (t) => (Math.exp(-0.1 * t) + 31 * span(0.1, t) - 6 * span(1.1, t)) / span(0.1, t);
    const { interval, curve } = replace(problem);
    expectClose(curve.costRates, curve.intervals.map(costRate), 1e-10);
    expectClose(31 - 6 * Math.exp(-interval) - 0.1, costRate(interval), 1e-10);
  });

  test.each([0.4, 1.5, 60])("the renewal function of a gamma life of shape %d", (shape) => {
    const times = [0.3 * shape, shape, 4.4 * shape];
    const sums = Array.from({ length: 100 }, (_, n) =>
      distribution({ type: "gamma", shape: (n + 1) * shape, scale: 1 }),
    );
    const { curve } = replace(byBlock({ type: "gamma", shape, scale: 1 }, 1, 10), { times });
    expectClose(
      curve.costRates,
      times.map((t) => sums.reduce((sum, life) => sum + 10 * life.cdf(t), 1) / t),
      1e-9,
    );
  });
});

describe("never", () => {
  test.each([0.1, 0.8, 1])("without wear-out, at shape %d", (shape) => {
    expectClose(never(byAge(weibull(shape, 100), 1, 5)), 5 / distribution(weibull(shape, 100)).mean(), 1e-10);
  });

  test("where planning costs more than failing", () => {
    expectClose(never(byAge(weibull(2, 1), 6, 5)), 10 / Math.sqrt(Math.PI), 1e-10);
    expectClose(never(byBlock(weibull(2, 1), 3, 5)), 10 / Math.sqrt(Math.PI), 1e-10);
    expectClose(never(byAge({ type: "fixed", value: 2 }, 6, 5)), 2.5);
  });

  test("where repairs go on for ever", () => {
    expectClose(never(byRepair({ type: "exponential", rate: 2 }, 1, 5)), 10);
    expectClose(never(byRepair({ type: "exponential", rate: 2 }, 0, 5)), 10);
    expectClose(never(byRepair({ type: "exponential", rate: 2 }, 1, 5, { discountRate: 0.3 })), 10, 1e-11);
    expect(never(byRepair(weibull(0.999, 1), 1, 5))).toBe(0);
    expect(never(byRepair({ type: "lognormal", mu: 0, sigma: 0.1 }, 1, 5))).toBe(0);
    expect(never(byAge({ type: "exponential", rate: 0 }, 1, 5))).toBe(0);
  });

  test("but not where the best age is merely hard to reach", () => {
    const { interval, notes } = replace(byAge(weibull(1.2, 1), 1, 1.6));
    const rate = 1.6 / distribution(weibull(1.2, 1)).mean();
    expectClose(interval, (rate / 0.6 / 1.2) ** 5, 1e-9);
    expect(notes[0]).toMatch(/nearly as good/);
  });
});

describe("a hazard that cycles for ever", () => {
  const daily = (t) => Math.sin((2 * Math.PI * t) / 24);

  test.each([
    ["a wave", (t) => 1 + 0.5 * Math.sin(t), 1, 1e-9],
    ["a rare failure by the day", (t) => 1e-4 * (1 + daily(t)), 1e-4, 1e-9],
    ["days and years", (t) => 2 + daily(t) + daily(t / 365), 2, 1e-8],
    ["a wave after early failures", (t) => 1 + Math.sin(t) + 1 / Math.sqrt(t), 1, 1e-8],
    ["a wave that dies out", (t) => (1 + Math.sin(t)) / Math.sqrt(1 + t), 0, 0],
    ["kinks", (t) => Math.abs(Math.sin(t)), 2 / Math.PI, 1e-6],
    ["shifts", (t) => (t % 2 < 1 ? 2 : 1), 1.5, 1e-3],
    ["an hour a day", (t) => (t % 24 < 1 ? 25 : 1), 2, 1e-3],
  ])("costs its mean under minimal repair: %s", (_, rate, mean, tolerance) => {
    expectClose(never(byRepair(hazard(rate), 5, 1)), mean, tolerance);
  });

  test("is discounted, however slowly", () => {
    for (const discountRate of [0.05, 1e-6]) {
      const problem = byRepair(
        hazard((t) => 1 + 0.5 * Math.sin(t)),
        1,
        1,
        { discountRate },
      );
      expectClose(never(problem), 1 + (0.5 * discountRate) / (1 + discountRate ** 2), 1e-9);
    }
  });

  test("ends a life that lasts thousands of cycles", () => {
    // With H = λt + a (1 − cos ωt), the mean life is exp(−a) I₀(a) / λ, but for terms in a (λ/ω)².
    const a = (1e-4 * 24) / (2 * Math.PI);
    const life = (Math.exp(-a) * (1 + a ** 2 / 4)) / 1e-4;
    expectClose(
      never(
        byAge(
          hazard((t) => 1e-4 * (1 + daily(t))),
          1,
          10,
        ),
      ),
      10 / life,
      1e-8,
    );
  });

  test.each([5, 30])("ends a life in spells of %d days a year", (days) => {
    const [high, low] = [Math.exp(-0.01 * days), Math.exp(-0.001 * (365 - days))];
    const life = ((1 - high) / 0.01 + (high * (1 - low)) / 0.001) / (1 - high * low);
    const spells = hazard((t) => (t % 365 < days ? 0.01 : 0.001));
    expectClose(never(byAge(spells, 5, 10)), 10 / life, 1e-6);
  });

  test("is refused where its spells are too short to average", () => {
    const spells = hazard((t) => (t % 365 < 1 ? 1 : 0.01));
    expect(() => replace(byRepair(spells, 50, 1))).toThrow("give its mean over a cycle");
  });

  test("is replaced before its first peak where that pays, and saves against its mean", () => {
    const result = replace(
      byRepair(
        hazard((t) => 1 - Math.sin(t)),
        0.5,
        1,
      ),
    );
    const { interval } = result;
    expectClose(Math.cos(interval) + interval * Math.sin(interval), 0.5, 1e-8);
    expectClose([result.costRate, result.saving], [1 - Math.sin(interval), Math.sin(interval)], 1e-8);
  });

  test("keeps wear that shows only after thousands of cycles, and says what was averaged", () => {
    const { interval, method } = replace(
      byRepair(
        hazard((t) => 1 + Math.sin(t) + (t / 1e7) ** 2),
        10,
        1,
      ),
    );
    expectClose(interval, Math.cbrt(1.5 * 11e14), 1e-5);
    expect(method).toContain("mean over a cycle");
  });

  test("is refused where it has no simple trend", () => {
    const stepping = hazard((t) => (t < 1e6 ? 1 : 3) + Math.sin(t));
    expect(() => replace(byRepair(stepping, 1, 1))).toThrow("no simple trend");
  });
});

test("a hazard that creeps to a level costs that level", () => {
  expectClose(
    never(
      byRepair(
        hazard((t) => 1 + t ** -0.1),
        1,
        1,
      ),
    ),
    1,
    1e-9,
  );
});

describe("the optimum is global", () => {
  const rates = fc.array(real(0, 3), { minLength: 3, maxLength: 8 });
  const zigzag = rates.map((list) => points(...[...list, 1].map((rate, i) => [i / 2, rate ** 3])));
  const life = fc.oneof(
    zigzag,
    fc.tuple(real(0.4, 6), real(0.5, 3), fc.constantFrom(0, 0.4)).map((parts) => weibull(...parts)),
    real(0.05, 1.5).map((sigma) => ({ type: "lognormal", mu: 0.5, sigma })),
  );
  const times = Array.from({ length: 600 }, (_, i) => 0.01 * 1.015 ** i);

  test("no interval on a fine grid costs less", () => {
    const chance = fc.constantFrom(0, 0.6, 1);
    fc.assert(
      fc.property(
        life,
        life,
        real(0.1, 16),
        chance,
        fc.constantFrom(0, 0.2),
        (minor, major, plannedCost, repairProbability, discountRate) => {
          const result = replace(paper({ minor, major, plannedCost, repairProbability, discountRate }), {
            times,
          });
          expect(result.costRate).toBeLessThanOrEqual(Math.min(...result.curve.costRates) * (1 + 1e-10));
          expect(JSON.stringify(result, (_, value) => (Number.isNaN(value) ? "NaN" : value))).not.toMatch(
            "NaN",
          );
        },
      ),
      { seed: 2, numRuns: Number(process.env.RUNS ?? 60) },
    );
  });

  test("of two minima, the later can be the better", () => {
    const bumps = points([0, 0], [1, 0], [1, 3], [1.1, 3], [1.1, 0], [10, 0], [10, 3]);
    const { interval, costRate } = replace(byRepair(bumps, 1, 1));
    expectClose([interval, costRate], [10, 0.13]);
  });
});

describe("a simulation of the costs agrees", () => {
  test.each([
    ["the paper's", paper({ plannedCost: 12, repairProbability: 0.3 })],
    ["a bathtub", byAge(points([0, 1], [0.2, 0.05], [3, 0.05], [5, 4]), 1, 8)],
    ["run to failure", byAge(weibull(0.7, 1), 1, 8, { discountRate: 0.5 })],
    ["block", paper({ schedule: "block", major: weibull(2.5, 1), plannedCost: 4, repairProbability: 0.3 })],
    ["block, uniform", byBlock({ type: "uniform", min: 0.2, max: 3 }, 1, 12, { discountRate: 0.2 })],
  ])("%s", (_, problem) => {
    const { costRate, simulation } = replace(problem, { trials: 100_000, seed: 5 });
    expect(Math.abs(simulation.costRate - costRate)).toBeLessThan(4 * simulation.standardError + 1e-10);
    expect(simulation.standardError).toBeLessThan(0.01 * costRate);
  });

  test("with the standard error of a Poisson count, and the same again for the same seed", () => {
    const run = (seed) => replace(byRepair(weibull(2, 1), 4, 1), { trials: 40_000, seed }).simulation;
    expectClose(run(1).standardError, 1 / 200, 0.02);
    expect(run(1)).toEqual(run(1));
    expect(run(2).costRate).not.toBe(run(1).costRate);
  });
});

describe("a cap on the risk", () => {
  test("shortens the interval only if it must", () => {
    const problem = byAge(weibull(2, 100), 1, 5);
    const capped = replace(problem, { maxRisk: 0.01 });
    expectClose([capped.interval, capped.risk], [100 * Math.sqrt(-Math.log(0.99)), 0.01]);
    expect(capped).toMatchObject({ capped: true, nearOptimal: { to: capped.interval } });
    expectClose(replace(problem, { maxRisk: 0.9 }).interval, replace(problem).interval);
  });

  test("can cost more than running to failure, or be out of reach", () => {
    expect(replace(byAge(weibull(1, 1), 1, 5), { maxRisk: 0.1 }).saving).toBeLessThan(0);
    expect(() => replace(byAge(weibull(2, 1), 1, 5), { maxRisk: 0 })).toThrow(
      /maxRisk: is met by no interval/,
    );
  });
});

test("free planned replacements come as often as they help", () => {
  expect(replace(byAge(weibull(2, 1), 0, 5))).toMatchObject({ interval: 0, costRate: 0 });
  expect(replace(byAge(weibull(2, 1, 3), 0, 5)).costRate).toBe(0);
});

test("a sweep solves the problem for each value", () => {
  const sweep = (name, values) => sweepReplacement(paper({ plannedCost: 12 }), { sweep: name, values });
  const { points: rows } = sweep("repairProbability", [0.3, 0.7]);
  expectClose(
    rows.map(({ interval }) => interval),
    [1.2781064495188155, 1.2759779368568778],
    1e-10,
  );
  expect(() => sweep("shape", [2])).toThrow(/minor.life.shape or major.life.shape/);
  expect(() => sweep("repairProbability", [2])).toThrow(/values: .*from 0 to 1/);
});

test.each([
  [byAge(weibull(2, 1), -1, 5), /replacement.plannedCost: must be/],
  [byAge(weibull(2, 1), 1, undefined), /major.replacementCost: is required/],
  [byRepair(weibull(2, 1), 1, -2), /minor.repairCost: must be/],
  [
    byAge(0, 1, 1, { major: { life: weibull(2, 1), replacementCost: 5, repairProbability: 0.5 } }),
    /major.repairCost: is required/,
  ],
  [byAge({ type: "fixed", value: 0 }, 1, 5), /major.life: must last/],
  [byBlock(points([0, 1], [1, 0]), 1, 5), /sure to end/],
  [{ replacement: { plannedCost: 1 } }, /needs `minor` or `major`/],
])("refuses %j", (problem, message) => {
  expect(() => replace(problem)).toThrow(message);
});
