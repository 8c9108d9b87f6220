import { expect, test } from "vitest";
import { distribution, uncertainty } from "../../src/index.js";
import { range } from "../range.js";

const SAMPLES = 2e5;
const TIME = 500;
const SHARES = [0.05, 0.5, 0.95];

function percentilesOf(life) {
  const model = { components: { u: { life } }, system: "u" };
  const { p05, median, p95 } = uncertainty(model, { times: [TIME], samples: SAMPLES }).unreliability;
  return [p05[0], median[0], p95[0]];
}

/** `chanceBelow` is the true distribution function of the unreliability. */
function expectPercentiles(life, chanceBelow, slack = 0) {
  percentilesOf(life).forEach((value, i) => {
    const error = Math.sqrt((SHARES[i] * (1 - SHARES[i])) / SAMPLES);
    expect(Math.abs(chanceBelow(value) - SHARES[i])).toBeLessThan(4 * error + slack);
  });
}

const gammaCdf = (shape, x) => distribution({ type: "gamma", shape, scale: 1 }).cdf(x);
const hazardOf = (chance) => -Math.log1p(-chance);

test.each([
  [{ failures: [300], survivors: [2000] }, 1, 2300],
  [{ lower: [400, 900, 1500], upper: [400, 900, null], entry: [100, 0, 1000], count: [1, 2, 5] }, 3, 4600],
  [{ lower: [400, 900], upper: [400, null], count: [1e4, 1e6] }, 1e4, 9.04e8],
])("an exponential rate is gamma: %j", (data, failures, exposure) => {
  expectPercentiles({ type: "exponential", data }, (q) =>
    gammaCdf(failures, (exposure * hazardOf(q)) / TIME),
  );
});

test("so is the hazard of a Weibull life whose shape is held", () => {
  const life = { type: "weibull", shape: 2, data: { failures: [500, 1000], survivors: [1500] } };
  expectPercentiles(life, (q) => gammaCdf(2, 14 * hazardOf(q)));
});

// Given the shape, the hazard is gamma. That leaves one integral, over the logarithm of the shape.
test.each([
  [[410, 980], [2000, 2000], []],
  [[480, 490, 530], [], []],
  [
    [410, 980, 1320, 1750],
    [2000, 2000],
    [300, 1200],
  ],
  [range(300, (i) => 100 + 3 * i), range(500, (i) => 200 + 5 * i), []],
])("a Weibull life with both parameters free, case %#", (failures, survivors, entries) => {
  const ages = [...failures, ...survivors];
  const entry = ages.map((_, i) => (i === 1 ? (entries[0] ?? 0) : i === 4 ? (entries[1] ?? 0) : 0));
  const logProduct = failures.reduce((sum, age) => sum + Math.log(age / TIME), 0);
  const nodes = range(2400, (i) => {
    const shape = Math.exp(i / 100 - 18);
    const exposure = ages.reduce(
      (sum, age, j) => sum + (age / TIME) ** shape - (entry[j] / TIME) ** shape,
      0,
    );
    return {
      exposure,
      log:
        (failures.length - 1) * Math.log(shape) + shape * logProduct - failures.length * Math.log(exposure),
    };
  }).filter(({ log }) => Number.isFinite(log));
  const top = Math.max(...nodes.map(({ log }) => log));
  const sumOf = (term) =>
    nodes.reduce((sum, { log, exposure }) => sum + Math.exp(log - top) * term(exposure), 0);
  const data = { lower: ages, upper: [...failures, ...survivors.map(() => null)], entry };
  expectPercentiles(
    { type: "weibull", data },
    (q) =>
      sumOf((exposure) => gammaCdf(failures.length, Math.min(exposure * hazardOf(q), 1e99))) / sumOf(() => 1),
  );
});

const ROWS = [
  [0, 300],
  [200, 600],
  [450, 450],
  [700, 700],
  [800, 1400],
  [1100, 1100],
  [1500, null],
];
const TIGHT = range(16, (i) => [440 + 10 * i, 440 + 10 * i]);

test.each([
  ["lognormal", ROWS, (x, y) => ({ mu: 6.5 + 4 * x, sigma: Math.exp(2 * y) })],
  ["gamma", ROWS, (x, y) => ({ shape: Math.exp(0.3 + 3.5 * y), scale: Math.exp(7.3 + 2.5 * x - 3.5 * y) })],
  ["normal", TIGHT, (x, y) => ({ mean: 515 + 70 * x, sd: 55 * Math.exp(y) })],
])("a %s life, against a sum over a grid", (type, rows, specAt) => {
  const steps = range(90, (i) => (i + 0.5) / 45 - 1);
  const cells = steps.flatMap((y, row) =>
    steps.map((x) => {
      const life = distribution({ type, ...specAt(x + (((0.618 * row) % 1) - 0.5) / 45, y) });
      const termOf = ([from, to]) =>
        from === to ? life.density(to) : life.survival(from) - (to ? life.survival(to) : 0);
      return { chance: life.cdf(TIME), weight: rows.reduce((product, each) => product * termOf(each), 1) };
    }),
  );
  const below = (q) => cells.reduce((sum, { chance, weight }) => sum + (chance <= q ? weight : 0), 0);
  const data = { lower: rows.map(([from]) => from), upper: rows.map(([, to]) => to) };
  expectPercentiles({ type, data }, (q) => below(q) / below(1), 0.005);
});

test.each([
  ["weibull", { failures: [410], survivors: [2000, 2000] }],
  ["lognormal", { failures: [410], survivors: [2000] }],
  ["gamma", { failures: [410], survivors: [2000] }],
  ["weibull", { lower: [0, 0, 300, 900], upper: [500, 1000, null, null] }],
  ["weibull", { lower: [410, 980, 1320], upper: [410, 980, 1320], entry: [300, 400, 500] }],
  ["normal", { failures: [410], survivors: [500] }],
])("an improper posterior is refused: %s, %j", (type, data) => {
  expect(() => percentilesOf({ type, data })).toThrow(/components\.u\.life\.data: .*improper/);
});

test.each(["weibull", "lognormal", "gamma", "normal"])(
  "every draw from two failures is a %s life that a model takes",
  (type) => {
    const life = { type, data: { failures: [410, 980], survivors: [1000, 1000] } };
    const model = {
      components: { u: { life }, v: { life: { type: "uniform", min: 0, max: "p" } } },
      system: { parallel: ["u", "v"] },
    };
    const options = { times: [TIME], samples: 1500 };
    const oneByOne = uncertainty(
      { ...model, parameters: { p: { type: "uniform", min: 1, max: 2 } } },
      options,
    );
    expect(oneByOne.method).toMatch(/anew/);
    expect(oneByOne.unreliability.median[0] / percentilesOf(life)[1]).toBeCloseTo(1, 0.5);
  },
);

test("two failures well above 0 give the textbook bounds of a normal life", () => {
  const [low, median, high] = percentilesOf({ type: "normal", data: { failures: [499.9, 500.1] } });
  // At the mean of n failures, the score of that time is normal with a variance of 1 / n.
  const { cdf } = distribution({ type: "normal", mean: 100, sd: 1 });
  expect(median).toBeCloseTo(0.5, 2);
  expect(low).toBeCloseTo(cdf(100 - 1.644854 / Math.SQRT2), 2);
  expect(high).toBeCloseTo(cdf(100 + 1.644854 / Math.SQRT2), 2);
});
