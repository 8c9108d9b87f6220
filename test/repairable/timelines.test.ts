// Systems of fixed times, whose every event can be worked out by hand.
import { describe, expect, test } from "vitest";
import { analyze, simulate } from "../../src/index.js";
import { fixed } from "../lives.js";
import { expectCovers, single } from "./models.js";

const unit = (life, repair, more) => ({
  life: fixed(life),
  repair: repair === undefined ? undefined : fixed(repair),
  ...more,
});

describe.each(["wasm", "js"])("on %s", (backend) => {
  const run = (model, times) => simulate(model, { times, trials: 1000, backend });

  test("a unit is down from its failure until, but not at, its repair; times may repeat and be in any order", () => {
    const result = run(single(fixed(10), fixed(2)), [23, 0, 10, 12, 11, 9, 23]);
    expect(result.availability).toEqual([0, 1, 0, 1, 0, 1, 0]);
    expect(result.reliability).toEqual([0, 1, 0, 0, 0, 1, 0]);
    expect(result.failures).toEqual([2, 0, 1, 1, 1, 0, 2]);
    expect(result.downtime).toEqual([3, 0, 0, 2, 1, 0, 3]);
    expect(result.meanAvailability[0]).toBeCloseTo(20 / 23, 14);
    expect(result.downtimeQuantiles.map(({ downtime }) => downtime)).toEqual([3, 3, 3, 3, 3]);
    expect([result.mttf, result.mttfStandardError]).toEqual([10, 0]);
  });

  test("a repair that takes no time still counts a failure", () => {
    const result = run(single(fixed(10), fixed(0)), [10, 35]);
    expect(result).toMatchObject({ availability: [1, 1], failures: [1, 3], downtime: [0, 0] });
  });

  test.each([
    [["a", "b"], 3, {}],
    [["b", "a"], 3, {}],
    [["a", "b"], 0, {}],
    [["a", "b"], 0, { spare: "kits" }],
  ])("a failure that is mended at once ties with another: %j, %d, %j", (parallel, repair, keys) => {
    const components = { a: unit(5, 0, keys), b: unit(5, repair) };
    const spares = { kits: { stock: 0, leadTime: 0 } };
    const result = run({ components, spares, system: { parallel } }, [6]);
    expect(result).toMatchObject({ failures: [1], downtime: [0], mttf: 5 });
  });

  test("a repair that takes no time still ends after the one that it waited for", () => {
    // b is under repair from 2 to 7, and a waits from 4. When b is back, a is still down.
    const components = { a: unit(4, 0), b: unit(2, 5) };
    const result = run({ components, crews: 1, system: { parallel: ["a", { not: "b" }] } }, [8]);
    expect(result).toMatchObject({ failures: [1], downtime: [0], mttf: 7 });
  });

  test.each([
    ["a test", unit(3, 0, { tests: [{ every: 2 }] }), [3, 4, 7, 7.5], [0, 0, 1, 0], [0, 0, 1, 1]],
    ["a test on that date", unit(2, 1, { tests: [{ every: 2 }] }), [2, 3, 3.5], [0, 0, 1], [0, 1, 1]],
    [
      "a test at time 0",
      unit(9, 1, { tests: [{ every: 3, first: 0, duration: 1 }] }),
      [0, 1, 2],
      [1, 0, 1],
      [0, 0, 0],
    ],
    [
      "a service that is skipped",
      unit(1, 2, { service: { every: 3, first: 2, schedule: "block" } }),
      [1, 3, 4, 300, 301],
      [0, 1, 0, 1, 0],
      [1, 1, 2, 100, 101],
    ],
  ])(
    "a fixed time has ended at its end, unless it follows a date, with %s",
    (_, a, times, availability, cost) => {
      const model = { components: { a: { ...a, costs: { repair: 1 } } }, system: "a" };
      expect(run(model, times)).toMatchObject({ availability, cost });
      const computed = analyze(model, { times, exact: true, backend });
      times.forEach((_, i) => {
        expect(computed.availability[i]).toBeCloseTo(availability[i], 7);
        expect(computed.cost[i]).toBeCloseTo(cost[i], 5);
      });
    },
  );

  test("a test reveals a failure on its own date, also where a service began that life", () => {
    // It fails at 3, is back at 4, and is serviced at 5.
    const a = unit(2, 1, { service: { every: 4, first: 1, schedule: "block" }, tests: [{ every: 3 }] });
    const model = { components: { a }, system: "a" };
    expect(run(model, [6]).downtime[0]).toBeCloseTo(1, 9);
    for (const { reliability } of [run(model, [3, 3.5]), analyze(model, { times: [3, 3.5], exact: true })])
      expect(reliability).toEqual([1, 0]);
  });

  test("a test comes before a service by age on the same date, however long the last service took", () => {
    // It runs from 0 to 1 and, if it has not failed, from 3 to 4. A failure that a test reveals is never mended.
    const upkeep = { service: { every: 1, duration: 2 }, tests: [{ every: 1 }] };
    const result = run(
      { components: { a: { mtbf: 2, repair: fixed(99), ...upkeep } }, system: "a" },
      [6.001],
    );
    expectCovers(result.availability, result.availabilityStandardError, Math.exp(-1.0005));
  });

  test.each([{ every: 5 }, { every: 5, first: 0, schedule: "block" }])(
    "time 0 is before a service that is due then: %j",
    (due) => {
      const a = { mtbf: 9, age: 7, service: { ...due, duration: 2 }, costs: { service: 1 } };
      const [model, times] = [{ components: { a }, system: "a", demand: 1 }, [0, 1]];
      for (const result of [run(model, times), analyze(model, { times, exact: true })]) {
        for (const key of ["availability", "productionAvailability"])
          expectCovers(result[key], [0, 0], [1, 0]);
        expectCovers(result.cost, [0, 0], [0, 1]);
      }
    },
  );

  test("a crew serves in the order of failure, and an outage is charged to what began it", () => {
    // a is repaired from 10 to 14, c from 14 to 15 and b from 15 to 18; d fails at 19.
    const components = { a: unit(10, 4), b: unit(12, 3), c: unit(11, 1), d: unit(19, 9) };
    const system = { series: [{ parallel: ["a", "c"] }, "b", "d"] };
    const result = run({ components, system, crews: 1 }, [10.5, 17.5, 18, 20]);
    expect(result).toMatchObject({ availability: [1, 0, 1, 0], downtime: [0, 6.5, 7, 8] });
    expect(result.downtimeShares).toEqual([
      { component: "c", share: 7 / 8, standardError: 0 },
      { component: "d", share: 1 / 8, standardError: 0 },
    ]);
    expect(result.failureShares).toMatchObject(["c", "d"].map((component) => ({ component, share: 1 / 2 })));
  });

  test("a spare that is ready at the very time it is needed prevents the outage", () => {
    const model = { components: { u: unit(10, 10, { count: 2 }) }, system: { standby: { of: ["u"] } } };
    expect(run(model, [100]).failures).toEqual([0]);
  });

  test("a repaired member rejoins as the last spare", () => {
    // a runs to 1 and is back at 2; b runs to 4; then c, not a, runs to 9, and its failure is seen outside.
    const components = { a: unit(1, 1), b: unit(3, 50), c: unit(5, 50) };
    const system = { series: [{ standby: { of: ["a", "b", "c"] } }, "c"] };
    expect(run({ components, system }, [1]).mttf).toBe(9);
  });

  test("after a failed switch-over the place waits for a repair", () => {
    const model = {
      components: { a: unit(5, 2), b: unit(5, 2) },
      system: { standby: { of: ["a", "b"], switch: 0 } },
    };
    expect(run(model, [13])).toMatchObject({ failures: [2], downtime: [3] });
  });

  test("a warm spare starts with the age that it has gathered, and load speeds up ageing", () => {
    const warm = { a: unit(8, 50), b: unit(10, 50, { dormancy: 0.5 }) };
    expect(run({ components: warm, system: { standby: { of: ["a", "b"] } } }, [1]).mttf).toBe(14);
    const sharing = (effect) => ({ loadSharing: { of: ["a", "b"], factors: [1, 4], effect } });
    expect(run({ components: warm, system: sharing("ageing") }, [1]).mttf).toBe(8.5);
    expect(run({ components: warm, system: sharing("hazard") }, [1]).mttf).toBe(10);
  });

  test("failures at one instant are seen together", () => {
    const alike = { parallel: [{ series: ["a", "b"] }, { series: [{ not: "a" }, { not: "b" }] }] };
    expect(run({ components: { a: unit(3, 1), b: unit(3, 1) }, system: alike }, [20]).failures).toEqual([0]);
  });

  test("a system that starts down has failed at time 0", () => {
    const result = run({ components: { a: unit(3, 1) }, system: { not: "a" } }, [0, 3.5]);
    expect(result).toMatchObject({ availability: [0, 1], reliability: [0, 0], downtime: [0, 3], mttf: 0 });
  });
});
