// Changes a text as its data is changed, and leaves the rest of it as it is.
import { diff } from "@codemirror/merge";
import { CST, Lexer, type ParsedNode } from "yaml";
import { InputError, LimitError } from "../../errors.js";
import { readDocument, type Source } from "../../formats/document.js";
import { isMapping } from "../../model/fields.js";
import { areEqual, copyOf, type Mapping } from "./data.js";
import { commentsIn, type Entry, layoutOf } from "./layout.js";
import { Matcher } from "./match.js";
import { Printer } from "./print.js";
import type { TextChange } from "./types.js";

export interface Reading extends Pick<Source, "locate"> {
  readonly data: Readonly<Mapping>;
  root(): ParsedNode | null;
}

const BLANK: Reading = { data: {}, root: () => null, locate: () => ({}) };

export const isBlank = (text: string) => !/^[ \t]*[^#\s]/m.test(text.replace(/^---\s*$/m, ""));

/** The page reads the text itself after each change, and stands still meanwhile. */
const MAX_CHARACTERS = 2_000_000;

let last: { readonly text: string; readonly reading: Reading } | undefined;

/** The last reading is kept: that which checks one edit serves the page, and the next edit. */
export function readText(text: string): Reading {
  if (last?.text === text) return last.reading;
  if (isBlank(text)) return BLANK;
  if (text.length > MAX_CHARACTERS)
    throw new LimitError(
      `A model of more than ${MAX_CHARACTERS / 1e6} million characters is edited only as text.`,
    );
  const { value, syntax, locate } = readDocument(text);
  // A line of Galileo or XML may happen to be valid YAML.
  if (
    !isMapping(value) ||
    !("components" in value || Object.keys(value).every((key) => /^\$?\w+$/.test(key)))
  )
    throw new InputError("this is not a model in YAML or JSON");
  // The reader adds notes of its own.
  if (value.notes) value.notes = (syntax().get("notes", true) as ParsedNode | undefined)?.toJS(syntax());
  if (value.notes === undefined) delete value.notes;
  last = { text, reading: { data: value, root: () => syntax().contents as ParsedNode, locate } };
  return last.reading;
}

function* commentsOf(text: string): Generator<[comment: string, offset: number]> {
  let offset = 0;
  let isScalar = false;
  for (const token of new Lexer().lex(text)) {
    if (token[0] === "#" && !isScalar) yield [token.trimEnd(), offset];
    isScalar = token === CST.SCALAR;
    if (![CST.DOCUMENT, CST.FLOW_END, CST.SCALAR].includes(token)) offset += token.length;
  }
}

const differences = (before: string, after: string) => diff(before, after, { scanLimit: 2000 });

/** Gives each comment that `after` lacks a line of its own, near where it was. */
function restoreComments(before: string, after: string, mayGo: (offset: number) => boolean): string {
  const seen = (text: string) => commentsIn(text).sort().join("\n");
  if (seen(before) === seen(after)) return after;
  const counts = new Map<string, number>();
  const count = (comment: string, more: number) =>
    counts.set(comment, (counts.get(comment) ?? 0) + more).get(comment)!;
  const changes = differences(before, after);
  // Of equal comments, the one that is lost is where the text has changed.
  const isTouched = (from: number, to: number) =>
    changes.some(({ fromA, toA }) => fromA <= to && toA >= from);
  const old = [...commentsOf(before)].filter(([, offset]) => !mayGo(offset));
  for (const [comment] of old) count(comment, 1);
  for (const [comment] of commentsOf(after)) count(comment, -1);
  let text = after;
  for (const [comment, offset] of old.reverse()) {
    if (count(comment, 0) <= 0 || !isTouched(offset, offset + comment.length)) continue;
    count(comment, -1);
    const { toA = 0, toB = 0 } = changes.findLast(({ fromA }) => fromA <= offset) ?? {};
    const line = after.slice(0, toB + Math.max(offset - toA, 0) + 1).lastIndexOf("\n") + 1;
    // Above a closing bracket, it is indented as what that closes.
    const [, indent, bracket] = /^( *)([\]}]?)/.exec(after.slice(line))!;
    text = `${text.slice(0, line)}${indent}${bracket && "  "}${comment}\n${text.slice(line)}`;
  }
  return text;
}

function isJson(text: string): boolean {
  try {
    return isMapping(JSON.parse(text));
  } catch {
    return false;
  }
}

/** `change` gets a copy of the data. With `isDeletion`, an entry that goes takes the comments on its lines along. */
export function rewrite(written: string, change: (data: Mapping) => void, isDeletion: boolean) {
  // The editor has made all line ends plain, but leaves a byte order mark.
  const before = written.replace(/^\uFEFF/, "");
  const reading = readText(before);
  const whole = before === "" || before.endsWith("\n") ? before : `${before}\n`;
  const root = layoutOf(whole, reading.root(), reading.data);
  const data = copyOf(reading.data);
  const matcher = new Matcher(root, data);
  change(data);

  const [start, end] = root.range;
  const from = root.isBlock ? start - root.indent : start;
  const printed =
    whole.slice(0, from) + new Printer(isJson(before)).print(matcher.match()) + whole.slice(end);
  const isGone = (entry: Entry): boolean => !matcher.kept.has(entry) && (entry.items ?? []).every(isGone);
  const goesWith = (entry: Entry, at: number): boolean =>
    at >= entry.range[0] &&
    at <= entry.range[1] + entry.beside.length - entry.trail.length &&
    (isGone(entry) || !!entry.items?.some((item) => goesWith(item, at)));
  const restored = restoreComments(whole, printed, (at) => isDeletion && goesWith(root, at));
  const after = whole === before ? restored : restored.replace(/\n$/, "");

  let result: Reading["data"] | undefined;
  try {
    result = readText(after).data;
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError) throw error;
  }
  if (!areEqual(result, data))
    throw new InputError(
      "This part of the text is written in a way that cannot be changed from here. Change it in the text.",
    );

  const mark = written.length - before.length;
  const changes: TextChange[] = differences(before, after).map(({ fromA, toA, fromB, toB }) => ({
    from: fromA + mark,
    to: toA + mark,
    insert: after.slice(fromB, toB),
  }));
  return { changes, before: reading.data, after: result! };
}
