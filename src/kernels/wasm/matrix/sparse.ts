// Each sparse iteration has a WASM instance of its own, so that its memory goes when the iteration does.
import { packedWasm } from "../../../generated/matrix-sparse-wasm.js";
import { iterateInJs } from "../../js/matrix/sparse.js";
import { LINK_WORDS } from "../../matrix/constants.js";
import { iterationOf, vectorCount } from "../../matrix/sparse.js";
import { NEGLIGIBLE, type SparseIteration, type SparseJob } from "../../matrix/types.js";
import { layOut, wordsOf } from "../arrays.js";
import { WasmInstance } from "../instance.js";
import { linkStarts, writeLinks } from "./links.js";

type Address = number;

/** assembly/matrix-sparse/index.ts */
interface Exports {
  product(
    y: Address,
    x: Address,
    diagonal: Address,
    from: number,
    to: number,
    starts: Address,
    links: Address,
    floor: number,
  ): void;
  dot(x: Address, y: Address, length: number): number;
  addScaled(y: Address, factor: number, x: Address, length: number): void;
}

/** Under this many entries, a thousand steps save less time than an instance takes to start. */
const SMALLEST_WORTHWHILE = 256;

export function iterateInWasm(job: SparseJob): SparseIteration {
  const { matrix } = job;
  const n = matrix.diagonal.length;
  if (n + matrix.rowStarts[n]! < SMALLEST_WORTHWHILE) return iterateInJs(job);

  const instance = new WasmInstance<Exports>(packedWasm);
  const wasm = instance.exports;
  const starts = linkStarts(matrix);
  const vectorLengths = new Array<number>(vectorCount(job)).fill(n);
  const count = starts.at(-1)!;
  const lengths = [
    (LINK_WORDS * count) / 2,
    2 * count + 2,
    (starts.length + 1) >> 1,
    n,
    ...vectorLengths,
  ] as const;
  const [links, table, firsts, diagonal, ...vectors] = layOut(instance, lengths);
  writeLinks(matrix, starts, wordsOf(links), table);
  wordsOf(firsts).set(starts);
  diagonal.set(matrix.diagonal);
  const at = (vector: Float64Array, index = 0) => vector.byteOffset + 8 * index;
  return iterationOf(job, {
    vectors,
    product: (y, x, from, to) =>
      wasm.product(at(y), at(x), at(diagonal), from >> 1, (to + 1) >> 1, at(firsts), at(links), NEGLIGIBLE),
    dot: (x, y, from, to) => wasm.dot(at(x, from), at(y, from), to - from),
    addScaled: (y, factor, x, from, to) => wasm.addScaled(at(y, from), factor, at(x, from), to - from),
  });
}
