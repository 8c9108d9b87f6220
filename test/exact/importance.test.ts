import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { cutsets } from "../../src/analysis/cutsets.js";
import { importance } from "../../src/analysis/importance/importance.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { expectation, failureTable, forAll, grid, minimalCutSets, randomModels } from "./brute-force.js";

const component = fc.constantFrom(
  ...[0, 1e-30, 1e-12, 1e-3, 0.1, 0.5, 1].map((unreliability) => ({ unreliability })),
  { reliability: 1e-15 },
);

/** The measures of unit i, from `mean(value)`, the expectation of a function of the state. */
function measuresOf(failed, i, mean) {
  const bit = 1 << i;
  const sets = minimalCutSets(failed).filter((set) => set & bit);
  const failure = mean((state) => failed[state]);
  const gain = mean((state) => failed[state] - failed[state & ~bit]);
  return {
    birnbaum: mean((state) => failed[state | bit] - failed[state & ~bit]),
    improvementPotential: gain,
    criticality: gain / failure,
    fussellVesely: mean((state) => sets.some((set) => (set & state) === set)) / failure,
    riskAchievementWorth: mean((state) => failed[state | bit]) / failure,
    riskReductionWorth: failure / mean((state) => failed[state & ~bit]),
  };
}

describe("against all states of a small system", () => {
  it.each([{}, { networks: true }, { negations: true }])("gives every measure: %o", (kinds) => {
    forAll(randomModels(component, kinds), (model) => {
      const system = resolveSystem(model);
      const failed = failureTable(system);
      const points = system.units.map((unit) => unit.component.life.at(0));
      const halves = points.map(() => ({ reliability: 0.5, unreliability: 0.5 }));
      const { components, failureProbability } = importance(model);
      system.units.forEach(({ name }, i) => {
        const wanted = measuresOf(failed, i, (value) => expectation(points, value));
        const structural = expectation(
          halves,
          (state) => failed[state | (1 << i)] - failed[state & ~(1 << i)],
        );
        expect(components[name].structural).toBeCloseTo(structural, 13);
        if (!system.coherent) expect(components[name].fussellVesely).toBeNull();
        const checked = system.coherent
          ? Object.keys(wanted)
          : ["riskAchievementWorth", "riskReductionWorth"];
        if (failureProbability === 0) expect(components[name].criticality).toBeNull();
        else for (const measure of checked) expectClose(components[name][measure], wanted[measure], 1e-10);
      });
    });
  });
});

describe("large structures", () => {
  it("keep the worths of a vote deep in its tail", () => {
    const q = 1e-6;
    const vote = (count, k) => ({
      components: { u: { count, unreliability: q } },
      system: { kOutOfN: { k, of: ["u"] } },
    });
    const [whole, ifWorking, ifFailed] = [vote(200, 180), vote(199, 179), vote(199, 180)].map((model) =>
      importance(model),
    );
    const measures = whole.components["u.7"];
    expectClose(measures.riskReductionWorth, whole.failureProbability / ifWorking.failureProbability, 1e-10);
    expectClose(measures.riskAchievementWorth, ifFailed.failureProbability / whole.failureProbability, 1e-10);
    expectClose(measures.fussellVesely, q * measures.riskAchievementWorth, 1e-10);
  });

  it("give the same bits on both back ends", () => {
    const model = grid(8, (i) => ({ unreliability: 0.5 / (1 + i) }));
    const on = (backend) => importance(model, { backend, fussellVesely: false });
    expect(on("wasm")).toEqual(on("js"));
  });
});

