// Dynamic fault trees in the event kernel, against timelines worked out by hand, closed forms and the chain.
import { describe, expect, test } from "vitest";
import { simulateLifetime, simulateRenewal } from "../../src/analysis/simulated/lifetime.js";
import { analyze, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { exponential, fixed, weibull } from "../lives.js";
import { expectCovers } from "./models.js";

const standby = (...of) => ({ standby: { of } });
const each = (make) => (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, make(...[value].flat())]));
/** Each unit by its life and, if it has one, its time to repair. */
const timed = each((life, repair) => ({
  life: fixed(life),
  ...(repair !== undefined && { repair: fixed(repair) }),
}));
const rated = each((failureRate, mttr) => ({ failureRate, ...(mttr && { mttr }) }));
const worn = (shape, scales) => each((scale) => ({ life: weibull(shape, scale) }))(scales);
const trigger = (block, fails, probability) => ({ trigger: block, fails, probability });

const IN_ORDER = { failsInOrder: ["a", "b"] };
const FIRST = { failsFirst: ["a", "b"] };
const SHARING = [standby("a", "s"), standby("b", "s")];

describe.each(["wasm", "js"])("timelines on %s", (backend) => {
  const run = (model, times) => simulate(model, { times, trials: 40, backend });

  test.each([
    ["failures in order", { a: 1, b: 2 }, IN_ORDER, [], 2],
    ["a tie, which is in order", { a: 2, b: 2 }, IN_ORDER, [], 2],
    ["failures out of order", { a: 2, b: 1 }, IN_ORDER, [], Infinity],
    ["a tie, which counts for the first", { a: 2, b: 2 }, FIRST, [], 2],
    ["a first that is forestalled", { a: 2, b: 1 }, FIRST, [], Infinity],
    ["a unit that fails after its trigger", { a: 9, b: 1 }, IN_ORDER, [trigger("b", ["a"])], Infinity],
    ["triggered units in their order", { a: 9, b: 8, t: 1 }, IN_ORDER, [trigger("t", ["a", "b"])], 1],
    ["them in the other order", { a: 8, b: 9, t: 1 }, IN_ORDER, [trigger("t", ["b", "a"])], Infinity],
    [
      "triggers in their order",
      { a: 8, b: 9, t: 1 },
      FIRST,
      [trigger("t", ["b"]), trigger("t", ["a"])],
      Infinity,
    ],
    ["a circle of triggers", { a: 1, b: 9 }, IN_ORDER, [trigger("a", ["b"]), trigger("b", ["a"])], 1],
    [
      "a spare that the first in need keeps",
      { a: 1, b: 2, s: 5 },
      { failsInOrder: SHARING.toReversed() },
      [],
      6,
    ],
    [
      "a spare that is triggered as it waits",
      { a: 3, s: 5, t: 1 },
      standby("a", "s"),
      [trigger("t", ["s"])],
      3,
    ],
    ["a sequence", { a: 1, b: 2, c: 4 }, "c", [{ sequence: ["a", "b", "c"] }], 7],
    ["an exclusion", { a: 2, b: 1 }, "a", [{ exclusive: ["a", "b"] }], Infinity],
  ])("the life, with %s", (_, lives, system, dependencies, life) => {
    const result = run({ components: timed(lives), system, dependencies }, [0.99 * Math.min(life, 99), 99]);
    expect(result).toMatchObject({ mttf: life, unreliability: [0, Number(life < 99)] });
  });

  test("a priority-and comes back with either member, and is charged to the one that completed it", () => {
    // a is down from 1 to 7, and b from 2 to 3, 5 to 6 and 8 to 9, when a fails again.
    const result = run({ components: timed({ a: [1, 6], b: [2, 1] }), system: IN_ORDER }, [2, 3, 5, 7.5, 8]);
    expect(result.availability).toEqual([0, 1, 0, 1, 0]);
    expect(result.downtimeShares).toMatchObject([{ component: "b", share: 1 }]);
  });

  test.each([
    [["a", "b"], 0],
    [["b", "a"], 1],
  ])("an outage between the turns of a trigger of %j is a failure that takes no time", (fails, survives) => {
    const components = timed({ a: [9, 2], b: [9, 3], t: [1, 20] });
    const system = { parallel: ["a", { not: "b" }] };
    const result = run({ components, system, dependencies: [trigger("t", fails)] }, [0.5, 2]);
    expect(result).toMatchObject({ availability: [1, 1], reliability: [1, survives] });
  });

  test("a triggered failure costs, and what is lost by it is charged to that unit", () => {
    const components = {
      a: { ...timed({ a: [9, 2] }).a, capacity: 1, costs: { repair: 5 } },
      ...timed({ t: 1 }),
    };
    const result = run({ components, system: "a", dependencies: [trigger("t", ["a"])], demand: 1 }, [4]);
    expect(result).toMatchObject({ cost: [5], downtime: [2], productionAvailability: [0.5] });
    for (const shares of [result.downtimeShares, result.lostProductionShares])
      expect(shares).toMatchObject([{ component: "a", share: 1 }]);
  });

  test.each([{}, { demand: 1 }])(
    "a fixed probability ties with what is down from the start, with %o",
    (plant) => {
      const components = { a: { unreliability: 1 }, ...timed({ b: 5 }) };
      const system = { failsInOrder: ["a", { not: "b" }] };
      expect(run({ components, system, ...plant }, [0]).unreliability).toEqual([1]);
    },
  );
});

