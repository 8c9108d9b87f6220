import { describe, expect, it } from "vitest";
import { analyze } from "../../src/analysis/analyze.js";
import { simulate } from "../../src/simulation/simulate.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { alone, exponential, names, numbered, weibull } from "./models.js";

const FIVE = numbered(5, (i) => weibull(1 + i / 4, 3000 * (i + 1)));
const TWO_OF_FIVE = { components: FIVE, system: { kOutOfN: { k: 2, of: names(0, 5) } } };

/** Cuts of orders 1, 2, 3 and 6 that are all about as likely, tied together by a unit that they share. */
const COMPETING = {
  components: {
    z: exponential(1e-3),
    a: exponential(1e-12),
    b: exponential(1e-6, { count: 2 }),
    c: exponential(1e-4, { count: 3 }),
    d: exponential(0.01, { count: 6 }),
  },
  system: {
    parallel: ["z", { series: ["a", { parallel: ["b"] }, { parallel: ["c"] }, { parallel: ["d", "z"] }] }],
  },
};
const UNLIKE_SPARES = {
  components: { u: weibull(1.5, 1e4), v: weibull(2, 300, { dormancy: 0.3 }), w: weibull(1.2, 3000) },
  system: { standby: { of: ["u", "v", "w"], switch: 1 - 1e-9 } },
};

const MODELS = {
  "one unit": alone(exponential(1e-25)),
  "an unreliability whose square underflows": {
    components: { u: exponential(1e-50, { count: 4 }) },
    system: { parallel: ["u"] },
  },
  "2 of 5": TWO_OF_FIVE,
  "a bridge": {
    components: FIVE,
    system: {
      network: {
        from: "s",
        to: "t",
        edges: ["sl", "sr", "lr", "lt", "rt"].map(([a, b], i) => [a, b, `u${i}`]),
      },
    },
  },
  "competing cuts": COMPETING,
  "22 of 30": {
    components: numbered(30, (i) => weibull(1 + i / 30, 300)),
    system: { kOutOfN: { k: 22, of: names(0, 30) } },
  },
  "50,625 cuts of order 8": {
    components: numbered(120, (i) => exponential(1e-3 * (1 + (i % 5)))),
    system: {
      parallel: range(4, (i) => ({ series: range(15, (j) => ({ parallel: names(30 * i + 2 * j, 2) })) })),
    },
  },
  "a vote of trains with 354,294 cuts of order 10": {
    components: numbered(108, (i) => exponential(1e-3 * (1 + (i % 3)))),
    system: {
      kOutOfN: {
        k: 2,
        of: range(6, (i) => ({ series: range(9, (j) => ({ parallel: names(18 * i + 2 * j, 2) })) })),
      },
    },
  },
  "nested parallel blocks, two of whose trains share a unit": {
    components: numbered(96, () => exponential(0.01)),
    system: range(12, (i) => ({ series: names(i === 11 ? 1 : 8 + 8 * i, 8) }))
      .concat({ series: ["u0", "u1"] })
      .reduce((rest, train) => ({ parallel: [rest, train] })),
  },
  "ten cold spares": {
    components: { u: weibull(3, 0.4, { count: 11 }) },
    system: { standby: { of: ["u"] } },
  },
  "unlike spares and a switch": UNLIKE_SPARES,
  "load sharing": {
    components: { u: weibull(1.25, 2e4, { count: 5 }) },
    system: { loadSharing: { k: 2, of: ["u"], factors: [1, 2, 5, 30] } },
  },
  "a rare survival under not": {
    components: { a: exponential(1e-6), b: exponential(20), c: exponential(1e-7), d: exponential(1e-8) },
    system: { series: [{ parallel: ["a", { not: "b" }] }, { parallel: ["c", "d", { not: "a" }] }] },
  },
};

const exactAt = (model, times) => analyze(model, { times, exact: true }).unreliability;

