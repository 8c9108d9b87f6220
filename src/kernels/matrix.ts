// Dense and sparse linear algebra, on either back end.
import { selectable } from "./backend.js";
import { jsLoops } from "./js/matrix/dense.js";
import { panelsInJs } from "./js/matrix/panels.js";
import { iterateInJs } from "./js/matrix/sparse.js";
import { eigen } from "./matrix/eigen.js";
import { expm } from "./matrix/expm.js";
import type { DenseLoops } from "./matrix/loops.js";
import { allFinite } from "./matrix/scaling.js";
import type { MatrixKernels } from "./matrix/types.js";
import { startWasmLoops } from "./wasm/matrix/dense.js";
import { panelsInWasm } from "./wasm/matrix/panels.js";
import { iterateInWasm } from "./wasm/matrix/sparse.js";

export * from "./matrix/types.js";

function assemble(loops: DenseLoops, sparse: Pick<MatrixKernels, "iterate" | "panels">): MatrixKernels {
  return {
    multiply(a, b, m, k, n) {
      const [left, right, product] = loops.arrays([m * k, k * n, m * n]);
      left.set(a);
      right.set(b);
      loops.addProduct(product.fill(0), left, right, m, k, n);
      return product.slice();
    },
    solve(a, b, n) {
      const [factors, x] = loops.arrays([a.length, b.length]);
      factors.set(a);
      x.set(b);
      return loops.solve(factors, x, n) && allFinite(x) ? x.slice() : undefined;
    },
    expm: (a, n) => expm(loops, a, n),
    eigen: (a, n, options) => eigen(loops, a, n, !options?.valuesOnly),
    ...sparse,
  };
}

export const matrixKernels = /* @__PURE__ */ selectable<MatrixKernels>(
  () => assemble(startWasmLoops(), { iterate: iterateInWasm, panels: panelsInWasm }),
  () => assemble(jsLoops, { iterate: iterateInJs, panels: panelsInJs }),
);
