// Node 20 has relaxed SIMD only behind a flag. It is set here, before this file's process starts the kernels.
import { setFlagsFromString } from "node:v8";
import { Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { packedRelaxedWasm } from "../../src/generated/matrix-wasm.js";
import { eigen, expm } from "../../src/index.js";
import { unpack } from "../../src/kernels/wasm/unpack.js";
import { eigenResidual, GENERAL, randomSource, SYMMETRIC } from "./examples.js";

const isSupported = () => WebAssembly.validate(unpack(packedRelaxedWasm));
if (!isSupported()) setFlagsFromString("--experimental-wasm-relaxed-simd");

it("decomposes hard matrices with fused multiply-add", () => {
  expect(isSupported()).toBe(true);
  for (const make of [...Object.values(GENERAL), ...Object.values(SYMMETRIC)]) {
    for (const n of [3, 66]) {
      const a = make(n, randomSource(n));
      expect(eigenResidual(a, eigen(a, { backend: "wasm" }))).toBeLessThan(100 * n * Number.EPSILON);
    }
  }
});

it("finds the same exponential as the JS back end", () => {
  const a = GENERAL.random(35, randomSource(1));
  const wanted = expm(a, { backend: "js" });
  expect(Matrix.sub(expm(a, { backend: "wasm" }), wanted).norm()).toBeLessThan(1e-14 * wanted.norm());
});
