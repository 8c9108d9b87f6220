import { getOrMake } from "../../collections/maps.js";
import { attempt, LimitError } from "../../errors.js";

export const listed = (items: readonly string[]) =>
  [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(" and ");

export function notComputed(measures: readonly string[], reason: string): string {
  return `The ${listed(measures)} could not be computed, because ${reason}.`;
}

export function outOfReach(reason: string): never {
  throw new LimitError(reason);
}

/** The measures that a limit has put out of reach, and why. */
export class Gaps {
  private readonly byReason = new Map<string, Set<string>>();
  /** What stopped each measure, in the order in which they were tried. */
  readonly causes = new Map<string, LimitError>();

  /** The result of `work`, or null if it passes a limit. */
  orNull<Result>(measure: string, work: () => Result): Result | null {
    const result = attempt(work);
    return result instanceof LimitError ? this.add(measure, result) : result;
  }

  /** The result for each time. They are worked out in ascending order, and none after the first that fails. */
  overTimes<Result>(
    measure: string,
    times: readonly number[],
    work: (t: number) => Result,
  ): (Result | null)[] {
    const results = new Map<number, Result>();
    for (const t of Float64Array.from(new Set(times)).sort()) {
      const result = attempt(() => work(t));
      if (result instanceof LimitError) {
        this.add(measure, result, results.size > 0 ? ` from time ${t} on` : "");
        break;
      }
      results.set(t, result);
    }
    return times.map((t) => results.get(t) ?? null);
  }

  private add(measure: string, cause: LimitError, when = ""): null {
    getOrMake(this.causes, measure, () => cause);
    getOrMake(this.byReason, cause.reason, () => new Set()).add(measure + when);
    return null;
  }

  notes(): string[] {
    return [...this.byReason].map(([reason, measures]) => notComputed([...measures], reason));
  }
}
