// One scale of time for all units, in whole numbers of 15 bits. A longer life never has a lower code.
import type { Lifetime } from "../../../distributions/lifetime.js";
import { CELLS, LAST_CODE } from "../../../kernels/rows/types.js";
import type { System } from "../../../model/system.js";
import { FIRST_PILOT_BLOCK, sortedLives } from "../blocks.js";
import type { Trials } from "../trials.js";

const PILOT_TRIALS = 256;
/** Codes 0 and LAST_CODE are left to a network that has no path, or needs none, so that no unit is taken for its cause. */
const SHORTEST = 1;
const LONGEST = LAST_CODE - 1;

/** The upper 32 bits of a time, which rise much as its logarithm does. */
const roughLogarithm = (words: Int32Array, index: number) => words[2 * index + 1]!;

export const distinctLives = ({ units }: System) => new Set(units.map(({ component }) => component.life));

/** For each life, the codes of the CELLS + 1 ends of its cells. */
export function codeTables(trials: Trials): Map<Lifetime, Uint16Array> {
  const { space } = trials;
  const pilot = sortedLives(trials, PILOT_TRIALS, 0, FIRST_PILOT_BLOCK).filter((t) => t > 0 && t < Infinity);
  const seen = new Int32Array((pilot.length > 0 ? pilot : Float64Array.of(1)).buffer);
  const [least, most] = [roughLogarithm(seen, 0), roughLogarithm(seen, seen.length / 2 - 1)];
  // The system's lives in the pilot take the middle half of the scale.
  const slope = LAST_CODE / 2 / (most - least + 1);
  const middle = (least + most) / 2;

  // The first end is not read, since the first cell reaches down to any life, as the last reaches up.
  const ends = Float64Array.from({ length: CELLS }, (_, i) =>
    i === 0 ? 0.5 : i / CELLS - Number(2 * i > CELLS),
  );
  const source = () => {
    const row = space.row();
    space.view(row).set(ends);
    return row;
  };
  const tableOf = (life: Lifetime) => {
    const row = trials.decode(trials.lives.draw(life, 0));
    const codes = new Uint16Array(CELLS + 1);
    for (let i = 1; i < CELLS; i++) {
      const code = LAST_CODE / 2 + slope * (roughLogarithm(space.words, (row >>> 3) + i) - middle);
      codes[i] = Math.min(Math.max(code, SHORTEST), LONGEST);
    }
    codes[0] = SHORTEST;
    codes[CELLS] = LONGEST;
    space.release(row);
    return codes;
  };
  return trials.inBlock(
    CELLS,
    source,
    () => new Map(Array.from(distinctLives(trials.system), (life) => [life, tableOf(life)])),
  );
}
