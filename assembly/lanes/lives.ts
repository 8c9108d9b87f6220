// Weibull and exponential lives, from the logarithms of the time and of their scales.
import { RATE_SCALE } from "../../src/kernels/lanes/constants";
import { splat, subtract, times } from "../linear/pair";
import { both } from "../random/lanes";
import { finishExponential, logarithm, startExponential } from "./elementary";
import { addTo, chanceRow, clear, rateRow, rowBytes, word } from "./rows";

/** Stands for the logarithm of 0. */
const NEVER: f64 = -1e200;

export function takeLogarithms(code: usize): usize {
  const from = chanceRow(word(code, 0));
  const shift = both(<f64>load<i32>(code, 4));
  for (let lane: usize = 0; lane < rowBytes; lane += 16) {
    const x = v128.load(from + lane);
    v128.store(
      from + rowBytes + lane,
      v128.bitselect(inline.always(logarithm(x, shift)), splat(NEVER), f64x2.gt(x, splat(0))),
    );
  }
  return code + 8;
}

/** Units in series add their cumulative hazards, so that each costs one exponential. */
export function weibullSeries(code: usize): usize {
  const failed = chanceRow(word(code, 0));
  const working = failed + rowBytes;
  const rate = rateRow(word(code, 0));
  const logTimes = chanceRow(1);
  const bytes = rowBytes;
  const end = code + 8 + 24 * word(code, 1);
  inline.always(clear(working, 2 * rowBytes));
  for (code += 8; code < end; code += 24) {
    const sets = word(code, 0);
    const copies = both(<f64>word(code, 1));
    const shapes = rateRow(sets);
    const logScales = chanceRow(sets + 1);
    let shape = v128.load64_splat(code, 8);
    let logScale = v128.load64_splat(code, 16);
    for (let lane: usize = 0; lane < bytes; lane += 16) {
      if (sets) {
        shape = v128.load(shapes + lane);
        logScale = v128.load(logScales + lane);
      }
      inline.always(startExponential(lane, times(shape, subtract(v128.load(logTimes + lane), logScale))));
    }
    for (let lane: usize = 0; lane < bytes; lane += 16) {
      if (sets) shape = v128.load(shapes + lane);
      const hazard = times(copies, inline.always(finishExponential(lane)));
      inline.always(addTo(working + lane, hazard));
      inline.always(addTo(rate + lane, times(shape, hazard)));
    }
  }
  const scale = both(RATE_SCALE);
  for (let lane: usize = 0; lane < bytes; lane += 16) {
    inline.always(startExponential(lane, f64x2.neg(v128.load(working + lane))));
  }
  for (let lane: usize = 0; lane < bytes; lane += 16) {
    const reliability = inline.always(finishExponential(lane, failed + lane));
    v128.store(working + lane, reliability);
    v128.store(rate + lane, times(times(scale, v128.load(rate + lane)), reliability));
  }
  return end;
}
