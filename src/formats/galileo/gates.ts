// A gate of a Galileo tree, as a block. A gate says when its output fails, and a block when it works.
import { reachable } from "../../collections/reachable.js";
import { quote } from "../../model/suggest.js";
import type { Block } from "../../model/types.js";
import { childrenOf, type Element } from "./elements.js";
import { refusal } from "./statements.js";

function voteOf(gate: Element, of: readonly string[]): Block {
  const { text } = gate.words[0]!;
  const listed = gate.words.length - 1;
  const [failed, total = listed] = text.match(/\d+/g)!.map(Number) as [number, number?];
  if (total !== listed)
    throw refusal(gate, `${quote(text)} needs ${total} children, but ${quote(gate.name)} has ${listed}`);
  if (failed < 1 || failed > of.length)
    throw refusal(
      gate,
      `${quote(text)} must count from 1 to ${of.length} failures, as that is the number of its children`,
    );
  return { kOutOfN: { k: of.length - failed + 1, of } };
}

/** A gate that demands strict order is the same as one that allows ties, if its children cannot fail in one step. */
export function checkNoTies(gate: Element): void {
  const { text } = gate.words[0]!;
  if (!/(-excl|<)$/.test(text)) return;
  const isDecidedAtStart = ({ type, words }: Element) =>
    type === "event" && words.some((word) => word.text === "prob" && Number(word.value) > 0);
  const causes = new Set<Element | "time 0">();
  for (const child of gate.children) {
    const under = [...reachable([child], childrenOf)];
    for (const cause of under.some(isDecidedAtStart) ? [...under, "time 0" as const] : under) {
      if (causes.has(cause)) {
        const when = cause === "time 0" ? "at time 0" : `through ${quote(cause.name)}`;
        throw refusal(
          gate,
          `${text} is read only where its children cannot fail together, as they can here ${when}; ${gate.type} counts a tie as in order`,
        );
      }
      causes.add(cause);
    }
  }
}

/** Undefined for an element that is no gate. */
export function blockOf(gate: Element): Block | undefined {
  const of = gate.children.map(({ name }) => name);
  switch (gate.type) {
    case "and":
      return { parallel: of };
    case "or":
      return { series: of };
    case "vote":
      return voteOf(gate, of);
    case "pand":
      return { failsInOrder: of };
    case "por":
      return { failsFirst: of };
    case "spare":
      return { standby: { of } };
    case "event":
    case "fdep":
    case "seq":
    case "mutex":
      return undefined;
  }
}
