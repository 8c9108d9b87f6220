// Importance and cut sets of systems in service: computed where that can be done, and never a dead end.
import { describe, expect, test } from "vitest";
import { once } from "../../src/collections/remembering.js";
import { analyze, cutsets, importance, simulate } from "../../src/index.js";
import { expectClose } from "../close.js";

const wears = { type: "weibull", shape: 2, scale: 500 };
const worn = { life: wears, mttr: 60 };
const pairAndOne = { series: [{ parallel: ["a"] }, "b"] };

test("units that wear are ranked at a time by their computed unavailabilities", () => {
  const components = {
    a: { ...worn, count: 2 },
    b: { ...worn, mttr: 5, service: { every: 300, duration: 2 } },
  };
  const model = { components, system: pairAndOne, missionTime: 700 };
  const [a, b] = ["a.1", "b"].map(
    (system) => analyze({ components, system }, { times: [700] }).unavailability[0],
  );
  const result = importance(model);
  expectClose(
    [result.components["a.1"].birnbaum, result.components.b.birnbaum],
    [a * (1 - b), 1 - a * a],
    1e-6,
  );
  expect(result.method).toMatch(/^Computed/);
  expectClose(
    cutsets(model)
      .top.map(({ probability }) => probability)
      .sort(),
    [a * a, b].sort(),
    1e-6,
  );
});

describe("a tested pair", () => {
  const model = {
    components: { a: { count: 2, failureRate: 1e-4, tests: [{ every: 1000 }] } },
    system: { parallel: ["a"] },
  };
  const meanOf = (rate) => -Math.expm1(-rate * 1000) / (rate * 1000);

  test.each([importance, cutsets])("is taken just before a test that ends the mission", (rank) => {
    const result = rank({ ...model, missionTime: 3000 });
    expectClose(result.failureProbability, Math.expm1(-0.1) ** 2, 1e-9);
    expect(result.notes.join()).toMatch(/just before/);
  });

  test("has the mean of the product in the long run, not the product of the means", () => {
    const both = 1 - 2 * meanOf(1e-4) + meanOf(2e-4);
    const { failureProbability, components } = importance(model);
    expectClose(
      [failureProbability, components["a.1"].birnbaum, components["a.1"].fussellVesely],
      [both, 1 - meanOf(1e-4), 1],
      1e-8,
    );
    expectClose(cutsets(model).top[0].probability, both, 1e-8);
  });
});

describe("where nothing computes", () => {
  // Long repairs make outages common, and so the simulations short.
  const components = { a: { ...worn, mttr: 500, count: 2 }, b: { ...worn, mttr: 300 } };
  const spares = { kits: { stock: 0, leadTime: 100 } };
  const group = { standby: { of: ["a"] } };
  test.each([
    ["a shared crew", { components, system: pairAndOne, crews: 1 }],
    ["a stock", { components: { ...components, b: { ...worn, spare: "kits" } }, system: pairAndOne, spares }],
    ["rest", { components, system: pairAndOne, idleWhileDown: true }],
    ["a group that wears", { components, system: { series: [group, "b"] } }],
    [
      "a unit in a group and outside it",
      { components, system: { series: [group, { parallel: ["a.1", "b"] }] } },
    ],
  ])("%s is simulated", (_, model) => {
    const result = importance(model, { time: 900 });
    const { unavailability, availabilityStandardError } = simulate(model, {
      times: [900],
      trials: 20_000,
      seed: 2,
    });
    expect(Math.abs(result.failureProbability - unavailability[0])).toBeLessThan(
      0.04 * unavailability[0] + 4 * availabilityStandardError[0],
    );
    expect(result.method).toMatch(/^Approximate/);
    expect(result.notes.join()).toMatch(/simulated, with standard errors/);
  });

  test("the wait for a part counts in the long run", () => {
    const b = { ...worn, spare: "kits" };
    const { top } = cutsets({ components: { ...components, b }, system: pairAndOne, spares });
    expectClose(
      top.find(({ components }) => components[0] === "b").probability,
      160 / (160 + 250 * Math.sqrt(Math.PI)),
      0.04,
    );
  });

  test("the long run stands in for a time that no trial reaches", () => {
    const result = cutsets({ components, system: group }, { time: 1e15 });
    expect(result.time).toBe(Infinity);
    expect(result.notes.join()).toMatch(/This is the long run instead/);
  });
});

