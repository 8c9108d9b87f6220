import { describe, expect, test } from "vitest";
import { analyze, InputError, LimitError, uncertainty } from "../../src/index.js";
import { normalCumulativeHazard } from "../../src/numerics/normal.js";
import { Band } from "../../src/uncertainty/band.js";
import { Sampler } from "../../src/uncertainty/sampler.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { bathtub } from "../run-command.js";

const Z = 1.6448536269514722;
const lognormal = (median, errorFactor = 3) => ({ type: "lognormal", median, errorFactor });
const uniform = (min, max) => ({ type: "uniform", min, max });
const alone = (unit, p, more = {}) => ({ parameters: { p }, components: { u: unit }, system: "u", ...more });
const percentiles = ({ p05, median, p95 }, i = 0) => [p05[i], median[i], p95[i]];
const sharesOf = ({ drivers }) => Object.fromEntries(drivers.map(({ name, share }) => [name, share]));

/** The samples one by one, each through `analyze`. */
function expectAsAnalyzed(model, options) {
  const result = uncertainty(model, { samples: 5, ...options });
  const { draws, template } = new Sampler({ model, seed: 1 });
  const each = range(5, (i) => analyze(template.fill(draws.valuesOf(i)), options));
  for (const measure of ["unreliability", "unavailability", "meanUnavailability"]) {
    if (measure !== "unreliability" && !result[measure]) continue;
    result.times.forEach((_, i) => {
      const values = each.map((one) => one[measure][i]).sort((a, b) => a - b);
      expectClose(result[measure].median[i], values[2], 1e-7);
      expectClose(result[measure].mean[i], values.reduce((a, b) => a + b) / 5, 1e-7);
    });
  }
  return result;
}

describe("draws", () => {
  test.each([
    [
      "lognormal",
      lognormal(0.01),
      (x) => -Math.expm1(-normalCumulativeHazard((Z * Math.log(100 * x)) / Math.log(3))),
    ],
    ["uniform", uniform(0.1, 0.3), (x) => (x - 0.1) / 0.2],
    ["gamma", { type: "gamma", shape: 2, scale: 0.01 }, (x) => 1 - Math.exp(-100 * x) * (1 + 100 * x)],
    ["weibull", { type: "weibull", shape: 0.7, scale: 1e-3 }, (x) => 1 - Math.exp(-((1000 * x) ** 0.7))],
    ["beta", { type: "beta", alpha: 0.5, beta: 0.5 }, (x) => (2 / Math.PI) * Math.asin(Math.sqrt(x))],
    ["beta, rare", { type: "beta", alpha: 1, beta: 1e7 }, (x) => -Math.expm1(1e7 * Math.log1p(-x))],
    ["beta, steep", { type: "beta", alpha: 0.1, beta: 1 }, (x) => x ** 0.1],
  ])("each is the quantile of its score: %s", (_, p, cdf) => {
    const { draws } = new Sampler({ model: alone({ unreliability: "p" }, p), seed: 5 });
    draws.load(0);
    const [{ scores, values }] = draws.parameters;
    const errors = scores.map((z, i) => Math.abs(cdf(values[i]) + Math.expm1(-normalCumulativeHazard(z))));
    expect(Math.max(...errors)).toBeLessThan(3e-4);
  });

  test("a parameter has one value in all its places, and two parameters are independent", () => {
    const pair = (second) => ({
      parameters: { p: uniform(0, 1), q: uniform(0, 1) },
      components: { a: { unreliability: "p" }, b: { unreliability: second } },
      system: { parallel: ["a", "b"] },
    });
    expectClose(uncertainty(pair("p")).unreliability.mean, [1 / 3], 0.01);
    expectClose(uncertainty(pair("q")).unreliability.mean, [1 / 4], 0.01);
  });

  test("the seed decides the result, and the back end does not", () => {
    const model = alone({ failureRate: "p" }, lognormal(1e-3));
    const run = (options) => uncertainty(model, { times: [100], samples: 3000, ...options }).unreliability;
    expect(run({ seed: 2 })).toEqual(run({ seed: 2 }));
    expect(run({ seed: 2 }).mean).not.toEqual(run({ seed: 3 }).mean);
    expectClose(percentiles(run({ backend: "js" })), percentiles(run({ backend: "wasm" })));
  });

  test("a probability above 1 is taken as 1, and counted", () => {
    const { unreliability, notes } = uncertainty(alone({ unreliability: "p" }, uniform(0, 1.25)), {
      samples: 1e4,
    });
    expect(unreliability.p95).toEqual([1]);
    expectClose(unreliability.mean, [0.6], 0.02);
    expectClose(Number(/(\d+) of "p" \(from 0 to 1\)/.exec(notes.join())[1]), 2000, 0.08);
  });

  test("a count is rounded", () => {
    const model = alone({ unreliability: 0.5, count: "p" }, uniform(0.5, 3.5), {
      system: { parallel: ["u"] },
    });
    const { unreliability, notes } = uncertainty(model, { samples: 200 });
    expect(percentiles(unreliability)).toEqual([0.125, 0.25, 0.5]);
    expect(notes.join()).toMatch(/"p" was rounded/);
  });

  test("a sample that makes no valid model is refused, with its place", () => {
    const model = alone({ life: uniform("p", 10) }, uniform(0, 12));
    expect(() => uncertainty(model, { times: [5] })).toThrow(
      /components\.u\.life\.max: in sample \d+, must be above/,
    );
  });
});

