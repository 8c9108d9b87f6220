import { getOrMake } from "../../collections/maps.js";
import { attempt, LimitError } from "../../errors.js";

export const listed = (items: readonly string[], joint = "and") =>
  [items.slice(0, -1).join(", "), items.at(-1)].filter(Boolean).join(` ${joint} `);

export function notComputed(measures: readonly string[], reason: string): string {
  return `The ${listed(measures)} could not be computed, because ${reason}.`;
}

export function outOfReach(reason: string): never {
  throw new LimitError(reason);
}

/** The measures that a limit has put out of reach, and why. */
export class Gaps {
  /** For each reason, its measures and the words for them. */
  private readonly byReason = new Map<string, Map<string, string>>();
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
    getOrMake(this.byReason, cause.reason, () => new Map()).set(measure, measure + when);
    return null;
  }

  /** Each reason that stopped some of the chosen measures, with the words for those. */
  reasonsFor(isChosen: (measure: string) => boolean): { reason: string; measures: string[] }[] {
    return Array.from(this.byReason, ([reason, words]) => ({
      reason,
      measures: [...words].flatMap(([measure, word]) => (isChosen(measure) ? word : [])),
    })).filter(({ measures }) => measures.length > 0);
  }

  notes(except: readonly string[] = []): string[] {
    return this.reasonsFor((measure) => !except.includes(measure)).map(({ reason, measures }) =>
      notComputed(measures, reason),
    );
  }
}