describe("without repair", () => {
  const model = { components: rated({ a: 1, b: 2 }), system: "b", dependencies: [{ sequence: ["a", "b"] }] };
  const failedBy = (t) => Math.expm1(-t) ** 2;

  test("a result has the keys of any other, and the same bits on both back ends", () => {
    const [result, inJs] = ["wasm", "js"].map((backend) => simulate(model, { trials: 2e4, backend }));
    const plain = simulate({ components: model.components, system: "b" }, { trials: 10 });
    expect(Object.keys(result).sort()).toEqual(Object.keys(plain).sort());
    expect({ ...inJs, backend: "wasm" }).toEqual(result);
    expectCovers(result.unreliability, result.standardError, result.times.map(failedBy));
    expectCovers(result.mttf, result.mttfStandardError, 1.5);
  });

  test("an analysis that is simulated has B-lives, and samples its early times by importance", () => {
    const { bLives, unreliability } = simulateLifetime(resolveSystem(model), {
      times: [1e-6, 1],
      trials: 4e4,
    });
    expect(failedBy(bLives.B50)).toBeCloseTo(0.5, 1);
    expect(failedBy(bLives.B10)).toBeCloseTo(0.1, 2);
    expect(unreliability[0] / failedBy(1e-6)).toBeCloseTo(1, 1);
  });

  test("renewal takes the mean of the lives that are cut off", () => {
    const { mttf, mttfStandardError } = simulateRenewal(resolveSystem(model), 1, { times: [1], trials: 2e4 });
    expectCovers(mttf, mttfStandardError, (Math.expm1(-2) / 2 - 2 * Math.expm1(-1)) / failedBy(1));
  });
});

describe("the MTTF", () => {
  const mttfOf = (components, system, dependencies = []) =>
    simulate({ components, system, dependencies }, { times: [1], trials: 4000 });
  const repaired = rated({ a: [1, 1], b: [1, 1] });
  const [BOTH, MODES] = [{ parallel: ["a", "b"] }, [{ exclusive: ["a", "b"] }]];
  const gates = Array.from({ length: 30 }, (_, i) => ({ failsInOrder: [`a.${i + 1}`, `b.${i + 1}`] }));
  const many = { a: { failureRate: 1, count: 30 }, b: { failureRate: 1e-3, count: 30 } };

  test.each([
    ["an order", rated({ a: 1, b: 1e-9 }), IN_ORDER, []],
    ["a rival", rated({ a: 1, b: 1e-9 }), FIRST, []],
    ["an exclusion", rated({ a: 1, b: 1e-9 }), "a", [{ exclusive: ["a", "b"] }]],
    ["a trigger that does not spread", rated({ a: 0, t: 1 }), "a", [trigger("t", ["a"], 1 - 1e-9)]],
    [
      "a rival of a unit that is held",
      rated({ a: 1, b: 1e-9, s: 1 }),
      { failsFirst: ["s", "b"] },
      [{ sequence: ["a", "s"] }],
    ],
    ["thirty orders at once", many, { series: gates }, [trigger("a.1", ["a.2"])]],
    ["a unit that is not repaired", rated({ a: [1, 1], b: 1e-9, t: [1, 1] }), FIRST, [trigger("t", ["a"])]],
    ["modes that are repaired, but never come together", repaired, BOTH, MODES],
    [
      "a switch-over that fails, and leaves a repaired spare cold for good",
      rated({ a: [1, 1], b: 1, s: [1, 1] }),
      { failsInOrder: ["a", { standby: { of: ["b", "s"], switch: 1 - 1e-9 } }] },
      [],
    ],
    ["a mode that is not repaired", rated({ a: [1, 1], b: 1e-9 }), "a", MODES],
    [
      "a rival, beside such modes",
      { ...repaired, ...rated({ c: [1, 1], d: 1e-9 }) },
      { series: [BOTH, { failsFirst: ["c", "d"] }] },
      MODES,
    ],
  ])("is infinite where the system is saved, far too seldom for the trials, by %s", (_, ...model) => {
    expect(mttfOf(...model).mttf).toBe(Infinity);
  });

  test.each([
    ["either order", rated({ a: 1, b: 1 }), { series: [IN_ORDER, { failsInOrder: ["b", "a"] }] }, [], 1.5],
    ["either mode", rated({ a: 1, b: 1 }), { series: ["a", "b"] }, [{ exclusive: ["a", "b"] }], 0.5],
    ["a trigger that is sure to spread", rated({ a: 0, t: 2 }), "a", [trigger("t", ["a"])], 0.5],
    ["a shared spare", rated({ a: 1, b: 1, s: 1 }), { series: SHARING }, [], 1],
    ["a rival that is repaired", rated({ a: [1, 1], b: [1, 1] }), FIRST, [], 2.5],
    ["a mode whose rival is repaired", repaired, "a", MODES, 2],
    ["a mode that triggers the other", repaired, BOTH, [...MODES, trigger("b", ["a"])], 2],
  ])("is finite where the system fails by %s", (_, components, system, dependencies, truth) => {
    const { mttf, mttfStandardError } = mttfOf(components, system, dependencies);
    expectCovers(mttf, mttfStandardError, truth);
  });
});