describe.each(BACKENDS)("samples as lanes, on %s", (backend) => {
  test("two units with one lognormal rate have the quantiles of that rate", () => {
    const model = alone({ count: 2, failureRate: "p" }, lognormal(1e-5), { system: { parallel: ["u"] } });
    const { unreliability, drivers } = uncertainty(model, { times: [1000, 0, 1e-60], samples: 1e5, backend });
    const wanted = (t) => [1e-5 / 3, 1e-5, 3e-5].map((rate) => Math.expm1(-rate * t) ** 2);
    expectClose(percentiles(unreliability), wanted(1000), 0.03);
    expectClose(percentiles(unreliability, 2), wanted(1e-60), 0.03);
    expect(percentiles(unreliability, 1)).toEqual([0, 0, 0]);
    const variance = (Math.log(3) / Z) ** 2;
    expectClose(unreliability.mean[2], 1e-130 * Math.exp(2 * variance), 0.03);
    const spread = 1e-130 * Math.sqrt(Math.exp(8 * variance) - Math.exp(4 * variance));
    expectClose(unreliability.meanStandardError[2], spread / Math.sqrt(1e5), 0.15);
    expect(drivers).toEqual([{ name: "p", share: 1 }]);
  });

  const weibull = { type: "weibull", shape: 2, scale: 900 };
  const data = { failures: [410, 980, 1320, 1750], survivors: [2000] };
  test.each([
    { mtbf: "time" },
    { failureRate: "rate", hazardFactor: "near", age: 50 },
    { life: { type: "Exponential", lambda: "rate" } },
    { reliability: "chance" },
    { unreliability: "chance", hazardFactor: "near" },
    { life: { type: "weibull", beta: "near", eta: "time" } },
    { life: { ...weibull, scale: "time" }, hazardFactor: 2 },
    { life: { ...weibull, location: "time" } },
    { life: weibull, hazardFactor: "near" },
    { life: weibull, age: "time" },
    { life: { type: "lognormal", mu: 6, sigma: "near" } },
    { life: { type: "lognormal", median: "time", errorFactor: 3 } },
    { life: { type: "lognormal", mean: "30 d", sd: "time" } },
    { life: { type: "lognormal", mean: "time", sd: 300 }, age: 100 },
    { life: { type: "gamma", shape: 3, scale: "time" } },
    { life: { type: "gamma", shape: "near", scale: 300 } },
    { life: { type: "normal", mean: "time", sd: 200 } },
    ...["exponential", "weibull", "lognormal", "gamma"].map((type) => ({ life: { type, data } })),
  ])("they are what `analyze` gives for each: %j", (unit) => {
    const model = {
      timeUnit: "h",
      parameters: {
        time: lognormal(700),
        rate: lognormal(1e-3),
        near: uniform(0.5, 2),
        chance: uniform(0, 1),
      },
      components: {
        u: { count: 3, ...unit },
        v: { life: weibull },
        w: { life: uniform(100, 5000) },
        s: { count: 2, mtbf: 800 },
      },
      system: {
        series: [
          { kOutOfN: { k: 2, of: ["u", "w"] } },
          { parallel: ["u.1", "v", { standby: { of: ["s"] } }] },
        ],
      },
    };
    const options = { times: [0, 1, 600, 3000], backend };
    expect(expectAsAnalyzed(model, options).method).toMatch(/solved once/);
    const withCause = { ...model, commonCause: { shock: { of: ["u"], beta: "chance" } } };
    expect(expectAsAnalyzed(withCause, options).method).toMatch(/solved once/);
  });

  test("a negation keeps the digits of a small reliability", () => {
    const model = alone({ failureRate: "p" }, uniform(1, 2), { system: { not: "u" } });
    expect(expectAsAnalyzed(model, { times: [100], backend }).unreliability.p95[0]).toBeLessThan(1e-40);
  });
});

