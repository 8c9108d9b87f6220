// Writes edited data with the pieces of the text that it was read from. What is new looks like its neighbours.
import { isAlias, isSeq } from "yaml";
import { areEqual, isCollection } from "./data.js";
import { commentsIn, type Entry, MERGE } from "./layout.js";
import type { Slot } from "./match.js";

const STEP = 2;
/** A new list with more items than this has a line for each. */
const MAX_IN_LINE = 8;

/** Words, and figures with a unit. YAML reads these as text, in either style. */
const PLAIN = /^(?!(true|false|null)$)([\p{L}_]|\d[\d.e+-]* [\p{L}/])[\p{L}\p{N}_ ./()%+-]*(?<! )$/iu;

const pad = (indent: number) => " ".repeat(Math.max(indent, 0));

/** Indents all lines but the first by so much more. */
const shift = (text: string, by: number) =>
  by === 0 ? text : text.replace(/\n( *)(?=.)/g, (_, spaces) => `\n${pad(spaces.length + by)}`);

const holdsBlock = (slot: Slot): boolean =>
  !!(slot.origin?.isBlock || (slot.former?.label === "-" && (slot.former.beside || slot.former.above[0]))) ||
  !!slot.items?.some(holdsBlock);

const holdsLines = ({ origin, items }: Slot): boolean =>
  origin ? !origin.isBlock && origin.body.includes("\n") : !!items?.some(holdsLines);

export class Printer {
  /** What each anchor stands for by now. An alias stays only if that is still its value. */
  private readonly anchors = new Map<string, unknown>();
  /** Comments that have no room where their entry has gone. The line that holds it takes them. */
  private carried = { above: [] as string[], beside: [] as string[] };

  constructor(private readonly isJson: boolean) {}

  print(root: Slot): string {
    if (root.place!.isBlock || !root.place!.items) return this.block(root, root.place!.indent, 0);
    const text = this.inline(root, 0);
    return [...this.carried.above, ...this.carried.beside.map((comment) => comment.trim()), text].join("\n");
  }

  private carry(entry: Entry | undefined): void {
    this.carried.above.push(...(entry?.above ?? []));
    if (entry?.beside) this.carried.beside.push(entry.beside);
  }

  private scalar(value: unknown, old = ""): string {
    if (typeof value === "number")
      return value && Math.abs(value) < 1e-3 ? value.toExponential() : `${value}`;
    if (typeof value !== "string" || this.isJson || old[0] === '"' || /\p{C}/u.test(value))
      return JSON.stringify(value);
    if (old[0] === "'") return `'${value.replaceAll("'", "''")}'`;
    return PLAIN.test(value) ? value : JSON.stringify(value);
  }

  private label({ key, place }: Slot): string {
    return key === place?.key ? place!.label : this.scalar(key, place?.label);
  }

  /** Its items, less those that a merge key still gives it. */
  private itemsOf({ items, origin, value }: Slot): readonly Slot[] {
    const merge = origin?.items?.find(({ key }) => key === MERGE);
    if (!merge) return items!;
    const aliases = isSeq(merge.node) ? merge.node.items : [merge.node];
    const sources = aliases.map((alias) => isAlias(alias) && this.anchors.get(alias.source));
    const given = Object.assign({}, ...sources.toReversed());
    if (!sources.every(isCollection) || Object.keys(given).some((key) => !(key in (value as object))))
      return items!;
    const own = items!.filter((item) => item.place || !areEqual(given[item.key!], item.value));
    const index = own.findLastIndex(({ place }) => place && place.range[0] < merge.range[0]) + 1;
    return own.toSpliced(index, 0, { key: MERGE, place: merge, isUnchanged: true } as Slot);
  }

  private alias({ like, value }: Slot): string | undefined {
    return like?.target && areEqual(this.anchors.get(like.body.slice(1)), value) ? like.body : undefined;
  }

  private noteAnchor({ place, value }: Slot): void {
    if (place?.node?.anchor) this.anchors.set(place.node.anchor, value);
  }

  private inline(slot: Slot, indent: number, isInList = false): string {
    const { value, place, former, like, items } = slot;
    if (slot.isUnchanged && !place!.isBlock && (isInList || place!.glue))
      return shift(place!.body, indent - place!.indent);
    const alias = this.alias(slot);
    if (alias || items) return alias ?? this.flow(slot, indent, isInList);
    const old = former ?? like?.target ?? like;
    const isSpelt =
      old?.body &&
      old.value === value &&
      !old.target &&
      (old === place || !/^[|>]|[,[\]{}\n]/.test(old.body));
    return isSpelt ? old.body : this.scalar(value, old === place || former ? old?.body : "");
  }

