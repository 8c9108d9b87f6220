import { describe, expect, test } from "vitest";
import { chainSource } from "../../src/analysis/availability/source.js";
import { availabilitySource } from "../../src/analysis/repairable.js";
import { cutSetsOf } from "../../src/cli/qualitative.js";
import { meanLife } from "../../src/distributions/mean-life.js";
import { analyze, cutsets, equivalence, importance, sil } from "../../src/index.js";
import { matrixKernels } from "../../src/kernels/matrix.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { firstFailure } from "../../src/markov/first-failure.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { integrate } from "../../src/numerics/quadrature.js";
import { expectClose } from "../close.js";
import { randomSource } from "../matrices/examples.js";
import { randomTree } from "./random-trees.js";

const weibull = (shape, scale) => ({ life: { type: "weibull", shape, scale } });
const fixed = (value) => ({ life: { type: "fixed", value } });
const uniform = (min, max) => ({ life: { type: "uniform", min, max } });
const rate = (failureRate, more = {}) => ({ failureRate, ...more });
const exact = (model, ...times) => analyze(model, { times, exact: true });
const named = (prefix, count) => Array.from({ length: count }, (_, i) => `${prefix}${i}`);
const each = (names, make) => Object.fromEntries(names.map((name, i) => [name, make(i)]));
const trees = (count, options) => {
  const random = randomSource(18);
  return Array.from({ length: count }, () => randomTree(() => Math.abs(random()), options));
};

/** From one chain of the model as it is written. */
function wholeChain(model) {
  const { root, crews } = resolveSystem(model);
  return firstFailure(buildChain({ root, crews, untilFailure: true }), matrixKernels());
}

function expectAsWholeChain(model, times) {
  const [result, { curve, meanTime }] = [exact(model, ...times), wholeChain(model)];
  for (const key of ["unreliability", "reliability"])
    expectClose(
      result[key],
      times.map((t) => curve.at(t)[key]),
      1e-7,
    );
  expectClose(result.mttf, meanTime().value, 1e-7);
  return result;
}

describe("independent modules", () => {
  test("give what one chain of the whole does", () => {
    for (const model of trees(120)) expectAsWholeChain(model, [0, 1e-3, 1, 10]);
  });

  test("with repair, crews and costs give what one chain of the whole does", () => {
    for (const [i, model] of trees(30, { repair: true, size: 5 }).entries()) {
      const { u0, u1 } = model.components;
      if (!u0.mttr || !u1.mttr) continue;
      if (i % 2 === 0) Object.assign(model, { crews: { fitters: 1 } });
      for (const unit of [u0, u1])
        Object.assign(unit, i % 2 === 0 ? { crew: "fitters" } : { costs: { repair: 3 } });
      const system = resolveSystem(model);
      const measures = ({ levelAt, limit, accounts }) =>
        [
          levelAt(1).down,
          limit().down,
          limit().flow,
          accounts.failures(1),
          accounts.spending(1).get("u0") ?? 0,
        ].map((value) => value + 1e-6);
      const whole = chainSource(buildChain(system), matrixKernels());
      expectClose(measures(availabilitySource(system, {})), measures(whole), 1e-6);
      expectAsWholeChain(model, [1]);
    }
  });

  test("have a mean life that ignores the trace of hazard in a settled chain", () => {
    const meanOf = (power) =>
      meanLife({
        at(t) {
          const reliability = (1 + t) ** -power;
          return { reliability, unreliability: 1 - reliability, hazard: power / (1 + t) + 1e-300 };
        },
        breakpoints: [],
      }).value;
    expectClose([0, 0.7, 1.01].map(meanOf), [Infinity, Infinity, 100], 1e-8);
  });

  test("leave thousands of static units out of the chains, also with repair", () => {
    const pair = (repair) => ({
      components: {
        a: rate(0.01, repair),
        b: rate(0.02, repair),
        s: rate(0.01, repair),
        x: rate(1e-3, repair),
      },
      blocks: { left: { standby: ["a", "s"] }, right: { standby: ["b", "s"] } },
      system: { series: ["left", "x", "right"] },
    });
    const many = (model, count) => ({
      ...model,
      components: { ...model.components, rest: rate(1e-6, { count: 2000 }) },
      blocks: { ...model.blocks, train: { ...model.system, count } },
      system: { series: ["train", "rest"] },
    });
    const plain = wholeChain(pair({})).curve.at(5).reliability;
    expectClose(exact(many(pair({}), 100), 5).reliability[0], plain ** 100 * Math.exp(-0.01), 1e-8);
    const [one] = exact(pair({ mttr: 2 }), 5).availability;
    const { levelAt } = availabilitySource(resolveSystem(many(pair({ mttr: 2 }), 100)), {});
    expectClose(levelAt(5).up, one ** 100 * Math.exp(-0.01), 1e-8);
  });

  test("a unit that a module shares with a static rest is conditioned on", () => {
    const rest = named("s", 10);
    const model = (kind) => ({
      components: {
        x: rate(0.3),
        y: rate(0.5),
        z: rate(0.2),
        ...each(rest, (i) => rate(0.1 + (i % 2) / 10)),
      },
      system: { [kind]: [{ failsInOrder: ["x", "y"] }, { kOutOfN: { k: 6, of: ["x", "z", ...rest] } }] },
      dependencies: [{ trigger: "z", fails: ["y"], probability: 0.4 }],
    });
    for (const kind of ["series", "parallel"]) {
      const { method, hazard } = expectAsWholeChain(model(kind), [1e-4, 2, 60]);
      expect(method).toMatch(/conditioned/);
      expectClose(hazard[1], wholeChain(model(kind)).curve.at(2).hazard, 1e-7);
    }
  });
});

