// Drives assembly/matrix, in its build with fused multiply-add where the runtime has relaxed SIMD.
import { relaxedWasmBase64, wasmBase64 } from "../../../generated/matrix-wasm.js";
import type { DenseLoops } from "../../matrix/loops.js";
import { layOut } from "../arrays.js";
import { decodeBase64, type Functions, WasmInstance } from "../instance.js";

/** assembly/matrix/index.ts */
type Exports = Functions<
  "norm" | "combine" | "addProduct" | "solve" | "eigenWorkLength" | "generalEigen" | "symmetricEigen"
>;

/** The module `(func (param v128 v128 v128) (result v128) (f64x2.relaxed_madd …))`. */
const RELAXED_PROBE = "AGFzbQEAAAABCAFgA3t7ewF7AwIBAAoNAQsAIAAgASAC/YcCCw==";

const hasRelaxedSimd = (): boolean => WebAssembly.validate(decodeBase64(RELAXED_PROBE));

const at = (array: Float64Array) => array.byteOffset;

export function startWasmLoops(): DenseLoops {
  const instance = new WasmInstance<Exports>(hasRelaxedSimd() ? relaxedWasmBase64 : wasmBase64);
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
