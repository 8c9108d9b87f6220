import { describe, expect, it } from "vitest";
import { analyze } from "../../src/analysis/analyze.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { Ledger, shareCount } from "../../src/simulation/job.js";
import { estimateLifetime } from "../../src/simulation/lifetime/estimate.js";
import { openJob } from "../../src/simulation/open.js";
import { planJob, simulate } from "../../src/simulation/simulate.js";
import { proportionInterval } from "../../src/simulation/statistics.js";
import { workspaceOn } from "../../src/simulation/workspace.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { alone, exponential, names, numbered, weibull } from "./models.js";

const PUMPS = { components: { u: weibull(1.25, 100, { count: 3 }) }, system: { parallel: ["u"] } };
const MODELS = {
  "four families": {
    components: {
      a: weibull(0.7, 400),
      b: { life: { type: "lognormal", mu: 4.5, sigma: 0.8 } },
      c: { life: { type: "gamma", shape: 2.5, scale: 40 } },
      d: { life: { type: "fixed", value: 100 } },
    },
    system: { series: ["a", { kOutOfN: { k: 2, of: ["b", "c", "d"] } }] },
  },
  "a hazard function": alone({ life: { type: "hazard", rate: (t) => (t < 30 ? 0.002 : 0.02) } }),
  "fixed probabilities beside lives": {
    components: {
      x: { reliability: 0.9 },
      y: { reliability: 0.2 },
      a: weibull(2, 90, { hazardFactor: 3 }),
      b: exponential(0.01),
    },
    system: { parallel: [{ series: ["x", "a"] }, { series: ["y", "x", "b"] }] },
  },
  "an exclusive or": {
    components: { a: weibull(2, 90), b: exponential(0.01), c: { reliability: 0.9 } },
    blocks: { both: { parallel: ["a", "b"] }, off: { not: "both" } },
    system: { series: ["c", { parallel: [{ series: ["a", "b"] }, "off", { series: ["off", "c"] }] }] },
  },
  "standby and load sharing": {
    components: { u: weibull(2, 60, { count: 3, dormancy: 0.3 }), a: weibull(2, 200), b: weibull(1.5, 160) },
    system: {
      series: [
        { standby: { of: ["u"], switch: 0.9 } },
        { loadSharing: { of: ["a", "b"], factors: [1, 2.5] } },
      ],
    },
  },
};

function expectWithin(estimate, error, exact) {
  expect(Math.abs(estimate - exact), `${estimate} ± ${error} should be ${exact}`).toBeLessThanOrEqual(
    4.5 * error,
  );
}

describe("simulate", () => {
  it.each(Object.entries(MODELS))("agrees with the exact engine and between back ends: %s", (_, model) => {
    const options = { times: [100, 0, 30, 250, 30], trials: 40_001, seed: 3 };
    const result = simulate(model, { ...options, backend: "wasm" });
    const exact = analyze(model, { times: options.times, exact: true });
    for (const [i, value] of exact.unreliability.entries())
      expectWithin(result.unreliability[i], result.standardError[i], value);
    if (exact.mttf === null) expect(result.mttf).toBeNull();
    else expectWithin(result.mttf, result.mttfStandardError, exact.mttf);
    expect(simulate(model, { ...options, backend: "js" })).toEqual({ ...result, backend: "js" });
  });

  it("gives intervals that cover the exact values in about 95% of runs", () => {
    const exact = analyze(PUMPS, { times: [25] });
    const runs = range(400, (seed) => simulate(PUMPS, { times: [25], trials: 2000, seed }));
    const coverage = (intervalOf, value) =>
      runs.map(intervalOf).filter(([low, high]) => low <= value && value <= high).length / 400;
    expect(coverage((run) => run.unreliabilityInterval[0], exact.unreliability[0])).toBeGreaterThan(0.93);
    expectClose(
      coverage((run) => run.mttfInterval, exact.mttf),
      0.95,
      0.03,
    );
  });

  it("stays honest when no trial fails", () => {
    const result = simulate(PUMPS, { times: [0.01], trials: 10_000 });
    expect(result.unreliability).toEqual([0]);
    expect(result.standardError[0]).toBeGreaterThan(0);
    expectClose(result.unreliabilityInterval[0], [0, 1 - 0.025 ** 1e-4], 1e-9);
    expect(result.notes.join()).toMatch(/No trial had failed/);
    expectClose(proportionInterval(1, 10_000)[0], 1 - 0.975 ** 1e-4, 1e-9);
  });

  it("knows an infinite MTTF even when no trial shows it", () => {
    const model = {
      components: { a: exponential(1), b: { reliability: 1e-12 } },
      system: { parallel: ["a", "b"] },
    };
    expect(simulate(model, { trials: 100 })).toMatchObject({ mttf: Infinity, mttfStandardError: null });
  });

  it("finds the MTTF infinite where a cold unit that is left waiting keeps the system up", () => {
    const components = { a: exponential(1), b: exponential(1), c: exponential(1) };
    const system = { parallel: ["a", { standby: { of: [{ series: ["a", "b"] }, "c"] } }] };
    expect(simulate({ components, system }, { trials: 100 }).mttf).toBe(Infinity);
  });

  it("counts a fixed life as failed at its time, and no continuous life at time 0", () => {
    const fixed = simulate(alone({ life: { type: "fixed", value: 0.3 } }), {
      times: [0.2999, 0.3],
      trials: 99,
    });
    expect(fixed).toMatchObject({ reliability: [1, 0], mttf: 0.3, mttfStandardError: 0 });
    for (const life of [
      { type: "weibull", shape: 0.002, scale: 1 },
      { type: "gamma", shape: 0.001, scale: 1 },
    ]) {
      expect(simulate(alone({ life }), { times: [0], trials: 1000 }).reliability).toEqual([1]);
    }
    expect(simulate(alone({ reliability: 0 }), { trials: 9 })).toMatchObject({
      times: [0],
      reliability: [0],
      mttf: 0,
    });
  });

  it.each([1e-90, 1e90])("does not depend on the time unit: %d", (unit) => {
    const run = (scale) => simulate(alone(weibull(2, scale)), { times: [scale], trials: 5000 });
    const [plain, scaled] = [run(1), run(unit)];
    expect(scaled.reliability).toEqual(plain.reliability);
    expectClose(
      [scaled.mttf / unit, scaled.mttfStandardError / unit],
      [plain.mttf, plain.mttfStandardError],
      1e-11,
    );
  });

  it("picks the mission time, or times that show the whole curve", () => {
    expect(simulate({ ...PUMPS, missionTime: 40 }, { trials: 10 }).times).toEqual([40]);
    const { reliability } = simulate(PUMPS, { trials: 10_000 });
    expect(reliability[0]).toBe(1);
    expect(reliability.at(-1)).toBeLessThan(0.02);
    expect(reliability.at(-4)).toBeGreaterThan(0.01);
  });

  it("needs no more memory for more trials, and little for many units", () => {
    const bytesAfter = (model, trials) => {
      simulate(model, { times: [1], trials, backend: "wasm" });
      return workspaceOn("wasm").numbers.byteLength;
    };
    expect(bytesAfter(PUMPS, 3000)).toBe(bytesAfter(PUMPS, 3e6));
    const many = {
      components: { u: exponential(1, { count: 40_000 }) },
      system: { kOutOfN: { k: 20_000, of: ["u"] } },
    };
    expect(bytesAfter(many, 20)).toBeLessThan(70e6);
  });

  it("refuses bad options by name", () => {
    for (const [option, value] of Object.entries({
      trials: 0,
      seed: -1,
      precision: 0,
      times: [],
      rare: "yes",
      trails: 5,
    })) {
      expect(() => simulate(PUMPS, { [option]: value })).toThrow(new RegExp(`^${option}: `));
    }
  });
});

