// What analyze gives of a plant, and which of its measures are simulated.
import { describe, expect, test } from "vitest";
import { analyze, cutsets, equivalence, LimitError, simulate } from "../../src/index.js";
import { analysisView } from "../../src/views/analysis.js";
import { expectClose } from "../close.js";

const wears = { type: "weibull", shape: 2, scale: 500 };
const shareOf = (shares, name) => shares.find(({ component }) => component === name).share;

describe("one unit with constant rates", () => {
  const a = { failureRate: 0.002, mttr: 20, capacity: 40, costs: { repair: 500 } };
  const model = { timeUnit: "h", components: { a }, system: "a", demand: 50, downtimeCost: 70 };
  const result = analyze(model, { times: [300, 0] });
  const steady = 0.002 / 0.052;
  const down = steady * (300 + Math.expm1(-0.052 * 300) / 0.052);
  const lost = 300 - 0.8 * (300 - down);

  test("has its cost, production, downtime and failures in closed form", () => {
    expectClose(result.cost, [300 - down + 70 * lost, 0], 1e-9);
    expectClose(result.productionAvailability, [1 - lost / 300, 0.8], 1e-9);
    expectClose(result.downtimePerYear[0], (8760 * down) / 300, 1e-9);
    expectClose(result.failuresPerYear[0], (8760 * 0.002 * (300 - down)) / 300, 1e-9);
    expect([result.downtimePerYear[1], result.failuresPerYear[1], result.trials]).toEqual([
      null,
      null,
      undefined,
    ]);
    const { costRate, productionAvailability, downtimePerYear, failuresPerYear } = result.steadyState;
    const met = 0.8 * (1 - steady);
    expectClose(
      [costRate, productionAvailability, downtimePerYear, failuresPerYear],
      [1 - steady + 70 * (1 - met), met, 8760 * steady, 8760 * 0.002 * (1 - steady)],
      1e-9,
    );
  });

  test("shows them in its table", () => {
    expect(analysisView(result, model).tables[0].columns).toEqual(
      expect.arrayContaining(["Cost", "Production availability", "Downtime a year (h)", "Failures a year"]),
    );
  });
});

test("costs alone put a model without repair in service", () => {
  const model = {
    components: { a: { count: 2, life: wears, costs: { repair: 10 } } },
    system: { parallel: ["a"] },
  };
  const result = analyze(model, { times: [500], exact: true });
  const failed = -Math.expm1(-1);
  expectClose(
    [result.cost[0], result.unavailability[0], result.unreliability[0]],
    [20 * failed, failed ** 2, failed ** 2],
    1e-9,
  );
  expectClose(result.mttf, 250 * Math.sqrt(Math.PI) * (2 - Math.SQRT1_2), 1e-9);
  expect(() => analyze(model, { renewEvery: 100 })).toThrow(/without `demand` or costs/);
});

test("computed shares follow the downtime that each component could spare, and its own spending", () => {
  const components = { a: { mtbf: 100, mttr: 1, costs: { repair: 300 } }, b: { mtbf: 100, mttr: 4 } };
  const result = analyze({ components, system: { series: ["a", "b"] }, downtimeCost: 60 }, { times: [1e9] });
  expect(result.sharesBy).toBe("avoidable");
  expectClose(shareOf(result.downtimeShares, "b"), 0.8, 1e-7);
  const [spent, lost] = [300 / 101, 60 * (1 - 1e4 / 101 / 104)];
  expectClose(shareOf(result.costShares, "a"), (spent + 0.2 * lost) / (spent + lost), 1e-7);
});

test("the use of a stock agrees with a simulation", () => {
  const model = {
    components: { a: { count: 3, mtbf: 200, mttr: 10, spare: "kits" } },
    system: { parallel: ["a"] },
    spares: { kits: { stock: 1, leadTime: { type: "exponential", mean: 80 } } },
  };
  const { kits } = analyze(model, { times: [0, 500], exact: true }).spares;
  const simulated = simulate(model, { times: [0, 500], trials: 20_000 }).spares.kits;
  expect([kits.used[0], kits.fillRate[0]]).toEqual([0, null]);
  for (const key of ["used", "fillRate"])
    expect(Math.abs(kits[key][1] - simulated[key][1])).toBeLessThan(4 * simulated[`${key}StandardError`][1]);
});

describe("a pair that wears", () => {
  const a = { count: 2, life: wears, mttr: 30, costs: { repair: 5 } };
  const model = { timeUnit: "h", components: { a }, system: { parallel: ["a"] } };
  const options = { times: [800], trials: 5000 };

  test("has only its first failure simulated, which is null with `exact`", () => {
    const [exact, result] = [analyze(model, { ...options, exact: true }), analyze(model, options)];
    expect(exact).toMatchObject({ reliability: [null], mttf: null });
    expect(exact.notes.join()).toMatch(/reliability.* could not be computed/);
    expect(result).toMatchObject({
      availability: exact.availability,
      cost: exact.cost,
      availabilityStandardError: [0],
    });
    expect(result.costStandardError).toBeUndefined();
    expect(result.standardError[0]).toBeGreaterThan(0);
    expect(result.method).toMatch(
      /^Simulated, because .*: the reliability and MTTF\. .*The rest is computed/,
    );
    expect(result.notes.join()).not.toMatch(/reliability|MTTF could/);
    expect(result.notes).toContain("Simulation does not give the hazard or B-lives.");
  });

  test("with one crew has all simulated, or is refused", () => {
    const tied = { ...model, crews: 1 };
    const [result, simulated] = [analyze(tied, options), simulate(tied, options)];
    for (const key of ["cost", "meanAvailability", "failuresPerYear", "downtimePerYear"]) {
      expect(result[key]).toEqual(simulated[key]);
      expect(result[`${key}StandardError`]).toEqual(simulated[`${key}StandardError`]);
    }
    expect(result).toMatchObject({ sharesBy: "cause", costShares: simulated.costShares });
    expect(result.steadyStateStandardError.costRate).toBeGreaterThan(0);
    expect(() => analyze(tied, { exact: true })).toThrow(LimitError);
  });
});

