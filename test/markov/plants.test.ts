import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chainOutcomes } from "../../src/analysis/availability/chain-outcomes.js";
import { chainSource } from "../../src/analysis/availability/source.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { firstFailure } from "../../src/markov/first-failure.js";
import { jointAvailability } from "../../src/markov/importance.js";
import { resolveChain } from "../../src/model/chain.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { bruteForce } from "./brute-force.js";
import { chain, repaired, solve } from "./models.js";
import { plants } from "./random-models.js";

const built = (model, options) => {
  const { root, crews } = resolveSystem(model);
  return buildChain({ root, crews, demand: model.demand, ...options });
};
const sourceOf = (model, backend) => chainSource(built(model), matrixKernels(backend));
const firstFailureOf = (model) => firstFailure(built(model, { untilFailure: true }), matrixKernels());

describe("random plants agree with a chain that lumps nothing", () => {
  const TIME = 1.3;
  const RUNS = {
    seed: Number(process.env.BATHTUB_SEED ?? 5),
    numRuns: 80 * Number(process.env.BATHTUB_FUZZ ?? 1),
    endOnFailure: true,
  };
  const small = plants.filter((model) => Object.keys(model.components).length < 5);

  function expectSums(found, wanted) {
    for (const [name, amount] of Object.entries(wanted))
      expect(found.get(name) ?? 0, name).toBeCloseTo(Math.max(0, amount), 10);
  }

  test("in their levels, accounts and importance", () => {
    const agrees = (model, backend) => {
      const wanted = bruteForce(model, TIME);
      const { levelAt, accounts } = sourceOf(model, backend);
      expectClose(
        [levelAt(TIME).down, levelAt(TIME).flow, firstFailureOf(model).curve.at(TIME).unreliability],
        [wanted.unavailability, wanted.failureFrequency, wanted.unreliability],
        1e-9,
      );
      const sums = wanted.accounts();
      expectClose(
        [accounts.failures(TIME), accounts.lostProduction(TIME)],
        [sums.failures, sums.lostProduction],
        1e-9,
      );
      for (const key of ["spending", "avoidableDowntime", "avoidableLoss"])
        expectSums(accounts[key](TIME), sums[key]);
      for (const name of Object.keys(model.spares)) {
        const { used = 0, inStock = 0 } = accounts.parts(TIME).get(name) ?? {};
        expectClose([used, inStock], [sums.used(name), sums.inStock(name)], 1e-9);
      }
      for (const [{ id }, part] of jointAvailability(resolveSystem(model), TIME, matrixKernels()).parts)
        expectClose(
          [part.ifWorking, part.ifFailed],
          [wanted.downIf(id, true), wanted.downIf(id, false)],
          1e-9,
        );
    };
    fc.assert(fc.property(small, fc.constantFrom(...BACKENDS), agrees), RUNS);
  });

  test("and their accounts grow at their long-run rates", () => {
    const agrees = (model) => {
      const { accounts } = sourceOf(model);
      const amountsAt = (t) => [
        accounts.failures(t),
        accounts.lostProduction(t),
        ...[...accounts.parts(t).values()].flatMap(Object.values),
        ...accounts.spending(t).values(),
        ...accounts.avoidableLoss(t).values(),
      ];
      const late = amountsAt(1e15);
      for (const [i, rate] of amountsAt(Infinity).entries()) expect(late[i] / 1e15).toBeCloseTo(rate, 9);
    };
    fc.assert(fc.property(small, agrees), { ...RUNS, numRuns: RUNS.numRuns / 4 });
  });
});

describe("a stock", () => {
  const stocked = (stock, leadTime = exponential(1 / 200), more = {}) => ({
    components: { u: repaired(0.004, 1 / 12, { count: 4, spare: "kits", ...more }) },
    system: { kOutOfN: { k: 3, of: ["u"] } },
    crews: 1,
    spares: { kits: { stock, leadTime } },
  });
  const INSTANT = { repair: { type: "fixed", value: 0 } };

  test("adds a count of its orders to the state, and to its name", () => {
    const { states, nameOf } = built(stocked(1));
    const names = Array.from({ length: states }, (_, state) => nameOf(state));
    // With n units down, up to n + 1 parts are on order.
    expect(new Set(names).size).toBe(2 + 3 + 4 + 5 + 6);
    expect(names).toContain("failed: 2 u; 3 kits on order");
  });

  test("that cannot run out adds no states, whatever its lead time", () => {
    for (const leadTime of [exponential(1 / 200), 200]) {
      const model = stocked(60, leadTime);
      expect(built(model).states).toBe(5);
      const { used, inStock } = sourceOf(model).accounts.parts(1000).get("kits");
      expect(inStock).toBe(used);
    }
    expect(built(stocked(100_000, undefined, INSTANT)).states).toBe(1);
  });

  test.each([
    [3, 0.004, 1 / 12],
    [1, 1e-9, 1e3],
    [1, 1e-3, 1e6],
  ])("is left out only where it no longer shows, for %i of 4 with the rates %f and %f", (k, ...rates) => {
    const modelWith = (stock) => ({
      ...stocked(stock, undefined, repaired(...rates)),
      system: { kOutOfN: { k, of: ["u"] } },
    });
    let stock = 1;
    while (built(modelWith(stock + 1)).states > 5) stock++;
    const [counted, leftOut] = [stock, stock + 1]
      .map(modelWith)
      .map((model) => [sourceOf(model).limit().down, firstFailureOf(model).meanTime().value]);
    expectClose(counted, leftOut, 1e-13);
  });

  test("is followed into its far tail where only that brings the system down", () => {
    // The orders are a birth-death process, and the one unit is down while they exceed the stock.
    const model = { ...stocked(60, exponential(0.004), { ...INSTANT, count: 1 }), system: "u" };
    const weights = [1];
    for (let orders = 1; orders <= 61; orders++) weights.push(weights.at(-1) / orders);
    expectClose(sourceOf(model).limit().down, weights[61] / Math.E, 1e-9);
  });

  test("that can run out needs an exponential lead time", () => {
    expect(() => built(stocked(2, 200))).toThrow(/"kits", as they can run out and their lead time/);
  });
});