describe("a trigger without repair", () => {
  test("is static logic for units under static gates", () => {
    const units = named("u", 200);
    const result = exact(
      {
        components: { supply: weibull(1.5, 1000), ...each(units, (i) => weibull(2, 100 + i)) },
        system: { parallel: units },
        dependencies: [{ trigger: "supply", fails: units, probability: 0.4 }],
      },
      500,
    );
    const spread = 0.4 * -Math.expm1(-(0.5 ** 1.5));
    const alone = units.reduce((all, _, i) => all * -Math.expm1(-((500 / (100 + i)) ** 2)), 1);
    expectClose(result.unreliability[0], spread + (1 - spread) * alone, 1e-10);
  });

  test("is so for a group that it fails whole, and along a cascade", () => {
    const components = { a: weibull(2, 3), b: weibull(2, 4), t: weibull(3, 5), first: rate(0.1) };
    const dependencies = [
      { trigger: "first", fails: ["t"] },
      { trigger: "t", fails: ["a", "b"] },
    ];
    const [alone] = exact({ components, system: { standby: ["a", "b"] } }, 4).reliability;
    const { reliability } = exact({ components, system: { standby: ["a", "b"] }, dependencies }, 4);
    expectClose(reliability[0], alone * Math.exp(-0.512 - 0.4), 1e-9);
  });

  test("comes just before what it fails, also at time 0", () => {
    const components = { t: { unreliability: 1 }, a: weibull(2, 1), b: { unreliability: 0.5 } };
    const dependencies = [{ trigger: "t", fails: ["a"] }];
    const after = (...failsInOrder) =>
      exact({ components, system: { failsInOrder }, dependencies }, 1).unreliability[0];
    expect([after("a", "b"), after("b", "a")]).toEqual([0, 0.5]);
  });
});

