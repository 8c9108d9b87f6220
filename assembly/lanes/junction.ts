// OR of independent literals, by products and sums of positive terms.
import { EVENT_ROWS } from "../../src/kernels/lanes/constants";
import { add, subtract, times } from "../linear/pair";
import { both } from "../random/lanes";
import { one } from "./elementary";
import { chanceRow, clear, rateRow, rowBytes, signOf, word } from "./rows";

export function junction(code: usize): usize {
  const output = word(code, 0);
  const someRow = chanceRow(output);
  const noneRow = chanceRow(output ^ 1);
  const rates = rateRow(output);
  const end = code + 8 + 4 * word(code, 1);
  const half = both(0.5);
  clear(chanceRow(output & ~1), EVENT_ROWS * rowBytes);
  for (let lane: usize = 0; lane < rowBytes; lane += 16) v128.store(noneRow + lane, one());

  for (code += 8; code < end; code += 4) {
    const input = word(code, 0);
    const yesRow = chanceRow(input);
    const noRow = chanceRow(input ^ 1);
    const inputRates = rateRow(input);
    const sign = signOf(input ^ output);
    for (let lane: usize = 0; lane < rowBytes; lane += 16) {
      const none = v128.load(noneRow + lane);
      const no = v128.load(noRow + lane);
      const rate = v128.xor(v128.load(inputRates + lane), sign);
      v128.store(someRow + lane, add(v128.load(someRow + lane), times(none, v128.load(yesRow + lane))));
      v128.store(noneRow + lane, times(none, no));
      v128.store(rates + lane, add(times(v128.load(rates + lane), no), times(none, rate)));
    }
  }

  // The smaller chance holds the digits, and the larger is set from it.
  for (let lane: usize = 0; lane < rowBytes; lane += 16) {
    const some = v128.load(someRow + lane);
    const none = v128.load(noneRow + lane);
    const unlikely = f64x2.lt(some, half);
    v128.store(someRow + lane, v128.bitselect(some, subtract(one(), none), unlikely));
    v128.store(noneRow + lane, v128.bitselect(subtract(one(), some), none, unlikely));
  }
  return end;
}
