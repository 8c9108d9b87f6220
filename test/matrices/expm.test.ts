import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { attempt } from "../../src/errors.js";
import { expm, LimitError } from "../../src/index.js";
import { BACKENDS } from "../backends.js";
import { expectClose } from "../close.js";
import { build, disguised, GENERAL, generator, largest, randomSource } from "./examples.js";
import { preciseExpm } from "./precise.js";

const rotation = (angle) => build(2, (i, j) => (j - i) * angle);
const factorial = (k) => (k < 2 ? 1 : k * factorial(k - 1));

function expectNear(actual, wanted, tolerance) {
  const error = largest(Matrix.sub(actual, wanted).to1DArray());
  expect(error).toBeLessThanOrEqual(tolerance * largest(new Matrix(wanted).to1DArray()));
}

describe.each(BACKENDS)("expm on %s", (backend) => {
  const exp = (a) => expm(a, { backend }).to2DArray();

  it.each([0, 1e-300, -3, 700, -700, -1e308])("is exp for the single entry %d", (x) => {
    expectClose(exp([[x]])[0][0], Math.exp(x), 3e-16);
  });

  it.each([1e-9, 0.014, 0.25, 0.95, 1.9, 5.3, 40, 1e4])("turns by the angle %d", (angle) => {
    const [c, s] = [Math.cos(angle), Math.sin(angle)];
    expectNear(
      exp(rotation(angle)),
      build(2, (i, j) => (i === j ? c : (j - i) * s)),
      1e-15 * (1 + angle),
    );
  });

  it("sums the series of a Jordan block", () => {
    const wanted = build(7, (i, j) => (j < i ? 0 : Math.exp(2) / factorial(j - i)));
    expectClose(exp(GENERAL["Jordan block"](7)).flat(), wanted.flat(), 1e-13);
  });

  it("is right for Moler and Van Loan's example, where the series cancels", () => {
    const [p, q] = [Math.exp(-1), Math.exp(-17)];
    const a = [
      [-49, 24],
      [-64, 31],
    ];
    expectClose(exp(a).flat(), [3 * q - 2 * p, 1.5 * (p - q), 4 * (q - p), 3 * p - 2 * q], 2e-13);
  });

  // N² = 0, so e^(N − I) = (I + N) / e.
  const nearlyNilpotent = (n, size) => build(n, (i, j) => (i % 2 ? -size : size) - Number(i === j));

  it.each([1e3, 1e4, 1e6])("keeps its digits where entries of %d cancel in every power", (size) => {
    const wanted = build(4, (i, j) => ((i % 2 ? -size : size) + Number(i === j)) / Math.E);
    expectNear(exp(nearlyNilpotent(4, size)), wanted, 1e-11);
  });

  it("is right or refuses where the square of a large matrix is 0", () => {
    const sizes = Array.from({ length: 60 }, (_, i) => Math.round(10 ** (3 + i / 5)));
    for (const size of sizes) {
      const a = build(2, (i) => (i === 0 ? size : -size));
      const result = attempt(() => exp(a));
      if (result instanceof LimitError) expect(size).toBeGreaterThan(1e8);
      else expectNear(result, Matrix.add(a, Matrix.eye(2)), 1e-7);
    }
  });

  it("is not misled where twice the precision repeats its own rounding errors", () => {
    const size = 446543024437;
    expect(() =>
      exp([
        [-2 * size, 4 * size],
        [-size, 2 * size],
      ]),
    ).toThrow(/far from normal/);
  });

  it("refuses a matrix that is too far from normal, or too large for twice the precision", () => {
    expect(() => exp(nearlyNilpotent(4, 1e13))).toThrow(/far from normal/);
    expect(() => exp(nearlyNilpotent(102, 1e5))).toThrow(/far from normal/);
  });

  it.each([1e8, 1e17, 1e300])("loses nothing to overscaling by a corner of %d", (corner) => {
    expectClose(
      exp([
        [1, corner],
        [0, -1],
      ]).flat(),
      [Math.E, corner * Math.sinh(1), 0, 1 / Math.E],
      1e-14,
    );
  });

  it("keeps a slow rotation beside a fast decay", () => {
    const result = exp([
      [-1e20, 1, 1],
      [1, 0, 1],
      [1, -1, 0],
    ]);
    expectClose(result[1].slice(1), [Math.cos(1), Math.sin(1)], 1e-14);
  });

  it("keeps its relative accuracy when all entries decay", () => {
    const wanted = [Math.cos(1), Math.sin(1), -Math.sin(1), Math.cos(1)].map((x) => x * Math.exp(-500));
    expectClose(
      exp([
        [-500, 1],
        [-1, -500],
      ]).flat(),
      wanted,
      1e-11,
    );
  });

  it("is as accurate in each entry however the rows and columns are scaled", () => {
    const a = build(6, randomSource(1));
    const scale = (m) => build(6, (i, j) => m[i][j] * 10 ** (30 * (i - j)));
    expectClose(exp(scale(a)).flat(), scale(exp(a)).flat(), 1e-12);
  });

  const lopsided = (n, up, down) => build(n, (i, j) => (j === i + 1 ? up : j === i - 1 ? down : 0));

  it.each([
    [8, 1e-6, 1984.12891314],
    [12, 1e-9, 2505.210840311],
  ])("does not magnify its error where %d rows lean far to one side", (n, down, corner) => {
    expectClose(exp(lopsided(n, 10, down))[0][n - 1], corner, 1e-11);
  });

  const SKEWED = {
    "a lopsided band": (n, random) => lopsided(n, 10 ** (1 + random()), 10 ** (8 * random() - 10)),
    "a long lopsided band": (n, random) => lopsided(n + 14, 10 ** (2 + random()), 10 ** (3 * random() - 7)),
    "a chain closed by a tiny corner": (n, random) =>
      build(n, (i, j) => (j === i + 1 ? 30 * random() : i - j === n - 1 ? 1e-25 : 0)),
    "a triangle over dust": (n, random) => build(n, (i, j) => random() * (j > i ? 50 : j < i ? 1e-14 : 1)),
    "a sparse matrix, scaled at random": (n, random) => {
      const scales = Array.from({ length: n }, () => 10 ** (12 * random()));
      const size = 10 ** (2 * random() - 1.5);
      return build(n, (i, j) => (random() > 0.4 ? (size * random() * scales[i]) / scales[j] : 0));
    },
    "a Grcar matrix": GENERAL.Grcar,
    "a companion matrix": GENERAL.companion,
  };

  it.each(Object.keys(SKEWED))("agrees with its series in long numbers for %s", (name) => {
    const property = fc.property(fc.integer({ min: 2, max: 12 }), fc.nat(), (n, seed) => {
      const a = SKEWED[name](n, randomSource(seed));
      expectNear(exp(a), preciseExpm(a), 1e-13);
    });
    fc.assert(property, { seed: 1, numRuns: 8 });
  });

  it.each([1, 1e6, 1e18, 1e250])("settles a stiff chain in its steady state at time %d", (time) => {
    const [failure, repair] = [1e-6, 60];
    const q = generator(2, (i) => time * (i === 0 ? failure : repair));
    const steady = [repair / (failure + repair), failure / (failure + repair)];
    expectClose(exp(q).flat(), [...steady, ...steady], 1e-13);
  });

  it("keeps the slow drain of a chain that mixes fast", () => {
    const q = generator(3, (i, j) => (i === 2 ? 0 : j === 2 ? 1 : 1e12));
    expectClose(exp(q)[0], [0.5 / Math.E, 0.5 / Math.E, 1 - 1 / Math.E], 1e-12);
  });

  it("commutes with a change of basis, at any size and norm", () => {
    const property = fc.property(
      fc.integer({ min: 1, max: 40 }),
      fc.integer({ min: -8, max: 5 }),
      fc.nat(),
      (n, power, seed) => {
        const random = randomSource(seed);
        const values = Array.from({ length: n }, () => 2 ** power * random());
        const full = (f) =>
          disguised(
            build(n, (i, j) => (i === j ? f(values[i]) : 0)),
            randomSource(seed),
          );
        expectNear(exp(full((x) => x)), full(Math.exp), 1e-13);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  it.each([1.1, 1.5, 2.15, 8.5, 12])("turns 25 planes at once by angles up to %d", (most) => {
    const inPlanes = (entry) =>
      disguised(
        build(50, (i, j) => (i >> 1 === j >> 1 ? entry(most / (1 + (i >> 1)), j - i) : 0)),
        randomSource(1),
      );
    const wanted = inPlanes((angle, side) => (side === 0 ? Math.cos(angle) : side * Math.sin(angle)));
    expectNear(exp(inPlanes((angle, side) => side * angle)), wanted, 2e-15 * (1 + most));
  });

  it("gives finite numbers or a LimitError for entries of any size", () => {
    for (let seed = 0; seed < 100; seed++) {
      const a = GENERAL["entries of extreme sizes"](2 + (seed % 4), randomSource(seed));
      let outcome = [];
      try {
        outcome = exp(a).flat();
      } catch (error) {
        expect(error).toBeInstanceOf(LimitError);
      }
      expect(outcome.filter((entry) => !Number.isFinite(entry))).toEqual([]);
    }
  });

  it("refuses a result that overflows, or that rounding would swamp", () => {
    expect(() => exp([[710]])).toThrow(/overflows/);
    expect(() => exp(build(3, () => 400))).toThrow(/overflows/);
    expect(() => exp(build(3, () => 1e300))).toThrow(LimitError);
    expect(() => exp(rotation(1e20))).toThrow(/rounding errors/);
  });
});

it.each(["random", "sparse", "triangular", "Grcar", "stiff generator"])(
  "agrees on both back ends: %s",
  (name) => {
    const a = GENERAL[name](67, randomSource(1));
    expectNear(expm(a, { backend: "wasm" }), expm(a, { backend: "js" }), 1e-13);
  },
);
