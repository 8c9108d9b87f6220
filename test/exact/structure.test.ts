import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LimitError } from "../../src/errors.js";
import { compileStructure } from "../../src/exact/structure.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { countDistribution, expectation, failureTable, forAll, grid, randomModels } from "./brute-force.js";

const exponential = (rate) => ({ life: { type: "exponential", rate } });
const curveOf = (model) => compileStructure(resolveSystem(model).root).curve((unit) => unit.component.life);
const named = (list) => Object.fromEntries(list.map((component, i) => [`u${i}`, component]));

const component = fc.oneof(
  fc.constantFrom(1e-25, 1e-12, 1e-6, 0.1, 0.7, 2, 30, 60).map(exponential),
  fc.constantFrom(0, 1e-20, 0.5, 1).map((unreliability) => ({ unreliability })),
);

describe("against all states of a small system", () => {
  const check = (model) => {
    const system = resolveSystem(model);
    const failed = failureTable(system);
    const points = system.units.map((unit) => unit.component.life.at(1));
    const structure = compileStructure(system.root);
    const point = structure.curve((unit) => unit.component.life).at(1);
    const reliability = expectation(points, (state) => !failed[state]);
    expectClose(point.reliability, reliability);
    expectClose(
      point.unreliability,
      expectation(points, (state) => failed[state]),
    );

    const { birnbaum } = structure.sensitivity((unit) => unit.component.life.at(1));
    let [density, densityTerms] = [0, 0];
    system.units.forEach((unit, i) => {
      const change = (state) => failed[state | (1 << i)] - failed[state & ~(1 << i)];
      const slope = expectation(points, change);
      const terms = expectation(points, (state) => Math.abs(change(state)));
      expect(Math.abs(birnbaum[structure.parts.indexOf(unit)] - slope)).toBeLessThanOrEqual(1e-10 * terms);
      density += slope * points[i].reliability * points[i].hazard;
      densityTerms += terms * points[i].reliability * points[i].hazard;
    });
    if (reliability === 0) return;
    expect(Math.abs(point.hazard * reliability - density)).toBeLessThanOrEqual(1e-10 * densityTerms);
  };

  it.each([{}, { negations: true }, { networks: true }, { networks: true, negations: true }])(
    "gives R, Q, the hazard and every derivative: %o",
    (kinds) => forAll(randomModels(component, kinds), check),
  );
});

describe("a large vote", () => {
  const sum = (list) => list.reduce((total, x) => total + x, 0);
  const expectAbove1e300 = (actual, wanted) =>
    wanted > 1e-300 ? expectClose(actual, wanted, 1e-10) : expect(actual).toBeLessThan(1.1e-300);

  it("agrees with the recurrence, for like, unlike and certain units", () => {
    const kinds = fc.array(fc.tuple(component, fc.constantFrom(1, 1, 2, 40, 150)), { maxLength: 8 });
    const check = (given, share, t, rate) => {
      const list = [...given, [exponential(rate), 120]].map(([unit, count]) => ({ ...unit, count }));
      const n = sum(list.map(({ count }) => count));
      const k = 25 + Math.floor((share / 100) * (n - 50));
      const components = named(list);
      const system = resolveSystem({ components, system: { kOutOfN: { k, of: Object.keys(components) } } });
      const structure = compileStructure(system.root);
      const points = structure.parts.map((unit) => unit.component.life.at(t));
      const counts = countDistribution(points);
      const point = structure.curve((unit) => unit.component.life).at(t);
      expectAbove1e300(point.reliability, sum(counts.slice(0, n - k + 1)));
      expectAbove1e300(point.unreliability, sum(counts.slice(n - k + 1)));

      const { birnbaum } = structure.sensitivity((unit) => unit.component.life.at(t));
      let [first, density] = [0, 0];
      for (const { count } of list) {
        const slope = countDistribution(points.toSpliced(first, 1))[n - k];
        expectAbove1e300(birnbaum[first], slope);
        density += count * slope * points[first].reliability * points[first].hazard;
        first += count;
      }
      if (density > 1e-300) expectClose(point.hazard, density / point.reliability, 1e-10);
    };
    const times = fc.constantFrom(0, 1e-3, 0.1, 0.7, 1, 5);
    forAll(kinds, fc.nat(100), times, fc.constantFrom(0, 1e-4, 1), check);
  });

  it("splits evenly at the median of 100,001 like units", () => {
    const system = { kOutOfN: { k: 50_001, of: ["u"] } };
    const curve = curveOf({ components: { u: { count: 100_001, ...exponential(1) } }, system });
    expectClose(curve.at(Math.LN2).reliability, 0.5, 1e-11);
  });
});