describe("precision", () => {
  it("stops soon after it is reached, and is not held up by a time at which nothing can fail", () => {
    const { unreliability, standardError, trials } = simulate(PUMPS, { times: [0, 20], precision: 0.02 });
    expect(standardError[1] / unreliability[1]).toBeLessThanOrEqual(0.02);
    expect(trials).toBeLessThan((1.5 * 2500) / unreliability[1]);
  });

  it("says so where the cap comes first", () => {
    const { trials, notes } = simulate(PUMPS, { times: [0.01], precision: 0.02, trials: 5000 });
    expect(trials).toBe(5000);
    expect(notes.join()).toMatch(/0.02 was not reached in 5000 trials/);
  });
});

describe("a job", () => {
  const model = {
    components: numbered(40, (i) => weibull(2, 50 + i, { age: 1 })),
    system: { kOutOfN: { k: 35, of: names(0, 40) } },
  };

  it.each([{ trials: 70_001 }, { precision: 0.02 }, { trials: 50_000, rare: true }])(
    "gives the same bits after JSON, in any order, with shares run twice and other work between: %j",
    (options) => {
      const settings = { times: [15], seed: 4, ...options };
      const job = JSON.parse(JSON.stringify(planJob(resolveSystem(model), settings)));
      const engines = [openJob(job), openJob(job)];
      const ledger = new Ledger(job, engines[0]);
      for (let share = Math.min(shareCount(job), 12) - 1; share >= 0; share--) {
        const tally = engines[share % 2].run(share);
        ledger.add(share, tally);
        ledger.add(share, tally);
      }
      expect(ledger.finish()).toEqual(simulate(model, settings));
    },
  );

  it("finishes early with the result of a shorter run", () => {
    const job = planJob(resolveSystem(PUMPS), { times: [50], seed: 1, trials: 1e9 });
    const engine = openJob(job);
    const ledger = new Ledger(job, engine);
    for (const share of [0, 2]) ledger.add(share, engine.run(share));
    const { reliability, mttf, trials } = simulate(PUMPS, { times: [50], trials: job.shareTrials });
    expect(ledger.finish()).toMatchObject({ reliability, mttf, trials, partial: true });
  });
});

describe("the last resort of an analysis", () => {
  const system = resolveSystem(alone(exponential(0.01)));

  it("gives a mean cut off at a time, and quantiles", () => {
    const result = estimateLifetime(system, { times: [50], trials: 100_000, until: 50 });
    expectWithin(result.mttf, result.mttfStandardError, -100 * Math.expm1(-0.5));
    expectClose(result.quantiles([0.1, 0.5]), [-100 * Math.log(0.9), 100 * Math.LN2], 0.04);
  });

  it("turns to importance sampling where too few trials fail", () => {
    const result = estimateLifetime(system, { times: [1e-10, 50], trials: 100_000 });
    expectClose(result.unreliability, [1e-12, -Math.expm1(-0.5)], 0.02);
    expect(result.method).toMatch(/importance sampling/);
  });

  it("keeps the plain estimate where importance sampling has the larger error", () => {
    const result = estimateLifetime(system, { times: [0, 1e-10], trials: 100_000 });
    expectClose(result.unreliability, [0, 1e-12], 0.02);
    expect(result.standardError[0]).toBe(1 / 100_001);
  });
});
