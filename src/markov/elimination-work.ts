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
/** Each place between a state and the earliest that it leads to is taken to cost at least this. */
const ENVELOPE_WORK = 8;
/** More than any budget allows, so that counting can stop. */
const HOPELESS_WORK = 1e11;

/** In multiply-adds. */
export interface EliminationWork {
  /** With less to spend, it is not worth trying. */
  readonly least: number;
  /** If the envelope fills: in all, and up to the end of each panel. */
  readonly likely: number;
  readonly likelyBy: Float64Array;
  /** Whether a full envelope would fit into memory. */
  readonly fits: boolean;
}

export function eliminationWork({ rowStart, target }: Chain, from: number, to: number): EliminationWork {
  const states = to - from;
  const likelyBy = new Float64Array(Math.ceil(states / HEIGHT));
  /** For each state, how many later ones it or an earlier one leads to; as running sums. */
  const widths = new Float64Array(states + 1);
  const reached = new Uint8Array(states);
  let [envelope, likely] = [0, 0];
  for (let i = 0, width = 0; i < states; i++) {
    let lowest = i;
    width -= reached[i]!;
    for (let edge = rowStart[from + i]!, end = rowStart[from + i + 1]!; edge < end; edge++) {
      const j = target[edge]! - from;
      if (j < lowest) lowest = j;
      else if (j > i && j < states && reached[j] === 0) {
        reached[j] = 1;
        width++;
      }
    }
    widths[i + 1] = widths[i]! + width + 2 * HEIGHT;
    envelope += i - lowest;
    if (ENVELOPE_WORK * envelope > HOPELESS_WORK)
      return { least: Infinity, likely: Infinity, likelyBy, fits: false };
    likely += (REDUCE_WORK * (widths[i]! - widths[lowest]!)) / HEIGHT ** 2;
    likely += (WRITE_WORK * (i - lowest + width + 2 * HEIGHT)) / HEIGHT + STATE_WORK;
    likelyBy[Math.floor(i / HEIGHT)] = likely;
  }
  const fits = (envelope + widths[states]!) / HEIGHT < MAX_SLICES;
  return { least: ENVELOPE_WORK * envelope, likely, likelyBy, fits };
}
