import fc from "fast-check";
import { describe, expect, it, vi } from "vitest";
import { tableOf } from "../../src/distributions/survival.js";
import { compileLanes } from "../../src/exact/lanes/compile.js";
import { WeibullSets } from "../../src/exact/lanes/lives.js";
import { LaneRunner } from "../../src/exact/lanes/runner.js";
import { lump } from "../../src/exact/lump.js";
import { frontierDiagram } from "../../src/exact/network/frontier.js";
import { sweepOf } from "../../src/exact/network/sweep.js";
import { VoteSolver } from "../../src/exact/solvers/vote.js";
import { compileStructure } from "../../src/exact/structure.js";
import { analyze } from "../../src/index.js";
import { Operation } from "../../src/kernels/lanes/constants.js";
import { laneKernel } from "../../src/kernels/lanes.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { countDistribution, expectation, failureTable, forAll, grid, randomModels } from "./brute-force.js";

const weibull = (shape, scale) => ({ life: { type: "weibull", shape, scale } });
const lifeOf = (unit) => unit.component.life;
const curveOf = (model, backend) => compileStructure(resolveSystem(model).root, backend).curve(lifeOf);
const sum = (list) => list.reduce((total, x) => total + x, 0);
const unlike = (i) => weibull(1.1 + (i % 7) / 5, 1000 + i);

function vote(k, list) {
  const components = Object.fromEntries(list.map((component, i) => [`u${i}`, component]));
  return { components, system: { kOutOfN: { k, of: Object.keys(components) } } };
}

function expectAbove1e300(actual, wanted, tolerance = 1e-10) {
  if (Math.abs(wanted) > 1e-300) expectClose(actual, wanted, tolerance);
  else expect(Math.abs(actual)).toBeLessThan(1.1e-300);
}

const ordinary = fc.oneof(
  fc
    .tuple(fc.constantFrom(0.5, 1, 1.7, 4), fc.constantFrom(0.3, 1, 8, 1e7))
    .map(([shape, scale]) => weibull(shape, scale)),
  fc.constantFrom(
    { life: { type: "lognormal", mu: 0, sigma: 1 } },
    { life: { type: "uniform", min: 0.5, max: 3 } },
    ...[0, 1e-20, 0.5, 1].map((unreliability) => ({ unreliability })),
  ),
);

describe.each(BACKENDS)("a table on %s", (backend) => {
  it.each([{}, { networks: true, negations: true }])("agrees with the sum over all states: %o", (kinds) => {
    const times = [1e-9, 2.5, 0.01, 1, 0.4];
    forAll(randomModels(ordinary, kinds), (model) => {
      const system = resolveSystem(model);
      const failed = failureTable(system);
      const curve = curveOf(model, backend);
      const table = tableOf(curve, times);
      const alone = curve.reliabilities?.(times) ?? table.reliability;
      times.forEach((t, lane) => {
        const points = system.units.map((unit) => lifeOf(unit).at(t));
        const reliability = expectation(points, (state) => !failed[state]);
        const unreliability = expectation(points, (state) => failed[state]);
        expectAbove1e300(table.reliability[lane], reliability);
        expectAbove1e300(alone[lane], reliability);
        expectAbove1e300(table.unreliability[lane], unreliability);
        if (reliability < 1e-300) return;
        const density = (size) =>
          expectation(points, (state) =>
            sum(points.map(({ hazard }, i) => size(failed[state | (1 << i)] - failed[state]) * hazard)),
          );
        const error = Math.abs(table.hazard(lane) * reliability - density((change) => change));
        expect(error).toBeLessThanOrEqual(1e-10 * density(Math.abs));
      });
    });
  });

  it("gives each lane its own parameters", () => {
    const lanes = 700;
    const shapesOf = (i) =>
      Float64Array.from({ length: lanes }, (_, lane) => 0.5 + ((lane * (i + 3)) % 11) / 4);
    const scalesOf = (i) => Float64Array.from({ length: lanes }, (_, lane) => 10 ** ((lane * (i + 2)) % 7));
    const system = resolveSystem({
      components: { u: { count: 5, ...weibull(2, 300) } },
      system: { series: ["u.1", "u.2", { kOutOfN: { k: 2, of: ["u.3", "u.4", "u.5"] } }] },
    });
    const sets = system.units.map((_, i) => new WeibullSets(shapesOf(i), scalesOf(i)));
    const times = range(lanes, (lane) => 1 + (lane % 3));
    const table = compileStructure(system.root, backend)
      .curve((unit) => sets[system.units.indexOf(unit)])
      .table(times);
    times.forEach((t, lane) => {
      const [a, b, c, d, e] = sets.map(({ shapes, scales }) =>
        Math.exp(-((t / scales[lane]) ** shapes[lane])),
      );
      expectAbove1e300(table.reliability[lane], a * b * (c * d + c * e + d * e - 2 * c * d * e));
    });
  });

  it("gives a hazard of plain 0 where nothing can fail", () => {
    const model = vote(
      2,
      range(3, (i) => ({ unreliability: 0.9 - i / 100 })),
    );
    expect(curveOf(model, backend).table([1]).hazard(0)).toBe(0);
  });

  it("is not disturbed by a life that analyses another system", () => {
    const rate = () => 1 / analyze(vote(1, [weibull(1, 2), weibull(1, 2)]), { backend, times: [1] }).mttf;
    const model = vote(1, [{ life: { type: "hazard", rate } }, weibull(2, 1)]);
    const { unreliability } = curveOf(model, backend).table([1, 1]);
    expectClose(unreliability[1], Math.expm1(-1 / 3) * Math.expm1(-1), 1e-10);
  });
});

