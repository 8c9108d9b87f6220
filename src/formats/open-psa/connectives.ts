// A fault tree says when an event occurs, and a block says when a thing works. Each connective is turned into
// its dual here, with constants folded away.
import type { Block } from "../../model/types.js";
import { type Element, numberOf, refusal, unsupported } from "./xml.js";

/** An event: the block that works until it occurs, or true or false if it always or never does. */
export type Term = Block | boolean;

/** Gives a term a name, so that it can be used twice without being written twice. */
type NameTerm = (term: Term) => Term;

function not(term: Term): Term {
  if (typeof term === "boolean") return !term;
  return typeof term === "object" && "not" in term ? term.not : { not: term };
}

export function atLeast(count: number, terms: readonly Term[]): Term {
  const blocks = terms.filter((term) => typeof term !== "boolean");
  const needed = count - terms.filter((term) => term === true).length;
  if (needed <= 0 || needed > blocks.length) return needed <= 0;
  if (blocks.length === 1) return blocks[0]!;
  if (needed === 1) return { series: blocks };
  return needed === blocks.length
    ? { parallel: blocks }
    : { kOutOfN: { k: blocks.length - needed + 1, of: blocks } };
}

const any = (terms: readonly Term[]) => atLeast(1, terms);
const all = (terms: readonly Term[]) => atLeast(terms.length, terms);

/** Occurs if an odd number of the terms do. */
function parity(terms: readonly Term[], name: NameTerm): Term {
  if (terms.length === 1) return terms[0]!;
  const half = terms.length >> 1;
  const left = name(parity(terms.slice(0, half), name));
  const right = name(parity(terms.slice(half), name));
  return any([all([left, not(right)]), all([not(left), right])]);
}

function countOf(element: Element, attribute: string, least: number, most: number): number {
  const count = numberOf(element, attribute);
  if (Number.isInteger(count) && count >= least && count <= most) return count;
  const range =
    most < Infinity ? `from ${least} to ${most}, the number of its arguments` : `of at least ${least}`;
  throw refusal(element, `${attribute} must be a whole number ${range}, not ${count}`);
}

type Connective = (terms: readonly Term[], element: Element, name: NameTerm) => Term;

const CONNECTIVES = new Map<string, Connective>([
  ["and", all],
  ["or", any],
  ["not", ([term]) => not(term!)],
  ["nand", (terms) => not(all(terms))],
  ["nor", (terms) => not(any(terms))],
  ["imply", ([premise, conclusion]) => any([not(premise!), conclusion!])],
  ["xor", (terms, _, name) => parity(terms, name)],
  ["iff", (terms, _, name) => not(parity(terms.map(not), name))],
  ["atleast", (terms, element) => atLeast(countOf(element, "min", 0, terms.length), terms)],
  [
    "cardinality",
    (terms, element, name) => {
      const least = countOf(element, "min", 0, terms.length);
      const most = countOf(element, "max", least, Infinity);
      const named = terms.map(name);
      return all([atLeast(least, named), not(atLeast(most + 1, named))]);
    },
  ],
]);

/** The connective of a formula, once its number of arguments is checked. */
export function connectiveOf(element: Element): Connective {
  const connective = CONNECTIVES.get(element.tag);
  if (!connective) throw unsupported(element);
  const count = element.children.length;
  const wanted = element.tag === "not" ? 1 : element.tag === "imply" ? 2 : undefined;
  if (count === 0 || count !== (wanted ?? count)) {
    throw refusal(element, `takes ${wanted ?? "1 or more"} arguments, not ${count}`);
  }
  return connective;
}
