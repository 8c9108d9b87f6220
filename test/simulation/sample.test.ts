import { describe, expect, it } from "vitest";
import { createLifetime } from "../../src/distributions/create.js";
import { InputError, LimitError } from "../../src/errors.js";
import { sample } from "../../src/simulation/sample.js";
import { quantileOf } from "../../src/simulation/tails.js";
import { workspaceOn } from "../../src/simulation/workspace.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { range } from "../range.js";

const WEIBULL = { type: "weibull", shape: 1.25, scale: 100 };
const DISTRIBUTIONS = [
  WEIBULL,
  { type: "weibull", shape: 0.1, scale: 1e-30 },
  { type: "weibull", shape: 40, scale: 1e100, location: 1e99 },
  { type: "exponential", rate: 3 },
  { type: "exponential", rate: 0 },
  { type: "lognormal", mu: 2, sigma: 4 },
  { type: "gamma", shape: 0.2, scale: 5 },
  { type: "gamma", shape: 300, scale: 5 },
  { type: "normal", mean: 1, sd: 2 },
  { type: "uniform", min: 0, max: 7 },
  { type: "fixed", value: 12.5 },
  {
    type: "hazard",
    points: [
      [0, 0.02],
      [10, 0],
      [20, 0],
      [20, 0.05],
      [50, 0.01],
      [60, 0],
    ],
  },
  { type: "hazard", rate: (t) => 0.01 + 1e-4 * t * t },
];

function tails(backend, count, seed, block, stream) {
  const space = workspaceOn(backend);
  return space.use({ width: count }, count, () => space.take(space.streams(seed, block)(stream)));
}

/** xoshiro256+ as its authors define it, in whole numbers. */
function* xoshiro(s) {
  const word = (x) => BigInt.asUintN(64, x);
  for (;;) {
    yield word(s[0] + s[3]);
    const t = word(s[1] << 17n);
    s[2] ^= s[0];
    s[3] ^= s[1];
    s[1] ^= s[2];
    s[0] ^= s[3];
    s[2] ^= t;
    s[3] = word(s[3] << 45n) | (s[3] >> 19n);
  }
}

describe.each(BACKENDS)("random streams on %s", (backend) => {
  const stateOf = (...address) => {
    const space = workspaceOn(backend);
    return space.use({ width: 8 }, 8, () => {
      const row = space.row();
      space.operations.startStream(row, ...address);
      space.release(row);
      return space.numbers.buffer.slice(row, row + 64);
    });
  };

  it("start from Philox4x32-10, by its published answer for zeros", () => {
    expect([...new Uint32Array(stateOf(0, 0, 0), 0, 4)]).toEqual([
      0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8,
    ]);
  });

  it("run two xoshiro256+ generators", () => {
    const address = [2 ** 53 - 1, 2 ** 52 + 3, 2 ** 32 - 1];
    const words = new BigUint64Array(stateOf(...address));
    const lanes = [0, 1].map((lane) => xoshiro(range(4, (i) => words[2 * i + lane])));
    const wanted = range(200, (i) => Number((lanes[i % 2].next().value >> 12n) | 1n) / 2 ** 52 - 0.5);
    expect([...tails(backend, 200, ...address)]).toEqual(wanted);
  });

  it("are uncorrelated between neighbouring addresses", () => {
    const base = tails(backend, 20_000, 1, 1, 1);
    for (const address of [
      [2, 1, 1],
      [1, 2, 1],
      [1, 1, 2],
      [1 + 2 ** 32, 1, 1],
      [1, 1 + 2 ** 32, 1],
    ]) {
      const sum = tails(backend, 20_000, ...address).reduce(
        (total, tail, i) => total + 12 * tail * base[i],
        0,
      );
      expect(Math.abs(sum)).toBeLessThan(4 * Math.sqrt(20_000));
    }
  });
});

