// A result at the very time of a test or a service is that just before it, also where the two times differ by rounding.
// So both fall a little late, by far more than rounding and far less than any accuracy. A service is the later, so that a
// test on the same date comes first.
import type { Calendar } from "./types.js";

export const LATENESS = { test: 1 + 2 ** -42, service: 1 + 2 ** -41 } as const;

/** Stands for time 0, which is before every date. */
const JUST_AFTER_START = 1e-300;

export function calendarOf({ first, every }: Calendar, work: keyof typeof LATENESS): Calendar {
  return { first: (first || JUST_AFTER_START) * LATENESS[work], every: every * LATENESS[work] };
}
