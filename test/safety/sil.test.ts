import { describe, expect, test } from "vitest";
import { analyze, sil } from "../../src/index.js";
import { assess } from "../../src/safety/sil.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";
import { bathtub } from "../run-command.js";

const YEAR = 8760;
const yearly = [{ every: YEAR }];
const modelOf = (components, system, rest = {}) => ({
  timeUnit: "h",
  missionTime: 10 * YEAR,
  components,
  system,
  ...rest,
});
const single = (a, rest) => modelOf({ a }, "a", rest);
const pair = (a, rest) => modelOf({ a: { ...a, count: 2 } }, { parallel: ["a"] }, rest);

/** The mean of exp(−s) from 0 to x. */
const meanUp = (x) => -Math.expm1(-x) / x;
const expectWithinErrors = (value, error, wanted) => expect(Math.abs(value - wanted)).toBeLessThan(4 * error);

describe.each(BACKENDS)("on %s", (backend) => {
  test("one channel of two has its closed form", () => {
    const x = 2e-5 * YEAR;
    const result = sil(pair({ failureRate: 2e-5, tests: yearly }), { backend });
    const pfd = 1 - 2 * meanUp(x) + meanUp(2 * x);
    const peak = Math.expm1(-x) ** 2;
    expectClose([result.pfd, result.riskReductionFactor, result.peakPfd], [pfd, 1 / pfd, peak], 1e-9);
    expectClose([result.pfh, result.pfhUndetected], [peak / YEAR, peak / YEAR], 1e-9);
    expect(result).toMatchObject({ peakTime: YEAR, lowDemandSil: 2, highDemandSil: 1 });
  });
});

test("a test that takes time adds its outage to the PFD, and nothing to the PFH", () => {
  const result = sil(single({ failureRate: 1e-12, tests: [{ every: YEAR, first: 100, duration: 6 }] }));
  expectClose(result.pfd, 6 / YEAR, 1e-4);
  expectClose(result.pfh, 1e-12 * (1 - 6 / YEAR), 1e-7);
  expect(result.peakPfd).toBe(1);
  expectClose(result.peakTime, 100, 1e-9);
});

test("the peak can lie between two dates", () => {
  const components = { a: { failureRate: 1, tests: [{ every: 100 }] }, b: { failureRate: 1e-3 } };
  const model = modelOf(components, { parallel: ["a", { not: "b" }] }, { missionTime: 50 });
  // Here a is down and b works: the product of a rise and a decay.
  const time = Math.log(1001);
  const { peakPfd, peakTime } = sil(model, { trials: 100 });
  expectClose(peakPfd, -Math.expm1(-time) * Math.exp(-1e-3 * time), 1e-10);
  expectClose(peakTime, time, 1e-3);
});

test("no time of the sawtooth is above its peak, and its points hold both sides of a test", () => {
  const unit = (first) => ({
    failureRate: 2e-3,
    mttr: 60,
    diagnosticCoverage: 0.5,
    tests: [{ every: 200, first }],
  });
  const model = modelOf({ a: unit(200), b: unit(100) }, { parallel: ["a", "b"] }, { missionTime: 1000 });
  const times = range(1000, (i) => i + 1);
  const highest = Math.max(...analyze(model, { times, exact: true }).unavailability);
  const { peakPfd } = sil(model);
  expect(peakPfd).toBeGreaterThanOrEqual(highest * (1 - 1e-12));
  expectClose(peakPfd, highest, 1e-4);

  const points = assess(single({ failureRate: 1e-6, tests: yearly })).sawtooth();
  const [before, after] = points.filter(({ x }) => Math.abs(x / YEAR - 1) < 1e-9);
  expectClose(before.value, -Math.expm1(-1e-6 * YEAR));
  expect(after.value).toBeLessThan(1e-12);
});

test.each([
  [0.1, 0],
  [0.0999, 1],
  [1e-2, 1],
  [1e-3, 2],
  [1e-4, 3],
  [9.99e-5, 4],
  [1e-9, 4],
])("a PFD of %d is in band %i, and so is a PFH ten thousand times less", (figure, band) => {
  expect(sil(single({ unreliability: figure }))).toMatchObject({ lowDemandSil: band, pfh: 0 });
  expect(sil(single({ failureRate: figure / 1e4, mttr: 0 })).highDemandSil).toBe(band);
});

test("a note says that the PFH leaves out a function that is down from the start", () => {
  expect(sil(single({ unreliability: 0.25 })).notes.join()).toMatch(
    /from the start with a probability of 0.25/,
  );
  expect(sil(single({ failureRate: 1e-6, tests: yearly })).notes.join()).not.toMatch(/from the start/);
});

