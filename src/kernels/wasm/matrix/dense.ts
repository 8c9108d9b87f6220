// Drives assembly/matrix, in its build with fused multiply-add where the runtime has relaxed SIMD.
import { packedRelaxedWasm, packedWasm } from "../../../generated/matrix-wasm.js";
import type { DenseLoops } from "../../matrix/loops.js";
import { layOut } from "../arrays.js";
import { WasmInstance } from "../instance.js";

type Address = number;

/** assembly/matrix/index.ts */
interface Exports {
  norm(a: Address, n: number): number;
  combine(
    sum: Address,
    p: number,
    x: Address,
    q: number,
    y: Address,
    r: number,
    z: Address,
    length: number,
  ): void;
  // biome-ignore format: one line for each matrix
  addProduct(
    c: Address, cStride: number,
    a: Address, aStride: number,
    b: Address, bStride: number,
    m: number, k: number, n: number, factor: number,
  ): void;
  solve(a: Address, b: Address, n: number, columns: number): number;
  eigenWorkLength(n: number): number;
  generalEigen(
    a: Address,
    n: number,
    real: Address,
    imaginary: Address,
    vectors: boolean,
    work: Address,
  ): number;
  symmetricEigen(a: Address, n: number, values: Address, vectors: boolean, work: Address): number;
}

/** The module `(func (param v128 v128 v128) (result v128) (f64x2.relaxed_madd …))`. */
const RELAXED_PROBE = "AGFzbQEAAAABCAFgA3t7ewF7AwIBAAoNAQsAIAAgASAC/YcCCw==";

const hasRelaxedSimd = (): boolean =>
  WebAssembly.validate(Uint8Array.from(atob(RELAXED_PROBE), (byte) => byte.charCodeAt(0)));

const at = (array: Float64Array): Address => array.byteOffset;

export function startWasmLoops(): DenseLoops {
  const instance = new WasmInstance<Exports>(hasRelaxedSimd() ? packedRelaxedWasm : packedWasm);
  const wasm = instance.exports;
  return {
    arrays: (lengths) => layOut(instance, lengths),
    norm: (a, n) => wasm.norm(at(a), n),
    combine: (sum, [p = 0, q = 0, r = 0], [x = sum, y = x, z = x]) =>
      wasm.combine(at(sum), p, at(x), q, at(y), r, at(z), sum.length),
    addProduct: (c, a, b, m, k, n) => wasm.addProduct(at(c), n, at(a), k, at(b), n, m, k, n, 1),
    solve: (a, b, n) => wasm.solve(at(a), at(b), n, b.length / n) === 1,
    eigenWorkLength: wasm.eigenWorkLength,
    generalEigen: ({ matrix, n, real, imaginary, wantVectors, work }) =>
      wasm.generalEigen(at(matrix), n, at(real), at(imaginary), wantVectors, at(work)) === 1,
    symmetricEigen: ({ matrix, n, real, wantVectors, work }) =>
      wasm.symmetricEigen(at(matrix), n, at(real), wantVectors, at(work)) === 1,
  };
}
