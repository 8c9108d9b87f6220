import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chainSource } from "../../src/analysis/availability/source.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { firstFailure } from "../../src/markov/first-failure.js";
import { markovGroupCurve } from "../../src/markov/group-curve.js";
import { jointAvailability } from "../../src/markov/importance.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { Budget } from "../../src/numerics/budget.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { bruteForce } from "./brute-force.js";
import { repaired } from "./models.js";
import { trees } from "./random-trees.js";

const TIME = 1.3;

const built = (model, options) => {
  const { root, crews } = resolveSystem(model);
  return buildChain({ root, crews, demand: model.demand, ...options });
};
const sourceOf = (model) => chainSource(built(model), matrixKernels());
const firstFailureOf = (model) => firstFailure(built(model, { untilFailure: true }), matrixKernels());

/** Undefined for a model that is not valid, or too large for brute force. */
function wantedOf(model) {
  try {
    return bruteForce(model, TIME, 200);
  } catch (error) {
    if (error.name === "InputError" || error.name === "RangeError") return undefined;
    throw error;
  }
}

function expectAgreement(model, wanted) {
  const { levelAt, accounts } = sourceOf(model);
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
  for (const key of ["spending", "avoidableDowntime"]) {
    for (const [name, amount] of Object.entries(sums[key]))
      expect(accounts[key](TIME).get(name) ?? 0, `${key} of ${name}`).toBeCloseTo(Math.max(0, amount), 10);
  }
  const { used = 0, inStock = 0 } = accounts.parts(TIME).get("kits") ?? {};
  expectClose([used, inStock], [sums.used("kits"), sums.inStock("kits")], 1e-9);
  for (const [{ id }, part] of jointAvailability(resolveSystem(model), TIME, matrixKernels()).parts)
    expectClose([part.ifWorking, part.ifFailed], [wanted.downIf(id, true), wanted.downIf(id, false)], 1e-9);
}

test.each([
  ["without", false],
  ["with", true],
])("random trees %s repair agree with a chain that lumps and forgets nothing", (_, repairs) => {
  let symmetric = 0;
  const agrees = (model) => {
    const wanted = wantedOf(model);
    fc.pre(wanted !== undefined);
    expectAgreement(model, wanted);
    symmetric += Number(built(model).orbits.some((orbit) => orbit.length > 1));
  };
  const numRuns = 40 * Number(process.env.BATHTUB_FUZZ ?? 1);
  fc.assert(fc.property(trees(repairs), agrees), {
    seed: Number(process.env.BATHTUB_SEED ?? 18),
    numRuns,
    endOnFailure: true,
  });
  expect(symmetric).toBeGreaterThan(numRuns / 20);
});

const lasting = (rate, more) => ({ life: exponential(rate), ...more });
const numbered = (count, make) => Array.from({ length: count }, (_, i) => make(i + 1));
const statesUntilFailure = (model) => built(model, { untilFailure: true }).states;