describe("with repair", () => {
  const unit = { life: exponential(1), repair: exponential(10) };
  const system = { series: ["a", { parallel: ["b", "c"] }] };

  it("works on availability, in the long run by default", () => {
    const repaired = importance({ components: { a: unit, b: unit, c: unit }, system });
    const fixed = { unreliability: 1 / 11 };
    const wanted = importance({ components: { a: fixed, b: fixed, c: fixed }, system });
    expect(repaired).toMatchObject({ basis: "availability", time: Infinity, ranking: ["a", "b", "c"] });
    expectClose(Object.values(repaired.components.b), Object.values(wanted.components.b));
  });

  it.each([
    system,
    { kOutOfN: { k: 2, of: ["a", "b", "c"] } },
    { parallel: [{ series: ["a", "b"] }, { series: ["a", "c"] }] },
  ])("follows the queue for one crew: %j", (structure) => {
    const model = { components: { a: unit, b: unit, c: unit }, crews: 1, system: structure };
    // Like units: j are down with a weight of 3!/(3 − j)! · 0.1^j, and any j are as likely as any others.
    const weights = [1, 0.1, 0.1, 0.02, 0.1, 0.02, 0.02, 0.006];
    const mean = (value) => weights.reduce((sum, weight, state) => sum + weight * value(state), 0) / 1.366;
    const resolved = resolveSystem(model);
    const { components } = importance(model);
    resolved.units.forEach(({ name }, i) => {
      for (const [measure, wanted] of Object.entries(measuresOf(failureTable(resolved), i, mean))) {
        expectClose(components[name][measure], wanted, 1e-9);
      }
    });
  });

  it("gives like units with a common cause what it gives units that barely differ", () => {
    const model = (spread) => ({
      components: { a: unit, b: unit, c: unit, d: unit, e: { ...unit, repair: exponential(10 + spread) } },
      commonCause: { flood: { of: ["a", "b", "c"], beta: 0.1 } },
      crews: 1,
      system: { series: [{ kOutOfN: { k: 2, of: ["a", "b", "c"] } }, { parallel: ["d", "e"] }] },
    });
    const [alike, unlike] = [0, 1e-9].map((spread) => importance(model(spread)).components);
    for (const name of ["a", "c", "d", "e", "flood"])
      expectClose(Object.values(alike[name]), Object.values(unlike[name]), 1e-8);
    const singly = importance({
      ...model(0),
      blocks: { x: { series: ["a", "a"] } },
      system: { series: [{ kOutOfN: { k: 2, of: ["x", "b", "c"] } }, { parallel: ["d", "e"] }] },
    });
    expectClose(Object.values(alike.a), Object.values(singly.components.a), 1e-8);
  });

  it("takes a repaired standby pair as one part", () => {
    const components = { a: unit, spare: { ...unit, count: 2 } };
    const result = importance({ components, system: { series: ["a", { standby: { of: ["spare"] } }] } });
    expect(result.ranking).toEqual(["a", "standby(spare.1, spare.2)"]);
    expectClose(result.components.a.birnbaum, 1.1 / 1.105, 1e-9);
  });
});

it("ranks by the measure asked for, whatever the names", () => {
  const components = {
    1: { unreliability: 0.01 },
    toString: { unreliability: 0.5 },
    2: { unreliability: 0.4 },
  };
  const model = { components, system: { series: ["1", { parallel: ["toString", "2"] }] } };
  expect(importance(model).ranking).toEqual(["2", "toString", "1"]);
  expect(importance(model, { rankBy: "birnbaum" }).ranking).toEqual(["1", "2", "toString"]);
});

it.each([
  ["b", "a"],
  ["a", "b"],
])("tells a common cause from the unit whose name it bears, with %s before %s", (...series) => {
  const model = {
    components: { a: { life: exponential(0.1), count: 2 }, b: { life: exponential(0.4), count: 2 } },
    commonCause: { "a.1": { of: ["b"], beta: 0.5 } },
    system: { series },
  };
  const { components, ranking } = importance(model, { time: 1 });
  expect(ranking.toSorted()).toEqual(["a.1", "a.1 #2", "a.2", "b.1", "b.2"]);
  expectClose(components["a.1"].failureProbability, -Math.expm1(-0.1), 1e-12);
  expectClose(components["a.1 #2"].failureProbability, -Math.expm1(-0.2), 1e-12);
  expect(cutsets(model, { time: 1 }).singlePoints.toSorted()).toEqual(ranking.toSorted());
});
