// One scale of time for all units, in whole numbers of 15 bits. A longer life never has a lower code.
import type { Lifetime } from "../../../distributions/lifetime.js";
import { CELLS, LAST_CODE } from "../../../kernels/rows/types.js";
import type { Row } from "../../../kernels/rows.js";
import type { System } from "../../../model/system.js";
import { pilotLives } from "../blocks.js";
import type { Trials } from "../trials.js";

const PILOT_TRIALS = 64;
/** Code 0 is left to a network that has no path, so that no unit is taken for its cause. */
const SHORTEST = 1;

export const distinctLives = ({ units }: System) => new Set(units.map(({ component }) => component.life));

/** The upper 32 bits of a time, which rise much as its logarithm does. */
const roughLogarithm = (words: Int32Array, index: number) => words[2 * index + 1]!;

/** From a rough logarithm to a code, before rounding. The system's lives in a pilot run take the middle half. */
function scaleOf(trials: Trials): (logarithm: number) => number {
  const lives = pilotLives(trials, PILOT_TRIALS).filter((t) => t > 0 && t < Infinity);
  const extremes = new Int32Array(Float64Array.of(lives[0] ?? 1, lives.at(-1) ?? 1).buffer);
  const least = roughLogarithm(extremes, 0);
  const slope = LAST_CODE / 2 / (roughLogarithm(extremes, 1) - least + 1);
  const offset = LAST_CODE / 4 - slope * least;
  return (logarithm) => offset + slope * logarithm;
}

/** The first cell reaches down to any life, and the last up to any. */
function encode(words: Int32Array, ends: Row, scale: (logarithm: number) => number): Uint16Array {
  const codes = new Uint16Array(CELLS + 1).fill(LAST_CODE);
  codes[0] = SHORTEST;
  for (let i = 1; i < CELLS; i++) {
    const code = scale(roughLogarithm(words, (ends >>> 3) + i));
    if (code < LAST_CODE) codes[i] = Math.max(code, SHORTEST);
  }
  return codes;
}

/** For each life, the codes of the CELLS + 1 ends of its cells. */
export function codeTables(trials: Trials): Map<Lifetime, Uint16Array> {
  const { space, lives, system } = trials;
  const scale = scaleOf(trials);
  // The tail probability at which each cell starts. That of the first is not used, and 0 would not be one.
  const starts = new Float64Array(CELLS).fill(0.5);
  for (let i = 1; i < CELLS / 2; i++) {
    starts[i] = i / CELLS;
    starts[CELLS - i] = -i / CELLS;
  }
  const source = () => {
    const row = space.row();
    space.numbers.set(starts, row >>> 3);
    return row;
  };
  const tableOf = (life: Lifetime): [Lifetime, Uint16Array] => {
    const ends = trials.decode(lives.draw(life, 0));
    space.release(ends);
    return [life, encode(space.words, ends, scale)];
  };
  return trials.inBlock(CELLS, source, () => new Map(Array.from(distinctLives(system), tableOf)));
}
