import { getOrMake } from "../../collections/maps.js";
import { attempt, LimitError } from "../../errors.js";

export function notComputed(measures: readonly string[], reason: string): string {
  return `The ${new Intl.ListFormat("en-GB").format(measures)} could not be computed, because ${reason}.`;
}

export function outOfReach(reason: string): never {
  throw new LimitError(reason);
}

/** The measures that a limit has put out of reach, and why. */
export class Gaps {
  private readonly byReason = new Map<string, Set<string>>();

  /** The result of `work`, or null if it passes a limit. */
  orNull<Result>(measure: string, work: () => Result): Result | null {
    const result = attempt(work);
    if (!(result instanceof LimitError)) return result;
    getOrMake(this.byReason, result.reason, () => new Set()).add(measure);
    return null;
  }

  /** The result for each time. They are worked out in ascending order, and none after the first that fails. */
  overTimes<Result>(
    measure: string,
    times: readonly number[],
    work: (t: number) => Result,
  ): (Result | null)[] {
    const results = new Map<number, Result>();
    for (const t of Float64Array.from(new Set(times)).sort()) {
      const result = this.orNull(results.size > 0 ? `${measure} from time ${t} on` : measure, () => work(t));
      if (result === null) break;
      results.set(t, result);
    }
    return times.map((t) => results.get(t) ?? null);
  }

  notes(): string[] {
    return [...this.byReason].map(([reason, measures]) => notComputed([...measures], reason));
  }
}
