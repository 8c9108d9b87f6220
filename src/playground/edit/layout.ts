// How a YAML or JSON text is laid out: each entry of each mapping and list, cut into the pieces that it is written with.
import { isAlias, isCollection, isPair, isScalar, type ParsedNode, type Scalar } from "yaml";
import { valueAt } from "./data.js";

/** The key of an entry that merges another mapping in. No name can be mistaken for it. */
export const MERGE = "\0<<";

/** In the text, it is `lead`, `label`, `glue`, `body` and `trail`; in block style, with its indent after the lead. */
export interface Entry {
  /** An item of a list has none. */
  readonly key: string | undefined;
  readonly value: unknown;
  readonly node: ParsedNode | null;
  /** From the label to the end of the trail. */
  readonly range: readonly [from: number, to: number];
  readonly indent: number;
  /** All since the entry before: whole lines in block style, and the comma too in flow style. */
  readonly lead: string;
  /** The key as it is written, or the dash. */
  readonly label: string;
  /** The colon, and any anchor or comment before the value. */
  readonly glue: string;
  readonly body: string;
  /** In block style, the rest of its last line, and the comments that are indented under it. */
  readonly trail: string;
  /** The comments that are its own. */
  readonly above: readonly string[];
  readonly beside: string;
  readonly items: readonly Entry[] | undefined;
  /** Whether its items are in block style. */
  readonly isBlock: boolean;
  /** In flow style, all between its last item and the closing bracket. */
  readonly tail: string;
  /** What it is an alias of. */
  readonly target: Entry | undefined;
}

export const commentsIn = (space: string): string[] => space.match(/#.*/g) ?? [];

/** How the mapping or list around an entry is written. In a list, one key and its value may stand bare of braces. */
type Style = "root" | "block" | "flow" | "bare";

const SPACE = /(?:[\s,]|#.*)*/y;
const BESIDE = /(?:[ \t]*,)?([ \t]+#.*)?/y;

const keyOf = ({ value }: Scalar) => (typeof value === "symbol" ? MERGE : String(value));

/** The whole of a text as one entry. The text ends with a line break. */
export function layoutOf(text: string, root: ParsedNode | null, data: unknown): Entry {
  const anchors = new Map<string, Entry>();
  const lineStart = (at: number) => text.lastIndexOf("\n", at) + 1;
  const lineEnd = (at: number) => text.indexOf("\n", at) + 1;
  const matchAt = (pattern: RegExp, at: number) => Object.assign(pattern, { lastIndex: at }).exec(text)!;
  const skipSpace = (at: number) => at + matchAt(SPACE, at)[0].length;

  function endOfTrail(at: number, indent: number): number {
    let end = lineEnd(at - 1);
    while (matchAt(/( *(?=#))?/y, end)[0].length > indent) end = lineEnd(end);
    return end;
  }

  function read(
    item: unknown,
    at: number,
    outer: number,
    style: Style,
    valueFor: (key?: string) => unknown,
  ): Entry {
    const pair = isPair<Scalar.Parsed, ParsedNode>(item) ? item : undefined;
    const node = pair ? pair.value : (item as ParsedNode | null);
    const key = pair && keyOf(pair.key);
    const value = valueFor(key);
    const start = skipSpace(at);
    const line = lineStart(start);
    const indent = style === "block" || style === "root" || line > at ? start - line : outer;
    const lead = text.slice(at, style === "block" ? line : start);
    const labelEnd = pair?.key.range[1] ?? start + Number(style === "block");

    const isBlock = isCollection(node) && !node.flow;
    const isEmpty = !node || node.range[0] === node.range[1];
    let from = isEmpty ? labelEnd + Number(text[labelEnd] === ":") : node.range[0];
    if (isBlock) from = style === "root" ? line : Math.min(skipSpace(from), lineEnd(labelEnd));
    const bracket = Number(!isBlock && "[{".includes(text[from]!));
    let to = from + bracket;
    const items = (isCollection(node) ? node.items : undefined)?.map((inner, i) => {
      const entry = read(inner, to, indent, isBlock ? "block" : bracket ? "flow" : "bare", (name) =>
        valueAt(value, [name ?? i]),
      );
      to = entry.range[1];
      return entry;
    });
    const tail = items && bracket ? text.slice(to, skipSpace(to)) : "";
    if (items) to += tail.length + bracket;
    else to = isEmpty ? from : from + text.slice(from, node.range[1]).trimEnd().length;

    const end = style === "block" ? endOfTrail(to, indent) : to;
    const isAfterComma = style === "flow" && lead.includes(",");
    const entry: Entry = {
      key,
      value,
      node,
      range: [start, end],
      indent,
      lead,
      label: text.slice(start, labelEnd),
      glue: text.slice(labelEnd, from),
      body: text.slice(from, to),
      trail: text.slice(to, end),
      above: commentsIn(lead.replace(isAfterComma ? /^.*/ : /^(.*\n)* *\n/, "")),
      beside: (!isBlock && style !== "bare" && matchAt(BESIDE, to)[1]) || "",
      items,
      isBlock,
      tail,
      target: isAlias(node) ? anchors.get(node.source) : undefined,
    };
    if (node?.anchor) anchors.set(node.anchor, entry);
    return entry;
  }

  const isNothing = !root || (isScalar(root) && root.source === "");
  return read(isNothing ? null : root, isNothing ? text.length : root.range[0], 0, "root", () => data);
}
