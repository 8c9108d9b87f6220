import fc from "fast-check";
import { expect, test } from "vitest";
import { analyze, distribution, InputError, LimitError } from "../../src/index.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { exponential, weibull } from "../lives.js";
import { range } from "../range.js";

const parallel = (life, count) => ({ components: { u: { life, count } }, system: { parallel: ["u"] } });

test("the MTTF and B-lives of a parallel pair have their closed forms at any scale", () => {
  const property = fc.property(
    fc.double({ min: 0.1, max: 300, noNaN: true }),
    fc.integer({ min: -100, max: 100 }),
    (shape, decade) => {
      const life = weibull(shape, 10 ** decade);
      const { mean, quantile } = distribution(life);
      const { mttf, bLives } = analyze(parallel(life, 2));
      expectClose(mttf, mean() * (2 - 2 ** (-1 / shape)), 1e-10);
      expectClose(
        Object.values(bLives),
        [0.01, 0.1, 0.5].map((share) => quantile(Math.sqrt(share))),
        1e-10,
      );
    },
  );
  fc.assert(property, { seed: 2, numRuns: 100 });
});

test("the MTTF counts a rare, very long life", () => {
  const components = {
    a: { life: exponential(1) },
    b: { life: exponential(1e-20) },
    luck: { reliability: 1e-15 },
  };
  expectClose(
    analyze({ components, system: { parallel: ["a", { series: ["b", "luck"] }] } }).mttf,
    100_001,
    1e-10,
  );
});

test("the MTTF sees a sudden end, and a heavy tail", () => {
  const components = { a: { life: exponential(1) }, b: { life: { type: "normal", mean: 2.5, sd: 1e-7 } } };
  expectClose(analyze({ components, system: { series: ["a", "b"] } }).mttf, -Math.expm1(-2.5), 1e-10);
  expectClose(analyze(parallel({ type: "lognormal", mu: 0, sigma: 8 }, 1)).mttf, Math.exp(32), 1e-10);
});

test.each([300, 1000, 3000])("the MTTF takes in a life of shape %d that ends at another's kink", (shape) => {
  // The mean of the later life is the uniform's, and E[(T − 1)₊²] / (2 · span) more.
  const step = 5 / shape / 4000;
  const beyond = range(4000, (i) => (i + 0.5) * step).reduce(
    (sum, x) => sum + x * Math.exp(-((1 + x) ** shape)) * step,
    0,
  );
  for (const span of [1, 2.75, 5, 9]) {
    const components = {
      a: { life: weibull(shape, 1) },
      b: { life: { type: "uniform", min: 1, max: 1 + span } },
    };
    expectClose(
      analyze({ components, system: { parallel: ["a", "b"] } }).mttf,
      1 + span / 2 + beyond / span,
      1e-10,
    );
  }
});

test("a fixed life is its own MTTF and B-lives, and has no hazard once it is over", () => {
  const result = analyze(parallel({ type: "fixed", value: 7 }, 2), { times: [6, 8] });
  expectClose(result.mttf, 7);
  expect(result).toMatchObject({ reliability: [1, 0], bLives: { B1: 7, B10: 7, B50: 7 } });
  expect(result.hazard[0]).toBe(0);
});

test.each([
  [0.3, Infinity],
  [0.5, 0.25],
  [0.8, 0],
])("a pair of shape %d starts with the hazard %d", (shape, hazard) => {
  expectClose(analyze(parallel(weibull(shape, 4), 2), { times: [0] }).hazard[0], hazard, 1e-9);
});

test("fixed probabilities are analysed at time 0", () => {
  const result = analyze({ components: { a: { unreliability: 0.05 } }, system: "a" });
  expect(result).toMatchObject({
    times: [0],
    unreliability: [0.05],
    mttf: Infinity,
    bLives: { B1: 0, B10: Infinity },
  });
});

test.each(BACKENDS)(
  "a curve that rests at a share has reached it where the rest begins, on %s",
  (backend) => {
    const fixed = (value) => ({ life: { type: "fixed", value } });
    for (const [key, share] of Object.entries({ B1: 0.01, B10: 0.1, B50: 0.5 })) {
      for (const chance of [share * (1 - 1e-15), share, share * (1 + 1e-15)]) {
        for (const last of [fixed(100), { life: { ...weibull(3, 50), location: 100 } }]) {
          const components = { spare: { unreliability: chance }, first: fixed(10), last };
          const system = { series: [{ parallel: ["spare", "first"] }, "last"] };
          expect(analyze({ components, system }, { backend }).bLives[key]).toBe(10);
        }
      }
    }
  },
);

test("the default grid shows the whole fall", () => {
  const { times, reliability } = analyze(parallel(weibull(2, 3e-7), 3));
  expect(times.length).toBeGreaterThan(7);
  expect(reliability.at(-1)).toBeLessThan(0.03);
  expect(reliability.at(-2)).toBeGreaterThan(0.03);
});

test("a system with `not` has a probability at each time, and no MTTF", () => {
  const components = { a: { life: exponential(1) }, b: { life: exponential(2) } };
  const result = analyze({ components, system: { series: ["a", { not: "b" }] } }, { times: [1] });
  expectClose(result.reliability[0], Math.exp(-1) * -Math.expm1(-2));
  expect([result.mttf, result.bLives]).toEqual([null, null]);
});

test("a common cause takes its share of the hazard, or of a fixed probability", () => {
  const commonCause = { shock: { of: ["u"], beta: 0.1 } };
  const lives = analyze({ ...parallel(exponential(1), 2), commonCause }, { times: [1] });
  expectClose(lives.reliability[0], Math.exp(-0.1) * (1 - Math.expm1(-0.9) ** 2));
  const fixed = analyze({
    components: { u: { count: 2, unreliability: 0.2 } },
    commonCause,
    system: { parallel: ["u"] },
  });
  expectClose(fixed.unreliability[0], 0.02 + 0.98 * 0.18 ** 2);
});

test.each([
  { times: [-1] },
  { times: [] },
  { times: 5 },
  { time: [1] },
  { backend: "gpu" },
  { renewEvery: 0 },
])("%j is refused", (options) => {
  expect(() => analyze(parallel(exponential(1), 1), options)).toThrow(InputError);
});

test("a hazard function may cycle thousands of times before the unit is surely dead", () => {
  const life = { type: "hazard", rate: (t) => 0.01 + 0.005 * Math.sin(t / 10) };
  const { reliability, mttf } = analyze({ components: { a: { life } }, system: "a" }, { times: [100] });
  expectClose(reliability[0], Math.exp(-1 - 0.05 * (1 - Math.cos(10))), 1e-9);
  expectClose(mttf, 95.2296577037371, 1e-9);
});

test("too many times are past a limit", () => {
  const model = { components: { a: { reliability: 0.9 } }, system: "a" };
  expect(() => analyze(model, { times: new Float64Array(100_001) })).toThrow(LimitError);
});