// The last column is from table B.3 of IEC 61508-6.
test.each([
  [1, 1, 5e-7, 0.9, 2.2e-4],
  [1, 2, 5e-6, 0.6, 2.8e-4],
  [2, 3, 2.5e-6, 0.9, 2.7e-5],
])(
  "%ioo%i is a little below the formula of annex B",
  (k, count, failureRate, diagnosticCoverage, published) => {
    const [detected, hidden] = [failureRate * diagnosticCoverage, failureRate * (1 - diagnosticCoverage)];
    const downTime = (n) => (hidden / failureRate) * (YEAR / n) + 8;
    const independent =
      count * (count - 1) * (0.98 * hidden + 0.99 * detected) ** 2 * downTime(2) * downTime(3);
    const common = 0.02 * hidden * (YEAR / 2 + 8) + 0.01 * detected * 8;
    const annexB = count === 1 ? failureRate * downTime(2) : independent + common;
    expect(Number(annexB.toPrecision(2))).toBe(published);

    const a = { count, failureRate, diagnosticCoverage, mttr: 8, tests: yearly };
    const commonCause = count > 1 ? { x: { of: ["a"], beta: 0.02, betaDetected: 0.01 } } : undefined;
    const { pfd } = sil(modelOf({ a }, { kOutOfN: { k, of: ["a"] } }, { commonCause }));
    expect(pfd).toBeLessThan(annexB);
    expectClose(pfd, annexB, 0.02);
  },
);

test("where detected failures trip the plant, the high-demand band is that of the hidden ones", () => {
  const model = single({ failureRate: 5e-6, diagnosticCoverage: 0.99, mttr: 8, tests: yearly });
  const { pfh, pfhUndetected, highDemandSil } = sil(model);
  expectClose(pfhUndetected, pfh / 100, 1e-9);
  expect([highDemandSil, sil(model, { detectedTrips: true }).highDemandSil]).toEqual([1, 3]);
});

test("the PFH is for each hour in any unit of time, and no unit means hours", () => {
  const { timeUnit, ...bare } = single(
    { failureRate: "2000 FIT", tests: [{ every: "1 y" }] },
    { missionTime: "10 y" },
  );
  const [hours, years, none] = [{ timeUnit }, { timeUnit: "years" }, {}].map((unit) =>
    sil({ ...bare, ...unit }),
  );
  expectClose([years.pfd, years.pfh, none.pfh], [hours.pfd, hours.pfh, hours.pfh], 1e-9);
  expect(none.notes.join()).toMatch(/taken to be in hours/);
  expect(sil(bare, { time: "2 y" }).time).toBe(2 * YEAR);
});

test("each subsystem has its own PFD, and a common cause the share that would go without it", () => {
  const valve = (failureRate) => ({ failureRate, count: 2, tests: yearly });
  const sensor = { failureRate: 1e-7, tests: yearly };
  const system = { series: ["sensor", { parallel: ["valve"] }] };
  const commonCause = { fouling: { of: ["valve"], beta: 0.1 } };
  const { pfd, subsystems, commonCauses } = sil(
    modelOf({ sensor, valve: valve(2e-6) }, system, { commonCause }),
  );
  const x = 2e-6 * YEAR;
  const own = [1 - meanUp(1e-7 * YEAR), 1 - 2 * meanUp(x) + meanUp(1.9 * x)];
  expect(subsystems.map(({ name }) => name)).toEqual(["sensor", "parallel(valve.1, valve.2)"]);
  expectClose(
    subsystems.flatMap(({ pfd, share }) => [pfd, share]),
    own.flatMap((part) => [part, part / pfd]),
    1e-8,
  );
  const without = sil(modelOf({ sensor, valve: valve(1.8e-6) }, system)).pfd;
  expectClose(commonCauses[0].share, 1 - without / pfd, 1e-8);
});

test("a subsystem that adds next to nothing to the PFD keeps its own digits", () => {
  const unit = { failureRate: 2e-7, diagnosticCoverage: 0.6, mttr: 8, tests: yearly };
  const components = { a: unit, b: { ...unit, count: 30 } };
  const { subsystems } = sil(modelOf(components, { series: ["a", { parallel: ["b"] }] }));
  expectClose(subsystems[1].pfd, sil(modelOf({ b: components.b }, { parallel: ["b"] })).pfd, 1e-8);
});

