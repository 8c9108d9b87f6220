// Which random streams a trial uses. Blocks are numbered through the whole run, whatever its shares.
import { type Job, trialsIn } from "../job.js";
import type { Trials } from "./trials.js";

/** Blocks from here on are for trials that prepare a run, and are never counted in it. */
export const FIRST_PILOT_BLOCK = 2 ** 52;

export function forEachBlock(
  job: Job,
  share: number,
  width: number,
  run: (block: number, length: number) => void,
): void {
  const count = trialsIn(job, share);
  const first = share * Math.ceil(job.shareTrials / width);
  for (let done = 0; done < count; done += width) {
    run(first + done / width, Math.min(width, count - done));
  }
}

/** The system's lives in `count` pilot trials, ascending. They are the same for every seed. */
export function pilotLives(trials: Trials, count: number): Float64Array {
  const { space, width } = trials;
  const lives = new Float64Array(count);
  for (let done = 0; done < count; done += width) {
    const length = Math.min(width, count - done);
    const draw = () => space.take(trials.decode(trials.lifeAt()), length);
    lives.set(trials.inBlock(length, space.streams(0, FIRST_PILOT_BLOCK + done / width), draw), done);
  }
  return lives.sort();
}

/** The system's encoded life when every input takes its worst or its best value. */
export function extremeLife(trials: Trials, side: "worst" | "best"): number {
  return trials.livesIn(1, () => trials.space.filled(side === "worst" ? 1e-300 : -1e-300))[0]!;
}
