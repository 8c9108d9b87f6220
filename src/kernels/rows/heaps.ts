// `keepLargest` with a binary heap for each trial, for both back ends. The rows are given by their index in `m`.
import type { Vector } from "../js/linear/storage.js";
import type { f64, i32 } from "../numbers.js";

function replaceLeast(m: Vector, heap: i32, size: i32, value: f64): void {
  let hole = 0;
  for (let child = 1; child < size; child = 2 * hole + 1) {
    if (child + 1 < size) child += +(m[heap + child + 1]! < m[heap + child]!);
    const least = m[heap + child]!;
    if (least >= value) break;
    m[heap + hole] = least;
    hole = child;
  }
  m[heap + hole] = value;
}

export function keepInHeaps(m: Vector, out: i32, x: i32, length: i32, kept: i32, size: i32): void {
  for (let i = 0, heap = kept; i < length; i++, heap += size) {
    if (m[x + i]! > m[heap]!) replaceLeast(m, heap, size, m[x + i]!);
    m[out + i] = m[heap]!;
  }
}