describe("priority gates of independent members", () => {
  test("keep the digits of a tiny probability", () => {
    const model = { components: { a: { ...weibull(2, 100), count: 5 } }, system: { failsInOrder: ["a"] } };
    const times = [1e-10, 1, 100, 1e4];
    const { unreliability, mttf, bLives } = exact(model, ...times);
    expectClose(
      unreliability,
      times.map((t) => (-Math.expm1(-((t / 100) ** 2))) ** 5 / 120),
      1e-9,
    );
    expect([mttf, bLives.B1]).toEqual([Infinity, Infinity]);
  });

  test("take blocks, groups and triggers as members", () => {
    const components = {
      a: weibull(0.7, 2),
      b: weibull(3, 2),
      c: weibull(2, 1),
      d: weibull(2, 2),
      t: rate(0.2),
      e: weibull(2, 4),
    };
    const dependencies = [{ trigger: "t", fails: ["e"] }];
    const [first, second] = [{ parallel: ["a", "b"] }, { standby: ["c", "d"] }];
    const system = { failsFirst: [{ failsInOrder: [first, second] }, "e"] };
    const density = (ts) => exact({ components, system: second }, ts);
    const wanted = integrate(
      (t) => {
        const { hazard, reliability } = density(t);
        const before = -Math.expm1(-((t / 2) ** 0.7)) * -Math.expm1(-((t / 2) ** 3));
        return hazard[0] * reliability[0] * before * Math.exp(-0.2 * t - (t / 4) ** 2);
      },
      [0, 3],
      { tolerance: 1e-4 },
    ).value;
    expectClose(exact({ components, system, dependencies }, 3).unreliability[0], wanted, 1e-6);
  });

  test("put ties in order", () => {
    const components = {
      a: fixed(5),
      b: fixed(5),
      p: { unreliability: 0.2 },
      q: { unreliability: 0.3 },
      w: weibull(2, 5),
    };
    const after = (system) => exact({ components, system }, 0, 4, 5).unreliability;
    expectClose(after({ failsInOrder: ["w", "a", "b"] }), [0, 0, 1 - Math.exp(-1)], 1e-9);
    expectClose(after({ failsFirst: ["b", "a", "w", "p"] }), [0, 0, 0.8 * Math.exp(-1)], 1e-9);
    expectClose(after({ failsInOrder: ["p", "q"] }), [0.06, 0.06, 0.06]);
    expectClose(after({ failsFirst: ["p", "q", "w"] }), [0.2, 0.2, 0.2]);
  });

  test("have a finite MTTF just if the order is certain", () => {
    const mttf = (max) =>
      exact({ components: { a: uniform(0, max), b: uniform(2, 4) }, system: { failsInOrder: ["a", "b"] } }, 1)
        .mttf;
    expectClose([mttf(2), mttf(2.000001)], [3, Infinity], 1e-9);
  });

  test("can be renewed", () => {
    const model = { components: { a: { ...weibull(2, 1), count: 2 } }, system: { failsInOrder: ["a"] } };
    const { reliability } = analyze(model, { times: [3], renewEvery: 1, exact: true });
    expectClose(reliability[0], (1 - (1 - Math.exp(-1)) ** 2 / 2) ** 3, 1e-9);
  });
});

describe("with wear", () => {
  const gamma = (shape) => ({ life: { type: "gamma", shape, scale: 2 } });
  const components = { a: gamma(0.5), b: gamma(2), c: gamma(1.5), sum: gamma(2.5), all: gamma(4) };
  const alone = (system) => exact({ components, system }, 0.01, 5).unreliability;

  test("the lives of a sequence add up", () => {
    const after = (system) =>
      exact({ components, system, dependencies: [{ sequence: ["a", "b", "c"] }] }, 0.01, 5);
    expectClose(after("c").unreliability, alone("all"), 1e-8);
    expectClose(after({ parallel: ["a", "b", "c"] }).mttf, 8, 1e-8);
    expectClose(after({ kOutOfN: { k: 2, of: ["c", "b", "a"] } }).unreliability, alone("sum"), 1e-8);
  });

  test("one of the modes that exclude each other fails, and no more", () => {
    const modes = { a: weibull(2, 1), b: weibull(2, 2), c: weibull(2, 2) };
    const after = (system) =>
      exact({ components: modes, system, dependencies: [{ exclusive: ["a", "b", "c"] }] }, 1)
        .unreliability[0];
    const any = 1 - Math.exp(-1.5);
    expectClose(
      [after("b"), after({ series: ["a", "b"] }), after({ parallel: ["a", "b"] })],
      [any / 6, (5 * any) / 6, 0],
      1e-7,
    );
  });

  test("a shared spare is simulated", () => {
    const system = { series: [{ standby: ["a", "c"] }, { standby: ["b", "c"] }] };
    expect(analyze({ components, system }, { times: [1], trials: 100 }).method).toMatch(
      /^Simulated, because .*"c"/,
    );
    const { components: rows, method } = importance({ components, system }, { time: 6 });
    expect(method).toMatch(/^Approximate/);
    expect(rows.c.criticality).toBeGreaterThan(0.1);
  });
});