describe("the size of a chain", () => {
  const unlike = (n, more) => {
    const names = Array.from({ length: n }, (_, i) => `u${i}`);
    const units = names.map((name, i) => [name, repaired(1 + i, 50, more(i))]);
    return { components: Object.fromEntries(units), system: { parallel: names }, crews: 1 };
  };

  test("does not grow with the orders of a queue that priorities settle", () => {
    // One is under repair, and any set of the others waits.
    expect(
      built(
        unlike(7, (priority) => ({ priority })),
        { maxStates: 449 },
      ).states,
    ).toBe(1 + 7 * 2 ** 6);
  });

  test("counts like units only if they agree in capacity, cost, priority and pool", () => {
    const sizeWith = (more) =>
      built({
        components: { a: repaired(1, 9, { crew: "x" }), b: repaired(1, 9, { crew: "x", ...more }) },
        system: { parallel: ["a", "b"] },
        crews: { x: 1 },
        spares: { kits: { stock: 1, leadTime: 0 } },
        demand: 1,
      }).states;
    const changes = [{}, { capacity: 2 }, { costs: { repair: 1 } }, { priority: 1 }, { spare: "kits" }];
    expect(changes.map(sizeWith)).toEqual([3, 5, 5, 5, 5]);
  });

  test("leaves out the failures of units that rest", () => {
    const line = unlike(40, () => ({}));
    const model = { ...line, system: { series: line.system.parallel }, idleWhileDown: true };
    expect(built(model).states).toBe(41);
    expectClose(sourceOf(model).limit().up, 1 / (1 + 820 / 50), 1e-12);
  });
});

test("rest does not bear on the first failure, so a unit without repair may still wear", () => {
  const model = {
    components: {
      pump: repaired(1, 9, { count: 2 }),
      pipe: { life: { type: "weibull", shape: 2, scale: 3 } },
    },
    system: { series: [{ parallel: ["pump"] }, "pipe"] },
  };
  const resting = { ...model, idleWhileDown: true };
  expect(firstFailureOf(resting).curve.at(2)).toEqual(firstFailureOf(model).curve.at(2));
  expect(() => built(resting)).toThrow(/"pipe", as its life is not exponential and the pace of its ageing/);
});

test("a repair that takes no time is a failure, and is paid for", () => {
  const unit = { life: exponential(0.3), repair: { type: "fixed", value: 0 }, costs: { repair: 7 } };
  const model = { components: { unit }, system: "unit" };
  const { levelAt, limit, accounts } = sourceOf(model);
  expectClose([levelAt(5).down, levelAt(5).flow, limit().flow], [0, 0.3, 0.3], 1e-12);
  expectClose([accounts.failures(5), accounts.spending(5).get("unit")], [1.5, 10.5], 1e-12);
  expectClose(firstFailureOf(model).meanTime().value, 1 / 0.3, 1e-12);
});

test.each([
  [{ service: { every: 5 } }, "it is serviced at a fixed age"],
  [{ service: { every: 5, schedule: "block" } }, "it is serviced or tested by the calendar"],
  [{ tests: [{ every: 5, duration: 1 }] }, "it is serviced or tested by the calendar"],
  [{ repair: { type: "fixed", value: 2 } }, "its repair time is not exponential"],
  [
    { life: { type: "weibull", shape: 2, scale: 3 }, restoration: 0.5 },
    "its life is not exponential and a repair does not make it new",
  ],
])("a unit with %j is refused with the cause", (more, cause) => {
  expect(() => built({ components: { u: repaired(1, 9, more) }, system: "u" })).toThrow(`"u", as ${cause}`);
});

