import { describe, expect, test } from "vitest";
import { Gamma } from "../../src/distributions/gamma.js";
import { unitHistory } from "../../src/exact/renewal/history.js";
import { RenewalWork } from "../../src/exact/renewal/work.js";
import { testedUnitHistory } from "../../src/exact/tested/history.js";
import { analyze, importance, LimitError, simulate } from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { integrate } from "../../src/numerics/quadrature.js";
import { expectClose } from "../close.js";
import { exponential, fixed, gamma, lognormal, uniform, weibull } from "../lives.js";

const modelOf = (a) => ({ components: { a }, system: "a" });
const typeOf = (a) => resolveSystem(modelOf(a)).units[0].component;
const historyOf = (a) => unitHistory(typeOf(a));
const sum = (count, term) => Array.from({ length: count }, (_, i) => term(i)).reduce((a, b) => a + b, 0);
const survival = (shape, scale) => (t) => Math.exp(-((Math.max(t, 0) / scale) ** shape));
const gammaCdf = (shape, t) => (t > 0 ? new Gamma(shape, 1).at(t).unreliability : 0);

/** Within the error that the history itself claims. */
function expectDown(history, times, wanted) {
  const found = times.map((t) => history.levelAt(t).down);
  expect(history.accuracy()).toBeLessThan(1e-7);
  expectClose(found, typeof wanted === "function" ? times.map(wanted) : wanted, history.accuracy());
}

describe("a unit with repair", () => {
  test.each([
    [2, 1],
    [0.3, 0.2],
    [0.7, 2.5],
    [5.5, 0.05],
    [40, 3],
  ])("sums gamma lives of shape %d and repairs of shape %d", (a, b) => {
    const history = historyOf({ life: gamma(a, 1), repair: gamma(b, 1) });
    const times = [0.3, 1, 2.5, 7, 30].map((lives) => lives * a);
    if (a < 3) times.push(1e-12, 1e-6, 1e-3);
    const failures = (t) => sum(200, (n) => gammaCdf(a + n * (a + b), t));
    expectDown(history, times, (t) => failures(t) - sum(200, (n) => gammaCdf((n + 1) * (a + b), t)));
    const density = (shape, t) => new Gamma(shape, 1).hazard(t) * new Gamma(shape, 1).at(t).reliability;
    for (const t of times) {
      expectClose(history.workUntil(t).repairs, failures(t), 1e-7);
      expectClose(
        history.levelAt(t).flow,
        sum(200, (n) => density(a + n * (a + b), t)),
        1e-7,
      );
    }
    const t = 2.5 * a;
    expectClose(
      history.recoveriesAt(t),
      sum(200, (n) => density((n + 1) * (a + b), t)),
      1e-7,
    );
  });

  test("follows an Erlang life whose repairs are 10,000 times shorter, over a million lives", () => {
    const [rate, repair] = [3e-4, 1];
    const history = historyOf({ life: gamma(3, 1 / rate), repair: exponential(repair) });
    const transitions = [
      ["a", "b", rate],
      ["b", "c", rate],
      ["c", "d", rate],
      ["d", "a", repair],
    ];
    const times = [1e-5, 0.01, 1, 30, 5e3, 2e4, 1e5, 3e6, 1e10];
    const chain = analyze({ markov: { initial: "a", down: ["d"], transitions } }, { times });
    expectDown(history, times, chain.unavailability);
    expectClose(history.workUntil(1e10).repairs, 1e10 / 10001 - 1 / 3 + 1e-4, 1e-9);
  });

  test("agrees with a fine grid for a Weibull life, new and aged, and a lognormal repair", () => {
    // The trapezoidal rule at steps of 0.1 and 0.05, extrapolated, with scipy.
    const unit = { life: weibull(3, 900), repair: lognormal(3, 0.7) };
    const times = [50, 400, 1500, 6000];
    expectDown(historyOf(unit), times, [1.2776898416e-4, 0.014187379711, 0.029073290918, 0.030942438111]);
    expectDown(
      historyOf({ ...unit, age: 500 }),
      times,
      [0.026535375646, 0.040001055092, 0.031906125315, 0.030942078709],
    );
  });

  test("counts the failures that fit between fixed repairs", () => {
    const history = historyOf({ life: exponential(0.005), hazardFactor: 2, repair: fixed(30) });
    const failures = (t) => sum(100, (n) => gammaCdf(n + 1, 0.01 * (t - 30 * n)));
    expectDown(history, [1e-9, 10, 30, 30.001, 59, 61, 100, 1000], (t) => failures(t) - failures(t - 30));
    expect(history.datesBetween(0, 70)).toEqual([30, 60]);
  });

  test.each([0.5, 3])("takes a life of shape %d that starts late", (shape) => {
    const history = historyOf({ life: weibull(shape, 100, 50), repair: fixed(5) });
    const F = (t) => -Math.expm1(-((Math.max(t, 0) / 100) ** shape));
    expectDown(history, [49, 50.001, 50.2, 54, 56, 104], (t) => F(t - 50) - F(t - 55));
  });

  test("gives e − 1 renewals in the span of a uniform life", () => {
    const history = historyOf({ life: uniform(0, 1), repair: fixed(0) });
    expectClose(history.workUntil(1).repairs, Math.E - 1, 1e-8);
    expectClose(history.levelAt(1.5).flow, Math.exp(1.5) - 1.5 * Math.exp(0.5), 1e-7);
    expect(history.levelAt(1.5).down).toBe(0);
  });

  test("ends up working if its life may never end", () => {
    const points = [
      [0, 0.02],
      [100, 0],
    ];
    const history = historyOf({ life: { type: "hazard", points }, repair: exponential(0.1) });
    expect(history.limit()).toMatchObject({ up: 1, down: 0, flow: 0 });
    expectClose(history.workUntil(1e12).repairs, Math.E - 1, 1e-7);
  });

  test("repeats for ever if all its times are fixed", () => {
    const history = historyOf({ life: fixed(100), repair: fixed(10), age: 30 });
    const times = [69, 70, 79, 80, 110e6 + 70, 110e6 + 80];
    expect(times.map((t) => history.levelAt(t).down)).toEqual([0, 1, 1, 0, 1, 0]);
    expect(times.map((t) => history.cycle().levelAt(t).down)).toEqual([0, 1, 1, 0, 1, 0]);
    expect(history.cycle().period).toBe(110);
    expectClose(history.limit().down, 1 / 11);
  });
});