describe("like subtrees are counted", () => {
  test("at every depth, in three copies of the HECS computer", () => {
    const unit = (rate, count) => lasting(rate, { dormancy: 0, count });
    const kinds = {
      a: unit(1e-4),
      b: unit(1e-4),
      s: unit(1e-4),
      m: unit(6e-5, 5),
      bus: unit(1e-6, 2),
      hw: unit(5e-5),
      sw: unit(6e-5),
    };
    const computer = (i) => ({
      series: [
        { parallel: [{ standby: [`a${i}`, `s${i}`] }, { standby: [`b${i}`, `s${i}`] }] },
        { kOutOfN: { k: 3, of: [`m${i}`] } },
        { parallel: [`bus${i}`] },
        { series: [`hw${i}`, `sw${i}`] },
      ],
    });
    const components = Object.fromEntries(
      numbered(3, (i) => Object.entries(kinds).map(([name, kind]) => [name + i, kind])).flat(),
    );
    const model = { components, system: { kOutOfN: { k: 2, of: numbered(3, computer) } } };
    // Each computer works in 24 ways: 2,600 states for three of them, 300 for two, and the failure.
    expect(statesUntilFailure(model)).toBe(2901);
    const one = 1 - bruteForce({ components, system: computer(1) }, TIME).unreliability;
    expectClose(firstFailureOf(model).curve.at(TIME).unreliability, (1 - one) ** 2 * (1 + 2 * one), 1e-8);
  });

  test("by rows and by columns, where each supply fails one unit of each row", () => {
    const columns = ["a", "b", "c", "s"];
    const cells = numbered(2, (i) => columns.map((column) => [column + i, lasting(0.11, { dormancy: 0 })]));
    const row = (i) => ({
      kOutOfN: { k: 2, of: ["a", "b", "c"].map((column) => ({ standby: [column + i, `s${i}`] })) },
    });
    const model = {
      components: Object.fromEntries([...cells.flat(), ...columns.map((column) => [column, lasting(0.05)])]),
      system: { series: numbered(2, row) },
      dependencies: columns.map((column) => ({ trigger: column, fails: numbered(2, (i) => column + i) })),
    };
    const apart = built(model, { untilFailure: true, named: true });
    expect(statesUntilFailure(model)).toBeLessThan(apart.states / 8);
    expectClose(
      firstFailureOf(model).meanTime().value,
      firstFailure(apart, matrixKernels()).meanTime().value,
      1e-12,
    );
  });

  test("with the order of their queue for a crew", () => {
    const model = {
      components: { pump: repaired(0.3, 2), valve: repaired(0.7, 1.1) },
      blocks: { train: { series: ["pump", "valve"], count: 3 } },
      system: { parallel: ["train"] },
      crews: 1,
    };
    const [counted, apart] = [built(model), built(model, { named: true })];
    expect([counted.states, apart.states]).toEqual([329, 1957]);
    expectClose(
      ...[counted, apart].map((chain) => chainSource(chain, matrixKernels()).levelAt(TIME).down),
      1e-10,
    );
  });

  test("up to a limit that a large fleet is known to pass before it is explored", () => {
    const fleet = (count) => ({
      components: { pump: repaired(0.3, 2), valve: repaired(0.7, 1.1) },
      blocks: { train: { series: ["pump", "valve"], count } },
      system: { kOutOfN: { k: count / 2, of: ["train"] } },
    });
    // Up to 10 trains are down, each in one of three ways.
    expect(built(fleet(20), { untilFailure: true, maxStates: 287 }).states).toBe((11 * 12 * 13) / 6 + 1);
    const before = Budget.spent;
    expect(() => statesUntilFailure(fleet(200))).toThrow(/passes the limit/);
    expect(Budget.spent - before).toBeLessThan(1e8);
  });

  test("and so is a fleet that one trigger fails", () => {
    const model = {
      components: { u: repaired(0.01, 1, { count: 60, crew: "fitters" }), supply: repaired(0.001, 1) },
      system: { kOutOfN: { k: 50, of: ["u"] } },
      dependencies: [{ trigger: "supply", fails: ["u"] }],
      crews: { fitters: 2 },
    };
    expect(built(model).states).toBe(2 * 61);
  });

  test("but the unit that a trigger fails first is repaired first", () => {
    const unit = repaired(0.3, 2, { costs: { repair: 5 } });
    const model = {
      components: { a: unit, b: unit, x: unit },
      system: { parallel: ["a", "b"] },
      dependencies: [{ trigger: "x", fails: ["b", "a"] }],
      crews: 1,
      demand: 1,
    };
    expectAgreement(model, bruteForce(model, TIME));
  });
});

