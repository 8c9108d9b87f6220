// Hidden failures, and the proof tests that reveal them.
import { Fixed } from "../distributions/fixed.js";
import type { UnitType } from "../model/system.js";
import { calendarOf, revealingCalendarOf } from "./dates.js";
import type { Exit, Machine, State } from "./types.js";

export type UnitTest = NonNullable<UnitType["tests"]>[number];

/** The failures that the same tests reveal. */
export interface HiddenClass {
  /** Its share of all the unit's failures. */
  readonly share: number;
  /** None, for those that are deeper than any coverage. */
  readonly tests: readonly UnitTest[];
}

/** A hidden failure has a depth, uniform on 0 to 1, and a test reveals it if its coverage is at least that. */
export function hiddenClasses({ tests, diagnosticCoverage }: UnitType): HiddenClass[] {
  if (!tests) return [];
  const depths = [...new Set([...tests.map(({ coverage }) => coverage), 1])].sort((a, b) => a - b);
  return depths
    .map((depth, i) => ({
      share: (1 - diagnosticCoverage) * (depth - (depths[i - 1] ?? 0)),
      tests: tests.filter(({ coverage }) => coverage >= depth),
    }))
    .filter(({ share }) => share > 0);
}

/** The state `failing`, which draws how deep a failure is, and one for each depth. They keep the exits of `service`. */
export function hiddenStates(
  type: UnitType,
  shows: Pick<Exit, "to" | "cost">,
  service: readonly Exit[],
): Record<string, State> {
  const calendars = new Map(type.tests!.map((test) => [test, revealingCalendarOf(test, type)]));
  const states: Record<string, State> = {};
  const draws: Exit[] =
    type.diagnosticCoverage > 0 ? [{ on: "chance", chance: type.diagnosticCoverage, ...shows }] : [];
  hiddenClasses(type).forEach(({ share, tests }, depth) => {
    const to = `failed unseen ${depth + 1}`;
    const revealed = tests.map((test): Exit => ({ on: "date", calendar: calendars.get(test)!, ...shows }));
    states[to] = { works: false, outage: "hidden", exits: [...revealed, ...service] };
    draws.push({ on: "chance", chance: share, to });
  });
  return { ...states, failing: { works: false, exits: draws } };
}

/** Takes the unit out for a test, whatever its state, and pays for that. It starts in the state `between`. */
export function testMachine(test: UnitTest, cost: number, between: string): Machine {
  const to = test.duration > 0 ? "under test" : between;
  const states: Record<string, State> = {
    [between]: { works: true, exits: [{ on: "date", calendar: calendarOf(test, "test"), to, cost }] },
  };
  const clock = { name: "test", delay: new Fixed(test.duration), measures: "time" } as const;
  states[to] ??= { works: false, outage: "planned", exits: [{ on: "delay", clock, to: between }] };
  return { states, idlePace: 1 };
}
