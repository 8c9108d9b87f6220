// The slowest decay of a class whose states lie in a row, as a fleet's do. The number of negative pivots of
// −Q − σI is the number of decay rates below σ, and in this differential form it holds to relative accuracy.
import { fastestRate } from "../chain.js";
import type { DiagonalBlock } from "./blocks.js";

/** Undefined unless all transitions within the class lead to a neighbour. */
export function birthDeathDecay(block: DiagonalBlock): number | undefined {
  const { states, rowStart, target, rate } = block;
  const unit = fastestRate(block);
  const [forward, back, out] = [new Float64Array(states), new Float64Array(states), new Float64Array(states)];
  for (let i = 0; i < states; i++) {
    for (let edge = rowStart[i]!; edge < rowStart[i + 1]!; edge++) {
      const j = target[edge]!;
      if (j < states && Math.abs(j - i) > 1) return undefined;
      (j === states ? out : j > i ? forward : back)[i]! += rate[edge]! / unit;
    }
  }
  const ratesBelow = (shift: number): number => {
    let count = 0;
    for (let i = 0, escaping = 0; i < states; i++) {
      const excess = out[i]! - shift + back[i]! * escaping;
      const pivot = forward[i]! + excess || -1e-290;
      if (pivot < 0) count++;
      escaping = excess / pivot;
    }
    return count;
  };

  let [low, high] = [1e-300, 2];
  while (high > low * (1 + 1e-14)) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    if (ratesBelow(middle) > (block.closed ? 1 : 0)) high = middle;
    else low = middle;
  }
  return low === 1e-300 ? 0 : high * unit;
}
