import fc from "fast-check";
import { Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { matrixKernels, NEGLIGIBLE } from "../../src/kernels/matrix.js";
import { startWasmLoops } from "../../src/kernels/wasm/matrix/dense.js";
import { BACKENDS } from "../backends.js";
import { largest, randomSource } from "./examples.js";

/** Small whole numbers, so that sums are exact in any order. `band` keeps those near the diagonal. */
function wholeNumbers(rows, columns, random, band = Infinity) {
  const entry = (_, p) =>
    Math.abs(Math.floor(p / columns) - (p % columns)) > band ? 0 : Math.round(9 * random()) + 0;
  return Float64Array.from({ length: rows * columns }, entry);
}

function plainProduct(a, b, m, k, n) {
  return Float64Array.from(
    Matrix.from1DArray(m, k, a)
      .mmul(Matrix.from1DArray(k, n, b))
      .to1DArray(),
  );
}

/** A random sparse job with repeats, empty rows and one crowded column, and its matrix in full. */
function sparseExample(n, random) {
  const diagonal = wholeNumbers(1, n, random);
  const matrix = { rowStarts: [0], columns: [], values: [], scale: 0.5, diagonal };
  const full = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    full[i * n + i] += diagonal[i];
    for (const [p, value] of wholeNumbers(1, i % 5, random).entries()) {
      const column = p === 0 ? n - 1 : Math.floor(Math.abs(random()) * n);
      matrix.columns.push(column);
      matrix.values.push(value);
      full[i * n + column] += value / 2;
    }
    matrix.rowStarts.push(matrix.columns.length);
  }
  return {
    full,
    job: { matrix, start: wholeNumbers(1, n, random), rewards: [wholeNumbers(1, n, random)], sums: 2 },
  };
}

describe.each(BACKENDS)("the matrix kernels on %s", (backend) => {
  const kernels = matrixKernels(backend);

  it("multiply matrices of any shape, full or banded", () => {
    const side = fc.integer({ min: 1, max: 21 });
    const property = fc.property(side, side, side, fc.constantFrom(0, 2, Infinity), (m, k, n, band) => {
      const random = randomSource(m + k + n);
      const [a, b] = [wholeNumbers(m, k, random, band), wholeNumbers(k, n, random, band)];
      expect(kernels.multiply(a, b, m, k, n)).toEqual(plainProduct(a, b, m, k, n));
    });
    fc.assert(property, {
      seed: 1,
      examples: [
        [7, 515, 261, Infinity],
        [261, 258, 259, 2],
      ],
    });
  });

  it.each([
    [1, 1],
    [2, 3],
    [5, 1],
    [13, 13],
    [70, 9],
  ])("solve %i equations for %i right-hand sides", (n, columns) => {
    const random = randomSource(n);
    const a = Float64Array.from({ length: n * n }, random);
    if (n > 1) a[0] = 0;
    const x = wholeNumbers(n, columns, random);
    const found = kernels.solve(a, plainProduct(a, x, n, n, columns), n);
    expect(largest(found.map((entry, p) => entry - x[p]))).toBeLessThan(1e-10);
  });

  it("solve nothing if the matrix is singular or the answer overflows", () => {
    expect(kernels.solve(Float64Array.of(1, 2, 2, 4), Float64Array.of(1, 1), 2)).toBeUndefined();
    expect(kernels.solve(Float64Array.of(1e-200), Float64Array.of(1e200), 1)).toBeUndefined();
  });

  it("step several sparse iterations side by side", () => {
    const runs = [1, 6, 200, 301].map((n) => {
      const { full, job } = sparseExample(n, randomSource(n));
      return { n, full, job, iteration: kernels.iterate(job), x: job.start, sum: new Float64Array(n) };
    });
    for (const weight of [1, 2, 3]) {
      for (const run of runs) {
        const { n, full, job, iteration } = run;
        iteration.step();
        iteration.accumulate(1, weight);
        run.x = plainProduct(run.x, full, 1, n, n);
        run.sum = run.sum.map((entry, i) => entry + weight * run.x[i]);
        expect(iteration.vector()).toEqual(run.x);
        expect(iteration.reward(0)).toBe(plainProduct(run.x, job.rewards[0], 1, n, 1)[0]);
        expect([iteration.sum(0), iteration.sum(1)]).toEqual([new Float64Array(n), run.sum]);
      }
    }
  });

  it.each([1, 30_000])(
    "step a sparse matrix of shifted, repeated and stray entries with %i values",
    (kinds) => {
      const n = 9001;
      const columnsOf = (i) => [i + 1, i + 1, i + 2, i + 100, i * i, 7 * i, n - 1].map((j) => j % n);
      const columns = Array.from({ length: n }, (_, i) => columnsOf(i)).flat();
      const values = columns.map((_, p) => 1 + (p % kinds));
      const rowStarts = Array.from({ length: n + 1 }, (_, i) => 7 * i);
      const start = Float64Array.from({ length: n }, (_, i) => 1 + (i % 11));
      const wanted = start.slice();
      for (const [p, j] of columns.entries()) wanted[j] += start[Math.floor(p / 7)] * values[p];
      const iteration = kernels.iterate({
        matrix: { rowStarts, columns, values, scale: 1, diagonal: new Array(n).fill(1) },
        start,
      });
      iteration.step();
      expect(iteration.vector()).toEqual(wanted);
    },
  );

  it.each([7, 5000])(
    "follow a window of a large sparse iteration with %i values into a last state",
    (kinds) => {
      const n = 60_001;
      const columns = Int32Array.from({ length: 2 * n - 2 }, (_, p) =>
        p % 2 ? n - 1 : Math.max(0, p / 2 - 3),
      );
      const values = Float64Array.from(columns, (_, p) => 1 + (p % kinds));
      const rowStarts = Int32Array.from({ length: n + 1 }, (_, i) => 2 * Math.min(i, n - 1));
      const matrix = { rowStarts, columns, values, scale: 2, diagonal: new Float64Array(n).fill(1, n - 1) };
      const start = new Float64Array(n).fill(1, 50_000, 50_001);
      const iteration = kernels.iterate({ matrix, start, rewards: [new Float64Array(n).fill(1)] });
      let [moving, absorbed, work] = [1, 0, 0];
      for (let i = 50_000; i > 49_991; i -= 3) {
        [moving, absorbed] = [2 * moving * values[2 * i], absorbed + 2 * moving * values[2 * i + 1]];
        work = iteration.step();
        expect(iteration.reward(0)).toBe(moving + absorbed);
      }
      expect(work).toBeLessThan(100);
      expect(iteration.vector()[49_991]).toBe(moving);
    },
  );

  it("drop negligible entries of a sparse iteration", () => {
    const n = 1001;
    const matrix = {
      rowStarts: new Int32Array(n + 1),
      columns: [],
      values: [],
      scale: 1,
      diagonal: new Array(n).fill(0.5),
    };
    const iteration = kernels.iterate({ matrix, start: new Float64Array(n).fill(NEGLIGIBLE) });
    iteration.vector()[3] = 1;
    iteration.step();
    expect([...iteration.vector()].filter(Boolean)).toEqual([0.5]);
  });
});

it("reuses WASM memory, which grows only to the largest job", () => {
  const loops = startWasmLoops();
  const memoryAfter = (length) => loops.arrays([length])[0].buffer.byteLength;
  const grown = memoryAfter(1e5);
  for (let length = 0; length < 1e5; length += 100) expect(memoryAfter(length)).toBe(grown);
});