test("a unit that wears keeps its standard errors, at 0, though nothing is simulated", () => {
  const result = analyze({ components: { a: { life: wears, mttr: 30 } }, system: "a" }, { times: [800] });
  expect(result).toMatchObject({
    standardError: [0],
    availabilityStandardError: [0],
    mttfStandardError: 0,
    trials: 0,
  });
  expect(result.method).toMatch(/^Computed/);
});

test("the default times span several tests, not the decades to a failure", () => {
  const { times } = analyze({
    components: { a: { failureRate: 1e-7, tests: [{ every: 1000 }] } },
    system: "a",
  });
  expect(times.at(-1)).toBeGreaterThan(2000);
  expect(times.at(-1)).toBeLessThan(30_000);
});

test("units whose service always comes in time keep in step", () => {
  const life = { type: "uniform", min: 500, max: 900 };
  const a = { count: 2, life, mttr: 1, service: { every: 90, duration: 10 } };
  const model = { components: { a }, system: { parallel: ["a"] } };
  const { steadyState, unavailability, meanUnavailability } = analyze(model, {
    times: [50, 195],
    trials: 10,
  });
  expectClose(steadyState.unavailability, 0.1, 0.02);
  expectClose([...unavailability, meanUnavailability[1]], [0, 1, 15 / 195], 1e-9);
  expectClose(cutsets(model).top[0].probability, 0.1, 0.02);
});

describe("equivalence factors", () => {
  const unit = { count: 2, mtbf: 100, mttr: 10 };
  const factorOf = (a, rest) =>
    equivalence(
      { components: { a }, system: { parallel: ["a"] }, ...rest },
      { reduce: ["a"], target: 0.999, steadyState: true },
    ).factor;

  test.each([
    ["service", { ...unit, life: wears, mtbf: undefined, service: { every: 50 } }],
    ["tests", { ...unit, tests: [{ every: 50 }] }],
  ])("with `%s` give the factor at which the long run meets the target", (_, a) => {
    const model = (hazardFactor) => ({
      components: { a: { ...a, hazardFactor } },
      system: { parallel: ["a"] },
    });
    const targetUnreliability = analyze(model(0.4), { times: [1], exact: true }).steadyState.unavailability;
    expectClose(equivalence(model(1), { targetUnreliability, steadyState: true }).factor, 0.4, 1e-5);
  });

  test("name the keys that cannot be computed together", () => {
    const a = { ...unit, tests: [{ every: 50 }] };
    expect(() => factorOf(a, { crews: 1 })).toThrow(/`tests` and `crews`.*`sweep`/);
  });

  test("let a spare part draw on the stock of the units", () => {
    const a = { mtbf: 100, mttr: 10, spare: "kits" };
    const plant = {
      components: { a },
      spares: { kits: { stock: 1, leadTime: { type: "exponential", mean: 80 } } },
    };
    const { target } = equivalence(
      { ...plant, system: "a" },
      { spare: "a", sparePart: "a", steadyState: true },
    );
    const spared = { ...plant, components: { a, b: a }, system: { parallel: ["a", "b"] } };
    expectClose(target, analyze(spared).steadyState.availability, 1e-9);
  });

  test("take a named crew as they take a number, also with a common cause", () => {
    const commonCause = { shock: { of: ["a"], beta: 0.01 } };
    const named = factorOf(
      { ...unit, crew: "fitters", priority: 2, capacity: 5, costs: { repair: 1 } },
      { crews: { fitters: 1 }, commonCause },
    );
    expectClose(named, factorOf(unit, { crews: 1, commonCause }), 1e-9);
  });
});

test("shares that need many further chains are computed only for a plant", () => {
  const names = Array.from({ length: 9 }, (_, i) => `pump${i}`);
  const components = Object.fromEntries(names.map((name) => [name, { mtbf: 1, mttr: 1 }]));
  const model = { components, crews: 1, system: { standby: { of: names } } };
  const plain = analyze(model, { times: [20] });
  expect(plain.downtimeShares).toBeNull();
  expect(plain.notes.join()).toMatch(/give it a `downtimeCost`/);
  const { downtimeShares } = analyze({ ...model, downtimeCost: 0 }, { times: [20] });
  // In every outage all are down, and any one of them would end it.
  for (const name of names) expectClose(shareOf(downtimeShares, name), 1 / 9, 1e-9);
});
