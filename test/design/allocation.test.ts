import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parse } from "yaml";
import { allocate } from "../../src/design/allocation/allocate.js";
import { SearchBudget } from "../../src/design/allocation/budget.js";
import { paretoSet } from "../../src/design/allocation/pareto.js";
import { LimitError } from "../../src/errors.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { expectClose } from "../close.js";

const fyffe = parse(readFileSync("examples/fyffe.yaml", "utf8")).allocation;
const single = (options, limits, rest = {}) => ({
  allocation: { limits, subsystems: [{ name: "s", options, ...rest }] },
});

/** P(fewer than k work), summed over all states. */
function failureOf(units, k) {
  if (k === 0) return 0;
  if (units.length === 0) return 1;
  const [{ unreliability: q }, ...rest] = units;
  return q * failureOf(rest, k) + (1 - q) * failureOf(rest, k - 1);
}

function multisets(options, size) {
  if (size === 0) return [[]];
  return options.flatMap((option, i) =>
    multisets(options.slice(i), size - 1).map((rest) => [option, ...rest]),
  );
}

/** Every design within the limits, with its uses in tenths. */
function allDesigns({ subsystems, limits, mixing }) {
  const names = Object.keys(limits);
  let designs = [{ q: 0, tenths: names.map(() => 0) }];
  for (const { k, max, options } of subsystems) {
    const sizes = Array.from({ length: max - k + 1 }, (_, i) => k + i);
    const builds = sizes
      .flatMap((n) => multisets(options, n))
      .filter((units) => mixing || new Set(units).size === 1);
    designs = builds.flatMap((units) => {
      const q = failureOf(units, k);
      const added = names.map((name) =>
        units.reduce((sum, { uses }) => sum + Math.round(10 * uses[name]), 0),
      );
      return designs.map((d) => ({ q: d.q + (1 - d.q) * q, tenths: d.tenths.map((t, i) => t + added[i]) }));
    });
  }
  return designs.filter(({ tenths }) => tenths.every((t, i) => t <= Math.round(10 * limits[names[i]])));
}

const tenths = (max) => fc.noBias(fc.integer({ min: 0, max })).map((n) => n / 10);
const problems = fc
  .tuple(fc.integer({ min: 1, max: 3 }), fc.constantFrom(1, 1, 1e-9))
  .chain(([count, scale]) => {
    const amounts = (amount) =>
      fc.record(Object.fromEntries(["cost", "mass", "power"].slice(0, count).map((name) => [name, amount])));
    const option = fc.record({
      unreliability: fc.integer({ min: 0, max: 100 }).map((n) => (scale * n) / 100),
      uses: amounts(tenths(20)),
    });
    const subsystem = fc
      .tuple(fc.integer({ min: 1, max: 3 }), fc.nat(2), fc.array(option, { minLength: 1, maxLength: 3 }))
      .map(([k, extra, options]) => ({
        k,
        max: k + extra,
        options: options.map((o, i) => ({ ...o, name: `o${i}` })),
      }));
    return fc.record({
      limits: amounts(tenths(120)),
      mixing: fc.boolean(),
      subsystems: fc
        .array(subsystem, { minLength: 1, maxLength: 3 })
        .map((list) => list.map((s, i) => ({ ...s, name: `s${i}` }))),
    });
  });
const least = (values) => values.reduce((a, b) => Math.min(a, b), Infinity);
const RUNS = { seed: 5, numRuns: 300 };

