import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cutsets } from "../../src/analysis/cutsets.js";
import { InputError } from "../../src/errors.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { failureTable, forAll, grid, minimalCutSets, randomModels } from "./brute-force.js";

const component = fc
  .constantFrom(0, 1e-20, 1e-3, 0.1, 0.3, 0.5, 0.9, 1)
  .map((unreliability) => ({ unreliability }));
const units = (count) => ({ u: { count, unreliability: 0.01 } });
const pump = { count: 2, life: { type: "exponential", rate: 1 } };

describe("against all states of a small system", () => {
  it.each([{}, { networks: true }, { networks: true, negations: true }])(
    "finds the same sets: %o",
    (kinds) => {
      forAll(randomModels(component, kinds), fc.nat(5), (model, few) => {
        const system = resolveSystem(model);
        const sets = minimalCutSets(failureTable(system)).map((state) =>
          system.units.filter((_, i) => (state >> i) & 1).map(({ name }) => name),
        );
        const result = cutsets(model, { top: 1000 });
        const spelt = (list) => list.map((set) => set.toSorted().join()).sort();
        expect(spelt(result.top.map(({ components }) => components))).toEqual(spelt(sets));
        expect(result.count).toBe(sets.length);
        const byOrder = {};
        for (const { length } of sets) byOrder[length] = (byOrder[length] ?? 0) + 1;
        expect(result.byOrder).toEqual(byOrder);
        expect(result.singlePoints.toSorted()).toEqual(spelt(sets.filter(({ length }) => length === 1)));

        const chanceOf = (set) =>
          set.reduce((product, name) => product * model.components[name].unreliability, 1);
        const descending = sets.map(chanceOf).sort((a, b) => b - a);
        const listed = ({ top }) => top.map(({ probability }) => probability);
        expectClose(listed(result), descending);
        expectClose(listed(cutsets(model, { top: few })), descending.slice(0, few));
      });
    },
  );
});

describe("counts without listing", () => {
  it("the choices of a vote", () => {
    const result = cutsets({ components: units(120), system: { kOutOfN: { k: 71, of: ["u"] } } });
    expectClose(result.count, 1.836174446155495e34);
    expect(result.top.map(({ components }) => components.length)).toEqual(Array(10).fill(50));
    expect(result.notes.join()).toMatch(/rounded/);
  });

  it("past the largest number", () => {
    const model = { components: units(5000), system: { kOutOfN: { k: 2500, of: ["u"] } } };
    expect(cutsets(model, { top: 1 }).byOrder).toEqual({ 2501: Infinity });
  });

  it("the cuts between opposite corners of a grid", () => {
    expect([2, 3, 4].map((side) => cutsets(grid(side, () => ({ reliability: 0.9 }))).count)).toEqual([
      4, 30, 348,
    ]);
  });

  it("in one module of 5,000 variables", () => {
    const series = Array.from({ length: 4999 }, (_, i) => ({ parallel: [`u.${i + 1}`, `u.${i + 2}`] }));
    expect(cutsets({ components: units(5000), system: { series } }).byOrder).toEqual({ 2: 4999 });
  });
});

describe("the probabilities", () => {
  it("are taken at the B10 life where no time is given", () => {
    const result = cutsets({ components: { pump }, system: { parallel: ["pump"] } });
    expectClose(result.top[0].probability, 0.1, 1e-9);
    expect(result.notes.join()).toMatch(/B10/);
  });

  it("are long-run unavailabilities with repair", () => {
    const components = { pump: { ...pump, repair: { type: "exponential", rate: 9 } } };
    const result = cutsets({ components, system: { parallel: ["pump"] } });
    expect(result).toMatchObject({ time: Infinity, basis: "availability" });
    expectClose(result.top[0].probability, 0.01);
  });

  it("take a standby group as one part", () => {
    const result = cutsets(
      { components: { pump }, blocks: { pumps: { standby: { of: ["pump"] } } }, system: "pumps" },
      { time: 1 },
    );
    expect(result.top[0].components).toEqual(["pumps"]);
    expectClose(result.top[0].probability, 1 - 2 / Math.E);
  });

  it.each([
    [{ standby: { of: ["a", "b"] } }, []],
    [{ standby: { of: ["a", "b"], switch: 0.9 } }, []],
    [{ standby: { of: ["a", "b", "c"], active: 2 } }, []],
    [{ standby: { of: [{ series: ["a", "b"] }, "c"] } }, []],
    [{ loadSharing: { of: ["a", "b"], k: 1, factors: [1, 2] } }, []],
    [{ standby: { of: ["a", "b"], switch: 0 } }, ["a"]],
    [{ loadSharing: { of: ["a", "b"], k: 2, factors: [1] } }, ["a", "b"]],
    [{ standby: { of: [{ series: ["a", { standby: { of: ["b", "c"] } }] }, "d"], active: 2 } }, ["a", "d"]],
    [{ parallel: ["c", { standby: { of: ["a", "b"], switch: 0 } }] }, []],
  ])("name as single points only the units of a group that have no spare: %j", (block, inside) => {
    const components = Object.fromEntries(
      ["a", "b", "c", "d", "bus"].map((name) => [name, { life: pump.life }]),
    );
    const { singlePoints } = cutsets({ components, system: { series: ["bus", block] } }, { time: 1 });
    expect(singlePoints).toEqual(["bus", ...inside]);
  });
});

it("counts a unit that is also in a group as a part beside it, and says so", () => {
  const entangled = { components: { pump }, system: { series: ["pump.1", { standby: { of: ["pump"] } }] } };
  const { singlePoints, notes } = cutsets(entangled);
  expect(singlePoints).toEqual(["pump.1"]);
  expect(notes.join()).toMatch(/"pump.1" is a part of its own/);
});

it("refuses a wrong number of sets", () => {
  expect(() => cutsets({ components: units(1), system: "u" }, { top: -1 })).toThrow(InputError);
});
