import { getOrMake } from "../../collections/maps.js";
import { attempt, LimitError } from "../../errors.js";

export function notComputed(measures: readonly string[], reason: string): string {
  const listed = [measures.slice(0, -1).join(", "), measures.at(-1)].filter(Boolean).join(" and ");
  return `The ${listed} could not be computed, because ${reason}.`;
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
        this.add(results.size > 0 ? `${measure} from time ${t} on` : measure, result);
        break;
      }
      results.set(t, result);
    }
    return times.map((t) => results.get(t) ?? null);
  }

  private add(measure: string, { reason }: LimitError): null {
    getOrMake(this.byReason, reason, () => new Set()).add(measure);
    return null;
  }

  notes(): string[] {
    return [...this.byReason].map(([reason, measures]) => notComputed([...measures], reason));
  }
}