describe("service by age", () => {
  const life = weibull(2.5, 1000);
  const R = survival(2.5, 1000);

  test("has the long run of the renewal-reward theorem, and settles to it", () => {
    const history = historyOf({ life, repair: exponential(1 / 48), service: { every: 1200, duration: 4 } });
    const downTime = 48 * (1 - R(1200)) + 4 * R(1200);
    const length = integrate(R, [0, 1200]).value + downTime;
    expectClose(history.limit().down, downTime / length, 1e-10);
    expectClose(history.workUntil(Infinity).services, R(1200) / length, 1e-10);
    expectClose(history.workUntil(Infinity).repairs, (1 - R(1200)) / length, 1e-10);
    expectDown(history, [2.5e4, 1e9], () => downTime / length);
    expect(history.cycle()).toBeUndefined();
  });

  test("without repair, keeps a unit only until it fails, and is due sooner for an aged one", () => {
    const history = historyOf({ life, age: 100, service: { every: 400, duration: 4 } });
    const up = (cycles, age) => (R(400) ** (cycles + 1) * R(age)) / R(100);
    const wanted = [1 - up(0, 0), 1, 1, 1 - up(0, 1), 1 - up(3, 50)];
    expectDown(history, [300, 300.001, 304, 305, 304 + 3 * 404 + 50], wanted);
    expect(history.workUntil(300).services).toBe(0);
    expectClose(history.workUntil(301).services, up(0, 0), 1e-9);
    expect(history.limit().down).toBe(1);
  });

  test("follows services of random length, and names dates near each", () => {
    const history = historyOf({ life: exponential(0), service: { every: 5000, duration: gamma(12.5, 1) } });
    const begun = (t) => sum(9, (n) => (n === 0 ? +(t > 5000) : gammaCdf(12.5 * n, t - 5000 * (n + 1))));
    const ended = (t) => sum(9, (n) => gammaCdf(12.5 * (n + 1), t - 5000 * (n + 1)));
    expectDown(history, [5010, 10020, 15040, 30070], (t) => begun(t) - ended(t));
    expect(history.datesBetween(29000, 30070).length).toBeGreaterThan(0);
  });

  test("keeps the digits of its services where its repairs take no time", () => {
    const service = { every: 1000, duration: exponential(1 / 15) };
    const history = historyOf({ life: uniform(0, 2000), repair: fixed(0), restoration: 0, service });
    // Just five services of this length fit into 1.5.
    expectClose(history.levelAt(6001.5).down, (Math.exp(-0.1) * 0.1 ** 5) / 120, 2e-7);
  });

  test("keeps the digits of a very reliable unit between its outages for service", () => {
    const history = historyOf({
      life: exponential(1e-12),
      repair: exponential(0.5),
      service: { every: 1000, duration: 8 },
    });
    // Each past cycle has put a share 1e-12 of the units, for each hour, out of step with the rest.
    expectDown(history, [500, 1500, 5500], (t) => 2e-12 + 8e-12 * Math.floor(t / 1008));
  });
});