describe("the program alone, with no lane done again", () => {
  function run(model, times) {
    const structure = lump(compileStructure(resolveSystem(model).root), lifeOf);
    const { reliability, unreliability, rates } = new LaneRunner(
      compileLanes(structure),
      laneKernel("wasm").open,
    ).run(times, true);
    return times.map((t, i) => [reliability[i], unreliability[i], (rates[i] * 2 ** -500) / t]);
  }

  it("keeps the digits of R and Q of a Weibull life in both tails", () => {
    const times = range(2000, (i) => 3 * Math.exp(-345 + (i / 1999) * 348.26));
    run(vote(2, [weibull(2, 3), weibull(2, 1e100)]), times).forEach(([reliability, unreliability], i) => {
      const hazard = (times[i] / 3) ** 2;
      expectClose([reliability, unreliability], [Math.exp(-hazard), -Math.expm1(-hazard)], 1e-12);
    });
  });

  it.each([
    ["8 of 15", 8, range(15, unlike)],
    ["half of 150", 75, range(150, unlike)],
    ["all but 12 of 300", 288, range(300, unlike)],
    ["a tenth of 300", 30, range(300, unlike)],
    ["half of 300 in three kinds", 150, range(3, (i) => ({ count: 100, ...unlike(3 * i) }))],
    ["half of 120 that fail one after another", 60, range(120, (i) => weibull(4, 20 * 1.08 ** i))],
    [
      "37 in parallel, of two kinds",
      1,
      [
        { count: 30, ...unlike(0) },
        { count: 7, ...unlike(4) },
      ],
    ],
  ])("agrees with the recurrence for %s", (_, k, list) => {
    const model = vote(k, list);
    const times = [60, 150, 500, 800, 1000, 1900, 2500];
    const lives = resolveSystem(model).units.map(lifeOf);
    const spare = lives.length - k;
    run(model, times).forEach(([reliability, unreliability, density], i) => {
      const points = lives.map((life) => life.at(times[i]));
      const counts = countDistribution(points);
      expectAbove1e300(reliability, sum(counts.slice(0, spare + 1)));
      expectAbove1e300(unreliability, sum(counts.slice(spare + 1)));
      if (i % 3 > 0) return;
      const share = (point, unit) =>
        point.reliability * point.hazard * countDistribution(points.toSpliced(unit, 1))[spare];
      expectAbove1e300(density, sum(points.map(share)));
    });
  });

  it.each([
    ["many unlike units", range(300, unlike), 0],
    ["like units", [{ count: 300, ...unlike(0) }], 4],
  ])("takes the shorter way through a vote of %s", (_, list, lanesOneByOne) => {
    const evaluate = vi.spyOn(VoteSolver.prototype, "evaluate");
    run(vote(150, list), [300, 700, 900, 1500]);
    const calls = evaluate.mock.calls.length;
    evaluate.mockRestore();
    expect(calls).toBe(lanesOneByOne);
  });
});

