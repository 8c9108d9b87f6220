// Screened trials: inverse-CDF sampling that spends an exact quantile only where it matters. The first 10 bits of
// every unit's uniform put its life in a cell, and the cells mostly show which unit decides the trial. Only that unit
// draws the rest of its bits. Where the cells leave several candidates, all units do. Which bits are drawn depends on
// the cells alone, so each trial has the life that a full evaluation would give it.
import type { Lifetime } from "../../../distributions/lifetime.js";
import { SCREEN_WIDTH } from "../../../kernels/rows/types.js";
import type { Row } from "../../../kernels/rows.js";
import type { System } from "../../../model/system.js";
import type { Job } from "../../job.js";
import { FIRST_PILOT_BLOCK, forEachBlock } from "../blocks.js";
import type { Trials } from "../trials.js";
import { codeTables } from "./codes.js";
import { Screen } from "./screen.js";

/** Takes a new row of encoded lives, of which the first `length` count. */
export type LivesVisitor = (lives: Row, length: number) => void;

/**
 * The queues are emptied after each round of so many trials. Shares are whole rounds, so a seed gives the same trials
 * however long they are. A large system has shorter rounds, to keep its shares brief.
 */
export const roundOf = ({ nodes }: System) => (nodes.length > 128 ? 8 : 32) * SCREEN_WIDTH;

/** For a system of units, votes and networks, whose blocks have SCREEN_WIDTH trials. */
export class ScreenedTrials {
  private readonly tables: Map<Lifetime, Uint16Array>;

  constructor(private readonly trials: Trials) {
    this.tables = codeTables(trials);
  }

  /** Shows `visit` the lives of a share, out of order: trials wait in their queue until they fill a row. */
  run(job: Job, share: number, visit: LivesVisitor): void {
    const blocks = roundOf(this.trials.system) / SCREEN_WIDTH;
    forEachBlock(job, share, SCREEN_WIDTH, (block, length) => {
      const screen = this.screen(job.seed, block, length);
      this.finishQueues(screen, SCREEN_WIDTH, visit);
      if ((block + 1) % blocks === 0) this.finishQueues(screen, 1, visit);
    });
    this.finishQueues(this.currentScreen(), 1, visit);
  }

  /** The share of a pilot block's trials that have several candidates. */
  undecidedShare(): number {
    const screen = this.screen(0, FIRST_PILOT_BLOCK, SCREEN_WIDTH);
    const last = this.trials.system.units.length;
    const share = screen.count(last) / SCREEN_WIDTH;
    for (let queue = 0; queue <= last; queue++) screen.take(queue, screen.count(queue));
    return share;
  }

  private currentScreen(): Screen {
    const { space, system } = this.trials;
    return space.cached(this, () => new Screen(space, system, this.tables));
  }

  private screen(seed: number, block: number, length: number): Screen {
    return this.trials.space.use(this.trials, SCREEN_WIDTH, () => {
      const screen = this.currentScreen();
      screen.run(seed, block, length);
      return screen;
    });
  }

  /** Draws the remaining bits for a row of trials from each queue that holds at least so many. */
  private finishQueues(screen: Screen, least: number, visit: LivesVisitor): void {
    const { trials } = this;
    const { space, system } = trials;
    for (let queue = 0; queue <= system.units.length; queue++) {
      const length = Math.min(screen.count(queue), SCREEN_WIDTH);
      if (length < least) continue;
      const cellsOf = screen.take(queue, length);
      const tailsOf = (id: number) => {
        const row = space.row();
        space.operations.fillTails(screen.state, row, space.length);
        space.operations.placeInCells(row, cellsOf(id));
        return row;
      };
      trials.inBlock(length, tailsOf, () =>
        visit(trials.lifeAt(0, system.units[queue] ?? system.root), length),
      );
    }
  }
}