describe("service by the calendar", () => {
  test("is skipped while the unit is under repair", () => {
    const [rate, repair, every, duration] = [0.004, 0.01, 300, 20];
    const service = { every, duration, first: 700, schedule: "block" };
    const history = historyOf({ life: exponential(rate), repair: exponential(repair), service });
    const steady = rate / (rate + repair);
    // Of those that are not in service, whose chance is `share`.
    const after = (down, t, share = 1) =>
      share * steady + (down - share * steady) * Math.exp(-(rate + repair) * t);
    const wanted = (t) => {
      let down = after(0, Math.min(t, 700));
      for (let date = 700; date < t; date += every) {
        if (t <= date + duration) return 1 - down + after(down, t - date, down);
        down = after(after(down, duration, down), Math.min(t - date, every) - duration);
      }
      return down;
    };
    expectDown(history, [650, 700, 710, 720, 721, 1000, 1234, 30100, 30110], wanted);
    const cycle = history.cycle();
    for (const t of [100, 110, 250]) expectClose(cycle.levelAt(t).down, wanted(t + 30000), 1e-7);
    expect(cycle.datesBetween(0, 300)).toEqual([expect.closeTo(100), expect.closeTo(120)]);
    const mean = integrate(wanted, [30100, 30120, 30400]).value / every;
    expectClose(history.limit().down, mean, 1e-7);
    expectClose(history.workUntil(Infinity).services, (1 - wanted(30100)) / every, 1e-7);
  });

  test("at time 0 leaves the digits of a steep life's first failures", () => {
    const life = lognormal(7, 0.2);
    const history = historyOf({ life, age: 500, service: { every: 1000, first: 0, schedule: "block" } });
    expectDown(history, [150, 300, 900], (t) => typeOf({ life }).life.at(t).unreliability);
  });

  test("starts an infinite density afresh at each date", () => {
    const life = gamma(0.4, 1);
    const history = historyOf({ life, repair: fixed(0), service: { every: 2, schedule: "block" } });
    const failures = (t) => sum(200, (n) => gammaCdf(0.4 * (n + 1), t));
    expectClose(history.workUntil(7).repairs, 3 * failures(2) + failures(1), 1e-7);
    expectClose(history.limit().flow, failures(2) / 2, 1e-7);
  });
});

