// The units of time that a model can convert between.

const YEAR = 31_536_000;

/** The seconds in each unit, which are whole, and its spellings. A month is a twelfth of a year of 365 days. */
const UNITS: readonly (readonly [number, RegExp])[] = [
  [1, /^(s|sec(ond)?s?)$/],
  [60, /^min(ute)?s?$/],
  [3600, /^(h|h(ou)?rs?)$/],
  [86_400, /^(d|days?)$/],
  [604_800, /^(w|w(ee)?ks?)$/],
  [YEAR / 12, /^(mon?|m(on)?th)s?$/],
  [YEAR, /^(y|y(ea)?rs?|a|annum)$/],
];

export const UNIT_NAMES = "s, min, h, d, wk, mo or y";

/** The seconds in a unit of time. Undefined for a label such as "cycles", and for none. */
export function secondsIn(timeUnit: string | undefined): number | undefined {
  const spelling = timeUnit?.trim().toLowerCase().replace(/\.$/, "") ?? "";
  return UNITS.find(([, spellings]) => spellings.test(spelling))?.[0];
}

/** Whether they are one unit, in any spelling: "h" and "hours", or "Cycles" and "cycle". */
export function isSameUnit(a: string, b: string): boolean {
  const keyOf = (unit: string) => secondsIn(unit) ?? unit.trim().toLowerCase().replace(/s$/, "");
  return keyOf(a) === keyOf(b);
}

/** The hours in a unit of time that can be converted. */
export function hoursIn(timeUnit: string | undefined): number | undefined {
  const seconds = secondsIn(timeUnit);
  return seconds && seconds / 3600;
}

/** A year, in a unit of time that can be converted. */
export function yearIn(timeUnit: string | undefined): number | undefined {
  const seconds = secondsIn(timeUnit);
  return seconds && YEAR / seconds;
}
