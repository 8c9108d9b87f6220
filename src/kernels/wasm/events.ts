import { instantiateSync } from "@assemblyscript/loader";
import { packedWasm } from "../../generated/events-wasm.js";
import type { Tally } from "../events/portable/outages.js";
import { type CurveProgram, TableCache } from "../events/table-cache.js";
import type { EventHost, Kernel } from "../events/types.js";
import { TABLE_BYTES, Table } from "../random/table.js";
import { WasmInstance } from "./instance.js";

interface Exports extends Kernel {
  openMemory(end: number): void;
  addCurve(table: number): void;
  sumsAddress(tally: Tally): number;
  sumsLength(tally: Tally): number;
}

/** The tables lie at the start of the scratch memory, where they survive from one program to the next. */
export function wasmEventHost(): EventHost {
  /** For each curve, what gives a value that its table lacks. */
  let resolvers: ((x: number) => number)[] = [];
  const resolve = (curve: number, x: number) => resolvers[curve]!(x);
  let exactCurves: readonly CurveProgram[] = [];
  const exactRest = (curve: number, age: number, hazard: number) => exactCurves[curve]!.rest!(age, hazard);
  const imports = { draws: { resolve, exactRest } };
  const wasm = new WasmInstance<Exports>(packedWasm, (bytes) => instantiateSync(bytes, imports).instance);
  const kernel = wasm.exports;
  const cache = new TableCache<Table>();
  let view = new Float64Array();
  const numbers = (): Float64Array => {
    // Growing the memory empties its views.
    if (view.length === 0) view = new Float64Array(wasm.reserve(0));
    return view;
  };

  return {
    backend: "wasm",
    kernel,
    open(curves) {
      const tables = cache.open(curves, ({ exact, top }, slot) => {
        wasm.reserve((slot + 1) * TABLE_BYTES);
        return new Table(numbers, wasm.scratch + slot * TABLE_BYTES, exact, { top });
      });
      exactCurves = curves;
      resolvers = curves.map(({ exact }, i) => tables[i]?.resolve.bind(tables[i]) ?? exact);
      kernel.openMemory(wasm.scratch + cache.size * TABLE_BYTES);
      for (const i of curves.keys()) kernel.addCurve(tables[i]?.address ?? 0);
    },
    copySums(tally) {
      const first = kernel.sumsAddress(tally) / 8;
      return numbers().slice(first, first + kernel.sumsLength(tally));
    },
  };
}
