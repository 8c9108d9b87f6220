// The first failure of systems with service, tests, crews and stocks.
import { describe, expect, test } from "vitest";
import { analyze, simulate } from "../../src/index.js";
import { expectClose } from "../close.js";

const weibull = (shape, scale) => ({ type: "weibull", shape, scale });
const life = weibull(2.5, 1000);
const survival = (t) => Math.exp(-((t / 1000) ** 2.5));
const solve = (components, system, times, rest) =>
  analyze({ components, system, ...rest }, { times, exact: true });

/** Simpson's rule in the square root of time, where these curves are smooth. */
function area(curve, end, steps = 2000) {
  let sum = 0;
  for (let i = 0; i <= steps; i++) {
    const weight = i % steps === 0 ? 1 : 2 + 2 * (i % 2);
    sum += weight * curve(end * (i / steps) ** 2) * 2 * end * (i / steps);
  }
  return sum / (3 * steps);
}

describe("a unit with service", () => {
  const run = survival(400);

  test.each([{}, { mttr: 5, restoration: 0.5 }, { tests: [{ every: 400 }] }])(
    "starts anew at each, whatever follows a failure: %j",
    (keys) => {
      const result = solve({ a: { life, service: { every: 400 }, ...keys } }, "a", [400, 1000]);
      expectClose(result.reliability, [run, run * run * survival(200)], 1e-12);
      expectClose(result.hazard, [2.5e-3 * 0.4 ** 1.5, 2.5e-3 * 0.2 ** 1.5], 1e-12);
      expectClose(result.mttf, area(survival, 400) / (1 - run), 1e-10);
      expectClose(run * survival(result.bLives.B10 - 400), 0.9, 1e-9);
    },
  );

  test("counts its age towards the first, and does not age while it is out", () => {
    const result = solve({ a: { life, age: 100, service: { every: 400, duration: 50 } } }, "a", [320, 1000]);
    const first = run / survival(100);
    expectClose(result.reliability, [first, first * run * survival(200)], 1e-12);
    expect(result.hazard[0]).toBe(0);
    const later = (50 + area(survival, 400)) / (1 - run);
    expectClose(result.mttf, area((t) => survival(100 + t) / survival(100), 300) + first * later, 1e-10);
  });

  test("by the calendar loses the time of its service from each run", () => {
    const service = { every: 400, first: 100, duration: 50, schedule: "block" };
    const result = solve({ a: { life, service } }, "a", [1000]);
    expectClose(result.reliability, [survival(100) * survival(350) ** 2 * survival(50)], 1e-12);
    const later = (50 + area(survival, 350)) / (1 - survival(350));
    expectClose(result.mttf, area(survival, 100) + survival(100) * later, 1e-10);
  });

  test("whose duration varies has an MTTF, but no curve", () => {
    const service = { every: 400, duration: { type: "uniform", min: 0, max: 100 } };
    const result = solve({ a: { life, mttr: 5, service } }, "a", [1000]);
    expect(result.reliability).toEqual([null]);
    expectClose(result.mttf, (area(survival, 400) + 50 * run) / (1 - run), 1e-10);
  });

  test("that always comes in time never fails", () => {
    const a = { life: { type: "uniform", min: 500, max: 900 }, service: { every: 400 } };
    expect(solve({ a }, "a", [1e4])).toMatchObject({ reliability: [1], mttf: Infinity });
  });
});

test.each([400, 20, 1])("a pair with service every %d has the MTTF of two geometric sums", (every) => {
  const lost = -Math.expm1(-((every / 1000) ** 2.5));
  const both = area((t) => survival(t) ** 2, every) / (lost * (2 - lost));
  const { mttf } = solve({ a: { count: 2, life, service: { every } } }, { parallel: ["a"] }, [1]);
  expectClose(mttf, (2 * area(survival, every)) / lost - both, 1e-9);
});

test("a serviced unit beside one that only wears has the MTTF that its periods add up to", () => {
  const other = (t) => Math.exp(-((t / 30000) ** 2));
  let inSeries = 0;
  for (let n = 0; n < 3000; n++)
    inSeries += survival(50) ** n * area((t) => survival(t) * other(50 * n + t), 50, 100);
  const components = { a: { life, service: { every: 50 } }, b: { life: weibull(2, 30000) } };
  expectClose(solve(components, { series: ["a", "b"] }, [1]).mttf, inSeries, 1e-8);
});

test("tested units in series fail with the sum of their rates, whatever they wait for", () => {
  const unit = (failureRate) => ({
    failureRate,
    mttr: 8,
    spare: "kits",
    tests: [{ every: 100, coverage: 0.9 }],
  });
  const plant = { crews: 1, spares: { kits: { stock: 1, leadTime: 50 } }, idleWhileDown: true };
  const result = solve({ a: unit(1e-3), b: unit(3e-3) }, { series: ["a", "b"] }, [250], plant);
  expectClose([result.reliability[0], result.mttf], [Math.exp(-1), 250], 1e-10);
});

describe("a simulation agrees", () => {
  const pair = (more) => ({ count: 2, mtbf: 300, mttr: 40, ...more });
  const pairs = { series: [{ parallel: ["a"] }, { parallel: ["b"] }, "c"] };
  const c = { life, mttr: 3, service: { every: 300 } };
  const out = { every: 300, duration: 100, schedule: "block" };
  test.each([
    ["where a stock ties two blocks", { a: pair({ spare: "kits" }), b: pair({ spare: "kits" }), c }, pairs],
    ["where each block has its own trade", { a: pair({ crew: "x" }), b: pair({ crew: "y" }), c }, pairs],
    [
      "where all are out together",
      { a: { life, service: out }, b: { mtbf: 2000, service: out } },
      { series: ["a", "b"] },
    ],
    [
      "for a vote with unlike calendars",
      {
        a: { life, service: { every: 500 * Math.SQRT2 } },
        b: { life, service: { every: 600, first: 0, schedule: "block" } },
        c: { life },
      },
      { kOutOfN: { k: 2, of: ["a", "b", "c"] } },
    ],
  ])("%s", (_, components, system) => {
    const spares = { kits: { stock: 1, leadTime: { type: "exponential", mean: 100 } } };
    const model = { components, system, spares, crews: { x: 1, y: 1 } };
    const computed = analyze(model, { times: [700], exact: true });
    const simulated = simulate(model, { times: [700], trials: 15_000 });
    expect(Math.abs(computed.reliability[0] - simulated.reliability[0])).toBeLessThan(
      4 * simulated.standardError[0],
    );
    if (simulated.mttf === null) return;
    expect(Math.abs(computed.mttf - simulated.mttf)).toBeLessThan(4 * simulated.mttfStandardError);
  });
});

test.each([
  [{ a: { life, mttr: 3, service: { every: 400, duration: 50 } }, b: { mtbf: 500, mttr: 3 } }],
  [{ a: { mtbf: 500, tests: [{ every: 100, duration: 20 }] }, b: { mtbf: 500 } }],
])("a failure during a planned outage does not count, so no product is given", (components) => {
  const result = solve(components, { series: ["a", "b"] }, [1000]);
  expect(result).toMatchObject({ reliability: [null], mttf: null });
  expect(result.notes.join()).toMatch(/"a" is taken out for service or tests/);
});