describe("the importance of a unit in a dynamic fault tree", () => {
  test("is the change that comes of making it perfect, or failed", () => {
    for (const model of trees(12, { size: 6 })) {
      model.dependencies.push({ trigger: "u0", fails: ["u1"], probability: 0.5 });
      const failureWith = (change) =>
        wholeChain({ ...model, components: { ...model.components, ...change } }).curve.at(1).unreliability;
      const failure = failureWith({});
      for (const [name, row] of Object.entries(importance(model, { time: 1 }).components)) {
        expect(row.improvementPotential).toBeCloseTo(failure - failureWith({ [name]: rate(0) }), 9);
        expect(row.riskAchievementWorth * failure).toBeCloseTo(
          failure && failureWith({ [name]: { unreliability: 1 } }),
          9,
        );
      }
    }
  });

  test("is shared by like units only where they can change places", () => {
    const components = each(["a", "b", "c", "d", "s", "t"], () => rate(0.5));
    const blocks = each(
      ["a", "b", "c"].map((name) => `${name}s`),
      (i) => ({ standby: ["abc"[i], "s"] }),
    );
    const model = {
      components,
      blocks,
      system: { series: [{ failsInOrder: ["as", "d"] }, { parallel: ["bs", "cs"] }] },
      dependencies: [{ trigger: "t", fails: ["b", "a", "c"] }],
    };
    const failureWith = (change) =>
      wholeChain({ ...model, components: { ...components, ...change } }).curve.at(1).unreliability;
    for (const [name, row] of Object.entries(importance(model, { time: 1 }).components))
      expectClose(row.improvementPotential, failureWith({}) - failureWith({ [name]: rate(0) }), 1e-7);
  });

  test("is the usual one where a dynamic block acts as a static one", () => {
    const components = { a: rate(0.2, { dormancy: 1 }), b: rate(0.5, { count: 2 }), c: weibull(2, 3) };
    const block = { series: [{ parallel: ["a", "b"] }, "c"] };
    const usual = importance({ components, system: block }, { time: 1 }).components;
    const rows = importance({ components, system: { failsFirst: [block] } }, { time: 1 }).components;
    for (const [name, { fussellVesely, ...row }] of Object.entries(usual))
      for (const key in row) expectClose(rows[name][key], row[key], 1e-7);
  });

  test("is negative where its failure saves the system, and 0 where it cannot matter", () => {
    const model = {
      components: { a: rate(1), b: rate(2), idle: rate(1) },
      system: { failsFirst: ["a", "b"] },
      dependencies: [{ trigger: "a", fails: ["idle"] }],
    };
    const { components: rows, ranking } = importance(model, { time: 1 });
    expect(ranking).toEqual(["a", "idle", "b"]);
    expectClose(rows.b.improvementPotential, (1 - Math.exp(-3)) / 3 - (1 - Math.exp(-1)), 1e-9);
    expect([rows.b.riskAchievementWorth, rows.idle.riskAchievementWorth]).toEqual([0, 1]);
  });

  test("with repair counts what a trigger outside the system does", () => {
    const components = {
      a: rate(0.02, { mttr: 20 }),
      b: rate(0.03, { mttr: 25 }),
      c: rate(0.01, { mttr: 10 }),
    };
    const model = {
      components,
      system: { parallel: ["b", "c"] },
      dependencies: [{ trigger: "a", fails: ["b"] }],
    };
    const { components: rows, failureProbability } = importance(model);
    expectClose(failureProbability, 0.04858104858104858, 1e-9);
    expectClose(rows.a.improvementPotential, failureProbability - 3 / 7 / 11, 1e-8);
    expect(rows.a.riskAchievementWorth).toBeNull();
    expectClose([rows.c.criticality, rows.a.failureProbability], [1, 2 / 7], 1e-9);
  });

  test("is that of its module, where that has too many units", () => {
    const model = {
      components: { a: rate(1e-3, { count: 400 }), b: rate(1) },
      system: { failsInOrder: [{ series: ["a"] }, "b"] },
    };
    const { ranking, notes } = importance(model, { time: 1 });
    expect(ranking).toEqual(["failsInOrder(…, b)"]);
    expect(notes.join()).toMatch(/count as one part, because .* more than 300 units/);
  });
});