describe("rare", () => {
  it.each(Object.entries(MODELS))("is on course for 2 per cent in a million trials: %s", (_, model) => {
    const [exact] = exactAt(model, [1]);
    const { unreliability, standardError, notes } = simulate(model, {
      times: [1],
      rare: true,
      trials: 10_000,
    });
    expect(exact).toBeLessThan(1e-6);
    expect(standardError[0] / exact).toBeLessThan(0.1);
    expectClose(unreliability[0], exact, (4 * standardError[0]) / exact);
    expect(notes.join()).not.toMatch(/may be (too )?low/);
  });

  it.each([COMPETING, UNLIKE_SPARES])(
    "covers the exact value on many seeds (%#)",
    (model) => {
      const [exact] = exactAt(model, [1]);
      const runs = range(40, (seed) => simulate(model, { times: [1], rare: true, trials: 3000, seed }));
      const covered = runs.filter(
        ({ unreliabilityInterval: [[low, high]] }) => low <= exact && exact <= high,
      );
      const meanScore =
        runs.reduce((sum, run) => sum + (run.unreliability[0] - exact) / run.standardError[0], 0) / 40;
      expect(covered.length).toBeGreaterThanOrEqual(35);
      expect(Math.abs(meanScore)).toBeLessThan(0.55);
    },
    60_000,
  );

  it("follows a curve over twenty decades, with the MTTF, alike on both back ends", () => {
    const options = { times: [1e4, 0, 1, 1.1, 30, 1000], rare: true, trials: 30_000 };
    const result = simulate(TWO_OF_FIVE, { ...options, backend: "wasm" });
    expectClose(result.unreliability, exactAt(TWO_OF_FIVE, options.times), 0.1);
    expectClose(result.mttf, analyze(TWO_OF_FIVE).mttf, 0.04);
    expect(simulate(TWO_OF_FIVE, { ...options, backend: "js" })).toEqual({ ...result, backend: "js" });
  });

  it("takes a spare that is also used outside its group", () => {
    const components = { a: exponential(1e-6), b: exponential(1e-6), c: exponential(1e-6) };
    const system = { parallel: ["c", "b", { standby: { of: ["a", "b"], switch: 0.5 } }] };
    const { unreliability } = simulate({ components, system }, { times: [1], rare: true, trials: 50_000 });
    expectClose(unreliability, [0.5 * 0.5e-12 * 1e-6], 0.05);
  });

  it("takes a precision", () => {
    const { unreliability, standardError, trials } = simulate(TWO_OF_FIVE, {
      times: [1],
      rare: true,
      precision: 0.01,
    });
    expect(standardError[0] / unreliability[0]).toBeLessThanOrEqual(0.01);
    expect(trials).toBeLessThan(1e6);
  });

  it("falls back on the bound of the plain trials where the cuts are too many and too entwined", () => {
    const train = (i) => ({ series: range(7, (j) => `u${(6 * i + j) % 120}`) });
    const model = {
      components: numbered(120, () => exponential(0.05)),
      system: { parallel: range(20, train) },
    };
    const result = simulate(model, { times: [1], rare: true, trials: 8000 });
    const [exact] = exactAt(model, [1]);
    expect(result.unreliabilityInterval[0][1]).toBeGreaterThan(exact);
    expect(Math.abs(result.unreliability[0] - exact)).toBeLessThan(result.standardError[0]);
    expect(result.notes.join()).toMatch(/those of the plain trials/);
  });

  it("allows in its error for the cuts that the search has missed", () => {
    const vertex = (row, column) => (column === 0 ? "s" : column === 8 ? "t" : `${row} ${column}`);
    const across = range(64, (i) => [vertex(i >> 3, i % 8), vertex(i >> 3, (i % 8) + 1)]);
    const down = range(49, (i) => [0, 1].map((step) => vertex(Math.floor(i / 7) + step, (i % 7) + 1)));
    const edges = [...across, ...down].map((ends, i) => [...ends, `u${i}`]);
    const model = {
      components: numbered(113, () => exponential(0.01)),
      system: { network: { from: "s", to: "t", edges } },
    };
    const {
      unreliabilityInterval: [[low, high]],
      notes,
    } = simulate(model, { times: [1], rare: true, trials: 30_000 });
    const [exact] = exactAt(model, [1]);
    expect([low < exact, exact < high, high < 1.3 * exact]).toEqual([true, true, true]);
    expect(notes.join()).toMatch(/includes an allowance/);
  });

  it("refuses too few trials to share among its stages", () => {
    expect(() => simulate(TWO_OF_FIVE, { times: [1], rare: true, trials: 5 })).toThrow(
      /trials: must be at least 20/,
    );
  });
});
