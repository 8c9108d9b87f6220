// When two times are the same date. A result at the very time of a date is that just before it, also where the two differ
// by rounding. So dates fall a little late, by far more than rounding and far less than any accuracy. Each margin here is
// relative, and must stay above those before it.

/** The renewal equations take times as close as this for one. */
export const SAME_TIME = 2 ** -44;

/** Factors on a date. On one date a phase ends first, then comes a test, and then a service. */
export const LATENESS = { phase: 1 + 2 ** -43, test: 1 + 2 ** -42, service: 1 + 2 ** -41 } as const;

/** A computed result is that of a date if its time is as close to it as a test is late. */
export const ON_DATE = 2 ** -42;

/** A time this much later than a date is past all that falls on it. */
export const JUST_AFTER = 2 ** -40;

/** An integral takes times as close as this for one date, and keeps its samples further than this from it. */
export const SAME_DATE = 4e-12;

/** A test still reveals a failure that comes this much after it, because a late service began its life. */
export const GRACE = 2 ** -36;
