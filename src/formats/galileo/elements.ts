// The elements of a Galileo tree, from its statements, with their names looked up.
import { NUMERAL } from "../../model/numerals.js";
import { quote, suggest } from "../../model/suggest.js";
import { missingSemicolon, refusal, statementsOf, type Word } from "./statements.js";

const GATES = ["and", "or", "pand", "por", "wsp", "csp", "hsp", "spare"];
const CONSTRAINTS = ["fdep", "pdep", "seq", "mutex"];
const TYPE = /^(?:and|or|(?:pand|por)(?:-incl|-excl|<=?)?|[wch]sp|spare|[fp]dep|seq|mutex|\d+of\d+|vot\d+)$/;

export type Type = "event" | "and" | "or" | "vote" | "pand" | "por" | "spare" | "fdep" | "seq" | "mutex";

export interface Element {
  name: string;
  readonly line: number;
  readonly type: Type;
  /** The words after its name: an event's attributes, or a type and then the children. */
  readonly words: readonly Word[];
  /** Without the dependencies and restrictions, which have no output. */
  children: Element[];
}

export interface Tree {
  readonly top: Element;
  readonly elements: readonly Element[];
}

/** Whether it is a dependency or a restriction. */
export const isConstraint = ({ type }: Element) => type === "fdep" || type === "seq" || type === "mutex";

export const isSpareGate = ({ type }: Element) => type === "spare";

export const childrenOf = ({ children }: Element) => children;

/** The value of `key=value`, which must lie within these bounds. */
export function numberOf(word: Word, least = 0, most = Infinity): number {
  const { text, value = "" } = word;
  const number = Number(value);
  if (NUMERAL.test(value) && Number.isFinite(number) && number >= least && number <= most) return number;
  const range = most < Infinity ? ` from ${least} to ${most}` : least === 0 ? " that is not negative" : "";
  throw refusal(word, `${text} must be a number${range}, not ${quote(value)}`);
}

const isType = ({ text, quoted }: Word) => !quoted && TYPE.test(text);

function typeOf(word: Word): Type {
  const { text, value } = word;
  if (value !== undefined) return text === "pdep" ? "fdep" : "event";
  if (text === "pdep") throw refusal(word, "pdep needs its probability, as in pdep=0.3");
  if (!isType(word)) {
    const advice = suggest(text, [...GATES, ...CONSTRAINTS]);
    throw refusal(
      word,
      `${quote(text)} is neither a type of gate, such as 2of3, nor an attribute, such as lambda=0.1${advice}`,
    );
  }
  if (/\d/.test(text)) return "vote";
  return /^[wch]sp$/.test(text) ? "spare" : (/^[a-z]+/.exec(text)![0] as Type);
}

/** A statement may go on over several lines, but not into what is plainly the next one. */
function checkEnd(words: readonly Word[], names: ReadonlySet<string>): void {
  words.forEach((word, i) => {
    if (i === 0 || word.line === words[i - 1]!.line || word.value !== undefined) return;
    const next = words[i + 1];
    const begins =
      (!word.quoted && word.text === "toplevel") ||
      (i > 1 && next && (next.value !== undefined || (isType(next) && !names.has(next.text))));
    if (begins) throw missingSemicolon(words[i - 1]!);
  });
}

export function treeOf(text: string): Tree {
  const statements = [...statementsOf(text)];
  const names = new Set(statements.map((words) => words[0]!.text));
  const byName = new Map<string, Element>();
  let topName: Word | undefined;
  for (const statement of statements) {
    checkEnd(statement, names);
    const [first, ...words] = statement as [Word, ...Word[]];
    const { text: name, line, quoted } = first;
    if (first.value !== undefined)
      throw refusal(first, "a statement begins with the name of its element, or with toplevel");
    if (!quoted && name === "toplevel") {
      if (topName) throw refusal(first, `toplevel was already given on line ${topName.line}`);
      if (words.length !== 1 || words[0]!.value !== undefined)
        throw refusal(first, "toplevel takes one name");
      topName = words[0];
    } else if (!quoted && name === "param" && words.length === 1) {
      throw refusal(first, "parametric trees are not read; write numbers in place of the parameters");
    } else {
      if (byName.has(name))
        throw refusal(first, `${quote(name)} was already defined on line ${byName.get(name)!.line}`);
      if (!words[0])
        throw refusal(first, `${quote(name)} needs a type and children, or attributes such as lambda=0.1`);
      byName.set(name, { name, line, type: typeOf(words[0]), words, children: [] });
    }
  }
  if (!topName)
    throw refusal({ line: 1 }, 'the file names no top event; add a statement such as toplevel "System";');

  const lookUp = (word: Word): Element => {
    if (word.value !== undefined)
      throw refusal(word, `only a basic event has attributes, such as ${quote(word.text)}`);
    const element = byName.get(word.text);
    if (element) return element;
    throw refusal(word, `${quote(word.text)} is not defined${suggest(word.text, [...byName.keys()])}`);
  };
  const elements = [...byName.values()];
  for (const element of elements) {
    if (element.type === "event") continue;
    const listed = element.words.slice(1).map(lookUp);
    element.children = listed.filter((child) => !isConstraint(child));
    const name = quote(element.name);
    if (isConstraint(element) && (listed.length < 2 || element.children.length < listed.length))
      throw refusal(element, `${name} needs at least two children, each an event or a gate`);
    if (element.children.length === 0)
      throw refusal(element, `the gate ${name} has no event or gate as a child`);
  }
  const top = lookUp(topName);
  if (isConstraint(top))
    throw refusal(topName, `${quote(top.name)} has no output, so it cannot be the top event`);
  return { top, elements };
}
