// The stationary distribution of a reversible class, such as that of units which share no crew, in one pass: the
// ratio of two neighbours' probabilities is that of the rates between them. Every transition is checked against it.
import type { Chain, StateClass } from "./chain.js";

/** Rounding along a path of a million states stays under this. */
const TOLERANCE = 1e-12;
/** Each probability has an exponent of its own to this base, since a path may lead through 1e-1000. */
const RADIX = 2 ** 256;
/** Finding the way back along each transition takes the square of a state's number of them. */
const MAX_WORK = 1e9;

/** A multiple of the stationary distribution, or undefined unless detailed balance holds within the class. */
export function balancedWeights(
  { rowStart, target, rate }: Chain,
  { from, to }: Pick<StateClass, "from" | "to">,
): Float64Array | undefined {
  const n = to - from;
  const [weight, power, forward] = [new Float64Array(n), new Int32Array(n), new Float64Array(n)];
  const queue = new Int32Array(n).fill(n - 1);
  weight[n - 1] = 1;
  const done = new Uint8Array(n);
  let highest = 0;
  /** Each pair of states is checked from the first of the two, so the ways back are counted off as they are found. */
  let unmatched = 0;
  for (let next = 0, found = 1, work = 0; next < found; next++) {
    const i = queue[next]!;
    const first = rowStart[from + i]!;
    const last = rowStart[from + i + 1]!;
    work += (last - first) ** 2;
    if (work > MAX_WORK) return undefined;
    done[i] = 1;
    for (let edge = first; edge < last; edge++) {
      const j = target[edge]! - from;
      if (j >= n) continue;
      if (done[j]) unmatched++;
      else forward[j]! += rate[edge]!;
    }
    for (let edge = first; edge < last; edge++) {
      const j = target[edge]! - from;
      if (j >= n || forward[j] === 0) continue;
      let back = 0;
      for (let other = rowStart[from + j]!, end = rowStart[from + j + 1]!; other < end; other++) {
        if (target[other] !== from + i) continue;
        back += rate[other]!;
        unmatched--;
      }
      let value = weight[i]! * (forward[j]! / back);
      let exponent = power[i]!;
      forward[j] = 0;
      if (!(value > 1e-200 && value < Infinity)) return undefined;
      if (weight[j] === 0) {
        for (; value > RADIX; exponent++) value /= RADIX;
        for (; value < 1; exponent--) value *= RADIX;
        weight[j] = value;
        power[j] = exponent;
        queue[found++] = j;
        highest = Math.max(highest, exponent);
      }
      if (exponent !== power[j]) value *= RADIX ** (exponent - power[j]!);
      if (!(Math.abs(value / weight[j]! - 1) < TOLERANCE)) return undefined;
    }
  }
  for (let i = 0; i < n; i++) if (power[i] !== highest) weight[i]! *= RADIX ** (power[i]! - highest);
  return unmatched === 0 ? weight : undefined;
}