describe("hidden failures", () => {
  test.each([
    {
      repair: exponential(1 / 30),
      diagnosticCoverage: 0.2,
      tests: [{ every: 500, coverage: 0.6 }, { every: 2000 }],
    },
    {
      diagnosticCoverage: 0.9,
      tests: [
        { every: 300, first: 0 },
        { every: 200, first: 50, coverage: 0.3 },
      ],
    },
    { repair: exponential(2), tests: [{ every: 730, coverage: 0.8 }] },
  ])("agree with the closed form for constant rates, case %#", (keys) => {
    for (const rate of [3e-4, 2e-9]) {
      const type = typeOf({ life: exponential(rate), ...keys });
      const [history, closed] = [unitHistory(type), testedUnitHistory(type)];
      const times = [1e-3, 50, 500, 500.5, 1300, 2000, 2001, 3400, 40000];
      expectDown(history, times, (t) => closed.levelAt(t).down);
      for (const t of times) {
        expectClose(history.levelAt(t).hiddenFlow, closed.levelAt(t).hiddenFlow, 1e-7);
        expectClose(history.workUntil(t).repairs, closed.workUntil(t).repairs, 1e-7);
      }
      expectClose(history.limit().down, closed.limit().down, 1e-7);
    }
  });

  /** With no repair time and no diagnostics, renewals fall only at whole hundreds. */
  function onLattice(R, interval, serviceAge, t) {
    const renewed = new Array(Math.ceil(t / 100)).fill(0).with(0, 1);
    let up = 0;
    for (let i = 0; i < renewed.length; i++) {
      const start = 100 * i;
      let age = 0;
      for (
        let date = interval * Math.floor(start / interval + 1);
        date <= start + serviceAge && date < t;
        date += interval
      ) {
        renewed[date / 100] += renewed[i] * (R(age) - R(date - start));
        age = date - start;
      }
      if (start + serviceAge < t) renewed[i + serviceAge / 100] += renewed[i] * R(age);
      else up += renewed[i] * R(t - start);
    }
    return 1 - up;
  }

  test.each([0.6, 2.5])("leave a unit of shape %d as worn as it was", (shape) => {
    const history = historyOf({ life: weibull(shape, 700), tests: [{ every: 300 }] });
    const wanted = (t) => onLattice(survival(shape, 700), 300, Infinity, t);
    expectDown(history, [100, 300, 301, 1000, 3600], wanted);
    for (const t of [10, 300]) expectClose(history.cycle().levelAt(t).down, wanted(t + 150000), 1e-7);
    const tests = sum(2000, (k) => survival(shape, 700)(300 * k));
    expectClose(history.limit().up, typeOf({ life: weibull(shape, 700) }).life.mean() / (300 * tests), 1e-7);
  });

  test("are mended by a service by age", () => {
    const history = historyOf({ life: weibull(1.7, 700), tests: [{ every: 300 }], service: { every: 500 } });
    expectDown(history, [450, 500, 550, 1500, 1520, 4321], (t) => onLattice(survival(1.7, 700), 300, 500, t));
  });

  test("have a cycle where the life spans thousands of tests", () => {
    const history = historyOf({ life: weibull(2, 1e6), tests: [{ every: 730 }] });
    expectClose(history.limit().down, 365 / (365 + 5e5 * Math.sqrt(Math.PI)), 1e-7);
  });
});

describe("minimal repair", () => {
  const unit = { life: weibull(2.5, 1000), repair: fixed(0), restoration: 0 };
  const H = (t) => (t / 1000) ** 2.5;

  test("fails at the rate of the hazard", () => {
    const history = historyOf({ ...unit, age: 200 });
    expectClose(history.workUntil(3000).repairs, H(3200) - H(200));
    expectClose(history.levelAt(800).flow, 2.5e-3);
    expect(() => history.workUntil(Infinity)).toThrow(/ever faster/);
  });

  test.each([
    ["block", H(500) - H(100) + H(390) + H(190), H(390) / 400],
    ["age", H(400) - H(100) + H(400) + H(280), H(400) / 410],
  ])("is undone by a %s service", (schedule, repairs, rate) => {
    const history = historyOf({ ...unit, age: 100, service: { every: 400, duration: 10, schedule } });
    expectClose(history.workUntil(1000).repairs, repairs, 1e-9);
    expectClose(history.workUntil(1000).services, 2);
    expectClose(history.workUntil(Infinity).repairs, rate, 1e-9);
  });

  test("that takes time has a long run under service by age, and nothing else", () => {
    const history = historyOf({ ...unit, repair: exponential(0.1), service: { every: 400, duration: 4 } });
    expectClose(history.limit().up, 400 / (404 + 10 * H(400)));
    expect(() => history.levelAt(1)).toThrow(/a repair that takes time/);
  });

  test("is the only imperfect repair that is taken", () => {
    expect(() => historyOf({ ...unit, restoration: 0.5 }).levelAt(1)).toThrow(/below 1 and above 0/);
    expect(() => historyOf({ ...unit, tests: [{ every: 9 }] }).limit()).toThrow(/hidden failures/);
  });
});

