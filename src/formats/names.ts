// Names that look like numbers. A parser makes one number of 1.1 and 1.10, or of 7 and 007, but as the names of
// nodes, states or components they differ. So each is put back as it was written.
import { getOrMake } from "../collections/maps.js";
import { isMapping } from "../model/fields.js";
import { withinStack } from "../model/limits.js";
import { listSome } from "../model/suggest.js";

type Mapping = Record<string, unknown>;

/**
 * Called with each place where a name stands. `scope` is what the name is known in: the input itself, a network or
 * a chain. Free text, such as a title, has none. The ends of an edge or a transition define a name.
 */
type Visitor = (holder: Mapping, key: string | number, scope?: Mapping, defines?: boolean) => void;

const mapping = (value: unknown): Mapping => (isMapping(value) ? value : {});
const list = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** Walks an input that is not yet checked, and passes over whatever has the wrong shape. */
function visitNames(value: unknown, visitor: Visitor): void {
  const input = mapping(value);
  const visit = (holder: unknown, key: string | number, scope?: Mapping, defines?: boolean): void => {
    const name = (holder as Mapping)[key];
    if (typeof name === "string" || typeof name === "number") visitor(holder as Mapping, key, scope, defines);
  };
  const visitEnds = (link: unknown[], scope: Mapping): void => {
    visit(link, 0, scope, true);
    visit(link, 1, scope, true);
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
    for (const terminal of ["from", "to"]) visit(network, terminal, network);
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
  visit(chain, "initial", chain);
  for (const i of list(chain.down).keys()) visit(chain.down, i, chain);
  for (const transition of list(chain.transitions)) visitEnds(list(transition), chain);

  for (const subsystem of list(mapping(input.allocation).subsystems)) {
    for (const part of [subsystem, ...list(mapping(subsystem).options)]) visit(mapping(part), "name");
  }
}

/** Decimals that end in 0, or a whole number too long to be exact. Programs seldom write either. */
const LOSES_DIGITS = /\.\d*[1-9]0+(?!\d)|[^.\d]\d{16}/;

/** Whether some name in a JSON text may have lost digits on its way to `input`. 1.0 and 1 are one number there. */
export function hasRoundedName(input: unknown, json: string): boolean {
  let found = false;
  withinStack(() =>
    visitNames(input, (holder, key) => {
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

/** Changes `value` in place, and adds to `notes`. `written` gives the same input with every number as its text. */
export function keepSpelling(value: unknown, written: () => unknown, notes: Set<string>): void {
  const input = mapping(value);
  const places: Parameters<Visitor>[] = [];
  visitNames(input, (...place) => places.push(place));
  const names = places.map(([holder, key]) => holder[key]);
  if (names.some((name) => typeof name === "number")) {
    names.length = 0;
    visitNames(written(), (holder, key) => names.push(holder[key]));
  }

  const scopes = new Map<Mapping, Numerals>();
  const numeralsOf = (scope: Mapping) => getOrMake(scopes, scope, () => new Numerals());
  for (const name of [input.components, input.blocks].flatMap((part) => Object.keys(mapping(part)))) {
    numeralsOf(input).define(name);
  }
  for (const [i, [, , scope, defines]] of places.entries()) {
    if (defines) numeralsOf(scope!).define(names[i] as string);
  }

  for (const [i, [holder, key, scope]] of places.entries()) {
    const name = scope ? numeralsOf(scope).find(names[i] as string, notes) : names[i];
    const mayBeNumber = scope !== undefined && scope !== input;
    if (!mayBeNumber || name !== String(holder[key])) holder[key] = name;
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
