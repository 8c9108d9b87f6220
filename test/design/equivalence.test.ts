import { describe, expect, it, vi } from "vitest";
import { JunctionSolver } from "../../src/exact/solvers/junction.js";
import { analyze, equivalence, InputError } from "../../src/index.js";
import { expectClose } from "../close.js";
import { exponential, weibull } from "../simulation/models.js";
import { expectToHold, factorOf, failing, plant } from "./equivalence-models.js";

describe("accuracy", () => {
  const beside = (block, components) => ({
    components: { big: failing(1e-3), ...components },
    system: { series: ["big", block] },
  });

  it.each([1e-9, 1e-20, 1e-100])("keeps the digits of parts of %d beside a large one", (q) => {
    const components = { a: failing(q), b: failing(3 * q) };
    const hazard = (chance) => -Math.log1p(-chance);
    const parallel = beside({ parallel: ["a", "b"] }, components);
    expectClose(factorOf(beside("a", components), { spare: "a", reduce: "a" }), hazard(q * q) / hazard(q));
    expectClose(factorOf(parallel, { spare: "a", reduce: "b" }), hazard(3 * q * q) / hazard(3 * q));
    expectClose(factorOf(parallel, { spare: "a", reduce: ["a", "b"] }), Math.sqrt(q), 1e-11 + 3 * q);
    expectClose(equivalence(parallel, { spare: "a", reduce: "a" }).shenXie.a, 0.999 * 3 * q * q * (1 - q));
    const series = beside(
      { series: ["pair", "a"] },
      { ...components, pair: { ...failing(2 * q), count: 2 } },
    );
    const all = ["a", "pair"];
    expectClose(factorOf(series, { spare: all, reduce: all }), (9 * q) / 5, 1e-11 + 3 * q);
  });

  it("keeps the digits of an MTTF factor that hardly moves the MTTF", () => {
    const model = { components: { a: exponential(1), b: exponential(1e-9) }, system: { series: ["a", "b"] } };
    // 1 / (1 + ρλ) = 2 / (1 + λ) − 1 / (1 + 2λ)
    expectClose(factorOf(model, { spare: "b", reduce: "b", mttf: true }), 2e-9 / (1 + 3e-9), 1e-9);
  });

  it("meets a target of any smallness", () => {
    const model = { components: { a: { ...exponential(1e-6), count: 2 } }, system: { parallel: ["a"] } };
    expectClose(factorOf(model, { targetUnreliability: 1e-60, reduce: "a", time: 1 }), 1e-24, 1e-11);
    expectClose(
      factorOf(model, { targetUnreliability: 1e-60, reduce: "a.1", time: 1 }),
      1e-54 / -Math.expm1(-1e-6),
    );
  });

  it("keeps the digits of a tiny reliability", () => {
    const model = { components: { a: exponential(1), b: exponential(2) }, system: { series: ["a", "b"] } };
    expectClose(factorOf(model, { spare: "a", reduce: "b", time: 200 }), 1 - Math.LN2 / 400);
    expectClose(factorOf(model, { spare: "a", reduce: ["a", "b"], time: 200 }), 1 - Math.LN2 / 600, 1e-11);
  });

  it.each([1e-12, 1e15])("does not depend on the time unit %d", (unit) => {
    const modelIn = (scale) => ({
      ...plant,
      components: { a: weibull(2, scale), b: weibull(0.5, scale), c: weibull(9, scale) },
    });
    for (const criterion of [{ level: 0.4 }, { mttf: true }]) {
      const options = { spare: "c", reduce: "a", ...criterion };
      expectClose(factorOf(modelIn(unit), options), factorOf(modelIn(1), options), 1e-10);
    }
  });

  it("sees a gain in MTTF that lies in a narrow span of time", () => {
    const components = { a: exponential(0.001), b: { life: { type: "normal", mean: 100, sd: 0.01 } } };
    const model = { components, system: { parallel: ["a", "b"] } };
    expect(expectToHold(model, { spare: "b", reduce: "b", mttf: true }, 1e-12).factor).toBeLessThan(0.6);
  });
});

