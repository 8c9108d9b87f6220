// The limits of work on renewal equations. It is counted in integrals over a panel or a lump, of which ten million take
// about a second.
import { quote } from "../../model/suggest.js";
import { Budget } from "../../numerics/budget.js";

const MAX_WORK = { unit: 3e7, solving: 1e8, reading: 4e7 };

/** What a panel of the solution costs besides its convolutions, and a panel of a delay's tables. */
export const PANEL_WORK = 500;
export const FITTING_WORK = 100;

const TOGETHER =
  "the renewal equations of the units together have more lives, tests or services to follow than their limit of work allows";

/** What all units of one analysis may spend. */
export class RenewalWork {
  /** For levels at times that have been solved, so that those can be had when `solving` has run out. */
  readonly reading = new Budget(MAX_WORK.reading, TOGETHER).atPace(100);
  private readonly solving = new Budget(MAX_WORK.solving, TOGETHER).atPace(100);

  solvingOf(unit: string): Budget {
    const reason = `the renewal equation of ${quote(unit)} has more lives, tests or services to follow than its limit of work allows`;
    return new Budget(MAX_WORK.unit, reason, this.solving);
  }
}
