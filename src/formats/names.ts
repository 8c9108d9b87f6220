// Names that look like numbers. A parser makes one number of 1.1 and 1.10, or of 7 and 007, but as the names of
// nodes, states or components they differ. So each is put back as it was written, unless the links show that two
// spellings are one node or state.
import { append, getOrMake } from "../collections/maps.js";
import { isMapping } from "../model/fields.js";
import { listSome } from "../model/suggest.js";
import { type Mapping, type Mention, visitMentions } from "./mentions.js";

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});

/** Decimals that end in 0, or a whole number too long to be exact. Programs seldom write either. */
const LOSES_DIGITS = /\.\d*[1-9]0+(?!\d)|[^.\d]\d{16}/;

/** Whether some name in a JSON text may have lost digits on its way to `input`. */
export function hasRoundedName(input: unknown, json: string): boolean {
  if (!LOSES_DIGITS.test(json)) return false;
  let found = false;
  visitMentions(input, ({ holder, key }) => {
    found ||= typeof holder[key] === "number" && !Number.isSafeInteger(holder[key]);
  });
  return found;
}

/** The names of one scope that are numerals. */
class Numerals {
  private readonly byValue = new Map<number, Set<string>>();

  define(name: string): void {
    if (/\d/.test(name) && !Number.isNaN(Number(name)))
      getOrMake(this.byValue, Number(name), () => new Set()).add(name);
  }

  /** What a name refers to: itself or, failing that, the one name that is the same number. */
  find(name: string, notes: Set<string>): string {
    const [only, other] = (/\d/.test(name) && this.byValue.get(Number(name))) || [];
    if (only === undefined || other !== undefined || only === name) return name;
    notes.add(`Nothing is named ${name}, so it is taken for ${only}.`);
    return only;
  }

  noteTwins(notes: Set<string>): void {
    for (const names of this.byValue.values()) {
      if (names.size > 1)
        notes.add(`These are equal as numbers, but are read as different names: ${listSome([...names], 5)}.`);
    }
  }
}

/** Whether a mention is an end of an edge or a transition, which defines its name. */
const isEnd = ({ holder, scope, direction }: Mention) =>
  direction !== undefined && Array.isArray(holder) && holder !== scope!.down;

/**
 * Whether the spellings of one number, as a network or a chain has them, are one name. They are if no link joins
 * them and, taken apart, one would be a dead end: [1, 2], [2.0, 3]. A branch may well end at 1.10, though.
 */
function areOneName(
  mentions: readonly Mention[],
  spellingAt: (mention: Mention) => string,
  starts: ReadonlySet<string>,
): boolean {
  const { holder, key, scope } = mentions[0]!;
  const directions = { in: new Set<string>(), out: new Set<string>() };
  const links = new Map<Mapping, string>();
  for (const mention of mentions) {
    const spelling = spellingAt(mention);
    if (isEnd(mention) && getOrMake(links, mention.holder, () => spelling) !== spelling) return false;
    directions[mention.direction!].add(spelling);
    if (starts.has(spelling)) directions.in.add(spelling);
  }
  const spellings = [...new Set(mentions.map(spellingAt))];
  if (spellings.length === 1) return /^-?\d{1,15}\.0+$/.test(spellings[0]!);
  const lacks = (direction: "in" | "out") =>
    spellings.some((spelling) => !directions[direction].has(spelling));
  return Number.isSafeInteger(holder[key])
    ? lacks("in") || lacks("out")
    : "transitions" in scope! && lacks("in");
}

/** The name at each mention. In JSON, which programs write, 1.0 is always 1. */
function spell(mentions: readonly Mention[], written: () => unknown, isJson: boolean): Map<Mention, string> {
  const valueAt = ({ holder, key }: Mention) => holder[key];
  const spellings = mentions.map(valueAt);
  if (spellings.some((name) => typeof name === "number")) {
    spellings.length = 0;
    visitMentions(written(), (mention) => spellings.push(valueAt(mention)));
  }
  const names = new Map(mentions.map((mention, i) => [mention, spellings[i] as string]));

  const numbered = new Map<Mapping, Map<unknown, Mention[]>>();
  for (const mention of mentions) {
    if (!mention.direction || typeof valueAt(mention) !== "number") continue;
    const byValue = getOrMake(numbered, mention.scope!, () => new Map<unknown, Mention[]>());
    append(byValue, valueAt(mention), mention);
  }
  for (const [scope, byValue] of numbered) {
    const starts = new Set(Object.keys(mapping(scope.initial)));
    for (const [value, alike] of byValue) {
      const isOne =
        (isJson && Number.isSafeInteger(value)) ||
        areOneName(alike, (mention) => names.get(mention)!, starts);
      if (isOne) for (const mention of alike) names.set(mention, String(value));
    }
  }
  return names;
}

/** Changes `value` in place, and adds to `notes`. `written` gives the same input with every number as its text. */
export function keepSpelling(
  value: unknown,
  written: () => unknown,
  isJson: boolean,
  notes: Set<string>,
): void {
  const input = mapping(value);
  const mentions: Mention[] = [];
  visitMentions(input, (mention) => mentions.push(mention));
  const names = spell(mentions, written, isJson);

  const scopes = new Map<Mapping, Numerals>();
  const numeralsOf = (scope: Mapping) => getOrMake(scopes, scope, () => new Numerals());
  for (const name of [input.components, input.blocks].flatMap((part) => Object.keys(mapping(part)))) {
    numeralsOf(input).define(name);
  }
  for (const [mention, name] of names) if (isEnd(mention)) numeralsOf(mention.scope!).define(name);

  for (const [{ holder, key, scope, direction }, spelling] of names) {
    const name = scope ? numeralsOf(scope).find(spelling, notes) : spelling;
    // A node or a state may stay a number.
    if (!direction || name !== String(holder[key])) holder[key] = name;
  }
  const chain = mapping(input.markov);
  if (isMapping(chain.initial)) {
    const shares = Object.entries(chain.initial);
    chain.initial = Object.fromEntries(
      shares.map(([name, share]) => [numeralsOf(chain).find(name, notes), share]),
    );
  }

  for (const [scope, numerals] of scopes) if (scope !== input) numerals.noteTwins(notes);
}