describe("the kernel", () => {
  const run = (...words) => {
    const program = { code: Int32Array.from(words), events: 2, root: 1, workRows: 0, slots: 2 };
    laneKernel("wasm").open(program, 8, false).run(0, words.length);
  };

  it.each([-1, 99])("traps on the unknown operation %i, with operands that suit a diagram", (operation) => {
    run(Operation.diagram, 2, 0, 0);
    expect(() => run(operation, 2, 0, 0)).toThrow(WebAssembly.RuntimeError);
  });
});

describe("the two back ends", () => {
  const extreme = fc.oneof(
    ordinary,
    fc
      .tuple(fc.constantFrom(0.001, 0.2, 1, 2, 50, 1e4), fc.constantFrom(1e-100, 1e-12, 1, 1e9, 1e100))
      .map(([shape, scale]) => weibull(shape, scale)),
  );
  const times = [0, 1e-310, 1e-305, 1e-200, 1e-100, 3e-12, 1e-7, 0.5, 1, 2.9, 30, 1e9, 2e100, 1e304];

  function expectSame(model) {
    const [wasm, js] = BACKENDS.map((backend) => tableOf(curveOf(model, backend), times));
    times.forEach((_, lane) => {
      expectAbove1e300(wasm.reliability[lane], js.reliability[lane], 1e-9);
      expectAbove1e300(wasm.unreliability[lane], js.unreliability[lane], 1e-9);
      const isPromised = Math.min(js.reliability[lane], js.unreliability[lane]) > 1e-300 || times[lane] === 0;
      if (isPromised && !Number.isNaN(js.hazard(lane)))
        expectAbove1e300(wasm.hazard(lane), js.hazard(lane), 1e-9);
    });
  }

  it("agree at extreme times, shapes and scales", () => {
    forAll(randomModels(extreme, { networks: true }), expectSame);
  });

  it("agree on large votes of like, unlike and certain units", () => {
    const kinds = fc.array(fc.tuple(extreme, fc.constantFrom(1, 2, 40, 150)), { maxLength: 8 });
    forAll(kinds, fc.nat(100), (given, share) => {
      const list = [...given, [weibull(1.5, 1), 120]].map(([unit, count]) => ({ ...unit, count }));
      expectSame(vote(25 + Math.floor((share / 100) * (sum(list.map(({ count }) => count)) - 50)), list));
    });
  });

  it.each([5, 150])("agree on a large vote of %d kinds, some of them negated", (kinds) => {
    const model = vote(
      70,
      range(kinds, (i) => weibull(1.5, 0.5 + i / kinds)),
    );
    for (const component of Object.values(model.components)) component.count = 150 / kinds;
    const members = (name, i) =>
      range(150 / kinds, (j) => (kinds === 150 ? name : `${name}.${j + 1}`)).map((unit) =>
        i % 5 === 0 ? { not: unit } : unit,
      );
    model.system.kOutOfN.of = model.system.kOutOfN.of.flatMap(members);
    expectSame(model);
  });

  it("build the same diagram for a wide network, with one-way and two-way links", () => {
    fc.assert(
      fc.property(fc.integer({ min: 6, max: 7 }), fc.array(fc.nat(59), { maxLength: 40 }), (side, twoWay) => {
        const model = grid(side, () => ({ reliability: 0.9 }), twoWay.length > 0);
        const { edges } = model.system.network;
        edges.push(...twoWay.map((i) => [edges[i][1], edges[i][0], edges[i][2]]));
        const [wasm, js] = BACKENDS.map((backend) =>
          frontierDiagram(sweepOf(resolveSystem(model).root), backend),
        );
        for (const key of ["low", "high", "bounds"]) expect(wasm[key].join()).toBe(js[key].join());
      }),
      { seed: 1, numRuns: 12 },
    );
  });
});
