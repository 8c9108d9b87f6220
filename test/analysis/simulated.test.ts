// Where nothing exact applies, analyze simulates, says so, and gives its errors.
import { expect, test } from "vitest";
import { analyze, LimitError } from "../../src/index.js";
import { expectClose } from "../close.js";

function expectNear(estimate, error, wanted) {
  expect(error).toBeLessThan(0.02 * wanted);
  expect(Math.abs(estimate - wanted)).toBeLessThan(5 * error);
}

// The first member of the pair always runs first, so the whole fails with it: R = exp(−t²).
const life = { type: "weibull", shape: 2, scale: 1 };
const entangled = {
  components: { a: { life }, b: { life } },
  system: { series: ["a", { standby: { of: ["a", "b"] } }] },
};
const AREA_TO_HALF = 0.4612810064127924; // ∫ exp(−t²) dt from 0 to ½

test("a system without an exact route is simulated", () => {
  const result = analyze(entangled, { times: [0.5], trials: 1e5 });
  expect(result.method).toMatch(/^Simulated, because "a" is used both inside/);
  expectNear(result.reliability[0], result.standardError[0], Math.exp(-0.25));
  expectNear(result.mttf, result.mttfStandardError, Math.sqrt(Math.PI) / 2);
  expectClose(result.bLives.B50, Math.sqrt(Math.LN2), 0.02);
});

test("with `exact` it is refused instead", () => {
  expect(() => analyze(entangled, { exact: true })).toThrow(LimitError);
});

test("with exponential lives the same system is a chain", () => {
  const part = { life: { type: "exponential", rate: 2 } };
  const result = analyze({ ...entangled, components: { a: part, b: part } }, { times: [1e-12], exact: true });
  expectClose([result.unreliability[0], result.mttf], [-Math.expm1(-2e-12), 0.5], 1e-9);
});

test("renewal builds on one simulated period", () => {
  const result = analyze(entangled, { times: [1.25], renewEvery: 0.5, trials: 2e5 });
  expectNear(result.reliability[0], result.standardError[0], Math.exp(-2 * 0.25 - 0.0625));
  expectNear(result.mttf, result.mttfStandardError, AREA_TO_HALF / -Math.expm1(-0.25));
});

test("a repaired group that wears is simulated", () => {
  // Its spare is never switched in, so it is up until the first unit fails.
  const a = { count: 2, life, repair: { type: "fixed", value: 0.25 } };
  const model = { components: { a }, system: { standby: { of: ["a"], switch: 0 } } };
  const result = analyze(model, { times: [0.2], trials: 5e4 });
  expect(result.method).toMatch(/^Simulated, because/);
  expectNear(result.availability[0], result.availabilityStandardError[0], Math.exp(-0.04));
});

test("one crew for two units gives a simulated steady state", () => {
  // Gaver's pair: with g = E exp(−λ·repair), A = (2 − g) / (g + 2λ·mean repair).
  const a = { count: 2, life: { type: "exponential", rate: 1 }, repair: { type: "fixed", value: 0.5 } };
  const result = analyze(
    { components: { a }, crews: 1, system: { parallel: ["a"] } },
    { times: [1], trials: 100 },
  );
  const g = Math.exp(-0.5);
  expectNear(
    result.steadyState.availability,
    result.steadyStateStandardError.availability,
    (2 - g) / (g + 1),
  );
});

test("a first failure past the size of a chain is simulated beside the exact availability", () => {
  const part = (i) => ({
    life: { type: "exponential", rate: 1 + i * 1e-9 },
    repair: { type: "exponential", rate: 1 },
  });
  const components = Object.fromEntries(Array.from({ length: 60 }, (_, i) => [`c${i}`, part(i)]));
  const vote = (of) => ({ kOutOfN: { k: 30, of } });
  const options = { times: [1], trials: 2e4 };
  const unlike = analyze({ components, system: vote(Object.keys(components)) }, options);
  const alike = analyze({ components: { c: { count: 60, ...part(0) } }, system: vote(["c"]) }, options);
  expectClose(unlike.availability, alike.availability, 1e-6);
  expect(unlike.availabilityStandardError).toEqual([0]);
  expectNear(unlike.reliability[0], unlike.standardError[0], alike.reliability[0]);
});
