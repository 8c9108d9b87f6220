// The mean life of the trials. Lives are summed as relative departures from a typical one, so that neither a
// small spread nor an extreme time unit costs digits.
import type { Row } from "../../kernels/rows.js";
import { canLastForEver, ENDLESS } from "../repairable/endless.js";
import { RARELY_LONG, unseenLives, unseenNotes } from "../repairable/unseen.js";
import { type MeanEstimates, meanLeftOut, withoutMean } from "../result.js";
import { meanError, meanInterval } from "../statistics.js";
import { extremeLife, pilotLives } from "./blocks.js";
import type { Trials } from "./trials.js";

const PILOT_TRIALS = 8;
/** A sum of squares past this could overflow when shares are added. */
const TOO_LARGE = 1e280;
/** Where the relative error is this many times that of an exponential life, a few trials carry the mean. */
const HEAVY_TAIL = 10;
/** For following the trials of a rare outcome, in which each unit fails once at most. */
const PILOT_STEPS = 1e8;

const HEAVY_TAILED =
  "A few very long lives make up much of the MTTF, so it and its standard error may be too low. Run more trials.";

export const heavyTailNotes = (mttf: number, scatter: number, count: number) =>
  scatter * Math.sqrt(count) > HEAVY_TAIL * mttf ? [HEAVY_TAILED] : [];

/** The sum, the sum of squares, the blocks in which they overflowed, and the blocks with an endless life. */
export const MEAN_SUMS = 4;

function isEndless(trials: Trials): boolean {
  const { system, space } = trials;
  if (system.entangled && canLastForEver(system, space.backend)) return true;
  const endless = system.units.some(({ component: { life } }) => life.timeAt(700) === Infinity);
  return endless && extremeLife(trials, "best") === Infinity;
}

export class MeanLife {
  private readonly endless: boolean;
  private readonly centre: number;
  private readonly unseenError: ReturnType<typeof unseenLives>;

  /** With `until`, it is the mean of the lives cut off at that time. */
  constructor(
    private readonly trials: Trials,
    private readonly until = Infinity,
  ) {
    this.endless = until === Infinity && isEndless(trials);
    this.centre = this.endless ? 1 : Math.min(this.typicalLife(), until);
    this.unseenError =
      until === Infinity ? unseenLives(trials.system, PILOT_STEPS, trials.space.backend) : () => 0;
  }

  /** Adds the first `length` of a row of encoded lives to the first MEAN_SUMS of `sums`, and spoils the row. */
  add(sums: Float64Array, lives: Row, length: number): void {
    if (this.endless) return;
    const { space } = this.trials;
    space.view(this.trials.decode(lives)).fill(this.centre, length);
    space.operations.moments(lives, lives, this.centre, this.until);
    const squares = space.numbers[lives / 8 + 1]!;
    if (squares < TOO_LARGE) {
      sums[0]! += space.numbers[lives / 8]!;
      sums[1]! += squares;
    } else if (this.trials.system.entangled && space.numbers[lives / 8] === Infinity) {
      // A cold unit that its group has left waiting may keep the rest of the system up, which no best case shows.
      sums[3]!++;
    } else sums[2]!++;
  }

  estimate(sums: ArrayLike<number>, count: number): MeanEstimates {
    if (this.endless || sums[3]! > 0) return withoutMean(Infinity, ENDLESS);
    if (sums[2]! > 0) return meanLeftOut("the simulated lives span too many orders of magnitude");
    const mttf = this.centre * Math.max(1 + sums[0]! / count, 0);
    if (count < 2) return withoutMean(mttf, "One trial gives no standard error for the MTTF.");
    const scatter = this.centre * meanError(sums[0]!, sums[1]!, count);
    const unseen = this.unseenError(mttf, scatter, count);
    if (unseen === undefined) return meanLeftOut(RARELY_LONG);
    if (unseen === Infinity) return withoutMean(Infinity, ENDLESS);
    const error = Math.hypot(scatter, unseen);
    return {
      mttf,
      mttfStandardError: error,
      mttfInterval: meanInterval(mttf, error, this.until),
      notes: [...heavyTailNotes(mttf, scatter, count), ...unseenNotes(this.trials.system)],
    };
  }

  private typicalLife(): number {
    const usable = (life: number) => life > 1e-300 && life < 1e300;
    const lives = pilotLives(this.trials, PILOT_TRIALS).filter(usable);
    const ofUnits = () => this.trials.system.units.map(({ component }) => component.life.timeAt(Math.LN2));
    return lives[lives.length >> 1] ?? ofUnits().find(usable) ?? 1;
  }
}