describe("units that share a crew", () => {
  const unit = { failureRate: 1e-3, mttr: 100 };
  const series = (keys) =>
    modelOf(
      { a: { ...unit, ...keys }, b: { ...unit, ...keys } },
      { series: ["a", "b"] },
      { crews: 1, missionTime: 2000 },
    );

  test("are computed by a chain, and simulated to the same figures once a failure can be hidden", () => {
    const exact = sil(series({}));
    expect(exact.pfdStandardError).toBeUndefined();
    expectClose(exact.pfd, analyze(series({}), { exact: true }).meanUnavailability[0], 1e-9);
    const result = sil(series({ diagnosticCoverage: 1 - 1e-9, tests: [{ every: 500 }] }), {
      trials: 20_000,
      seed: 4,
    });
    expect(result).toMatchObject({ trials: 20_000, seed: 4, pfhUndetected: 0 });
    for (const key of ["pfd", "pfh", "peakPfd"])
      expectWithinErrors(result[key], result[`${key}StandardError`], exact[key]);
    expectWithinErrors(result.subsystems[1].pfd, result.subsystems[1].standardError, exact.subsystems[1].pfd);
    // The wait for the crew is in a subsystem's PFD.
    expect(exact.subsystems[1].pfd).toBeGreaterThan(1.05 * sil(single(unit, { missionTime: 2000 })).pfd);
  });

  const tested = { failureRate: 2e-5, diagnosticCoverage: 0.3, mttr: 0.01, tests: yearly };
  const commonCause = { x: { of: ["a"], beta: 0.1 } };

  test("agree with independent ones where repairs are short, also in the longest interval", () => {
    const exact = sil(pair(tested, { commonCause }), { target: 2 });
    const result = sil(pair(tested, { commonCause, crews: 1 }), { target: 2, trials: 20_000 });
    for (const key of ["pfd", "pfh", "pfhUndetected"])
      expectWithinErrors(result[key], result[`${key}StandardError`], exact[key]);
    expectWithinErrors(
      result.commonCauses[0].share,
      result.commonCauses[0].standardError,
      exact.commonCauses[0].share,
    );
    expectClose(result.longestIntervalFactor, exact.longestIntervalFactor, 0.05);
  });

  test("get no band that the trials do not show", () => {
    const result = sil(pair({ ...tested, failureRate: 1e-9 }, { crews: 1 }), { trials: 100 });
    expect([result.pfd, result.lowDemandSil]).toEqual([0, 1]);
    expect(result.notes.join()).toMatch(/low-demand band is open/);
  });

  test("get no longest interval that the trials do not show", () => {
    // Untested, the pair has a PFD of 2.3e-4, which is not in band 4.
    const model = pair({ ...tested, diagnosticCoverage: 0, failureRate: 3e-7 }, { crews: 1 });
    const result = sil(model, { trials: 20, target: 4 });
    expect(result.longestIntervalFactor).toBeNull();
    expect(result.notes.join()).toMatch(/trials are too few/);
  });
});

describe("the longest interval", () => {
  const stretched = (unit, factor) => ({
    ...unit,
    tests: unit.tests.map(({ every, first = every, ...rest }) => ({
      ...rest,
      every: every * factor,
      first: first * factor,
    })),
  });

  test.each([
    [{ failureRate: 2e-6, tests: yearly }, 3, 10 * YEAR],
    [{ failureRate: 1e-6, tests: [{ every: 730, coverage: 0.6 }, ...yearly] }, 2, 10 * YEAR],
    [{ failureRate: 1.1e-7, tests: [{ every: YEAR, duration: 4 }] }, 3, 10 * YEAR],
    [{ failureRate: 2.5e-7, tests: [{ every: 100, duration: 3.8 }] }, 3, YEAR],
    [{ failureRate: 4.95e-7, tests: [{ every: YEAR, duration: 1 }] }, 3, 10 * YEAR],
    [{ failureRate: 4.4e-7, tests: [{ every: 100 * YEAR, first: 10 }] }, 3, YEAR],
  ])("meets the target, which no larger factor on a fine grid does: %j", (unit, target, missionTime) => {
    const at = (factor) => sil(single(stretched(unit, factor), { missionTime }));
    const factor = sil(single(unit, { missionTime }), { target }).longestIntervalFactor;
    expect(at(factor).lowDemandSil).toBe(target);
    for (const more of [1e-6, ...range(40, (i) => 0.003 * 1.2 ** i)])
      expect(at(factor * (1 + more)).lowDemandSil).toBeLessThan(target);
  });

  test.each([
    [{ failureRate: 1e-9, tests: [{ every: 10, duration: 4 }] }, Infinity, /however long/],
    [
      { failureRate: 1e-6, tests: [{ every: YEAR, coverage: 0.9 }] },
      null,
      /leave a PFD of 0.00437 however often/,
    ],
    [{ failureRate: 1e-5, tests: [{ every: YEAR, duration: 4 }] }, null, /more outage for tests.*is 0.0088/],
    [{ failureRate: 1e-5 }, null, /has no tests/],
  ])("of %j is %s", (unit, factor, reason) => {
    const result = sil(single(unit), { target: 3 });
    expect(result.longestIntervalFactor).toBe(factor);
    expect(result.notes.join()).toMatch(reason);
  });
});

test.each([
  [{ missionTime: undefined }, {}, /^missionTime: is missing.*--at/],
  [{}, { time: 0 }, /^time: must be above 0/],
  [{ timeUnit: "cycles" }, {}, /^timeUnit: must be a unit of time.*"cycles"/],
  [{}, { target: 5 }, /^target: must be a whole number/],
])("%j with %j is refused", (keys, options, message) => {
  expect(() => sil(single({ failureRate: 1e-6, tests: yearly }, keys), options)).toThrow(message);
});

test("the command prints text, CSV and JSON", () => {
  const run = (...flags) => bathtub(["sil", "examples/pressure-trip.yaml", ...flags]).stdout;
  expect(run("--target", "3")).toMatch(/factor for SIL 3 .*\nvalves .*\nfouling .*systematic capability/s);
  expect(run("--csv")).toMatch(/^Measure,Value\r?\nPFD,0\.000/);
  expect(JSON.parse(run("--json", "--at", "10y", "--detected-trips")).time).toBe(10 * YEAR);
});
