// The sums over the inputs of a large vote, under tilted odds. src/kernels/lanes/types.ts describes them.
import {
  FALSES_ROW,
  LOG_WEIGHT_ROW,
  sumRow,
  TRUES_ROW,
  VARIANCE_ROW,
  VOTE_INPUT_WORDS,
} from "../../src/kernels/lanes/constants";
import { add, splat, times } from "../linear/pair";
import { both } from "../random/lanes";
import { logarithm, one } from "./elementary";
import { addTo, chanceRow, clear, rateRow, rowBytes, signOf, withRates, word, work } from "./rows";

const INPUT_BYTES: usize = 4 * VOTE_INPUT_WORDS;

export function tiltedCounts(inputs: usize, count: usize): void {
  clear(work + rowBytes, 3 * rowBytes);
  for (const end = inputs + INPUT_BYTES * count; inputs < end; inputs += INPUT_BYTES) {
    const yesRow = chanceRow(word(inputs, 0));
    const noRow = chanceRow(word(inputs, 0) ^ 1);
    const copies = both(<f64>word(inputs, 1));
    for (let lane: usize = 0; lane < rowBytes; lane += 16) {
      const yes = times(v128.load(work + lane), v128.load(yesRow + lane));
      const no = v128.load(noRow + lane);
      const share = f64x2.div(one(), add(yes, no));
      const trues = times(copies, times(yes, share));
      addTo(work + TRUES_ROW * rowBytes + lane, trues);
      addTo(work + FALSES_ROW * rowBytes + lane, times(copies, times(no, share)));
      addTo(work + VARIANCE_ROW * rowBytes + lane, times(trues, times(no, share)));
    }
  }
}

/** Adds term·ratio^k to the k-th pair of rows: to the first always, and to the second where `flipped`. */
function addPowers(row: usize, terms: usize, term: v128, ratio: v128, flipped: v128): void {
  const step = rowBytes;
  for (const end = row + 2 * terms * step; row < end; row += 2 * step) {
    addTo(row, term);
    addTo(row + step, v128.and(term, flipped));
    term = times(term, ratio);
  }
}

export function powerSums(inputs: usize, count: usize, terms: usize): void {
  const powers = work + sumRow(0) * rowBytes;
  const weighted = work + sumRow(<i32>terms) * rowBytes;
  clear(work + rowBytes, (sumRow(2 * <i32>terms) - 1) * rowBytes);
  for (const end = inputs + INPUT_BYTES * count; inputs < end; inputs += INPUT_BYTES) {
    const input = word(inputs, 0);
    const copies = both(<f64>word(inputs, 1));
    for (let lane: usize = 0; lane < rowBytes; lane += 16) {
      const factor = v128.load(work + lane);
      const yes = times(factor, v128.load(chanceRow(input) + lane));
      const no = v128.load(chanceRow(input ^ 1) + lane);
      const weight = add(yes, no);
      const flipped = f64x2.gt(yes, no);
      const rarer = f64x2.div(f64x2.pmin(yes, no), weight);
      const scale = f64x2.div(weight, v128.bitselect(factor, one(), flipped));
      addTo(
        work + LOG_WEIGHT_ROW * rowBytes + lane,
        times(copies, inline.always(logarithm(scale, splat(0)))),
      );
      inline.always(addPowers(powers + lane, terms, copies, rarer, flipped));
      if (!withRates) continue;
      const rate = times(copies, v128.xor(v128.load(rateRow(input) + lane), signOf(input)));
      inline.always(addPowers(weighted + lane, terms, f64x2.div(rate, weight), rarer, flipped));
    }
  }
}