describe("goals", () => {
  const single = (part) => ({ components: { a: part }, system: { series: ["a"] } });

  it("gives each unit of a count its own spares", () => {
    const model = single(exponential(1, { count: 3 }));
    const options = { mode: "cold", copies: 2, time: 1, reduce: "a" };
    expectClose(factorOf(model, { ...options, spare: "a" }), 1 - Math.log(2.5), 1e-10);
    expectClose(factorOf(model, { ...options, spare: "a.2" }), 1 - Math.log(2.5) / 3, 1e-10);
  });

  it("takes a spare part, a group and a block by name", () => {
    const model = {
      components: { a: exponential(1, { count: 2 }), cheap: exponential(2) },
      blocks: { pair: { standby: { of: ["a"] } } },
      system: "pair",
    };
    const options = { spare: "pair", mode: "cold", reduce: "pair", mttf: true };
    expectClose(factorOf(model, options), 2 / 4, 1e-8);
    expectClose(factorOf(model, { ...options, sparePart: "cheap" }), 2 / 2.5, 1e-8);
  });

  it("says what the copy of a group takes from the mode and from its units", () => {
    const model = {
      components: { a: exponential(1, { count: 2, dormancy: 0.5, age: 1 }) },
      blocks: { pair: { standby: { of: ["a"] } } },
      system: "pair",
    };
    const notesOf = (mode) => equivalence(model, { spare: "pair", mode, time: 1 }).notes.join(" ");
    expect(notesOf("cold")).toMatch(/same age as its unit.*dormancy of the spare/);
    expect(notesOf("warm")).not.toMatch(/dormancy of the spare/);
    expect(notesOf("active")).not.toMatch(/dormancy of the spare/);
  });

  it("takes a target with a level as the time to reach it, and honours the mission time", () => {
    const model = single(weibull(2, 10));
    expectClose(factorOf(model, { target: 20, level: 0.9, reduce: "a" }), -Math.log(0.9) / 4);
    expectClose(factorOf({ ...model, missionTime: 20 }, { target: 0.9, reduce: "a" }), -Math.log(0.9) / 4);
    expectClose(factorOf(model, { target: 1e6, mttf: true, reduce: "a" }), (Math.PI / 4) * 1e-10, 1e-10);
  });

  it("warns where the level is jumped over, and where the factor makes no difference", () => {
    const stepped = single({ life: { type: "fixed", value: 1 } });
    expect(equivalence(stepped, { spare: "a", mode: "cold", level: 0.5 }).notes.join()).toMatch(/jumps past/);
    const atStart = equivalence(single(exponential(1)), { spare: "a", reduce: "a", time: 0 });
    expect(atStart).toMatchObject({ factorError: 1, notes: [expect.stringMatching(/no difference/)] });
  });

  it("keeps its digits for thousands of like units, each with a spare", () => {
    const model = { components: { p: { count: 2000, ...exponential(1e-6) } }, system: { series: ["p"] } };
    const wanted = -Math.log1p(-(Math.expm1(-1e-6) ** 2)) / 1e-6;
    expectClose(factorOf(model, { spare: "p", reduce: "p", time: 1 }), wanted, 1e-11);
  });

  it("is right until the reliability underflows, and then refuses", () => {
    const at = (time) => factorOf(single(exponential(1)), { spare: "a", reduce: "a", time });
    expectClose(at(600), 1 - Math.LN2 / 600);
    expect(() => at(1000)).toThrow(/so late/);
  });

  it("gives the ends of the range", () => {
    expect(factorOf(single(failing(0.25)), { target: 0.75, reduce: "a" })).toBe(1);
    expect(factorOf(single(failing(0.25)), { target: 1, reduce: "a" })).toBe(0);
    expect(factorOf(plant, { spare: "a", reduce: "b", time: 0 })).toBe(1);
  });

  it.each([
    [
      plant,
      { target: 0.99, time: 1, reduce: "b" },
      /no hazard at all the reliability is 0.894839, short of .* 0.99$/,
    ],
    [plant, { target: 0.1, mttf: true, reduce: "b" }, /MTTF is already/],
    [single({ life: { type: "fixed", value: 1 } }), { target: 0.5, time: 2, reduce: "a" }, /certain failure/],
    [
      single({ life: { type: "fixed", value: 1 } }),
      { target: 2, mttf: true, reduce: "a" },
      /certain failure/,
    ],
  ])("says why there is no factor %#", (model, options, reason) => {
    expect(equivalence(model, options)).toMatchObject({
      factor: null,
      reason: expect.stringMatching(reason),
    });
  });
});