describe("sample", () => {
  it.each(DISTRIBUTIONS)(
    "matches the exact quantile to 1e-12, on both back ends alike: %j",
    (distribution) => {
      const draws = sample(distribution, 1024, { seed: 9, backend: "wasm" });
      expectClose(draws, tails("wasm", 1024, 9, 0, 0).map(quantileOf(createLifetime(distribution))));
      expect(sample(distribution, 1024, { seed: 9, backend: "js" })).toEqual(draws);
    },
  );

  it.each([
    [51.7, 0.02, 1e-4],
    [1000, 1e-3, 1e-5],
    [7.77, 0, 0.3],
    [40, 1e-9, 1e3],
  ])("draws from a hazard function with a step at %d as from its points", (step, before, after) => {
    const points = [
      [0, before],
      [step, before],
      [step, after],
    ];
    const draws = sample({ type: "hazard", rate: (t) => (t < step ? before : after) }, 5000);
    expectClose(draws, sample({ type: "hazard", points }, 5000));
  });

  it.each(DISTRIBUTIONS.slice(0, -1))("keeps that accuracy to the ends of both tails: %j", (distribution) => {
    const quantile = quantileOf(createLifetime(distribution));
    const points = Float64Array.from(range(400, (i) => (i % 2 ? 0.49 : -0.49) * 2 ** (-i / 7.7)));
    const space = workspaceOn("wasm");
    const values = space.use({ width: 400 }, 400, () => {
      const table = space.tabulate(quantile);
      const pass = () => {
        const row = space.row();
        space.view(row).set(points);
        return space.take(space.apply(table, row));
      };
      return [pass(), pass()];
    });
    expectClose(values[0], points.map(quantile));
    // The first pass built the pieces, and the second was the kernel's alone.
    expect(values[1]).toEqual(values[0]);
  });

  it("strays from its CDF as far as Kolmogorov's distribution says, over many seeds", () => {
    const statistics = range(200, (seed) => {
      const cdf = sample(WEIBULL, 4000, { seed }).map((t) => -Math.expm1(-((t / 100) ** 1.25)));
      return (
        Math.sqrt(4000) * cdf.sort().reduce((most, p, i) => Math.max(most, Math.abs(p - (i + 0.5) / 4000)), 0)
      );
    });
    expectClose(
      statistics.reduce((sum, value) => sum + value) / 200,
      Math.sqrt(Math.PI / 2) * Math.LN2,
      0.07,
    );
  });

  it("starts a longer sample with the shorter one, and depends on the seed", () => {
    expect(sample(WEIBULL, 5000).subarray(0, 1501)).toEqual(sample(WEIBULL, 1501));
    expect(sample(WEIBULL, 1, { seed: 2 })).not.toEqual(sample(WEIBULL, 1));
    expect(sample(WEIBULL, 0)).toHaveLength(0);
  });

  it("keeps the draws of a seed from release to release", () => {
    const draws = sample(WEIBULL, 5000, { seed: 7 });
    expectClose(
      [0, 1, 129, 1024, 4999].map((i) => draws[i]),
      [116.83900427784397, 89.90539563476595, 9.772160654691268, 171.0007637191638, 22.763580725872636],
      1e-15,
    );
  });

  it("fills the start of a given array", () => {
    const out = new Float64Array(4).fill(-1);
    expect(sample(WEIBULL, 3, { out })).toEqual(sample(WEIBULL, 3));
    expect([...out]).toEqual([...sample(WEIBULL, 3), -1]);
    expect(sample(WEIBULL, 4, { out })).toBe(out);
  });

  it("refuses bad input, and works afterwards", () => {
    const before = sample(WEIBULL, 10);
    expect(() => sample(WEIBULL, 1.5)).toThrow(/count: must be a whole number/);
    expect(() => sample(WEIBULL, 1e15)).toThrow(LimitError);
    expect(() => sample(WEIBULL, 5, { out: new Float64Array(4) })).toThrow(/out: has room for 4/);
    expect(() => sample(WEIBULL, 2, { out: [0, 0] })).toThrow(/out: must be a Float64Array/);
    expect(() => sample({ type: "hazard", rate: () => -1 }, 5)).toThrow(InputError);
    expect(() => sample({ type: "hazard", rate: () => sample(WEIBULL, 1)[0] }, 5)).toThrow(
      /cannot itself call/,
    );
    expect(sample(WEIBULL, 10)).toEqual(before);
  });
});