describe("forgetting", () => {
  const components = Object.fromEntries(numbered(8, (i) => [`u${i}`, lasting(i / 10, { dormancy: 0 })]));
  const rest = { parallel: numbered(6, (i) => `u${i + 2}`) };

  test("leaves one state for a system that can no longer fail", () => {
    const model = { components, system: { parallel: [{ failsInOrder: ["u1", "u2"] }, rest] } };
    // While the gate is clear or armed, the rest has 64 states; once it has failed, 63.
    expect(statesUntilFailure(model)).toBe(64 + 64 + 63 + 2);
    expect(firstFailureOf(model).meanTime().value).toBe(Infinity);
    expectClose(sourceOf(model).limit().down, 1 / 3, 1e-12);
  });

  test("drops a trigger whose units have failed", () => {
    const model = {
      components,
      system: { parallel: ["u1", "u2"] },
      dependencies: [{ trigger: rest, fails: ["u1"] }],
    };
    expect(statesUntilFailure(model)).toBe(63 + 63 + 2);
  });

  test("follows a group that no longer matters while it can take a shared spare", () => {
    const model = {
      components,
      system: { parallel: [{ series: ["u4", { standby: ["u1", "u3"] }] }, { standby: ["u2", "u3"] }] },
    };
    expectClose(
      firstFailureOf(model).curve.at(TIME).unreliability,
      bruteForce(model, TIME).unreliability,
      1e-10,
    );
  });
});

describe("lives that wear", () => {
  const worn = (scale) => ({ life: { type: "weibull", shape: 2, scale } });
  const components = { a: worn(1), b: worn(2) };
  const failed = (scale) => -Math.expm1(-((TIME / scale) ** 2));
  // With one shape, a is the first to fail with the chance 0.8 at any time.
  const first = 0.8 * failed(1.25 ** -0.5);

  test.each([
    ["a priority-and", { system: { failsInOrder: ["b", "a"] } }, failed(1) - first],
    ["an exclusion", { system: "a", dependencies: [{ exclusive: ["a", "b"] }] }, first],
    ["a trigger", { system: "a", dependencies: [{ trigger: "b", fails: ["a"] }] }, first / 0.8],
  ])("age with the chain under %s", (_, rules, wanted) => {
    expectClose(firstFailureOf({ components, ...rules }).curve.at(TIME).unreliability, wanted, 1e-8);
  });

  test("do not fit a sequence, nor an exclusion that a repair ends", () => {
    const refusal = /pace of its ageing depends on other units/;
    expect(() => built({ components, system: "b", dependencies: [{ sequence: ["a", "b"] }] })).toThrow(
      refusal,
    );
    const mended = { components: { ...components, b: repaired(1, 1) }, system: "a" };
    expect(() => built({ ...mended, dependencies: [{ exclusive: ["a", "b"] }] })).toThrow(refusal);
  });
});

test("a large chain solves for its mean life", () => {
  const components = Object.fromEntries(numbered(15, (i) => [`u${i}`, lasting(i)]));
  const { root } = resolveSystem({ components, system: { parallel: Object.keys(components) } });
  // By inclusion and exclusion over the sets of units.
  const terms = [[-1, 0]];
  for (let rate = 1; rate <= 15; rate++) terms.push(...terms.map(([sign, sum]) => [-sign, sum + rate]));
  const wanted = terms.slice(1).reduce((mean, [sign, sum]) => mean + sign / sum, 0);
  expectClose(markovGroupCurve(root).solveMean().value, wanted, 1e-10);
});

test("states say what a priority gate remembers, and which group has a shared spare", () => {
  const chain = built({
    components: Object.fromEntries(["a", "b", "s"].map((name) => [name, repaired(1, 2)])),
    blocks: {
      left: { standby: ["a", "s"] },
      right: { standby: ["b", "s"] },
      gate: { failsInOrder: ["left", "right"] },
    },
    system: "gate",
  });
  const names = numbered(chain.states, (i) => chain.nameOf(i - 1));
  expect(new Set(names).size).toBe(chain.states);
  expect(names).toContain("failed: a, b; 1 empty in right; s in left; gate: out of order");
});

test("a trigger that a repair without time fires again is refused", () => {
  const model = {
    components: { a: lasting(1, { repair: { type: "fixed", value: 0 } }) },
    system: "a",
    dependencies: [{ trigger: { not: "a" }, fails: ["a"] }],
  };
  expect(() => built(model)).toThrow(/without end/);
});
