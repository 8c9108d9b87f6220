// The units of time that a model can convert between.

const HOURS = { s: 1 / 3600, min: 1 / 60, h: 1, d: 24, wk: 168, mo: 730, y: 8760 };

/** The hours in a unit of time. Undefined for a label such as "cycles", and for none. */
export function hoursIn(timeUnit: string | undefined): number | undefined {
  return timeUnit !== undefined && Object.hasOwn(HOURS, timeUnit)
    ? HOURS[timeUnit as keyof typeof HOURS]
    : undefined;
}

/** A year, in a unit of time that can be converted. */
export function yearIn(timeUnit: string | undefined): number | undefined {
  const hours = hoursIn(timeUnit);
  return hours && HOURS.y / hours;
}