test("tests that have nothing to reveal leave a chain", () => {
  const u = repaired(1, 9, { tests: [{ every: 5 }], diagnosticCoverage: 1, costs: { repair: 10 } });
  const { limit, accounts } = sourceOf({ components: { u }, system: "u" });
  expectClose([limit().down, accounts.spending(Infinity).get("u")], [0.1, 9], 1e-12);
});

describe("spending", () => {
  const costs = { repair: 1 };

  test("goes on in a block that has failed for good", () => {
    const components = { a: { life: exponential(1), costs }, b: { life: exponential(2), costs } };
    const model = { components, system: { series: ["a", "b"] } };
    expect(built(model).states).toBe(2);
    expectClose([...sourceOf(model).accounts.spending(1).values()], [-Math.expm1(-1), -Math.expm1(-2)], 1e-9);
  });

  test("is still computed where such a block can fail in too many ways for a chain", () => {
    const rates = Array.from({ length: 30 }, (_, i) => 0.01 * (i + 1));
    const components = Object.fromEntries(
      rates.map((rate, i) => [`u${i}`, { life: exponential(rate), costs }]),
    );
    const { cost } = solve({ components, system: { series: Object.keys(components) } }, { times: [1] });
    expectClose(cost, [rates.reduce((sum, rate) => sum - Math.expm1(-rate), 0)], 1e-9);
  });

  test("falls to like spares in their turn, however many they are", () => {
    const names = Array.from({ length: 12 }, (_, i) => `u${i}`);
    const components = Object.fromEntries(names.map((name) => [name, { life: exponential(1), costs }]));
    const spending = sourceOf({ components, system: { standby: { of: names } } }).accounts.spending(8);
    // The failures are a Poisson process.
    let [term, atLeast] = [Math.exp(-8), 1];
    names.forEach((name, i) => {
      atLeast -= term;
      term *= 8 / (i + 1);
      expectClose(spending.get(name), atLeast, 1e-9);
    });
  });

  test.each(BACKENDS)("follows lives that wear or end at a fixed age, on %s", (backend) => {
    const components = {
      worn: { count: 3, life: { type: "weibull", shape: 0.6, scale: 4 }, costs },
      timed: { count: 2, life: { type: "fixed", value: 2 }, costs },
      fixed: repaired(1, 9, { costs }),
    };
    const { accounts } = sourceOf({ components, system: { parallel: Object.keys(components) } }, backend);
    for (const t of [1e-3, 1.5, 2.5, 40]) {
      const { worn, timed, fixed } = Object.fromEntries(accounts.spending(t));
      const wanted = [-3 * Math.expm1(-((t / 4) ** 0.6)), 0.9 * t - 0.01 * Math.expm1(-10 * t)];
      expectClose([worn, fixed], wanted, 1e-8);
      expect(timed).toBeCloseTo(t > 2 ? 2 : 0, 8);
    }
  });

  // Each unit's repairs have a closed form, whatever the others do.
  test.each([
    ["squaring", 3],
    ["Laguerre", 8],
  ])("keeps its digits in a stiff chain that needs %s", (solver, n) => {
    const rates = Array.from({ length: n }, (_, i) =>
      i === 0 ? [1e-30, 1e-6] : [10 ** (2 - i), 10 ** (4 - i)],
    );
    const components = Object.fromEntries(rates.map((pair, i) => [`u${i}`, repaired(...pair, { costs })]));
    const source = sourceOf({ components, system: { parallel: Object.keys(components) } });
    for (const t of [0.01, 3e5, 1e12]) {
      source.levelAt(t);
      const wanted = rates.map(
        ([a, b]) => (a / (a + b)) * (b * t - (a / (a + b)) * Math.expm1(-(a + b) * t)),
      );
      expectClose([...source.accounts.spending(t).values()], wanted, 1e-9);
    }
    expect(source.method()).toContain(solver);
  });
});

test("the failures of a given chain count a start in a down state, and rates that vary with age", () => {
  const wear = { type: "weibull", shape: 2, scale: 3 };
  const given = chain({ up: 0.75, down: 0.25 }, ["down"], [["up", "down", wear]]);
  const { accounts } = chainSource(resolveChain(given), matrixKernels());
  expectClose([0, 3, Infinity].map(accounts.failures), [0, 1 - 0.75 / Math.E, 0], 1e-8);
});

test("a standby group carries what runs in it, even after it has failed", () => {
  const u = repaired(1, 2, { count: 3, capacity: 40 });
  const model = { components: { u }, system: { standby: { of: ["u"], active: 2 } }, demand: 80 };
  const { outputs, chancesAt, shiftsAt } = chainOutcomes(built(model), matrixKernels());
  expect(outputs).toEqual([
    { working: 1, carried: 80 },
    { working: 0, carried: 40 },
    { working: 0, carried: 0 },
  ]);
  // With 0 to 3 units down, the long run is as 12 : 12 : 6 : 1.
  expectClose([...chancesAt(Infinity)], [24 / 31, 6 / 31, 1 / 31], 1e-12);
  expectClose([...shiftsAt(100).get("u")], [12 / 31, -9 / 31, -3 / 31], 1e-9);
});
