import { describe, expect, test } from "vitest";
import { LimitError } from "../../src/index.js";
import { buildChain } from "../../src/markov/build/explore.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { analysisView } from "../../src/views/analysis.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { exponential } from "../lives.js";
import { fleet, repaired, solve } from "./models.js";

const unlike = (count, unitOf) =>
  Object.fromEntries(Array.from({ length: count }, (_, i) => [`u${i}`, unitOf(i)]));

/** The steady unavailability of a fleet, from detailed balance. */
function steadyDown(k, count, failure, repair, crews) {
  const logs = [0];
  for (let i = 0; i < count; i++)
    logs.push(logs[i] + Math.log(((count - i) * failure) / (Math.min(i + 1, crews) * repair)));
  const top = Math.max(...logs);
  const total = (terms) => terms.reduce((sum, log) => sum + Math.exp(log - top), 0);
  return total(logs.slice(count - k + 1)) / total(logs);
}

describe.each(BACKENDS)("on %s", (backend) => {
  test("the paper's example", () => {
    const result = solve(fleet(2, 5, 2, 10, 2), { times: [0.05, 0.25, 1], states: true, backend });
    expectClose(result.unavailability, [1.9671938435495459e-4, 0.006659970527880051, 0.01036224206195414]);
    expectClose(
      Object.values(result.steadyState).slice(1),
      [0.010367577756833177, 0.1885014137606032, 5.25, 0.055],
    );
    expectClose(
      [result.reliability[2], result.mttf, result.settlingTime],
      [0.8761797267744118, 6.6, 1.0212912994836885],
    );
    const rates = [
      0, -9.018328440311251, -15.482930535852862, -22.33467854354154, -30.94196345637516, -42.22209902391919,
    ];
    expectClose(
      result.eigenvalues.map(({ real }) => real),
      rates,
    );

    const at = ({ constant, terms }, t) =>
      terms.reduce((sum, term) => sum + term.coefficient * Math.exp(term.real * t), constant);
    expectClose(at(result.closedForm, 0.25), 1 - 0.006659970527880051);
    expect(result.states.map(({ name }) => name).slice(0, 2)).toEqual(["failed: none", "failed: 1 u"]);
    expectClose(result.states[5].probability[1], 4.7220728601353354e-4);
    expectClose(at(result.states[5].closedForm, 0.25), 4.7220728601353354e-4, 1e-10);
    expect(new Map(analysisView(result, {}).facts).get("A(t)")).toMatch(
      /^0\.989632 \+ [\d.]+ e\^\(−9\.01833 t\) − /,
    );
  });

  test("ten years of one-minute repairs", () => {
    const result = solve(fleet(2, 4, 1e-7, 60, 1), { times: [87600], backend });
    const found = [
      result.unavailability[0],
      result.unreliability[0],
      result.mttf,
      result.steadyState.meanDownTime,
    ];
    expectClose(
      found,
      [1.1111111055555554e-25, 5.839997719377805e-19, 1.5000000150000004e23, 0.016666666694444443],
      1e-10,
    );
    expectClose(result.bLives.B50, Math.LN2 * result.mttf, 1e-9);
  });

  test("a fleet of 5,000 is 5,001 states", () => {
    const result = solve(fleet(4997, 5000, 1e-7, 60, 2), { times: [87600], backend });
    expect(result.method).toContain("5001 states");
    expectClose(result.unavailability, [steadyDown(4997, 5000, 1e-7, 60, 2)], 1e-9);
    expectClose(result.settlingTime, Math.log(1e4) / 60, 1e-3);
  });

  test("a large stiff chain: a fleet in series with two valves that nobody repairs", () => {
    const model = {
      components: { u: repaired(1e-3, 60, { count: 600 }), valve: { life: exponential(1e-6), count: 2 } },
      system: { series: [{ parallel: ["valve"] }, { kOutOfN: { k: 597, of: ["u"] } }] },
      crews: 2,
    };
    const times = [100, 87600];
    const result = solve(model, { times, backend });
    const down = steadyDown(597, 600, 1e-3, 60, 2);
    expect(result.method).toContain("1803 states");
    expectClose(
      result.unavailability,
      times.map((t) => down + (1 - down) * Math.expm1(-1e-6 * t) ** 2),
      1e-8,
    );
  });
});

test("first come, first served, with unlike units", () => {
  const components = { a: repaired(0.01, 0.5), b: repaired(0.05, 0.3), c: repaired(0.08, 1.1) };
  const result = solve(
    { components, system: { series: ["a", { parallel: ["b", "c"] }] }, crews: 1 },
    { times: [8] },
  );
  const found = [result.unavailability[0], result.mttf, result.steadyState.meanDownTime];
  expectClose(found, [0.047889107807179046, 46.62534435261708, 2.6551092460111936]);
});

test("the mean availability of one unit, at any time scale", () => {
  const times = [1e-3, 2, 1e9];
  const wanted = times.map((t) => 0.2 * (1 + Math.expm1(-5 * t) / (5 * t)));
  expectClose(solve(fleet(1, 1, 1, 4), { times }).meanUnavailability, wanted, 1e-10);
});

test("independent units need no chain, and give what a chain gives", () => {
  const model = {
    components: unlike(8, (i) => repaired(1e-4 * (i + 1), 1 + i)),
    system: { kOutOfN: { k: 6, of: Object.keys(unlike(8, Number)) } },
  };
  const times = [0.1, 3, 1e5];
  const [direct, chained] = [false, true].map((states) => solve(model, { times, states }));
  expect(direct.method).not.toMatch(/availability comes from a Markov/);
  expect(chained.states).toHaveLength(256);
  for (const key of ["unavailability", "meanUnavailability", "failureFrequency", "settlingTime"])
    expectClose(direct[key], chained[key], 1e-9);
  expectClose(Object.values(direct.steadyState), Object.values(chained.steadyState));
});