describe("against brute force", () => {
  it("finds the most reliable design, or refuses where there is none", () => {
    const holds = (allocation) => {
      const designs = allDesigns(allocation);
      if (designs.length === 0) return void expect(() => allocate({ allocation })).toThrow(/no design fits/);
      const result = allocate({ allocation });
      expectClose(result.unreliability, least(designs.map(({ q }) => q)));
      for (const [name, used] of Object.entries(result.uses))
        expect(used).toBeLessThanOrEqual(result.limits[name]);
    };
    fc.assert(fc.property(problems, holds), RUNS);
  });

  it("finds the cheapest design that meets a target", () => {
    const holds = (allocation, target) => {
      const meeting = allDesigns(allocation).filter(({ q }) => q <= 1 - target + 1e-16);
      const solve = () => allocate({ allocation }, { target });
      if (meeting.length === 0) return void expect(solve).toThrow(/no design fits|cannot be met/);
      expect(solve().uses.cost).toBe(least(meeting.map(({ tenths }) => tenths[0])) / 10);
    };
    fc.assert(fc.property(problems, fc.constantFrom(0, 0.1234567, 0.7654321, 1 - 1.234e-10), holds), RUNS);
  });

  it("finds the whole front", () => {
    const holds = (allocation) => {
      const designs = allDesigns(allocation).sort((a, b) => a.tenths[0] - b.tenths[0] || a.q - b.q);
      fc.pre(designs.length > 0);
      const wanted = [designs[0]];
      for (const design of designs) if (design.q < wanted.at(-1).q * (1 - 1e-13)) wanted.push(design);
      const { front } = allocate({ allocation }, { front: true });
      expect(front.map(({ uses }) => uses.cost)).toEqual(wanted.map(({ tenths }) => tenths[0] / 10));
      expectClose(
        front.map((point) => point.unreliability),
        wanted.map(({ q }) => q),
      );
    };
    fc.assert(fc.property(problems, holds), RUNS);
  });

  it("removes dominated points in any number of dimensions", () => {
    for (const axes of [1, 2, 3, 5]) {
      const coordinates = fc.array(fc.noBias(fc.nat(30)), { minLength: axes - 1, maxLength: axes - 1 });
      const points = fc.sample(coordinates, { seed: axes, numRuns: 1000 }).map((rest, i) => ({
        totals: [(i % 7) - rest.reduce((a, b) => a + b, 0), ...rest],
      }));
      const beats = (a, b) => a.every((x, i) => x <= b[i]) && a.some((x, i) => x < b[i]);
      const wanted = points.filter((p) => !points.some((other) => beats(other.totals, p.totals)));
      const keys = (list) => list.map(({ totals }) => totals.join()).sort();
      expect(keys(paretoSet(points, new SearchBudget()))).toEqual([...new Set(keys(wanted))]);
    }
  });
});

describe("Fyffe's problem", () => {
  /** The best R for each whole cost and weight, by the textbook table over all builds that no other beats outright. */
  function fullTable() {
    let table = Array.from({ length: 131 }, () => new Float64Array(192).fill(1));
    for (const { options } of fyffe.subsystems) {
      const next = table.map(() => new Float64Array(192));
      const builds = [1, 2, 3, 4, 5, 6, 7, 8]
        .flatMap((n) => multisets(options, n))
        .map((units) => {
          const r = 1 - units.reduce((q, unit) => q * (1 - unit.reliability), 1);
          const [cost, weight] = ["cost", "weight"].map((name) =>
            units.reduce((sum, u) => sum + u.uses[name], 0),
          );
          return { r, cost, weight };
        });
      for (const { r, cost, weight } of builds) {
        if (builds.some((other) => other.r > r && other.cost <= cost && other.weight <= weight)) continue;
        for (let c = cost; c <= 130; c++) {
          const [from, to] = [table[c - cost], next[c]];
          for (let w = weight; w <= 191; w++) to[w] = Math.max(to[w], r * from[w - weight]);
        }
      }
      table = next;
    }
    return table;
  }

  it("agrees with the full table on all 33 instances, a target and the front", () => {
    const table = fullTable();
    expect([table[130][159], table[130][191]].map((r) => r.toFixed(6))).toEqual(["0.954565", "0.986811"]);
    for (let weight = 159; weight <= 191; weight++) {
      const { reliability } = allocate({ allocation: { ...fyffe, limits: { cost: 130, weight } } });
      expectClose(reliability, table[130][weight]);
    }
    const byCost = table.map((row) => row[191]);
    const { uses, front } = allocate({ allocation: fyffe }, { target: 0.95, front: true });
    expect(uses.cost).toBe(byCost.findIndex((r) => r >= 0.95));
    expectClose(
      front.map((point) => point.reliability),
      [...new Set(byCost)].slice(1),
    );
  });

  it("needs no max", () => {
    const subsystems = fyffe.subsystems.map(({ max, ...rest }) => rest);
    expectClose(allocate({ allocation: { ...fyffe, subsystems } }).reliability, 0.986811, 1e-6);
  });
});

