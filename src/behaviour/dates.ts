// The dates of tests and services, each as late as `numerics/lateness.ts` says.
import { Fixed } from "../distributions/fixed.js";
import type { UnitService, UnitType } from "../model/system.js";
import { GRACE, LATENESS } from "../numerics/lateness.js";
import type { Calendar } from "./types.js";

/** Stands for time 0, which is before every date. */
const JUST_AFTER_START = 1e-300;

export function calendarOf({ first, every }: Calendar, work: "test" | "service"): Calendar {
  return { first: (first || JUST_AFTER_START) * LATENESS[work], every: every * LATENESS[work] };
}

/** A fixed life that a service began is later than a test on the date where it ends. That test still reveals the failure. */
export function revealingCalendarOf(test: Calendar, { newLife, service, restoration }: UnitType): Calendar {
  const endsLate = service && restoration === 1 && newLife instanceof Fixed && newLife.value > 0;
  return { ...calendarOf(test, "test"), ...(endsLate && { grace: GRACE }) };
}

/** To stay behind a test on the same date, a service by age also makes up the lateness of a fixed pause before its run. */
export function runBeforeService(
  { every, duration }: UnitService,
  { tests, repair, spare }: UnitType,
): number {
  const pauses = tests ? [duration, repair, spare?.leadTime] : [];
  const pause = pauses.reduce(
    (sum, delay) => sum + (delay instanceof Fixed && delay.value < Infinity ? delay.value : 0),
    0,
  );
  return every * LATENESS.service + pause * (LATENESS.test - 1);
}