describe("samples one by one", () => {
  const pumps = {
    parameters: { p: lognormal(1e-3), down: uniform(5, 20) },
    components: { u: { count: 2, failureRate: "p", mttr: "down" } },
    system: { parallel: ["u"] },
  };
  const plain = { parameters: pumps.parameters, components: { a: { failureRate: "p" }, b: { mtbf: 900 } } };
  test.each([
    ["independent repair", pumps],
    ["one crew", { ...pumps, crews: 1 }],
    ["proof tests", alone({ failureRate: "p", tests: [{ every: 100 }] }, lognormal(1e-4))],
    ["standby", { ...plain, system: { standby: { of: ["a", "b"] } } }],
    ["a priority gate", { ...plain, system: { failsInOrder: ["a", "b"] } }],
    [
      "phases",
      {
        ...plain,
        phases: [
          { duration: 100, system: "a" },
          { duration: 400, system: { parallel: ["a", "b"] } },
        ],
      },
    ],
    [
      "a chain",
      {
        parameters: pumps.parameters,
        markov: {
          initial: "up",
          down: ["out"],
          transitions: [
            ["up", "out", "p"],
            ["out", "up", 0.1],
          ],
        },
      },
    ],
  ])("they are what `analyze` gives for each: %s", (_, model) => {
    expect(expectAsAnalyzed(model, { times: [450, 0, 30] }).method).toMatch(/solved anew/);
  });

  test("a mission of uncertain length is taken at its own end", () => {
    const model = { parameters: { p: uniform(100, 300) }, components: { a: { mtbf: 1000 } } };
    for (const mission of [{ phases: [{ duration: "p", system: "a" }] }, { missionTime: "p", system: "a" }]) {
      const { times, unreliability } = uncertainty({ ...model, ...mission }, { samples: 300 });
      expectClose(times, [200], 1e-9);
      expectClose(
        percentiles(unreliability),
        [110, 200, 290].map((t) => -Math.expm1(-t / 1000)),
        0.1,
      );
    }
  });

  test("a first failure that has to be simulated leaves the unavailability exact, for more samples", () => {
    const unit = { count: 2, failureRate: "p", tests: [{ every: 100 }], mttr: 1 };
    const model = alone(unit, lognormal(1e-4), { system: { parallel: ["u"] } });
    const result = uncertainty(model, { times: [100], samples: 400 });
    expect(result.method).toMatch(/only the first 200/);
    expect(result.meanUnavailability.noiseShare).toEqual([0]);
    expectClose(result.meanUnavailability.median, [1e-4 / 3], 0.25);
    expect(result.unreliability.noiseShare[0]).toBeGreaterThan(0);
    expectClose(result.unreliability.mean, [2.4e-4], 0.5);
  });

  test("the noise of simulated samples is measured, and said", () => {
    const model = {
      parameters: { p: uniform(999.99, 1000.01) },
      components: {
        u: { count: 3, life: { type: "weibull", shape: 2, scale: "p" }, repair: uniform(100, 300) },
      },
      crews: 1,
      system: { kOutOfN: { k: 2, of: ["u"] } },
    };
    const options = { times: [2000], samples: 100, trials: 300 };
    const sharp = uncertainty(model, options);
    expect(sharp.meanUnavailability.noiseShare[0]).toBeGreaterThan(0.7);
    expect(sharp.notes.join()).toMatch(/300 trials of each sample add noise.*most of the variance/);
    const reference = analyze(model, { times: [2000], trials: 3e4 });
    for (const measure of ["unreliability", "unavailability", "meanUnavailability"]) {
      const { mean, meanStandardError } = sharp[measure];
      expect(Math.abs(mean[0] - reference[measure][0])).toBeLessThan(6 * meanStandardError[0]);
    }
    const wide = uncertainty(model, { ...options, set: { p: uniform(400, 2000) } });
    expect(wide.meanUnavailability.noiseShare[0]).toBeLessThan(0.05);
  });
});