describe("numbers", () => {
  const part = (cost, quality = { reliability: 0.9 }) => ({ name: "a", ...quality, uses: { cost } });

  it("adds decimal uses exactly", () => {
    const subsystems = [0.1, 0.2].map((cost) => ({ name: `s${cost}`, options: [part(cost)] }));
    expect(allocate({ allocation: { limits: { cost: 0.3 }, subsystems } }).uses.cost).toBe(0.3);
    expect(allocate(single([part(1 / 3)], { cost: 2 })).design[0].units[0].count).toBe(6);
    expect(allocate(single([part(1e14 + 1)], { cost: 3e14 + 2 })).design[0].units[0].count).toBe(2);
  });

  it("tells designs apart that all round to a reliability of 1", () => {
    const options = [part(2, { unreliability: 1e-20 }), { ...part(3, { unreliability: 9e-31 }), name: "b" }];
    expectClose(allocate(single(options, { cost: 6 })).unreliability, 8.1e-61);
  });

  it("ends the front where one limit is just met and the cost is just missed", () => {
    const option = { name: "a", unreliability: 0, uses: { cost: 0.5, mass: 1.9, power: 1.8 } };
    const problem = single([option], { cost: 3.1, mass: 10.9, power: 1.8 }, { max: 1 });
    expect(allocate(problem, { front: true }).front).toHaveLength(1);
  });

  it("lets two units of 0.9 meet 0.99", () => {
    expect(allocate(single([part(1)], {}, { max: 9 }), { target: 0.99 }).uses.cost).toBe(2);
  });

  it("evaluates lives at the mission time", () => {
    const problem = single([part(1, { life: { type: "weibull", shape: 2, scale: 100 } })], { cost: 2 });
    expect(() => allocate(problem)).toThrow(/allocation.time: is required/);
    const { unreliability, model } = allocate({ allocation: { ...problem.allocation, time: 50 } });
    expectClose(unreliability, Math.expm1(-0.25) ** 2);
    expect(model.missionTime).toBe(50);
  });

  it("writes a valid model whatever the names", () => {
    const subsystems = ["constructor", "__proto__", "a", "a-a", "a-a.1"].map((name) => ({
      name,
      max: 2,
      options: [part(1)],
    }));
    expect(resolveSystem(allocate({ allocation: { subsystems } }).model).units).toHaveLength(10);
  });
});

describe("refusals", () => {
  const options = [
    { name: "light", reliability: 0.9, uses: { cost: 5, weight: 1 } },
    { name: "cheap", reliability: 0.9, uses: { cost: 1, weight: 5 } },
  ];

  it.each([
    [
      single(options, { cost: 9, weight: 0.5 }),
      {},
      /limits.weight: .*at least 1 of "weight", and the limit is 0.5/,
    ],
    [single(options, { cost: 2, weight: 2 }), {}, /limit on "cost" needs at least 5 of "weight"/],
    [
      single(options, { cost: 99, weight: 2 }),
      { target: 0.999 },
      /0.99, and is limited by "weight" \(2 of 2 used\)$/,
    ],
    [single(options, { cost: 99 }, { max: 1 }), { target: 0.999 }, /and is limited by `max`/],
    [single(options, { cots: 9 }), {}, /did you mean "cost"/],
    [single(options, {}), {}, /max: is required/],
    [single(options, { cost: 9 }, { k: 3, max: 2 }), {}, /at least k/],
    [single([options[0], options[0]], { cost: 9 }), {}, /used twice/],
    [single(options, { cost: 9 }), { front: true, minimize: "wieght" }, /did you mean "weight"/],
    [single(options, { cost: 9 }), { minimize: "weight" }, /only with a target/],
  ])("names the cause %#", (problem, settings, message) => {
    expect(() => allocate(problem, settings)).toThrow(message);
  });

  it("proves the best of 50 subsystems under four tight limits", () => {
    let state = 15838;
    const random = () => {
      state = (state * 48271) % 2147483647;
      return state / 2147483647;
    };
    const each = (amount) => Object.fromEntries(["a", "b", "c", "d"].map((name) => [name, amount()]));
    const option = (name) => ({
      name,
      reliability: Number((0.7 + 0.29 * random()).toFixed(3)),
      uses: each(() => 1 + Math.floor(10 * random())),
    });
    const subsystems = Array.from({ length: 50 }, (_, i) => ({
      name: `s${i}`,
      max: 6,
      options: [..."wxyz"].map(option),
    }));
    // From SciPy's mixed-integer solver, with no gap.
    expectClose(
      allocate({ allocation: { limits: each(() => 650), subsystems } }).reliability,
      0.9457395713858253,
    );
  });

  it("ends a search that has no useful bound", () => {
    const weak = { name: "a", reliability: 1e-6, uses: { cost: 1 } };
    expect(() => allocate(single([weak], { cost: 1e12 }))).toThrow(LimitError);
    expect(() => new SearchBudget().spend(1e12)).toThrow(/limit of time/);
    expect(() => new SearchBudget().hold(1e8, 3)).toThrow(/limit of memory/);
  });
});
