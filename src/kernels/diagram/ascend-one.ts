import type { Indices, Vector } from "../js/linear/storage.js";
import type { i32 } from "../numbers.js";

/** The pass that has no use for SIMD, and so serves both back ends. */
export function ascendOne(
  count: i32,
  low: Indices,
  high: Indices,
  bounds: Indices,
  chances: Vector,
  weights: Vector,
): void {
  for (let v = count - 1, node = 2; v >= 0; v--) {
    const yes = chances[2 * v]!;
    const no = chances[2 * v + 1]!;
    for (const end = bounds[v]!; node < end; node++) {
      weights[node] = no * weights[low[node]!]! + yes * weights[high[node]!]!;
    }
  }
}