test.each([
  { life: uniform(200, 900), repair: lognormal(4, 1), service: { every: 600, duration: uniform(20, 90) } },
  {
    life: weibull(0.7, 500),
    repair: fixed(80),
    service: { every: 400, first: 900, duration: 30, schedule: "block" },
  },
  {
    life: fixed(450),
    age: 100,
    repair: gamma(2, 60),
    service: { every: 700, schedule: "block" },
    tests: [{ every: 300 }],
  },
  {
    life: weibull(2, 600),
    repair: exponential(0.02),
    diagnosticCoverage: 0.3,
    tests: [
      { every: 250, coverage: 0.5 },
      { every: 800, first: 100, coverage: 0.9 },
    ],
    service: { every: 700, duration: 40 },
  },
])("agrees with the event kernel, case %#", (unit) => {
  const times = [333, 777, 1234, 2999];
  const costs = { repair: 1, service: 3 };
  const simulated = simulate(modelOf({ ...unit, costs }), { times, trials: 40000, seed: 1 });
  const history = historyOf(unit);
  times.forEach((t, i) => {
    const { down, up } = history.levelAt(t);
    const { repairs, services } = history.workUntil(t);
    expect(Math.abs(simulated.unavailability[i] - down)).toBeLessThanOrEqual(
      4.5 * Math.sqrt((up * down) / 40000) + 1e-9,
    );
    expect(Math.abs(simulated.cost[i] - repairs - 3 * services)).toBeLessThanOrEqual(
      4.5 * simulated.costStandardError[i] + 1e-9,
    );
  });
});

describe("between the failures of a nearly fixed life", () => {
  const model = modelOf({ life: gamma(2000, 0.5), repair: fixed(5) });
  const boundIn = (notes) => Number(/known only to within ([\d.e-]*\d)/.exec(notes.join())?.[1]);

  test("the absolute error is stated, and met", () => {
    const { unavailability, notes } = analyze(model, { times: [1100, 2500], exact: true });
    expectClose(unavailability[0], gammaCdf(2000, 2200) - gammaCdf(2000, 2190), 1e-7);
    expect(notes.join()).toContain("At time 2500 a unit");
    expect(boundIn(notes)).toBeLessThan(1e-12);
    expect(Math.abs(unavailability[1] - 7e-45)).toBeLessThan(boundIn(notes));
    expect(boundIn(importance(model, { time: 2500 }).notes)).toBeLessThan(1e-12);
  });

  test("nothing is said where the system does not feel it", () => {
    const components = { ...model.components, b: { life: weibull(2, 5000), repair: fixed(5) } };
    for (const [system, isSaid] of [
      [{ series: ["a", "b"] }, false],
      [{ parallel: ["a", "b"] }, true],
    ])
      expect(boundIn(analyze({ components, system }, { times: [2500], exact: true }).notes) > 0).toBe(isSaid);
  });
});

describe("the limit of work", () => {
  const unit = { life: weibull(2, 9000), repair: lognormal(2.5, 0.6), service: { every: 2190, duration: 8 } };

  test("is shared by the units of an analysis, and leaves what has been solved", () => {
    const work = new RenewalWork();
    const [first, second] = [1, 2].map(() => unitHistory(typeOf(unit), work));
    const { down } = first.levelAt(3000);
    for (const share of [3e7, 3e7, 3e7, 9.9e6]) work.solvingOf("others").spend(share);
    expect(() => second.levelAt(87600)).toThrow(/units together/);
    expect(first.levelAt(3000).down).toBe(down);
  });

  test("is not used up on a long run that is plainly out of reach", () => {
    const work = new RenewalWork();
    const history = unitHistory(typeOf({ ...unit, tests: [{ every: 730 }] }), work);
    expect(() => history.limit()).toThrow(/limit of work/);
    for (const share of [3e7, 3e7, 3e7, 7e6]) work.solvingOf("others").spend(share);
    expect(history.levelAt(3000).down).toBeGreaterThan(0);
  });
});

test("refuses what it cannot follow, and still gives what it can", () => {
  const history = historyOf({ life: weibull(2, 100), tests: [{ every: 10 }, { every: 10 * Math.PI }] });
  expect(() => history.limit()).toThrow(/too many dates/);
  expectClose(history.levelAt(5).down, -Math.expm1(-0.0025), 1e-7);
  expect(() => historyOf({ life: fixed(25), tests: [{ every: 10 }] }).cycle()).toThrow(/fixed life/);
  expect(() => historyOf({ life: fixed(0), repair: fixed(0) }).levelAt(1)).toThrow(LimitError);
  const crowded = historyOf({ life: fixed(1), repair: fixed(1), tests: [{ every: Math.PI }] });
  expect(() => crowded.levelAt(1e12)).toThrow(/limit of work/);
});
