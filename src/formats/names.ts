// Names that look like numbers. A parser makes one number of 1.1 and 1.10, or of 7 and 007, but as the names of
// nodes, states or components they differ. So each is put back as it was written, unless the links show that two
// spellings are one node or state.
import { append, getOrMake } from "../collections/maps.js";
import { isMapping } from "../model/fields.js";
import { withinStack } from "../model/limits.js";
import { listSome } from "../model/suggest.js";

type Mapping = Record<string, unknown>;

/** A place where a name stands. */
interface Place {
  readonly holder: Mapping;
  readonly key: string | number;
  /** What the name is known in: the input itself, a network or a chain. Free text, such as a title, has none. */
  readonly scope?: Mapping;
  /** Whether a path comes to the node or state here, or goes from it. It comes to the start, and goes from the goal. */
  readonly way?: "in" | "out";
}

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});
const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Walks an input that is not yet checked, and passes over whatever has the wrong shape. */
function visitNames(value: unknown, visitor: (place: Place) => void): void {
  const input = mapping(value);
  const visit = (holder: unknown, key: string | number, scope?: Mapping, way?: Place["way"]): void => {
    const name = (holder as Mapping)[key];
    if (typeof name === "string" || typeof name === "number")
      visitor({ holder: holder as Mapping, key, scope, way });
  };
  const visitEnds = (link: unknown[], scope: Mapping): void => {
    visit(link, 0, scope, "out");
    visit(link, 1, scope, "in");
  };
  const visitMembers = (group: unknown): void => {
    const members = list(Array.isArray(group) ? group : mapping(group).of);
    for (let i = 0; i < members.length; i++) visitBlock(members, i);
  };
  const visitBlock = (holder: unknown, key: string | number): void => {
    const block = (holder as Mapping)[key];
    visit(holder, key, input);
    for (const [kind, content] of typeof block === "object" ? Object.entries(mapping(block)) : []) {
      if (kind === "not") visitBlock(block, kind);
      else if (kind === "network") visitNetwork(mapping(content));
      else visitMembers(content);
    }
  };
  const visitNetwork = (network: Mapping): void => {
    visit(network, "from", network, "in");
    visit(network, "to", network, "out");
    for (const edge of list(network.edges)) {
      visitEnds(list(edge), network);
      visitBlock(list(edge), 2);
    }
  };

  visit(input, "name");
  visitBlock(input, "system");
  for (const name in mapping(input.blocks)) visitBlock(input.blocks, name);
  for (const cause of Object.values(mapping(input.commonCause))) visitMembers(cause);

  const chain = mapping(input.markov);
  visit(chain, "initial", chain, "in");
  for (const i of list(chain.down).keys()) visit(chain.down, i, chain, "out");
  for (const transition of list(chain.transitions)) visitEnds(list(transition), chain);

  for (const subsystem of list(mapping(input.allocation).subsystems)) {
    for (const part of [subsystem, ...list(mapping(subsystem).options)]) visit(mapping(part), "name");
  }
}

/** Decimals that end in 0, or a whole number too long to be exact. Programs seldom write either. */
const LOSES_DIGITS = /\.\d*[1-9]0+(?!\d)|[^.\d]\d{16}/;

/** Whether some name in a JSON text may have lost digits on its way to `input`. */
export function hasRoundedName(input: unknown, json: string): boolean {
  let found = false;
  withinStack(() =>
    visitNames(input, ({ holder, key }) => {
      found ||= typeof holder[key] === "number" && !Number.isSafeInteger(holder[key]);
    }),
  );
  return found && LOSES_DIGITS.test(json);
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
      if (names.size > 1) notes.add(`These are one number, but different names: ${listSome([...names], 5)}.`);
    }
  }
}

/** Whether a place is an end of an edge or a transition, which defines its name. */
const isEnd = ({ holder, scope, way }: Place) =>
  way !== undefined && Array.isArray(holder) && holder !== scope!.down;

/**
 * Whether the spellings of one number, as a network or a chain has them, are one name. They are if no link joins
 * them and, taken apart, one would be a dead end: [1, 2], [2.0, 3]. A branch may well end at 1.10, though.
 */
function areOneName(
  places: readonly Place[],
  spellingAt: (place: Place) => string,
  starts: ReadonlySet<string>,
): boolean {
  const { holder, key, scope } = places[0]!;
  const ways = { in: new Set<string>(), out: new Set<string>() };
  const links = new Map<Mapping, string>();
  for (const place of places) {
    const spelling = spellingAt(place);
    if (isEnd(place) && getOrMake(links, place.holder, () => spelling) !== spelling) return false;
    ways[place.way!].add(spelling);
    if (starts.has(spelling)) ways.in.add(spelling);
  }
  const spellings = [...new Set(places.map(spellingAt))];
  if (spellings.length === 1) return /^-?\d{1,15}\.0+$/.test(spellings[0]!);
  const lacks = (way: "in" | "out") => spellings.some((spelling) => !ways[way].has(spelling));
  return Number.isSafeInteger(holder[key])
    ? lacks("in") || lacks("out")
    : "transitions" in scope! && lacks("in");
}

/** The name at each place. In JSON, which programs write, 1.0 is always 1. */
function spell(places: readonly Place[], written: () => unknown, isJson: boolean): Map<Place, string> {
  const valueAt = ({ holder, key }: Place) => holder[key];
  const spellings = places.map(valueAt);
  if (spellings.some((name) => typeof name === "number")) {
    spellings.length = 0;
    visitNames(written(), (place) => spellings.push(valueAt(place)));
  }
  const names = new Map(places.map((place, i) => [place, spellings[i] as string]));

  const numbered = new Map<Mapping, Map<unknown, Place[]>>();
  for (const place of places) {
    if (!place.way || typeof valueAt(place) !== "number") continue;
    const byValue = getOrMake(numbered, place.scope!, () => new Map<unknown, Place[]>());
    append(byValue, valueAt(place), place);
  }
  for (const [scope, byValue] of numbered) {
    const starts = new Set(Object.keys(mapping(scope.initial)));
    for (const [value, alike] of byValue) {
      const isOne =
        (isJson && Number.isSafeInteger(value)) || areOneName(alike, (place) => names.get(place)!, starts);
      if (isOne) for (const place of alike) names.set(place, String(value));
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
  const places: Place[] = [];
  visitNames(input, (place) => places.push(place));
  const names = spell(places, written, isJson);

  const scopes = new Map<Mapping, Numerals>();
  const numeralsOf = (scope: Mapping) => getOrMake(scopes, scope, () => new Numerals());
  for (const name of [input.components, input.blocks].flatMap((part) => Object.keys(mapping(part)))) {
    numeralsOf(input).define(name);
  }
  for (const [place, name] of names) if (isEnd(place)) numeralsOf(place.scope!).define(name);

  for (const [{ holder, key, scope, way }, spelling] of names) {
    const name = scope ? numeralsOf(scope).find(spelling, notes) : spelling;
    // A node or a state may stay a number.
    if (!way || name !== String(holder[key])) holder[key] = name;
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
