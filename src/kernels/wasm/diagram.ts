import { packedWasm } from "../../generated/diagram-wasm.js";
import type { Diagram, DiagramPasses } from "../diagram/types.js";
import { layOut, wordsOf } from "./arrays.js";
import { WasmInstance } from "./instance.js";

type Exports = Record<"ascend" | "descend", (count: number, ...buffers: number[]) => void>;

export const startDiagramModule = () => new WasmInstance<Exports>(packedWasm);

/** A diagram is evaluated many times between other jobs, so it has an instance to itself, which goes when it does. */
export function wasmDiagramPasses({ low, high, bounds }: Diagram): DiagramPasses {
  const instance = startDiagramModule();
  const [count, nodes] = [bounds.length - 1, low.length];
  const lists = [low, high, bounds];
  const lengths = [
    2 * nodes,
    2 * count,
    2 * count,
    nodes,
    ...lists.map(({ length }) => (length + 1) >> 1),
  ] as const;
  const [values, chances, sums, weights, ...copies] = layOut(instance, lengths);
  for (const [i, list] of lists.entries()) wordsOf(copies[i]!).set(list);
  const pass =
    (name: keyof Exports, ...buffers: Float64Array[]) =>
    () =>
      instance.exports[name](count, ...[...copies, ...buffers].map((buffer) => buffer.byteOffset));
  return {
    chances,
    values,
    weights,
    sums,
    ascend: pass("ascend", chances, values),
    descend: pass("descend", chances, values, weights, sums),
  };
}