test("blocks in series fail independently, however many", () => {
  const components = {
    ...unlike(80, () => repaired(0.01, 1)),
    valve: { life: { type: "weibull", shape: 2, scale: 300 } },
  };
  const pairs = Array.from({ length: 40 }, (_, i) => ({ parallel: [`u${2 * i}`, `u${2 * i + 1}`] }));
  const whole = solve({ components, system: { series: ["valve", ...pairs] } }, { times: [50] });
  const pair = solve(fleet(1, 2, 0.01, 1), { times: [50] });
  for (const key of ["reliability", "availability"])
    expectClose(whole[key][0], pair[key][0] ** 40 * Math.exp(-1 / 36), 1e-10);
});

test("past the limit of states, availability is still given and the rest explained", () => {
  const components = unlike(400, (i) => repaired(1e-3 * (i + 1), 2));
  const result = solve({ components, system: { parallel: Object.keys(components) } }, { times: [0.5] });
  expect(result.availability).toEqual([1]);
  expect([result.reliability[0], result.mttf]).toEqual([null, null]);
  expect(result.notes.join()).toMatch(
    /^The reliability, MTTF and B-lives could not be computed, because .*limit of \d+ states/,
  );
});

test("a chain that just fits is not refused by the bound on its size", () => {
  const components = unlike(5, (i) => repaired(1e-3 * (i + 1), 2));
  const system = { parallel: Object.keys(components) };
  for (const [size, states] of [
    [undefined, 32],
    [1, 326],
  ]) {
    const { root, crews } = resolveSystem({ components, crews: size, system });
    expect(buildChain({ root, crews, maxStates: states }).states).toBe(states);
    expect(() => buildChain({ root, crews, maxStates: states - 1 })).toThrow(LimitError);
  }
});

test("other distributions are not Markov, but their means give the steady state", () => {
  const model = {
    components: {
      a: { life: { type: "uniform", min: 0, max: 18 }, repair: { type: "fixed", value: 1 }, count: 2 },
    },
    system: { parallel: ["a"] },
  };
  expectClose(Object.values(solve(model).steadyState), [0.99, 0.01, 0.02, 49.5, 0.5], 1e-10);
  expect(() => solve({ ...model, crews: 1 })).toThrow(LimitError);
});

describe("a hazard that is infinite at time 0, beside repaired units", () => {
  const young = { life: { type: "weibull", shape: 0.5, scale: 50 } };
  const model = {
    components: { a: repaired(0.01, 1 / 5), b: repaired(0.01, 1 / 60), c: young },
    system: { parallel: ["a", "b", "c"] },
  };

  // From the forward equations in √t, by SciPy's DOP853.
  test.each([[[0, 10]], [[1e-90, 10]], [undefined]])("is followed through the times %j", (times) => {
    const result = solve(model, { times });
    expectClose(result.mttf, 417.51285352, 1e-10);
    expect([...result.reliability, ...result.hazard, ...result.failureFrequency]).not.toContain(null);
    if (times) expectClose(result.unreliability[1], 0.002342195002, 1e-9);
  });

  test("counts states whose probability underflows in the hazard", () => {
    const components = { pump: { ...repaired(0.01, 1 / 5), count: 3 }, seal: young };
    const times = [1e-90, 1e-103, 1e-110];
    const result = solve({ components, crews: 1, system: { parallel: ["pump", "seal"] } }, { times });
    // The slope of Q = (0.01 t)³ √(t / 50).
    const slopes = times.map((t) => (3.5e-6 * t ** 2.5) / Math.sqrt(50));
    expectClose([...result.hazard, ...result.failureFrequency], [...slopes, ...slopes], 1e-8);
  });

  test("gives the limits of the hazard and the failure frequency there", () => {
    const components = { pump: repaired(0.01, 1), seal: { ...young, count: 2 } };
    const result = solve(
      { components, system: { series: ["pump", { parallel: ["seal"] }] } },
      { times: [0] },
    );
    expectClose([...result.hazard, ...result.failureFrequency], [0.03, 0.03], 1e-9);
  });
});

test("an ageing chain keeps its accuracy down to a reliability of 1e-300", () => {
  const components = {
    pump: { ...repaired(0.01, 1), count: 2 },
    seal: { life: { type: "weibull", shape: 2, scale: 1 } },
  };
  // The seal is long gone, and R falls by the slower root of s² − (3λ + μ) s + 2λ².
  const rate = 4e-4 / (1.03 + Math.sqrt(1.03 ** 2 - 8e-4));
  const times = [600, 660, 675, 688].map((exponent) => exponent / rate);
  const { reliability } = solve({ components, system: { parallel: ["pump", "seal"] } }, { times });
  expectClose(
    reliability.slice(1),
    [-60, -75, -88].map((exponent) => reliability[0] * Math.exp(exponent)),
    1e-8,
  );
});

test("a note says why a unit that ages leaves no settling time", () => {
  const components = { a: { life: { type: "weibull", shape: 2, scale: 100 } }, b: repaired(0.01, 1) };
  const { settlingTime, notes } = solve({ components, system: { parallel: ["a", "b"] } }, { times: [10] });
  expect(settlingTime).toBeNull();
  expect(notes.join()).toMatch(/^The settling time could not be computed, because .* vary with age\.$/);
});

test("the settling time for an epsilon whose inverse overflows", () => {
  const { settlingTime } = solve(fleet(1, 1, 2, 4), { times: [1], epsilon: 1e-310 });
  expectClose(settlingTime, (310 * Math.LN10) / 6);
});
