import { LimitError } from "../../errors.js";

/** About half a minute. */
const MAX_STEPS = 2e9;
/** Some hundreds of megabytes. */
const MAX_HELD_NUMBERS = 2.5e7;
/** What a partial design costs in memory besides its totals, in numbers. */
const OVERHEAD = 20;

/** Ends a search that would take too long or hold too much. It counts work, so every machine ends alike. */
export class SearchBudget {
  private steps = 0;

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps > MAX_STEPS) throw tooLarge("time");
  }

  /** Checks that so many partial designs, of `width` numbers each, can be held at once. */
  hold(designs: number, width: number): void {
    if (designs * (width + OVERHEAD) > MAX_HELD_NUMBERS) throw tooLarge("memory");
  }

  /** Pays for making so many partial designs. */
  make(designs: number, width: number): void {
    this.spend(designs * (width + OVERHEAD) * 4);
  }
}

function tooLarge(what: string): LimitError {
  const advice = "give each subsystem a smaller `max`, round the uses to fewer digits, or turn `mixing` off";
  return new LimitError(`the search for a proven best design exceeds its limit of ${what}; ${advice}`, {
    path: ["allocation"],
  });
}
