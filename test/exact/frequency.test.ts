import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { availabilitySource } from "../../src/analysis/repairable.js";
import { failureFrequency } from "../../src/exact/frequency.js";
import { compileStructure } from "../../src/exact/structure.js";
import { analyze } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { repaired, solve } from "../markov/models.js";
import { expectation, failureTable, forAll, randomModels } from "./brute-force.js";

describe("the failure frequency with `not`", () => {
  it("is the flow from working to failed states, summed over all states", () => {
    const component = fc.constantFrom(1e-20, 1e-3, 0.3, 0.9).map((unreliability) => ({ unreliability }));
    forAll(randomModels(component, { networks: true, negations: true }), (model) => {
      const system = resolveSystem(model);
      const points = system.units.map((unit) => unit.component.life.at(0));
      const failed = failureTable(system);
      const rateOf = (i, isDown) => (isDown ? 10 + i : 1 / (1 + i));
      const flowFrom = (state) =>
        points.reduce((sum, _, i) => sum + (failed[state ^ (1 << i)] ? rateOf(i, (state >> i) & 1) : 0), 0);
      const structure = compileStructure(system.root);
      const alternations = structure.parts.map((part) => {
        const i = system.units.indexOf(part);
        const { reliability, unreliability } = points[i];
        const [failures, recoveries] = [reliability * rateOf(i, false), unreliability * rateOf(i, true)];
        return { reliability, unreliability, failures, recoveries };
      });
      const wanted = expectation(points, (state) => (failed[state] ? 0 : flowFrom(state)));
      expectClose(failureFrequency(structure, alternations), wanted);
    });
  });

  it("follows in the long run from the mean times alone", () => {
    const c = { life: { type: "uniform", min: 0, max: 200 }, repair: { type: "fixed", value: 10 } };
    const { steadyState } = analyze({ components: { c }, system: { not: "c" } }, { times: [1], trials: 10 });
    expectClose(Object.values(steadyState), [1 / 11, 10 / 11, 1 / 110, 10, 100]);
  });

  it("counts every change of either of two units that must differ", () => {
    const components = { a: repaired(1, 4), b: repaired(2, 3) };
    const system = { parallel: [{ series: ["a", { not: "b" }] }, { series: ["b", { not: "a" }] }] };
    const failureFrequency = availabilitySource(resolveSystem({ components, system }), {}).limit().flow;
    expectClose(failureFrequency, 0.8 * 0.4 * (1 + 3) + 0.2 * 0.6 * (4 + 2));
  });

  it("agrees over time with the Markov chain, with a group among the parts", () => {
    const unlike = Object.fromEntries([1, 2, 3, 4, 5, 6, 7].map((i) => [`u${i}`, repaired(i / 10, i)]));
    const model = {
      components: { ...unlike, pump: repaired(1, 2, { count: 2 }) },
      blocks: { pumps: { standby: { of: ["pump"], switch: 0.9 } } },
      system: { kOutOfN: { k: 7, of: [...Object.keys(unlike), { not: "pumps" }, { not: "u1" }] } },
    };
    const times = [0, 0.3, 5];
    const [direct, byChain] = [solve(model, { times }), solve(model, { times, states: true })];
    expect(direct.method).toMatch(/availability comes from (exact formulas|independent modules)/);
    expect(byChain.method).toContain("availability comes from a Markov chain");
    expectClose(direct.failureFrequency, byChain.failureFrequency, 1e-9);
    expectClose(Object.values(direct.steadyState), Object.values(byChain.steadyState), 1e-9);
  });
});
