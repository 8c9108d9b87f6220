// What an elimination will cost. Fill stays within the envelope, which ends at each state's farthest transition to or
// from an earlier one. Most chains fill theirs, but one with many one-way transitions may leave it nearly empty.
import { HEIGHT } from "../kernels/matrix/panels.js";
import type { Chain } from "./chain.js";

/** 480 MB. */
export const MAX_SLICES = 12_000_000;
/** In the multiply-adds of the sparse kernel: a slice in a reduction, writing one, one in a solution, and a state. */
export const REDUCE_WORK = 2.5;
export const WRITE_WORK = 15;
export const SOLVE_WORK = 3;
export const STATE_WORK = 30;
/** For each place between a state and the earliest that it leads to: writing that, and as much on the other side. */
const ENVELOPE_WORK = (2 * WRITE_WORK) / HEIGHT;

/** In multiply-adds. */
export interface EliminationWork {
  /** With less to spend, it is not worth trying. */
  readonly least: number;
  /** If the envelope fills. Infinity where that would take too much memory. */
  readonly likely: number;
}

export function eliminationWork({ rowStart, target }: Chain, from: number, to: number): EliminationWork {
  // How many later rows reach back to each state, and how many later columns, as differences from the state before.
  const [rows, columns] = [new Int32Array(to - from), new Int32Array(to - from)];
  const reached = new Uint8Array(to - from);
  let [envelope, updates, height, width] = [0, 0, 0, 0];
  for (let i = 0; i < to - from; i++) {
    let lowest = i;
    for (let edge = rowStart[from + i]!, end = rowStart[from + i + 1]!; edge < end; edge++) {
      const j = target[edge]! - from;
      if (j < lowest && j >= 0) lowest = j;
      if (j <= i || j >= to - from || reached[j]) continue;
      reached[j] = 1;
      columns[i]!++;
      columns[j]!--;
    }
    rows[lowest]!++;
    rows[i]!--;
  }
  for (let i = 0; i < to - from; i++) {
    height += rows[i]!;
    width += columns[i]!;
    envelope += height;
    updates += (height / HEIGHT + 1) * (width / HEIGHT + 1);
  }
  const least = ENVELOPE_WORK * envelope;
  const fits = (2 * envelope) / HEIGHT < MAX_SLICES;
  return { least, likely: fits ? least + REDUCE_WORK * updates + STATE_WORK * (to - from) : Infinity };
}
