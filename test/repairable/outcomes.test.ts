// What is decided once may be too rare for the trials, and still carry a mean.
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { systemFirstFailure } from "../../src/analysis/first-failure/first-failure.js";
import { analyze, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { canLastForEver } from "../../src/simulation/repairable/endless.js";
import { simulateSteadyState } from "../../src/simulation/repairable/steady-state.js";
import { expectClose } from "../close.js";
import { exponential, fixed } from "../lives.js";
import { solve } from "../markov/models.js";
import { range } from "../range.js";
import { dormancy, expectCovers, modelsOf } from "./models.js";

const steady = (model, seed = 2) => simulateSteadyState(resolveSystem(model), { seed });
/** A hazard that falls to 0 by time 1, having gathered so much. */
const fading = (total) => ({
  type: "hazard",
  points: [
    [0, 2 * total],
    [1, 0],
  ],
});

describe("a simulated steady state", () => {
  const pump = { count: 2, life: exponential(1 / 30_000), repair: fixed(10) };
  const withPumps = (components, block) => ({
    components: { pump, ...components },
    crews: 1,
    system: { series: [block, { parallel: ["pump"] }] },
  });
  // Gaver's pair.
  const x = 10 / 30_000;
  const pumpsDown = (2 * (x + Math.expm1(-x))) / (Math.exp(-x) + 2 * x);
  const either = (q) => q + (1 - q) * pumpsDown;
  const valves = (count) => ({ valve: { count, reliability: 0.998 } });
  const pair = (i) => [`valve.${2 * i + 1}`, `valve.${2 * i + 2}`];
  const spare = { sound: { count: 2, reliability: 1 }, worn: { count: 2, life: exponential(0.01) } };
  const switched = (of) => ({ standby: { of, switch: 0.998 } });

  test.each([
    ["two valves", valves(2), { parallel: ["valve"] }, 4e-6],
    ["four valves", valves(4), { parallel: ["valve"] }, 1.6e-11],
    ["forty pairs", valves(80), { series: range(40, (i) => ({ parallel: pair(i) })) }, 1 - (1 - 4e-6) ** 40],
    ["a valve and a switch", { ...valves(1), ...spare }, switched(["valve", "sound.1"]), 4e-6],
    ["two switches", spare, { parallel: [1, 2].map((i) => switched([`worn.${i}`, `sound.${i}`])) }, 4e-6],
    [
      "hazards that fall to 0",
      { a: { count: 2, life: fading(0.002) } },
      { parallel: ["a"] },
      Math.expm1(-0.002) ** 2,
    ],
    ["a negation", { a: { count: 2, reliability: 0.002 } }, { not: { series: ["a"] } }, 4e-6],
  ])("is conditioned on %s", (_, components, block, down) => {
    const { steadyState, standardError } = steady(withPumps(components, block));
    expect(standardError.unavailability).toBeLessThan(1e-8);
    expect(Math.abs(steadyState.unavailability - either(down))).toBeLessThan(
      4 * standardError.unavailability,
    );
    expectCovers(steadyState.meanDownTime, standardError.meanDownTime, either(down) / (pumpsDown / 5));
  });

  test.each([
    [
      "switches that are tried again",
      { ...spare, b: { life: exponential(0.01) } },
      { standby: { of: ["b", "worn.1", "sound.1"], switch: 1 - 2e-7 } },
      4e-7,
    ],
    ["too many units to condition on", { a: { count: 3000, unreliability: 1e-10 } }, { series: ["a"] }, 3e-7],
  ])("has an error that covers %s", (_, components, block, down) => {
    const { steadyState, standardError } = steady(withPumps(components, block));
    expect(Math.abs(steadyState.unavailability - either(down))).toBeLessThan(
      2 * standardError.unavailability,
    );
  });

  test("merges the outcomes of like trains", () => {
    const trains = range(40, (i) => ({ series: [`valve.${i + 1}`, `a.${i + 1}`] }));
    const a = { count: 40, life: exponential(1e-4), repair: fixed(1) };
    const { steadyState, standardError } = steady({
      components: { ...valves(40), a },
      system: { kOutOfN: { k: 38, of: trains } },
    });
    const up = 0.998 / (1 + 1e-4);
    const exact = 1 - up ** 40 - 40 * up ** 39 * (1 - up) - 780 * up ** 38 * (1 - up) ** 2;
    expectCovers(steadyState.unavailability, standardError.unavailability, exact);
    expect(standardError.unavailability).toBeLessThan(0.01 * exact);
  });

  test("is exact where every outcome leaves the system up or down for good", () => {
    const components = { ...valves(2), a: { life: fading(30), repair: fixed(1) } };
    const { steadyState, standardError } = steady({
      components,
      system: { series: ["a", { parallel: ["valve"] }] },
    });
    expectClose([steadyState.unavailability, steadyState.failureFrequency], [4e-6, 0], 1e-12);
    expect(standardError.unavailability).toBe(0);
  });
});

describe("random models with rare outcomes agree with their Markov chains", () => {
  const component = fc.oneof(
    fc.record({ life: fc.constant(exponential(0.3)), repair: fc.constant(exponential(2)), dormancy }),
    fc.record({ life: fc.constant(exponential(0.3)), dormancy }),
    fc.constantFrom({ reliability: 1e-4 }, { reliability: 0.9999 }),
  );
  const repairable = (models) => models.filter((model) => resolveSystem(model).repairable);

  test("on whether the MTTF is infinite", () => {
    const verdicts = repairable(modelsOf(component, 20)).map((model) => {
      const system = resolveSystem(model);
      const found = canLastForEver(system);
      const truth = systemFirstFailure(system, undefined).meanTime().value === Infinity;
      if (found || system.coherent) expect(found, JSON.stringify(model)).toBe(truth);
      return found;
    });
    expect(new Set(verdicts).size).toBe(2);
  });

  test.each(repairable(modelsOf(component, 1)))("in the long run (%#)", (model) => {
    const exact = solve(model, { times: [1] }).steadyState;
    const { steadyState, standardError } = steady(model);
    for (const key of ["unavailability", "failureFrequency"])
      expectCovers(steadyState[key], standardError[key], exact[key]);
  });
});

describe("the MTTF", () => {
  const pair = { count: 2, life: exponential(0.01), repair: exponential(0.1) };
  const beside = (components, block) => ({
    components: { pair, ...components },
    system: { parallel: ["pair", block] },
  });
  const rare = { count: 3, reliability: 0.005 };
  const options = { times: [100], trials: 2000 };
  const tail = (index, count) => ({ a: { count, life: { type: "hazard", rate: (t) => index / (1 + t) } } });

  test.each([
    ["fixed reliabilities", { rare }, { series: ["rare"] }],
    ["a hazard that falls to 0", { a: { life: fading(20) } }, "a"],
    ["a repaired unit whose hazard falls to 0", { a: { life: fading(20), repair: fixed(1) } }, "a"],
    ["a tail without a mean", tail(0.9, 1), "a"],
    [
      "a poor switch",
      { a: { life: fixed(1) }, b: { reliability: 1 } },
      { standby: { of: ["a", "b"], switch: 1e-9 } },
    ],
    ["a negation", { a: { unreliability: 1e-9 } }, { not: "a" }],
    ["a late failure under a negation", { a: { life: exponential(1e-12) } }, { not: "a" }],
    [
      "a unit that both helps and harms",
      { a: { unreliability: 1e-9 }, b: { life: fixed(1) } },
      { parallel: [{ not: "a" }, { series: ["a", "b"] }] },
    ],
    [
      "a spare that is never called",
      { a: { life: fading(20) }, b: { life: fixed(1) } },
      { series: ["b", { standby: { of: ["a", "b"] } }] },
    ],
  ])("is infinite through %s", (_, components, block) => {
    expect(simulate(beside(components, block), options).mttf).toBe(Infinity);
  });

  test.each([
    [
      "a switch that never works",
      { a: { life: fixed(1) }, b: { reliability: 1 } },
      { standby: { of: ["a", "b"], switch: 0 } },
    ],
    ["a path that needs a mortal unit", { rare, a: { life: fixed(1) } }, { series: ["rare", "a"] }],
    ["a contradiction", { a: { reliability: 0.5 } }, { series: ["a", { not: "a" }] }],
    ["two tails that have a mean together", tail(0.9, 4), { series: ["a"] }],
  ])("stays finite with %s", (_, components, block) => {
    const { mttf, mttfStandardError } = simulate(beside(components, block), options);
    expectCovers(mttf, mttfStandardError, 650);
    expect(mttfStandardError).toBeLessThan(20);
  });

  test("is infinite without repair, where a failed switch leaves a spare cold", () => {
    const components = { a: { count: 3, life: exponential(1) } };
    const system = { parallel: ["a.3", { standby: { of: ["a"], switch: 1 - 1e-9 } }] };
    expect(simulate({ components, system }, options).mttf).toBe(Infinity);
  });

  test("has an error that covers a rare, long life, or is left out", () => {
    const components = { pair: { ...pair, repair: undefined }, rare, a: { life: exponential(1e-12) } };
    const model = beside(components, { series: ["rare", "a"] });
    const { mttfInterval } = simulate(model, options);
    expect(mttfInterval[1]).toBeGreaterThan(analyze(model).mttf);
    expect(mttfInterval[1]).toBeLessThan(5 * analyze(model).mttf);
    model.components.pair = pair;
    expect(simulate(model, options)).toMatchObject({
      mttf: null,
      notes: [expect.stringMatching(/rare outcome/)],
    });
  });
});

test.each([{ unreliability: 2e-5 }, { life: exponential(4e-9) }])(
  "the error of the downtime covers a rare outage for good: %j",
  (valve) => {
    const pump = { count: 2, life: exponential(1e-3), repair: exponential(1) };
    const model = { components: { pump, valve }, system: { series: ["valve", { parallel: ["pump"] }] } };
    const { meanAvailability, meanAvailabilityStandardError: errors } = simulate(model, {
      times: [1e4],
      trials: 2000,
    });
    expectCovers(meanAvailability, errors, solve(model, { times: [1e4] }).meanAvailability);
    expect(errors[0]).toBeLessThan(5e-5);
  },
);

test("a system that was down in every trial is not said to be down for certain", () => {
  const components = { a: { life: exponential(1), repair: exponential(1) }, b: { life: exponential(1e-6) } };
  const result = simulate(
    { components, system: { series: ["a", { not: "b" }] } },
    { times: [1], trials: 100 },
  );
  expect(result.meanAvailability).toEqual([0]);
  expectClose(result.meanAvailabilityStandardError, [1 / 101], 1e-3);
});
