// An age as people write it: 1234, 1234 h, 1234:30, or 2800+ for a survivor.
import { secondsIn } from "../../model/time-units.js";
import { isNumber } from "./numbers.js";
import { type Outcome, wordsOfHeading } from "./words.js";

export interface Unit {
  readonly name: string;
  readonly measures: string;
  readonly size: number;
}

const time = (name: string, words = /^$/) => ({ name, words, measures: "time", size: secondsIn(name)! });
export const HOURS = time("hours", /^(std|(betriebs)?stunden|heures|horas)$/);
export const DAYS = time("days", /^(tagen?|jours|d[ií]as)$/);
const UNITS = [
  HOURS,
  DAYS,
  ...["seconds", "minutes", "weeks", "months", "years"].map((name) => time(name)),
  { name: "km", words: /^(kms?|kilomet(er|re)s?)$/, measures: "distance", size: 1 },
  { name: "miles", words: /^(mi|miles?)$/, measures: "distance", size: 1.609344 },
  { name: "cycles", words: /^(cyc|cycles?)$/, measures: "cycles", size: 1 },
  { name: "revolutions", words: /^(revs?|revolutions)$/, measures: "revolutions", size: 1 },
];

/** After an age, S is a survivor and A could be anything. */
export function unitNamed(word: string): Unit | undefined {
  if (/^(S|a|A|)$/.test(word)) return undefined;
  const [seconds, spelling] = [secondsIn(word), word.toLowerCase().replace(/\.$/, "")];
  return UNITS.find(
    ({ measures, size, words }) => (measures === "time" && size === seconds) || words.test(spelling),
  );
}

/** The one in brackets, or else the only one. Thousands of hours are no hours, and "min life" is not in minutes. */
export function unitOfHeading(heading: string): Unit | undefined {
  const words = wordsOfHeading(heading).split(" ");
  if (words.some((word) => /\d|^(k|kilo|mega|thousands?|millions?|hundreds?)$/.test(word))) return undefined;
  const bracketed = unitNamed(/[([](?:in )?([^)\]]{1,20})/.exec(heading)?.[1]?.trim() ?? "");
  const named = words.filter(
    (word, i) => !/^([^h]|min|sec|second|mon)$/.test(word) || (word === "min" && i > 0),
  );
  const [unit, ...others] = new Set(named.flatMap((word) => unitNamed(word) ?? []));
  return bracketed ?? (others.length === 0 ? unit : undefined);
}

/** The seconds in hours and minutes such as 1234:30, with or without seconds. */
export function secondsOnClock(cell: string): number | undefined {
  const [, hours, minutes, seconds = "0"] =
    /^(\d{1,9}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/.exec(cell) ?? [];
  return hours ? 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds.replace(",", ".")) : undefined;
}

const MAX_LENGTH = 60;
const AGE = /^([<>]?)\s*([^\p{L}+]*(?:e[-+]?\d+)?)(\+?)\s*(\p{L}+\.?|)\s*(\+?)$/iu;

export function splitAge(cell: string): { amount: string; unit?: Unit; outcome?: Outcome } | undefined {
  const [, side, written = "", plus, word = "", lastPlus] =
    (cell.length <= MAX_LENGTH && AGE.exec(cell)) || [];
  const amount = written.trim();
  const isClock = secondsOnClock(amount) !== undefined;
  const unit = isClock && !word ? HOURS : unitNamed(word);
  if ((word && !unit) || !(isClock ? unit === HOURS : isNumber(amount))) return undefined;
  return {
    amount,
    unit,
    outcome: side === "<" ? "failedBefore" : side || plus || lastPlus ? "survived" : undefined,
  };
}

export const isAge = (cell: string) => isNumber(cell) || splitAge(cell) !== undefined;