describe("a network", () => {
  it.each([
    [3, 0.972502171407],
    [6, 0.975644995285],
  ])("gives the known value for a grid of side %d", (side, wanted) => {
    expectClose(curveOf(grid(side, () => ({ reliability: 0.9 }))).at(0).reliability, wanted, 1e-11);
  });

  it("is as reliable with two opposite arcs as with one two-way edge of the same reliability", () => {
    const { components, system } = grid(5, (i) => ({ reliability: 0.5 + i / 100 }));
    const back = system.network.edges.map(([a, b, name]) => [b, a, `${name}back`]);
    const doubled = {
      components: {
        ...components,
        ...Object.fromEntries(back.map(([, , name], i) => [name, components[`e${i}`]])),
      },
      system: { network: { ...system.network, directed: true, edges: [...system.network.edges, ...back] } },
    };
    expectClose(curveOf(doubled).at(0).unreliability, curveOf({ components, system }).at(0).unreliability);
  });

  it("follows a ring of 20,000 edges", () => {
    const edges = range(20_000, (i) => [i, (i + 1) % 20_000, `u.${i + 1}`]);
    const components = { u: { count: 20_000, unreliability: 1e-9 } };
    const { unreliability } = curveOf({ components, system: { network: { from: 0, to: 10_000, edges } } }).at(
      0,
    );
    expectClose(unreliability, Math.expm1(10_000 * Math.log1p(-1e-9)) ** 2, 1e-10);
  });

  it("takes 2,000 paths side by side one at a time", () => {
    const edges = range(4000, (i) => [i % 2 ? "s" : "t", i >> 1, `u.${i + 1}`]);
    const components = { u: { count: 4000, reliability: 0.1 } };
    const curve = curveOf({ components, system: { network: { from: "s", to: "t", edges } } });
    expectClose(curve.at(0).unreliability, 0.99 ** 2000, 1e-10);
  });

  it("is refused when it is too wide", () => {
    expect(() => curveOf(grid(40, () => ({ reliability: 0.9 })))).toThrow(LimitError);
  });
});

describe("shared units", () => {
  it.each(["wasm", "js"])(
    "are solved though the order in which they are named is hopeless: %s",
    (backend) => {
      const halves = ["x", "y"].map((name) => ({ series: range(40, (i) => `${name}.${i + 1}`) }));
      const pairs = range(40, (i) => ({ parallel: [`x.${i + 1}`, `y.${i + 1}`] }));
      const unit = { count: 40, reliability: 0.99 };
      const system = { series: [{ parallel: [...halves, "z"] }, ...pairs] };
      const { root } = resolveSystem({ components: { x: unit, y: unit, z: { reliability: 0.5 } }, system });
      const { reliability } = compileStructure(root, backend).sensitivity((part) =>
        part.component.life.at(0),
      );
      expectClose(reliability, 0.5 * 0.9999 ** 40 + 0.5 * (2 * 0.99 ** 40 - 0.99 ** 80));
    },
  );

  it("leave a large vote in linear time when they are a cause common to all its members", () => {
    const components = { u: { count: 20_001, unreliability: 0.625 } };
    const commonCause = { shock: { of: ["u"], beta: 0.2 } };
    const curve = curveOf({ components, commonCause, system: { kOutOfN: { k: 10_001, of: ["u"] } } });
    expectClose(curve.at(0).reliability, 0.875 / 2, 1e-10);
  });
});

describe("at the extremes", () => {
  it("keeps the hazard of a series whose reliability has underflowed", () => {
    const curve = curveOf({
      components: { u: { count: 50_000, ...exponential(2) } },
      system: { series: ["u"] },
    });
    expectClose(curve.at(1e-305).unreliability, 1e-300);
    expect(curve.at(1)).toEqual({ reliability: 0, unreliability: 1, hazard: 100_000 });
  });

  it.each([1e-30, 1, 1e30])("gives the hazard at R = 1e-300 in any time unit: rate %d", (rate) => {
    const curve = curveOf({
      components: { u: { count: 2, ...exponential(rate) } },
      system: { parallel: ["u"] },
    });
    expectClose(curve.at(690 / rate).hazard, rate);
  });

  it("solves one module of 20,000 variables", () => {
    const n = 20_000;
    const series = range(n - 1, (i) => ({ parallel: [`u.${i + 1}`, `u.${i + 2}`] }));
    const curve = curveOf({ components: { u: { count: n, unreliability: 0.01 } }, system: { series } });
    let [lastWorks, lastFailed] = [1, 0];
    for (let i = 0; i < n; i++) [lastWorks, lastFailed] = [0.99 * (lastWorks + lastFailed), 0.01 * lastWorks];
    expectClose(curve.at(0).reliability, lastWorks + lastFailed, 1e-10);
  });
});