describe("other analyses of a dynamic fault tree", () => {
  const components = each(["a", "b", "c", "d", "power", "surge"], () => rate(0.1));
  const model = {
    timeUnit: "h",
    components,
    blocks: { pumps: { parallel: ["a", "b"] }, late: { failsInOrder: ["c", "d"] } },
    system: { series: ["pumps", "late"] },
    dependencies: [
      { trigger: "power", fails: ["c", "d"] },
      { trigger: "surge", fails: ["a", "b"], probability: 0.5 },
    ],
  };

  test("cut sets have triggers as members, and a module as one", () => {
    const { top, singlePoints, failureProbability, notes } = cutsets(model, { time: 1 });
    expect(top.map((set) => set.components.toSorted().join())).toEqual([
      "late",
      "surge,surge spreads",
      "a,b",
    ]);
    expect(singlePoints).toEqual(["power"]);
    expectClose(failureProbability, wholeChain(model).curve.at(1).unreliability, 1e-9);
    expect(notes.join()).toMatch(/"late" \(power, c, d\)/);
  });

  test("a module has the sets of units that can fail it in some order", () => {
    const setsOf = (system, dependencies = []) =>
      Object.values(cutsets({ components, system, dependencies }, { time: 1 }).moduleSets ?? {})
        .flatMap((sets) => sets.map((set) => set.toSorted().join("")))
        .sort();
    const [left, right] = [{ standby: ["a", "c"] }, { standby: ["b", "c"] }];
    expect(setsOf({ series: [left, right] })).toEqual(["ab", "ac", "bc"]);
    expect(setsOf({ parallel: [left, right] })).toEqual(["abc"]);
    expect(setsOf({ failsInOrder: ["a", "b"] }, [{ trigger: "power", fails: ["b", "a"] }])).toEqual([
      "ab",
      "apower",
    ]);
  });

  test("cut sets are given for a module that is too large to search for single points", () => {
    const { count, notes } = cutsets(
      {
        components: { a: rate(1e-3, { count: 400 }), b: rate(1) },
        system: { failsInOrder: [{ series: ["a"] }, "b"] },
      },
      { top: 1, time: 1 },
    );
    expect(count).toBe(1);
    expect(notes.join()).toMatch(/Single points of failure may be missing/);
  });

  test("cut sets without data keep the triggers", () => {
    const bare = { components: { a: {}, b: {}, t: {} }, system: { parallel: ["a", "b"] } };
    const dependencies = [{ trigger: "t", fails: ["a", "b"] }];
    expect(cutSetsOf({ ...bare, dependencies }, {}).singlePoints).toEqual(["t"]);
  });

  test("a subsystem of a safety function feels its triggers", () => {
    const { subsystems } = sil(model, { time: 2 });
    const pfdOf = (system) =>
      integrate((t) => wholeChain({ ...model, system }).curve.at(t).unreliability, [0, 2]).value / 2;
    expectClose(
      subsystems.map(({ pfd }) => pfd),
      ["pumps", "late"].map(pfdOf),
      1e-6,
    );
  });

  test("equivalence finds the factor of a trigger, and refuses a spare for its unit", () => {
    const power = { ...components.power, hazardFactor: 0.3 };
    const [target] = analyze({ ...model, components: { ...components, power } }, { times: [1] }).reliability;
    expectClose(equivalence(model, { target, reduce: "power", time: 1 }).factor, 0.3, 1e-7);
    expect(() => equivalence(model, { spare: ["a"], time: 1 })).toThrow(
      /`trigger`.*write the spare into the model/,
    );
  });
});
