import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseModel, parseOpenPsa, writeYaml } from "../../src/formats/index.js";
import {
  allocate,
  analyze,
  compareReplacement,
  cutsets,
  distribution,
  equivalence,
  InputError,
  importance,
  replace,
  sample,
  simulate,
  sweepReplacement,
} from "../../src/index.js";
import { resolveSystem } from "../../src/model/resolve.js";
import { descriptionOf } from "../../src/model/system.js";
import { hoursIn, yearIn } from "../../src/model/time-units.js";
import { expectClose } from "../close.js";
import { bathtub } from "../run-command.js";

const withPart = (a, rest = {}) => ({ timeUnit: "h", components: { a }, system: "a", ...rest });
const plain = (a, rest) => resolveSystem(withPart(a, rest)).model.components.a;

const TIMES = [
  ["5 y", "h", 43_800],
  ["5Years", "Hours", 43_800],
  ["30min", "hr", 0.5],
  ["20 mins.", "h", 1 / 3],
  ["1.1 h", "min", 66],
  ["0.07 d", "seconds", 6048],
  ["6 mo", "days", 182.5],
  ["18 months", "a", 1.5],
  ["2 wks", "d", 14],
  ["1.5e3\u00a0hrs", "h", 1500],
  ["90 sec", "minutes", 1.5],
];
const RATES = [
  ["120 FIT", "h", 1.2e-7],
  ["2500fits", "y", 0.0219],
  ["0.3 /y", "mo", 0.025],
  ["1/2.5 y", "y", 0.4],
  ["0.31/yr", "y", 0.31],
  ["0.3 1/a", "y", 0.3],
  ["2 per day", "wk", 14],
  ["2e-6 h^-1", "d", 4.8e-5],
  ["2e-6 h⁻¹", "h", 2e-6],
  ["7 per million hours", "h", 7e-6],
  ["7 FPMH", "h", 7e-6],
  ["7 /1e6 h", "h", 7e-6],
  ["1/5000 h", "h", 2e-4],
];

test.each(TIMES)("the time %s in %s is just %d", (mtbf, timeUnit, mean) => {
  expect(plain({ mtbf }, { timeUnit })).toEqual({ life: { type: "exponential", mean } });
});

test.each(RATES)("the rate %s in %s is just %d", (failureRate, timeUnit, rate) => {
  expect(plain({ failureRate }, { timeUnit })).toEqual({ life: { type: "exponential", rate } });
});