test("the long run is that of the chain", () => {
  const components = rated({ a: [1, 0.5], b: [2, 0.3], s: [1, 1], c: [0, 0.4], t: [0.5, 0.1] });
  const system = { series: [{ failsInOrder: SHARING }, "c"] };
  const model = { components, system, dependencies: [trigger("t", ["c", "a"], 0.3)] };
  const { steadyState, standardError } = simulateSteadyState(resolveSystem(model), { seed: 1 });
  const exact = analyze(model, { times: [1], exact: true }).steadyState;
  for (const key of ["unavailability", "failureFrequency"])
    expectCovers(steadyState[key], standardError[key], exact[key]);
});

describe("rare failures", () => {
  function expectSharp(estimate, error, truth) {
    expect(error / truth).toBeLessThan(0.06);
    expect(Math.abs(estimate - truth)).toBeLessThan(4.5 * error + 1e-3 * truth);
  }
  const run = (model, more?) => simulate(model, { times: [1], trials: 2e4, rare: true, ...more });
  const six = worn(2, { a: 10, b: 20, c: 10, d: 50, e: 10, f: 10 });
  const cold = worn(2, { a: 100, b: 100, s: 100 });

  // These are first terms: a Weibull life of shape 2 and scale s has the density 2t / s² while t is small.
  test.each([
    ["six in order", six, { failsInOrder: [..."abcdef"] }, [], 1e-14 / 720, 0.995],
    ["a sequence", cold, "s", [{ sequence: ["a", "b", "s"] }], 1e-12 / 90],
    ["a spare that one of two groups gets", cold, { parallel: SHARING }, [], 1e-12 * (4 / 15)],
    [
      "a trigger that seldom spreads",
      rated({ a: 0, b: 1e-4, t: 1 }),
      { parallel: ["a", "b"] },
      [trigger("t", ["a"], 1e-9)],
      -1e-13 * Math.expm1(-1),
    ],
    ["a race against a quick rival", rated({ a: 1e-7, b: 1e3 }), "a", [{ exclusive: ["a", "b"] }], 1e-10],
  ])("%s, without repair", (_, components, system, dependencies, first, rest = 1) => {
    const { unreliability, standardError } = run({ components, system, dependencies });
    expectSharp(unreliability[0], standardError[0], first * rest);
  });

  const units = { a: [1e-4, 0.02], b: [2e-4, 0.01], s: [1e-4, 0.03] };
  test.each([
    ["priority gates", units, { failsInOrder: ["a", { failsFirst: ["b", "s"] }, "s"] }, []],
    ["a spare that stays with the group that took it", units, { series: SHARING }, []],
    [
      "a trigger that is soon over",
      { ...units, t: [1e-3, 1e-5] },
      { parallel: ["a", "b"] },
      [trigger("t", ["a"])],
    ],
    [
      "a common trigger that seldom spreads",
      { a: [0, 0.1], b: [1e-4, 0.1], t: [20, 0.01] },
      { parallel: ["a", "b"] },
      [trigger("t", ["a"], 1e-8)],
    ],
    [
      "a cold spare that stays in service, and is a trigger",
      { a: [1e-5, 0.1], s: [1e-5, 0.1], b: [1e-3, 0.03] },
      { parallel: [standby("a", "s"), "b"] },
      [trigger("s", ["a"])],
    ],
    [
      "a switch-over back from a shared spare",
      { a: [1e-4, 1e-3], b: [1e-3, 0.01], s: [1e-3, 0.01] },
      { parallel: SHARING.map(({ standby }) => ({ standby: { ...standby, switch: 0.99 } })) },
      [],
    ],
    [
      "a sequence and an exclusion",
      units,
      { series: ["b", { parallel: ["a", "s"] }] },
      [{ sequence: ["a", "b"] }, { exclusive: ["a", "s"] }],
    ],
  ])("%s, with repair", (_, rates, system, dependencies) => {
    const model = { components: rated(rates), system, dependencies };
    const [result, exact] = [run(model, { trials: 6e4 }), analyze(model, { times: [1], exact: true })];
    expectSharp(result.unreliability[0], result.standardError[0], exact.unreliability[0]);
    expectSharp(result.unavailability[0], result.availabilityStandardError[0], exact.unavailability[0]);
  });

  test("a trigger is mended and fails again within the short repair of its unit", () => {
    const components = rated({ a: [0, 0.01], b: [1e-3, 0.1] });
    const model = { components, system: IN_ORDER, dependencies: [trigger("b", ["a"])] };
    const { unreliability, standardError, notes } = run(model, { trials: 3e5 });
    expectSharp(unreliability[0], standardError[0], analyze(model, { times: [1] }).unreliability[0]);
    expect(notes).toContainEqual(expect.stringContaining("trials may miss a way of failing"));
  });

  test.each([
    [
      "a unit that fails twice in order",
      { components: rated({ a: [1e-4, 0.01], b: [1e-3, 10], c: [1e-3, 0.01], x: [1e-3, 0.01] }) },
      { parallel: ["a", "b", "c"].map((own) => ({ failsInOrder: [{ parallel: [own, "x"] }, own] })) },
    ],
    [
      "a triggered unit that holds the crew",
      {
        components: rated({ a: [1e-4, 0.01], s: [1e-4, 10] }),
        crews: 1,
        dependencies: [trigger("a", ["s"])],
      },
      "a",
    ],
  ])("the error covers what a short run may miss: %s", (_, keys, system) => {
    const model = { ...keys, system };
    const [exact] = analyze(model, { times: [20], exact: true }).unavailability;
    for (const seed of [1, 2, 3]) {
      const result = run(model, { times: [20], trials: 2e4, seed });
      expect(Math.abs(result.unavailability[0] - exact)).toBeLessThan(
        4 * result.availabilityStandardError[0],
      );
    }
  });

  test("the error of a mission's only phase is that of the mission, with what a run may miss", () => {
    const model = {
      components: rated({ a: [1e-4, 0.01], b: [1e-2, 0.01], s: [1e-4, 10] }),
      crews: 1,
      dependencies: [trigger("a", ["s"])],
      phases: [{ name: "only", duration: 20, system: { parallel: ["a", "b"] } }],
    };
    const { phases, standardError, notes } = run(model, { times: [20], trials: 2e4 });
    expect(notes).toContainEqual(expect.stringContaining("a wait for a crew"));
    expect(phases[0].standardError).toBe(standardError[0]);
  });

  test("twenty groups run out of five spares", () => {
    const components = { a: { failureRate: 1e-3, count: 20 }, s: { failureRate: 0, count: 5 } };
    const system = { series: Array.from({ length: 20 }, (_, i) => standby(`a.${i + 1}`, "s")) };
    const { unreliability, standardError } = run({ components, system }, { trials: 4000 });
    // The binomial chance of six or more.
    expectSharp(unreliability[0], standardError[0], 38760 * 1e-18 * 0.985);
  });

  const spreading = {
    components: { ...cold, t: { life: exponential(1e-5) } },
    system: { series: [{ failsInOrder: ["t", "b"] }, standby("a", "s")] },
    dependencies: [trigger("t", ["a"], 0.1)],
  };

  test("have the same bits on both back ends", () => {
    const [result, inJs] = ["wasm", "js"].map((backend) => run(spreading, { trials: 2000, backend }));
    expect({ ...inJs, backend: "wasm" }).toEqual(result);
  });

  test("have intervals that cover", () => {
    const truth = 1e-9 * (2 / 3) + 1e-8 / 6 + 1e-10 / 3;
    const intervals = Array.from(
      { length: 60 },
      (_, seed) => run(spreading, { trials: 3000, seed }).unreliabilityInterval[0],
    );
    expect(intervals.filter(([low, high]) => low <= truth && truth <= high).length).toBeGreaterThanOrEqual(
      52,
    );
  });
});
