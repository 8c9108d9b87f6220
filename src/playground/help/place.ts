// Where a position of the text lies in the model. The editor's syntax tree tells, as it survives half-typed text.
import { ensureSyntaxTree, syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { SyntaxNode } from "@lezer/common";
import type { FieldPath } from "../../errors.js";

export interface Place {
  /** All that can be made out of the text. Its scalars are left as text. */
  readonly model: unknown;
  /** Of the value, or of the value that the key has. */
  readonly path: FieldPath;
  readonly isKey: boolean;
  readonly inFlow: boolean;
  /** The brackets that are missing after it. */
  readonly unclosed: string;
  /** The word there, with any quotes. */
  readonly from: number;
  readonly to: number;
}

const PARSE_MILLISECONDS = 200;
const VALUE = /Mapping|Sequence|Literal$|Anchored|Tagged/;

function valueIn(parent: SyntaxNode | null): SyntaxNode | null {
  let node = parent?.firstChild ?? null;
  while (node && !VALUE.test(node.name)) node = node.nextSibling;
  return node;
}

/** Undefined in a comment, and between words. */
export function placeAt(state: EditorState, position: number, side: -1 | 1): Place | undefined {
  const tree = ensureSyntaxTree(state, state.doc.length, PARSE_MILLISECONDS) ?? syntaxTree(state);
  const word = tree.resolveInner(position, side);
  if (word.name !== "Literal" && word.name !== "QuotedLiteral") return undefined;

  const keyOf = (pair: SyntaxNode) => String(dataOf(valueIn(pair.getChild("Key"))));
  const dataOf = (node: SyntaxNode | null): unknown => {
    if (!node) return "";
    if (node.name.endsWith("Literal")) return state.sliceDoc(node.from, node.to).replace(/^["']|["']$/g, "");
    if (node.name.endsWith("Sequence")) return node.getChildren("Item").map(dataOf);
    if (!node.name.endsWith("Mapping")) return dataOf(valueIn(node));
    return Object.fromEntries(node.getChildren("Pair").map((pair) => [keyOf(pair), dataOf(pair)]));
  };

  const path: (string | number)[] = [];
  let [inFlow, unclosed] = [false, ""];
  for (let node: SyntaxNode | null = word; node; node = node.parent) {
    const { name, from, parent } = node;
    if (name === "Pair") path.unshift(keyOf(node));
    if (name === "Item") path.unshift(parent!.getChildren("Item").findIndex((item) => item.from === from));
    inFlow ||= name.startsWith("Flow");
    const bracket = { "[": "]", "{": "}" }[node.firstChild?.name ?? ""];
    if (bracket && !node.getChild(bracket)) unclosed += bracket;
  }
  const model = dataOf(tree.topNode.getChild("Document"));
  return { model, path, isKey: word.parent?.name === "Key", inFlow, unclosed, from: word.from, to: word.to };
}
