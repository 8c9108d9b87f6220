// The random numbers of the tuning. They come from streams of their own, never from those of the run.

import { FIRST_PILOT_BLOCK } from "../lifetime/blocks.js";
import type { Trials } from "../lifetime/trials.js";
import type { Source } from "../workspace.js";

/** Hands out the pilot blocks of a job, each once. */
export class Pilot {
  private blocks = 0;
  private numbers: Float64Array = new Float64Array(0);
  private used = 0;

  constructor(
    readonly trials: Trials,
    private readonly seed: number,
  ) {}

  nextStreams(): Source {
    return this.trials.space.streams(this.seed, FIRST_PILOT_BLOCK + this.blocks++);
  }

  /** Uniform on (0, 1). */
  random(): number {
    if (this.used === this.numbers.length) {
      const { space, width } = this.trials;
      this.numbers = space.use(this.trials, width, () => space.take(this.nextStreams()(0)));
      this.used = 0;
    }
    return 0.5 + this.numbers[this.used++]!;
  }
}