test("a chain gives the parts of cut sets that wait for a stock or rest", () => {
  const components = { a: { count: 2, mtbf: 100, mttr: 10, spare: "kits" }, b: { mtbf: 500, mttr: 5 } };
  const spares = { kits: { stock: 1, leadTime: { type: "exponential", mean: 40 } } };
  const model = { components, system: pairAndOne, spares, idleWhileDown: true, missionTime: 80 };
  const wanted = analyze(model, { exact: true }).unavailability[0];
  expectClose(
    [cutsets(model).failureProbability, importance(model).failureProbability],
    [wanted, wanted],
    1e-9,
  );
});

describe("pairs that wait for one crew, in series with a unit that does not", () => {
  const pump = { mtbf: 400, mttr: 12, crew: "fitters", count: 2 };
  const plantOf = (changed) => ({
    components: {
      a: { ...pump, ...changed },
      b: { ...pump, ...changed },
      c: { ...pump, ...changed },
      main: { mtbf: 1000, mttr: 4, spare: "kits" },
    },
    system: { series: [{ parallel: ["a"] }, { parallel: ["b"] }, { parallel: ["c"] }, "main"] },
    crews: { fitters: 1 },
    spares: { kits: { stock: 0, leadTime: { type: "exponential", mean: 1 } } },
  });
  const model = plantOf({});
  const exact = once(() => importance(model));

  test("have cut sets whose probabilities allow for the wait", () => {
    const { top } = cutsets(model);
    const { components } = exact();
    expectClose(
      top.map(({ share }) => share),
      ["main", "a.1", "b.1", "c.1"].map((name) => components[name].fussellVesely),
      0.01,
    );
  });

  test("are ranked by simulation much as by their chain", () => {
    const result = importance(
      plantOf({ mtbf: undefined, life: { type: "weibull", shape: 1.0001, scale: 400 } }),
    );
    expect(result.notes.join()).toMatch(/down together 1\.\d+ times as often/);
    for (const name of ["main", "b.2"]) {
      const { riskReductionWorth, ...wanted } = exact().components[name];
      expectClose(
        Object.keys(wanted).map((key) => result.components[name][key]),
        Object.values(wanted),
        0.06,
      );
    }
  });
});

test("the stated error of a cut set is that of all its parts", () => {
  const boundFor = (count) => {
    const model = { components: { a: { ...worn, count } }, system: { parallel: ["a"] }, missionTime: 700 };
    const texts = [analyze(model, { exact: true }).method, importance(model).notes.join()];
    return texts.map((text) => Number(/error (?:is )?within ([\de-]+)/.exec(text)[1]));
  };
  const [one, ten] = [boundFor(1), boundFor(10)];
  for (const i of [0, 1]) expectClose(ten[i], 10 * one[i], 0.2);
});

test("a mean that stands in for a rising probability has the trend in its error", () => {
  const a = { life: { type: "weibull", shape: 3, scale: 1000 }, mttr: 0.05 };
  const modelOf = (keys) => ({ components: { a: { ...a, ...keys } }, system: "a", missionTime: 200 });
  const result = importance(modelOf({ restoration: 0.5 }));
  const stated = Number(/at most ([\d.]+)%/.exec(result.notes.join())[1]) / 100;
  expect(stated).toBeLessThan(0.25);
  expectClose(result.failureProbability, importance(modelOf({})).failureProbability, 2 * stated);
});
