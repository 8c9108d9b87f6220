// Rules of docs/reference/model.md that random models seldom put to the test, with values worked out from them.
import { expect, test } from "vitest";
import { analyze, InputError, importance, LimitError, replace, simulate } from "../../src/index.js";
import { expectClose } from "../close.js";

const life = { type: "exponential", rate: 1 };
const fixed = (value) => ({ life: { type: "fixed", value } });

/** In the simulation of lives, in that of events, and in the chain of a model that has one. */
function expectReliability({ components, system }, t, wanted, markov) {
  const extra = { life: { type: "exponential", rate: 1e-12 }, repair: life };
  const repaired = { components: { ...components, extra }, system: { series: [system, "extra"] } };
  for (const model of [{ components, system }, repaired]) {
    const { reliability, standardError } = simulate(model, { times: [t], trials: 1e5 });
    expect(Math.abs(reliability[0] - wanted)).toBeLessThan(5 * standardError[0]);
    if (markov) expectClose(analyze(model, { times: [t], exact: true }).reliability[0], wanted, 1e-9);
  }
}

test("a spare stays a spare after a failed switch-over", () => {
  const group = { standby: { of: ["a", "b", "spare"], active: 2, switch: 0.5 } };
  // Each of two vacancies calls the spare with chance 1/2, and once called it soon fails.
  const system = { parallel: [group, "spare"] };
  expectReliability({ components: { a: fixed(1), b: fixed(2), spare: fixed(1) }, system }, 5, 0.25, false);
  expectReliability({ components: { a: { life }, b: { life }, spare: { life } }, system }, 50, 0.25, true);
});

test("the surviving units of a failed member wait again", () => {
  const system = { parallel: [{ standby: { of: [{ series: ["a", "b"] }, "c"] } }, "b"] };
  expectReliability({ components: { a: fixed(1), b: fixed(2), c: fixed(1) }, system }, 5, 1, false);
  expectReliability({ components: { a: { life }, b: { life }, c: { life } }, system }, 50, 0.5, true);
});

test("a standby group without capacities meets the demand while any member runs", () => {
  const model = {
    components: { a: { count: 2, life } },
    system: { standby: { of: ["a"], active: 2 } },
    demand: 1,
  };
  const share = -2 * Math.expm1(-1) + Math.expm1(-2) / 2;
  expectClose(analyze(model, { times: [1], exact: true }).productionAvailability[0], share, 1e-8);
  expectClose(simulate(model, { times: [1], trials: 1e4 }).productionAvailability[0], share, 0.02);
});

test("units with fixed lives and repair times keep in step", () => {
  const components = { a: { count: 2, ...fixed(5), repair: fixed(1).life } };
  const model = { components, system: { parallel: ["a"] } };
  const { steadyState } = analyze(model, { times: [1], trials: 10 });
  expectClose([steadyState.availability, steadyState.meanDownTime], [5 / 6, 1], 1e-3);
  expectClose(importance(model).components["a.1"].improvementPotential, 1 / 6, 1e-3);
});

test.each([
  [life, Infinity],
  [{ type: "uniform", min: 1, max: 3 }, 3],
  [{ type: "fixed", value: 2 }, 2],
])("a B-life at the level where the curve ends, with the life %j", (life, time) => {
  for (const [key, unreliability] of Object.entries({ B1: 0.01, B10: 0.1, B50: 0.5 })) {
    const components = { a: { count: 2, life }, b: { unreliability } };
    expectClose(analyze({ components, system: { parallel: ["a", "b"] } }).bLives[key], time);
  }
});

test("importance takes a fixed repair time, at a time and in the long run", () => {
  const model = { components: { a: { life, repair: fixed(1).life } }, system: "a" };
  expectClose(importance(model, { time: 0.5 }).failureProbability, -Math.expm1(-0.5), 1e-6);
  expectClose(importance(model).failureProbability, 0.5);
});

test("a load shared until a fixed life ends keeps the small chance of failing before", () => {
  const components = {
    a: { life: { type: "weibull", shape: 2, scale: 3.4e12 } },
    b: fixed(9.72e7),
    c: { reliability: 0 },
  };
  const system = { loadSharing: { k: 2, of: ["a", "b", "c"], factors: [4, 0.5] } };
  const { unreliability } = analyze({ components, system }, { times: [3.4e7], exact: true });
  expectClose(unreliability[0], -Math.expm1(-0.5e-10), 1e-9);
});

test("fixed lives of 0.1 and 0.2 have ended at 0.3", () => {
  const model = { components: { a: fixed(0.1), b: fixed(0.2) }, system: { standby: { of: ["a", "b"] } } };
  const options = { times: [0.299999999, 0.3], trials: 10 };
  for (const run of [analyze, simulate]) expect(run(model, options).reliability).toEqual([1, 0]);
});

test("a fixed spare that is all but hot is computed or refused", () => {
  const failed = (dormancy) => {
    const components = { a: { life }, b: { ...fixed(1), dormancy } };
    return analyze({ components, system: { standby: { of: ["a", "b"] } } }, { times: [2], exact: true });
  };
  expectClose(failed(1 - 1e-6).reliability, [Math.exp(-2)], 1e-9);
  expect(() => failed(1 - 1e-14)).toThrow(LimitError);
});

test("the lowest rate has its MTTF and B-lives", () => {
  const components = { a: { count: 2, life: { type: "exponential", rate: 1e-300 } } };
  const single = analyze({ components, system: "a.1" }, { times: [1] });
  expectClose([single.unreliability[0], single.mttf, single.bLives.B50], [1e-300, 1e300, Math.LN2 * 1e300]);
  expectClose(analyze({ components, system: { parallel: ["a"] } }).mttf, 1.5e300);
  expectClose(analyze({ components, system: { standby: { of: ["a"] } } }).mttf, 2e300, 1e-9);
});

test.each([
  ["weibull", 2],
  ["gamma", 0.5],
])("a singular %s life holds at both ends of the range of scales, and is refused past them", (type, mean) => {
  const lifeOf = (scale) => ({ type, shape: 0.5, scale });
  for (const scale of [1e-100, 1e100]) {
    const components = { a: { life: lifeOf(scale) }, b: { life: { type: "exponential", mean: scale } } };
    const { mttf } = analyze({ components, system: { standby: { of: ["a", "b"] } } }, { exact: true });
    expectClose(mttf, (mean + 1) * scale, 1e-8);
  }
  for (const scale of [1e-320, 1e308]) {
    const problem = { replacement: { plannedCost: 1, major: { life: lifeOf(scale), replacementCost: 5 } } };
    expect(() => replace(problem)).toThrow(InputError);
  }
});

test("the smallest epsilon has its settling time", () => {
  const markov = { initial: "a", down: ["b"], transitions: [["a", "b", 6]] };
  expectClose(analyze({ markov }, { times: [1], epsilon: 1e-310 }).settlingTime, (310 * Math.LN10) / 6, 1e-9);
});