test("a round figure stays round in any smaller unit", () => {
  const minutes = { min: 1n, h: 60n, d: 1440n, wk: 10_080n, mo: 43_800n, y: 525_600n };
  const property = fc.property(
    fc.integer({ min: 1, max: 99_999 }),
    fc.constantFrom(...Object.keys(minutes)),
    (digits, unit) => {
      const { age } = plain({ mtbf: 1, age: `${digits}e-3 ${unit}` }, { timeUnit: "min" });
      expect(age).toBe(Number(`${BigInt(digits) * minutes[unit]}e-3`));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("a label is no unit of time", () => {
  expect(["Days", "cycles", "m", "ms", "", undefined].map(hoursIn)).toEqual([
    24,
    ...Array(5).fill(undefined),
  ]);
  expect(["s", "months", "km"].map(yearIn)).toEqual([31_536_000, 12, undefined]);
});

const QUOTED = `
timeUnit: days
missionTime: 2 y
components:
  pump:
    description: Main duty pump
    life: { type: Weibull, beta: 2, eta: 1 y, location: 1 wk }
    mttr: 12 h
    age: 48 h
    service: { every: 6 mo, first: 2 wk, schedule: block, duration: { type: uniform, min: 6 h, max: 24 h } }
    spare: kits
  valve:
    life: { type: hazard, points: [[0 h, 0.5 /h], [1 y, 1000 FIT]] }
    repair: { type: exponential, lambda: 14 /wk }
    tests: [{ every: 1 y, first: 1 wk, duration: 3 h }]
  relay: { mttf: 10 y, mttr: 0 }
spares: { kits: { stock: 1, leadTime: 4 wk } }
downtimeCost: 100 /h
blocks:
  line: { description: The line, count: 2, series: [pump, { description: Either, parallel: [valve, relay] }] }
system: { parallel: [line] }
`;

test("the plain model has numbers for all figures, and resolves to itself", () => {
  const { model } = resolveSystem(parseModel(QUOTED));
  expect(model).toMatchObject({ missionTime: 730, spares: { kits: { leadTime: 28 } }, downtimeCost: 2400 });
  expect(model.components).toEqual({
    pump: {
      description: "Main duty pump",
      life: { type: "weibull", shape: 2, scale: 365, location: 7 },
      repair: { type: "exponential", mean: 0.5 },
      age: 2,
      service: {
        every: 182.5,
        first: 14,
        schedule: "block",
        duration: { type: "uniform", min: 0.25, max: 1 },
      },
      spare: "kits",
    },
    valve: {
      life: {
        type: "hazard",
        points: [
          [0, 12],
          [365, 2.4e-5],
        ],
      },
      repair: { type: "exponential", rate: 2 },
      tests: [{ every: 365, first: 7, duration: 0.125 }],
    },
    relay: { life: { type: "exponential", mean: 3650 }, repair: { type: "fixed", value: 0 } },
  });
  expect(resolveSystem(JSON.parse(JSON.stringify(model))).model).toEqual(model);
});

test("descriptions reach units, blocks and their copies", () => {
  const system = resolveSystem(parseModel(QUOTED));
  const copy = system.root.children[1];
  const described = [system.root, copy, ...copy.children].map((node) => descriptionOf(node, system));
  expect(described).toEqual([undefined, "The line", "Main duty pump", "Either"]);
});

test("reading and converting a file keep what was written", () => {
  const written = parseModel(QUOTED);
  expect(written.components.relay).toEqual({ mttf: "10 y", mttr: 0 });
  expect(parseModel(writeYaml(written))).toEqual(written);
  expect(parseModel(bathtub(["convert", "m.yaml"], { "m.yaml": QUOTED }).stdout)).toEqual(written);
});

test("a lognormal has the median, percentile, mean and deviation that it is written with", () => {
  const lognormal = (spec) => distribution({ type: "lognormal", ...spec }, { timeUnit: "h" });
  const byMedian = lognormal({ median: "0.5 d", errorFactor: 3 });
  expectClose([byMedian.quantile(0.5), byMedian.cdf("1.5 d")], [12, 0.95], 1e-12);
  const byFactor = lognormal({ mean: 8, errorFactor: 10 });
  expectClose([byFactor.mean(), byFactor.quantile(0.95) / byFactor.quantile(0.5)], [8, 10], 1e-12);
  const { mu, sigma } = plain({ life: { type: "lognormal", mean: 8, sd: "120 min" } }).life;
  const [first, second] = [Math.exp(mu + sigma ** 2 / 2), Math.exp(2 * mu + 2 * sigma ** 2)];
  expectClose([first, second - first ** 2], [8, 4], 1e-12);
});

test("a long median is not taken for a mistaken mu", () => {
  const life = { type: "lognormal", median: "30 y", sigma: 1 };
  const { notes, model } = resolveSystem(withPart({ life }, { timeUnit: "s" }));
  expect([notes, resolveSystem(model).notes]).toEqual([[], []]);
});

test.each([
  [{ mtbf: 5, life: { type: "fixed", value: 1 } }, /a: needs exactly one .* but has life and mtbf/],
  [{ mtbf: 5, mttf: 5 }, /but has mtbf and mttf/],
  [{ failureRate: 1, reliability: 0.5 }, /but has reliability and failureRate/],
  [{ mtbf: 5, mttr: 0, repair: { type: "fixed", value: 1 } }, /but has repair and mttr/],
  [{ life: { type: "weibull", shape: 2, beta: 2, eta: 1 } }, /a\.life: .*but has shape and beta/],
  [{ life: { type: "weibull", shape: 2 } }, /needs exactly one of scale, eta/],
  [{ life: { type: "exponential", rate: 2, lambda: 2 } }, /but has rate and lambda/],
  [{ life: { type: "WEIBULL", beta: 0, eta: 1 } }, /a\.life\.beta: must be a number from 0.001/],
  [{ life: { type: "lognormal", mean: 8, sigma: 2 } }, /but has mean and sigma/],
  [{ life: { type: "lognormal", median: 8, errorFactor: 1 } }, /errorFactor: must be a number above 1/],
  [{ life: { type: "lognormal", mean: 8, sd: 1e-20 } }, /too narrow/],
  [{ life: { type: "lognormal", mean: 1e-100, sd: 1e100 } }, /too wide/],
  [{ life: { type: "uniform", min: "1 d", max: "2 h" } }, /max: must be above min/],
  [{ mtbf: 0 }, /a\.mtbf: must be a number from/],
  [{ mtbf: "-5 y" }, /a\.mtbf: must be .*not -43800 \(written "-5 y"\)/],
  [{ mtbf: "1e999 y" }, /a\.mtbf: must be a number from/],
  [{ mtbf: "5 m" }, /a\.mtbf: must be a time .*min, h, d, wk, mo or y, not "5 m"/],
  [{ mtbf: "120 FIT" }, /must be a time/],
  [{ failureRate: "5 y" }, /a\.failureRate: must be a rate/],
  [{ mtbf: "50,000 h" }, /write 50000 h, with no thousands mark/],
  [{ mtbf: "1,5 y" }, /write decimals with a point: 1.5 y/],
  [{ mtbf: "5" }, /write 5 without quotes/],
  [{ mtbf: 5, hazardFactor: "2 h" }, /without a unit/],
])("%j is refused", (part, message) => {
  expect(() => plain(part)).toThrow(InputError);
  expect(() => plain(part)).toThrow(message);
});

test.each([
  [undefined, "no `timeUnit` is given"],
  ["cycles", '`timeUnit` is "cycles"'],
])("units are refused where timeUnit is %s", (timeUnit, cause) => {
  expect(() => plain({ failureRate: "1 FIT" }, { timeUnit })).toThrow(
    `a.failureRate: "1 FIT" cannot be converted, as ${cause}`,
  );
  expect(() => analyze(withPart({ mtbf: 1 }, { timeUnit }), { times: ["1 y"] })).toThrow(cause);
  expect(() => sample({ type: "fixed", value: "1 y" }, 1, { timeUnit })).toThrow(cause);
});

const pair = withPart(
  { count: 2, life: { type: "weibull", shape: 2, scale: 100 } },
  { system: { parallel: ["a"] } },
);
const wearing = (scale, discountRate, timeUnit = "h") => ({
  timeUnit,
  replacement: {
    plannedCost: 1,
    discountRate,
    major: { life: { type: "weibull", shape: 2, scale }, replacementCost: 9 },
  },
});
const tree = [{ content: readFileSync("examples/tank-overflow.xml") }];
const options = (mean) => [{ name: "a", life: { type: "exponential", mean } }];

test.each([
  ["analyze", (t) => analyze(pair, { times: [1, t], renewEvery: t })],
  ["simulate", (t) => simulate(pair, { times: [t], trials: 100 })],
  ["importance", (time) => importance(pair, { time })],
  ["cutsets", (time) => cutsets(pair, { time })],
  ["equivalence", (time) => equivalence(pair, { time, spare: "a", sparePart: { mtbf: time } })],
  ["a target MTTF", (target) => equivalence(pair, { target, mttf: true })],
  [
    "a chain",
    (t, rate) =>
      analyze(
        { timeUnit: "h", markov: { initial: 0, down: [1], transitions: [[0, 1, rate]] } },
        { times: [t] },
      ),
  ],
  ["replace", (t, rate) => replace(wearing(t, rate), { times: [t] })],
  ["a sweep", (t) => sweepReplacement(wearing(t), { sweep: "scale", values: [t, 200] })],
  ["a sweep of a rate", (_, rate) => sweepReplacement(wearing(9), { sweep: "discountRate", values: [rate] })],
  [
    "allocate",
    (time) =>
      allocate({
        timeUnit: "h",
        allocation: { time, subsystems: [{ name: "s", max: 2, options: options(time) }] },
      }),
  ],
  ["sample", (mean) => sample({ type: "exponential", mean }, 3, { timeUnit: "h" })],
  ["parseOpenPsa", (missionTime) => parseOpenPsa(tree, { missionTime })],
])("%s takes units", (_, run) => {
  expect(run("1 wk", "0.24 /d")).toEqual(run(168, 0.01));
});

test("a unit must suit the number that it is for", () => {
  expect(() => sweepReplacement(wearing(9), { sweep: "plannedCost", values: ["1 d"] })).toThrow(
    "without a unit",
  );
  expect(() => equivalence(pair, { target: "1 min", time: 5 })).toThrow("must be a probability, not 1 min");
  expect(compareReplacement(wearing(24), wearing("2 d", 0, "hours")).sooner).toBe("first");
});

test("the command takes units in lists and ranges, and names the line of one that it cannot convert", () => {
  const run = (...args) =>
    bathtub(args, {
      "m.json": pair,
      "c.yaml": "timeUnit: cycles\nsystem: a\ncomponents:\n  a:\n    mtbf: 5 y\n",
    });
  const { stdout } = run("analyze", "m.json", "--at", "30min,0:1d:12,5", "--at", "1 wk", "--json");
  expect(JSON.parse(stdout).times).toEqual([0.5, 0, 12, 24, 5, 168]);
  expect(run("analyze", "c.yaml").stderr).toMatch(/c\.yaml, line 5: components\.a\.mtbf: .*"cycles"/);
  expect(run("analyze", "m.json", "--at", "0:100y:1s").stderr).toMatch(/--at.*passes the limit/);
  expect(run("equivalence", "m.json", "--target", "97%").stderr).toContain("as a fraction: 0.97");
});

test("the JSON Schema takes every figure that the reader does, and a type in any case", () => {
  const patterns = new Set();
  JSON.parse(readFileSync("dist/schema.json", "utf8"), (key, value) => {
    if (key === "pattern") patterns.add(value);
    if (key === "parameter") patterns.delete(value.pattern);
    return value;
  });
  const isTaken = (text) => [...patterns].some((pattern) => new RegExp(pattern, "u").test(text));
  const valid = [...TIMES, ...RATES].map(([text]) => text).concat("Weibull", "LOGNORMAL");
  expect(valid.filter((text) => !isTaken(text))).toEqual([]);
  expect(["soon", "5", "1,5 h", "weibul"].filter(isTaken)).toEqual([]);
});