describe("the ranking", () => {
  const options = { target: 0.8, time: 1 };
  const order = ({ ranking }) => ranking.map(({ name }) => name);

  it("agrees with the factors one by one, and puts those without one last", () => {
    for (const asked of [options, { spare: "c", mttf: true }]) {
      for (const { name, factor } of equivalence(plant, asked).ranking) {
        expect(factor).toBe(factorOf(plant, { ...asked, reduce: name }));
      }
    }
    const result = equivalence(plant, options);
    expect(order(result)).toEqual(["b", "c", "a"]);
    expect(result).toMatchObject({ reduce: ["b"], factor: result.ranking[0].factor });
  });

  /** Stages in series, each of `count` like units in parallel, and no two alike. */
  const stages = (length, count) => {
    const names = Array.from({ length }, (_, i) => `c${i}`);
    return {
      components: Object.fromEntries(
        names.map((name, i) => [name, { count, ...exponential(1e-3 * (1 + i / length)) }]),
      ),
      system: { series: names.map((name) => ({ parallel: [name] })) },
    };
  };

  it.each([1, 2])("is right for 2,000 stages of %d", (count) => {
    const { ranking } = equivalence(stages(2000, count), { spare: "c0", time: 1 });
    expect(ranking).toHaveLength(2000);
    const logReliability = (rate, units) => Math.log1p(-((-Math.expm1(-rate)) ** units));
    const needed = logReliability(1e-3, 2 * count) - logReliability(1e-3, count);
    for (const { name, factor } of ranking.filter((_, i) => i % 100 === 0)) {
      const rate = 1e-3 * (1 + name.slice(1) / 2000);
      expectClose(logReliability(factor * rate, count) - logReliability(rate, count), needed, 1e-11);
    }
  });

  it("is right by the MTTF, where a component is a small part of the system", () => {
    const { ranking, target } = equivalence(stages(40, 2), { spare: "c0", mttf: true });
    const { name, factor } = ranking[20];
    const model = stages(40, 2);
    model.components[name].hazardFactor = factor;
    expectClose(analyze(model, { times: [1] }).mttf, target, 1e-10);
  });

  it.each([1, 2])("reads about as many inputs for each of 2,000 stages of %d as for each of 200", (count) => {
    const { evaluate } = JunctionSolver.prototype;
    const inputsPerStage = (length) => {
      let inputs = 0;
      const spy = vi
        .spyOn(JunctionSolver.prototype, "evaluate")
        .mockImplementation(function (wiring, chances) {
          inputs += wiring.inputs.length;
          evaluate.call(this, wiring, chances);
        });
      equivalence(stages(length, count), { spare: "c0", time: 1 });
      spy.mockRestore();
      return inputs / length;
    };
    expect(inputsPerStage(2000)).toBeLessThan(2 * inputsPerStage(200));
  });

  it("goes by cost where costs are given", () => {
    const result = equivalence(plant, { ...options, costs: { a: 1, b: 100, c: 10 } });
    expect(order(result)).toEqual(["c", "b", "a"]);
    expectClose(2 ** (-result.ranking[0].cost / 10), result.factor);
    expect(result.ranking[2].cost).toBeNull();
  });
});

describe("refusals", () => {
  const sharing = { ...plant, system: { loadSharing: { of: ["b", "c"], factors: [1, 2] } } };
  const asked = { spare: "b", time: 1 };

  it.each([
    [plant, { time: 1 }, /spare: is required/],
    [plant, { ...asked, target: 0.9 }, /target: sets a second goal/],
    [plant, { ...asked, mttf: true }, /mttf: is a second criterion/],
    [plant, { spare: "b" }, /time: is required/],
    [plant, { spare: "b", level: 1 }, /level: must be a reliability above 0 and below 1/],
    [plant, { spare: "b", steadyState: true }, /needs a model with repair/],
    [plant, { target: 90, time: 1 }, /target: must be a probability/],
    [plant, { target: 0.9, time: 1, mode: "cold" }, /mode: needs a spare/],
    [plant, { ...asked, reduce: "toString" }, /reduce: no component, unit or block is named "toString"/],
    [plant, { ...asked, spare: "a", mode: "warm" }, /dormancy: is required/],
    [plant, { ...asked, switch: 0.9 }, /switch: applies only/],
    [plant, { ...asked, sparePart: { reliability: 2 } }, /sparePart: reliability: must be/],
    [plant, { ...asked, sparePart: "bb" }, /sparePart: no component is named "bb"/],
    [plant, { ...asked, costs: { d: 1 } }, /costs: the system has no component named "d"/],
    [sharing, asked, /"b" shares a load/],
    [sharing, { ...asked, spare: "a" }, /does not use "a"/],
    [{ ...plant, system: { not: "b" } }, { spare: "b", mttf: true }, /without `not`/],
    [{ components: { b: failing(0.1) }, system: "b" }, { spare: "b", mttf: true }, /infinite MTTF/],
    [{ components: { b: failing(0.1) }, system: "b" }, { spare: "b", level: 0.5 }, /never falls so low/],
  ])("names the cause %#", (model, options, message) => {
    expect(() => equivalence(model, options)).toThrow(message);
    expect(() => equivalence(model, options)).toThrow(InputError);
  });
});
