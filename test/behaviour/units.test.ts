import { expect, test } from "vitest";
import { likenessOf } from "../../src/behaviour/alike.js";
import { requireSupport, STATIC_BLOCKS, supports } from "../../src/behaviour/support.js";
import { analyze, LimitError, simulate } from "../../src/index.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { firstFailure } from "../../src/markov/first-failure.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { UNLIMITED_CREWS } from "../../src/model/system.js";
import { BACKENDS } from "../backends.js";

const life = { type: "weibull", shape: 2, scale: 10 };
const repair = { type: "exponential", mean: 2 };

test.each([
  [{}, true],
  [{ repair: { type: "exponential", rate: 0.5 } }, true],
  [{ repair: undefined }, false],
  [{ repair: { type: "fixed", value: 2 } }, false],
  [{ age: 1 }, false],
  [{ hazardFactor: 2 }, false],
  [{ dormancy: 0.5 }, false],
])("a unit with %o is like the plain one: %s", (change, alike) => {
  const components = { a: { life, repair }, b: { life, repair, ...change } };
  const { units } = resolveSystem({ components, system: { series: ["a", "b"] } });
  expect(likenessOf(units[0].component) === likenessOf(units[1].component)).toBe(alike);
});

test("a method refuses the first block or key that it does not list, by name", () => {
  const system = resolveSystem({
    components: { pump: { count: 2, life, repair } },
    system: { standby: ["pump"] },
  });
  const method = (...more) => ({ name: "this method", supports: [...STATIC_BLOCKS, ...more] });
  expect(supports(method("standby", "repair"), system)).toBe(true);
  expect(() => requireSupport(method("standby"), system)).toThrow(/this method .*"pump.1".*`repair`/);
  expect(() => requireSupport(method("repair"), system.root)).toThrow(LimitError);
});

test("a wearing unit that never waits fits a chain, with a spare that has no memory", () => {
  const [quick, slow] = [1, 5].map((mean) => ({ type: "exponential", mean }));
  const model = {
    components: { main: { life }, spare: { life: slow }, aid: { count: 2, life: slow, repair: quick } },
    crews: 1,
    system: { series: [{ standby: ["main", "spare"] }, { parallel: ["aid"] }] },
  };
  const times = [5, 15];
  const { availability } = analyze(model, { times, exact: true });
  const estimate = simulate(model, { times, trials: 1e5 });
  for (const i of times.keys()) {
    expect(Math.abs(estimate.availability[i] - availability[i])).toBeLessThan(
      4 * estimate.availabilityStandardError[i],
    );
  }
});

test.each(BACKENDS)("on %s, a larger program in between changes no result", (backend) => {
  const fleet = (count) => ({
    components: { u: { count, life, repair } },
    crews: 2,
    system: { series: ["u"] },
  });
  const run = (count, trials) => simulate(fleet(count), { times: [20], trials, backend }).downtime;
  const before = run(3, 500);
  run(30_000, 2);
  expect(run(3, 500)).toEqual(before);
});

test.each([
  [
    "a spare that fails with the unit is not switched to",
    { standby: { of: ["a", "b", "c"], switch: 0.5 } },
    0.5,
  ],
  ["a failure that another undoes at once is none", { series: ["c", { parallel: ["a", { not: "b" }] }] }, 1],
])("lives that end together are one event: %s", (_, system, reliability) => {
  const tied = { life: { type: "fixed", value: 0.5 }, dormancy: 1 };
  const components = { a: tied, b: tied, c: { life: { type: "exponential", rate: 1e-9 }, repair } };
  expect(analyze({ components, system }, { times: [1], trials: 1e5 }).reliability[0]).toBeCloseTo(
    reliability,
    2,
  );
});

test("a tie outside a standby group leaves its chain alone", () => {
  const pump = { count: 2, life: { type: "exponential", rate: 0.1 }, repair };
  const group = { standby: { of: ["pump"], switch: 0.9 } };
  const availability = (components, system) =>
    analyze({ components, crews: 1, system }, { times: [5], exact: true }).availability[0];
  const seal = { count: 2, life: { type: "fixed", value: 50 } };
  expect(availability({ pump, seal }, { series: [group, "seal"] })).toBeCloseTo(
    availability({ pump }, group),
    9,
  );
});

test.each([
  ["in a group without spares", { standby: { of: ["seal"], active: 2, switch: 0.5 } }],
  ["under `not`, where both have the same effect", { not: { not: { parallel: ["seal"] } } }],
])("a tie %s has a chain", (_, block) => {
  const components = {
    seal: { count: 2, life: { type: "fixed", value: 1 } },
    pump: { life: { type: "exponential", rate: 0.1 }, repair },
  };
  const { root } = resolveSystem({ components, system: { series: [block, "pump"] } });
  const { curve } = firstFailure(
    buildChain({ root, crews: UNLIMITED_CREWS, untilFailure: true }),
    matrixKernels(),
  );
  expect(curve.at(0.5).reliability).toBeCloseTo(Math.exp(-0.05), 8);
  expect(curve.at(2).reliability).toBeCloseTo(0, 8);
});
