// The discrete-event kernel is src/kernels/events/portable. This module adds what it takes to run that in WASM.
import { Tally } from "../../src/kernels/events/portable/outages";
import { openDraws } from "./draws";

export * from "../../src/kernels/events/portable/index";
export { addCurve } from "./draws";

/** Forgets all records. The next are made past `end`, as the memory before that belongs to the caller. */
export function openMemory(end: usize): void {
  heap.reset();
  heap.alloc(end - __heap_base);
  openDraws();
}

export function sumsAddress(tally: Tally): usize {
  return tally.sums.values.dataStart;
}

export function sumsLength(tally: Tally): i32 {
  return tally.sums.values.length;
}
