import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { adjustLifetime, createLifetime } from "../../src/distributions/create.js";
import { meanLife } from "../../src/distributions/mean-life.js";
import { distribution, InputError } from "../../src/index.js";
import { expectClose } from "../close.js";
import { AGED, TAILS } from "./references.js";

describe.each(TAILS)("%j", (spec, rows) => {
  const life = distribution(spec);

  test.each(rows)("at %d", (t, survival, cdf, hazard) => {
    expectClose([life.survival(t), life.cdf(t), life.hazard(t)], [survival, cdf, hazard], 2e-12);
    expectClose(life.density(t), survival * hazard, 2e-12);
  });

  test.each(rows)("inverts at %d", (t, survival, cdf) => {
    const found = cdf < 0.5 ? life.quantile(cdf) : createLifetime(spec).timeAt(-Math.log(survival));
    expectClose(found, t, 1e-12);
  });

  test("has the mean that its curve integrates to", () => {
    expectClose(meanLife(createLifetime(spec)).value, life.mean(), 1e-10);
  });
});

test.each(AGED)("the hazard of %j from age %d over %d does not cancel", (spec, age, duration, hazard) => {
  const life = createLifetime(spec);
  expectClose(life.hazardOver(age, duration), hazard, 1e-11);
  expectClose(life.durationFor(age, hazard), duration, 1e-11);
});

test("a normal life has the mean of the truncated distribution", () => {
  expectClose(distribution({ type: "normal", mean: 0, sd: 3 }).mean(), 3 * Math.sqrt(2 / Math.PI));
});

test("a fixed life has failed at its value", () => {
  const life = distribution({ type: "fixed", value: 5 });
  expect([life.survival(4.999), life.survival(5), life.quantile(0.3), life.mean()]).toEqual([1, 0, 5, 5]);
});

test("hazard points make steps, pauses and a constant tail", () => {
  const life = distribution({
    type: "hazard",
    points: [
      [0, 0],
      [2, 0],
      [2, 1],
      [4, 0],
      [6, 0],
      [7, 2],
    ],
  });
  expectClose(
    [1, 3, 5, 7, 8].map(life.survival),
    [0, 0.75, 1, 2, 4].map((total) => Math.exp(-total)),
  );
  expectClose(
    [0.75, 1.25, 4].map((total) => life.quantile(-Math.expm1(-total))),
    [3, 6.5, 8],
  );
});

test("a hazard that ends at 0 leaves survivors for ever", () => {
  const life = distribution({
    type: "hazard",
    points: [
      [0, 1],
      [1, 0],
    ],
  });
  expect([life.quantile(0.9), life.mean()]).toEqual([Infinity, Infinity]);
});

describe("a hazard function", () => {
  test.each([
    [0.2, 1e-9],
    [3, 1e12],
  ])("matches the Weibull of shape %d and scale %d", (shape, scale) => {
    const weibull = distribution({ type: "weibull", shape, scale });
    const life = distribution({ type: "hazard", rate: weibull.hazard });
    const measures = (of) => [of.cdf(scale * 1e-40), of.survival(3 * scale), of.quantile(0.1), of.mean()];
    expectClose(measures(life), measures(weibull), 1e-10);
  });

  test("may have a step just short of the time asked for", () => {
    const life = distribution({ type: "hazard", rate: (t) => (t < 100.1 ? 0.001 : 1) });
    expectClose(life.survival(100.11), Math.exp(-0.1001 - 0.01), 1e-10);
  });

  test("may cycle, or overflow", () => {
    expectClose(
      distribution({ type: "hazard", rate: (t) => 1 + Math.cos(t) }).survival(50),
      Math.exp(-50 - Math.sin(50)),
      1e-10,
    );
    expectClose(distribution({ type: "hazard", rate: Math.exp }).mean(), 0.5963473623231941, 1e-10);
  });

  test("keeps its totals where the phase of a cycle is blurred by rounding", () => {
    let calls = 0;
    const rate = (t) => {
      calls++;
      return 1e-4 * (1 + Math.sin(t / 4));
    };
    const life = distribution({ type: "hazard", rate });
    life.survival(2 ** 20);
    calls = 0;
    expectClose(life.survival(1e6), Math.exp(-100 - 4e-4 * (1 - Math.cos(1e6 / 4))), 1e-9);
    expect(calls).toBeLessThan(1000);
  });

  test("with a power-law tail has a finite mean only above the power 1", () => {
    expectClose(distribution({ type: "hazard", rate: (t) => 1.02 / (1 + t) }).mean(), 50, 1e-9);
    expect(distribution({ type: "hazard", rate: (t) => 1 / (1 + t) }).mean()).toBe(Infinity);
  });

  test("must not be negative", () => {
    expect(() => distribution({ type: "hazard", rate: () => -1 }).survival(1)).toThrow(InputError);
  });
});

test("an age and a hazard factor give (R(age + t) / R(age))^factor, which timeAt inverts", () => {
  const specs = [
    ...TAILS.map(([spec]) => spec),
    {
      type: "hazard",
      points: [
        [0, 2],
        [1, 0.1],
        [5, 3],
      ],
    },
  ];
  const share = fc.double({ min: 0.05, max: 0.95, noNaN: true });
  const property = fc.property(
    fc.constantFrom(...specs),
    share,
    share,
    fc.double({ min: 0.5, max: 3, noNaN: true }),
    (spec, worn, failed, factor) => {
      const whole = createLifetime(spec);
      const age = whole.timeAt(-Math.log(worn));
      const left = adjustLifetime(whole, age, factor);
      const t = left.timeAt(-Math.log(failed));
      expectClose(left.at(t).reliability, failed, 1e-10);
      expectClose((whole.at(age + t).reliability / worn) ** factor, failed, 1e-10);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});