describe("drivers", () => {
  const product = (parameters) => ({
    parameters,
    components: Object.fromEntries(Object.keys(parameters).map((name) => [name, { unreliability: name }])),
    system: { parallel: Object.keys(parameters) },
  });

  test("the shares of a product of lognormals are their closed form, the largest first", () => {
    const sigmas = { a: 0.3, b: 0.7, c: 0.5 };
    const entries = Object.entries(sigmas).map(([name, sigma]) => [
      name,
      { type: "lognormal", mu: -7, sigma },
    ]);
    const { drivers } = uncertainty(product(Object.fromEntries(entries)), { samples: 2e5 });
    expect(drivers.map(({ name }) => name)).toEqual(["b", "c", "a"]);
    for (const { name, share } of drivers)
      expect(share).toBeCloseTo(Math.expm1(sigmas[name] ** 2) / Math.expm1(0.83), 1.5);
  });

  test("one that hardly matters gets hardly any share, even from few samples", () => {
    const model = product({ a: uniform(0, 1), b: uniform(0.5, 0.5001) });
    const shares = range(30, (seed) => sharesOf(uncertainty(model, { samples: 200, seed })));
    const meanOf = (name) => shares.reduce((sum, each) => sum + each[name], 0) / shares.length;
    expect(meanOf("b")).toBeLessThan(0.03);
    expect(meanOf("a")).toBeGreaterThan(0.98);
  });

  test("a fitted life is one driver, under the name of its component", () => {
    const seal = { life: { type: "weibull", data: { failures: [410, 980, 1320, 1750], survivors: [2000] } } };
    const options = { times: [500], samples: 5e4 };
    const own = uncertainty({ components: { seal }, system: "seal" }, options).unreliability;
    const model = product({ a: uniform(0.3, 0.9) });
    const result = uncertainty(
      { ...model, components: { ...model.components, seal }, system: { parallel: ["a", "seal"] } },
      options,
    );
    const [ofSeal, ofOther] = [(own.meanStandardError[0] / own.mean[0]) ** 2 * 5e4, 0.03 / 0.36];
    expect(sharesOf(result).seal).toBeCloseTo(ofSeal / (ofSeal + ofOther + ofSeal * ofOther), 1.3);
    expect(result.driversOf).toEqual({ measure: "unreliability", time: 500 });
  });

  test("none has a share of no variance", () => {
    const result = uncertainty(alone({ failureRate: "p" }, lognormal(1)), { times: [0], samples: 10 });
    expect(result.drivers).toEqual([{ name: "p", share: 0 }]);
    expect(result.notes.join()).toMatch(/the same in all samples/);
  });
});

test.each([
  ["distinct values", (u) => u],
  ["ties", (u) => Math.floor(u * 7)],
  ["a value that most samples have", (u) => Math.min(u, 0.3)],
])("the quantiles of a stream are exact, from few of its values: %s", (_, shape) => {
  const { draws } = new Sampler({ model: alone({ unreliability: "p" }, uniform(0, 1)), seed: 1 });
  const [band, all] = [new Band(), new Float64Array(512 * 400)];
  for (let first = 0; first < all.length; first += 512) {
    draws.load(first);
    all.set(draws.parameters[0].values.map(shape), first);
    band.add(all.subarray(first, first + 512));
  }
  all.sort();
  const wanted = [0.05, 0.5, 0.95].map((share) => {
    const rank = share * (all.length - 1);
    return all[Math.floor(rank)] + (rank % 1) * (all[Math.ceil(rank)] - all[Math.floor(rank)]);
  });
  const { p05, median, p95 } = band.summary();
  expectClose([p05, median, p95], wanted);
  expect(band.quantiles.reduce((sum, { kept }) => sum + kept.length, 0)).toBeLessThan(all.length / 12);
});

test("a model with nothing uncertain is refused, and so are too many times", () => {
  expect(() => uncertainty(alone({ mtbf: "p" }, 100))).toThrow(/nothing in this model is uncertain/);
  const model = alone({ mtbf: "p" }, lognormal(100));
  expect(() => uncertainty(model, { set: { p: 100 } })).toThrow(InputError);
  expect(() => uncertainty(model, { times: ["1:100000:1"], samples: 1e6 })).toThrow(LimitError);
});

test("the command gives the library's result on any number of threads", () => {
  const repaired = alone({ failureRate: "p", mttr: 10 }, lognormal(1e-3));
  for (const [model, samples] of [
    [repaired, 40],
    [alone({ unreliability: "p" }, lognormal(0.3)), 3000],
  ]) {
    const args = [
      "uncertainty",
      "m.json",
      "--at",
      "100",
      "--samples",
      `${samples}`,
      "--json",
      "--workers",
      "2",
    ];
    const { stdout } = bathtub(args, { "m.json": model });
    expect(JSON.parse(stdout)).toEqual(uncertainty(model, { times: [100], samples }));
  }
});