  private flow(slot: Slot, indent: number, isInList: boolean): string {
    const items = this.itemsOf(slot);
    const [open, close] = Array.isArray(slot.value) ? "[]" : "{}";
    if (items.length === 0) return open! + close;
    const origin = slot.origin?.isBlock ? undefined : slot.origin;
    const old = origin?.items ?? [];
    const like = [origin, slot.like].find(
      (entry) => entry?.items?.[0] && entry.body[0] === open && !entry.isBlock,
    );
    const moved = (text: string) => shift(`${text}.`, indent - like!.indent).slice(0, -1);
    const spaceOf = (gap: string) => moved(/\n?[ \t]*$/.exec(gap)![0]);
    const spaceAt = (depth: number) => (holdsLines(slot) ? `\n${pad(depth)}` : open === "{" ? " " : "");
    const first = like ? spaceOf(like.items![0]!.lead) : spaceAt(indent + STEP);
    const last = like ? spaceOf(like.tail) : spaceAt(indent);
    const between = like?.items?.[1] ? spaceOf(like.items!.at(-1)!.lead) : first || " ";

    /** What stands between two items, or an item and a bracket. */
    const gap = (before: Slot | undefined, after: Slot | undefined): string => {
      const index = before ? old.indexOf(before.place!) + 1 : 0;
      const isAsBefore =
        like &&
        like === origin &&
        (!before || index > 0) &&
        (after ? after.place && after.place === old[index] : index === old.length);
      if (isAsBefore) return moved(after?.place?.lead ?? origin.tail);
      const space = before && after ? between : before ? last : first;
      const beside = (before?.place ?? before?.former)?.beside ?? "";
      const above = (after?.place ?? after?.former)?.above ?? [];
      const comma = before && after ? "," : "";
      if (space[0] === "\n")
        return comma + beside + [...above, ""].map((comment) => space + comment).join("");
      this.carry({ above, beside } as Entry);
      return comma + space;
    };

    let text = "";
    let inner = indent;
    for (const [i, item] of items.entries()) {
      const { key, place } = item;
      const lead = gap(items[i - 1], item);
      if (lead.includes("\n")) inner = lead.length - lead.lastIndexOf("\n") - 1;
      if (place) this.carry(item.former);
      const glue = origin && place?.body ? shift(place.glue, inner - place.indent) : undefined;
      const label = key === undefined ? "" : origin ? this.label(item) : this.scalar(key);
      text +=
        lead + label + (glue ?? (label && ": ")) + this.inline(origin ? item : unplaced(item), inner, !label);
      if (glue) this.noteAnchor(item);
    }
    const isBare = origin && origin.body[0] !== open && isInList && items.length === 1;
    return isBare ? text.trimStart() : open + text + gap(items.at(-1), undefined) + close;
  }

  private wantsBlock(slot: Slot, depth: number): boolean {
    const { origin, like, items, key, value } = slot;
    if (!items?.length || this.alias(slot)) return false;
    if (origin?.items?.length) return origin.isBlock;
    if (holdsBlock(slot)) return true;
    const model = like?.target ?? like;
    if (depth > 0 && model?.items?.length && Array.isArray(model.value) === Array.isArray(value))
      return model.isBlock;
    if (Array.isArray(value)) return items.length > MAX_IN_LINE;
    return key === undefined || (depth === 0 && !slot.place?.items?.length);
  }

  /** Whole lines. */
  private block(slot: Slot, indent: number, depth: number): string {
    const items = this.itemsOf(slot);
    const old = slot.origin?.items ?? [];
    const places = new Set(items.map(({ place }) => place));
    // A blank line stays when the entry under it goes.
    const parted = new Set(
      old.filter((_, i) => i > 1 && !places.has(old[i - 1]) && /^ *\n/m.test(old[i - 1]!.lead)),
    );
    const isSpaced = old.length > 1 && old.slice(1).every(({ lead }) => lead[0] === "\n");
    const lines = items.map((item, i) => {
      const text = this.lines(item, indent, depth);
      if (i === 0) return item.place === old[0] ? text : text.replace(/^\n+/, "");
      return text[0] !== "\n" && (isSpaced || parted.has(item.place!)) ? `\n${text}` : text;
    });
    return lines.join("");
  }

  private lines(slot: Slot, indent: number, depth: number): string {
    const { key, place, origin } = slot;
    const moved = (text: string) => shift(text, indent - place!.indent);
    const lead = place ? moved(`\n${place.lead}`).slice(1) : "";
    if (slot.isUnchanged)
      return lead + pad(indent) + moved(place!.label + place!.glue + place!.body + place!.trail);

    const outer = this.carried;
    this.carried = { above: [], beside: [] };
    this.carry(slot.former);
    const isBlock = this.wantsBlock(slot, depth);
    const isAsBefore = place?.body && place.isBlock === isBlock;
    const head = (key === undefined ? "" : ":") + (place?.node?.anchor ? ` &${place.node.anchor}` : "");
    let text = key === undefined ? "-" : this.label(slot);
    if (isBlock) {
      const glue = isAsBefore ? moved(place.glue) : head ? `${head}${place?.beside ?? ""}\n` : " ";
      const isInPlace = isAsBefore && (origin === place || glue.at(-1) !== "\n");
      const step = isInPlace ? place.items![0]!.indent - place.indent : STEP;
      let body = this.block(slot, indent + step, depth + 1);
      if (glue.at(-1) !== "\n") {
        // Its first line is that of the dash.
        const [comments] = /^(?:\s|#.*)*/.exec(body)!;
        this.carried.above.push(...commentsIn(comments));
        body = body
          .slice(comments.length)
          .replace(/^[^#\n]*$/m, (line, at) => line + (at ? "" : (place?.beside ?? "")));
      }
      text += glue + body + (isAsBefore ? moved(`\n${place.trail}`).slice(1) : "");
    } else {
      text += (isAsBefore ? moved(place.glue) : `${head} `) + this.inline(slot, indent);
      const trail = place && !place.isBlock ? moved(place.trail) : "\n";
      text += (place?.beside ? "" : (this.carried.beside.shift() ?? "")) + trail;
    }
    this.noteAnchor(slot);
    const comments = [...this.carried.above, ...this.carried.beside].map(
      (comment) => `${pad(indent)}${comment.trim()}\n`,
    );
    this.carried = outer;
    return lead + comments.join("") + pad(indent) + text;
  }
}

/** An item of a block that is now written in flow style, where its old spelling may not do. */
const unplaced = (slot: Slot): Slot => ({ ...slot, place: undefined, isUnchanged: false });
