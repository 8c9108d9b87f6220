// How messages show what a user wrote, and what they may have meant.
import { distance } from "fastest-levenshtein";

const MAX_LISTED = 12;

/** A user's value as an error message shows it: briefly, and with no control characters. */
export function quote(value: unknown): string {
  if (typeof value === "string") return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
  if (value === null || value === undefined) return "empty";
  if (Array.isArray(value)) return `a list of ${value.length}`;
  if (typeof value === "function") return "a function";
  if (typeof value === "bigint") return `the BigInt ${value}`;
  if (typeof value !== "object") return String(value);
  const name = classOf(value);
  return name === "Object" ? "a mapping" : `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

/** The built-in class of a value, such as "Map". Unlike `instanceof`, this holds for one from another realm. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

/** The first `most` names, and how many more there are. */
export function listSome(names: readonly string[], most: number): string {
  const more = names.length > most ? ` and ${names.length - most} more` : "";
  return names.slice(0, most).join(", ") + more;
}

/** The end of a message about an unknown word: the nearest known word, and all of them if they are few. */
export function suggest(word: string, known: readonly string[]): string {
  const typed = word.slice(0, 100).normalize("NFKC").toLowerCase();
  let nearest: string | undefined;
  let least = Math.min(typed.length, Math.max(2, Math.floor(typed.length / 3)) + 1);
  for (const candidate of known) {
    const apart = distance(typed, candidate.toLowerCase());
    if (apart < least) [nearest, least] = [candidate, apart];
  }
  const guess = nearest === undefined ? "" : `; did you mean ${quote(nearest)}?`;
  return known.length > 0 && known.length <= MAX_LISTED ? `${guess} (allowed: ${known.join(", ")})` : guess;
}

/** The message for a name that is not among those `known`. `thing` is what it should have named, such as "gate". */
export const noneNamed = (thing: string, name: string, known: readonly string[]) =>
  `no ${thing} is named ${quote(name)}${suggest(name, known)}`;
