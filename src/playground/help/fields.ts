// The form of a component, a block or the model: the fields that the schema has for what is written there, and the
// edit that each makes.
import { parse } from "yaml";
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
import { NUMERAL } from "../../model/numerals.js";
import { valueAt } from "../edit/data.js";
import type { BlockKind, Edit } from "../edit/types.js";
import {
  type Format,
  inFlowStyle,
  keysOf,
  mappingsFor,
  namesFor,
  type Shape,
  takesFigure,
  wordsOf,
} from "./format.js";
import { isTaken, set, take, type Way, waysAt } from "./ways.js";

interface Labelled {
  /** In the model. What has no place of its own there ends in a word with a `#`. */
  readonly path: FieldPath;
  readonly label: string;
  readonly help?: string;
  /** Whether it belongs to the choice above it. */
  readonly isInset?: boolean;
}

export interface Field extends Labelled {
  readonly text: string;
  /** All that it can be. Without these, it is typed. */
  readonly options?: readonly string[];
  readonly suggestions?: readonly string[];
  readonly placeholder?: string;
  /** That of a plain number. */
  readonly unit?: string;
  edit(text: string): Edit;
}

export interface Group extends Labelled {
  readonly items: readonly Item[];
  /** Whether it is open at first. One without this does not fold. */
  readonly open?: boolean;
  readonly remove?: Edit;
}

export type Item = Field | Group;
type Keys = readonly [string, Shape][];

const NONE = "None";
/** The most names that a form lists in one place. */
const MAX_NAMES = 50;

/** Such a block is not a list of members, so it cannot be turned into another kind. */
const isListless = (kind: string) => kind === "not" || kind === "network";
const isNamed = (path: FieldPath) => path.length === 2 && (path[0] === "components" || path[0] === "blocks");
const contentsOf = (item: Item) => ("items" in item ? item.items : [item]);

export const isPlainNumber = (text: string) => NUMERAL.test(text) && Number.isFinite(Number(text));

export function textOf(value: unknown): string {
  if (typeof value === "number" && value !== 0 && Math.abs(value) < 1e-3) return value.toExponential();
  if (typeof value !== "object" || value === null) return String(value ?? "");
  return inFlowStyle(value, { flowCollectionPadding: false }).replace(/^\[(.*)\]$/, "$1");
}

/** What cannot be read stays text, for the model to refuse in its own words. */
function listIn(text: string, { names }: Shape): unknown {
  try {
    return parse(`[${text.replace(/^\[(.*)\]$/, names ? "$1" : "$&")}]`, {
      schema: names ? "failsafe" : "core",
    });
  } catch {
    return text;
  }
}

class FormMaker {
  constructor(
    private readonly format: Format,
    private readonly model: unknown,
  ) {}

  form(path: FieldPath): Group {
    const value = this.at(path);
    const label = path.length === 0 ? "Model" : path[0] === "components" ? "Component" : "Block";
    const shapes =
      typeof value === "string" ? [] : mappingsFor(this.format.shapesAt(this.model, path), value);
    const [keys = []] = shapes.map(keysOf).sort((a, b) => b.length - a.length);
    const kinds = label === "Block" ? keys.filter(([, { choice }]) => choice) : [];
    const common = keys.filter(([, { common }]) => common);
    const more = this.entries(
      path,
      keys.filter((key) => !common.includes(key) && !kinds.includes(key)),
    );
    more.sort((a, b) => Number("open" in a) - Number("open" in b));

    const items = [...this.kind(path, kinds), ...this.entries(path, common)];
    if (more.length > 0) items.push({ path: [...path, "#more"], label: "More", items: more, open: false });
    if (path.length > 0) {
      const edit = (name: string): Edit => ({ type: "rename", definition: path, name });
      const text = isNamed(path) ? String(path[1]) : "";
      const help = text
        ? "A new name takes the place of the old one throughout the model."
        : "With a name, a block can have copies, and stand in several places.";
      items.unshift({ path: [...path, "#name"], label: "Name", help, text, edit });
    }
    return { path, label, items };
  }

  private at(path: FieldPath): unknown {
    return valueAt(this.model, path);
  }

  /** The kind of a block, and the settings of that kind. */
  private kind(definition: FieldPath, kinds: Keys): Item[] {
    const [key, shape] = kinds.find(([key]) => this.at([...definition, key]) !== undefined) ?? [];
    if (!key || !shape) return [];
    const others = kinds.filter(([other]) => other === key || !(isListless(key) || isListless(other)));
    const options = others.map(([, { title }]) => title!);
    const edit = (label: string): Edit => ({
      type: "convert",
      definition,
      kind: others[options.indexOf(label)]![0] as BlockKind,
    });
    const settings = key === "not" ? [] : this.format.shapesOf(shape).flatMap(keysOf);
    return [
      {
        path: [...definition, "#kind"],
        label: "Kind",
        help: shape.description,
        text: shape.title!,
        options,
        edit,
      },
      ...this.entries([...definition, key], settings),
    ];
  }

  /** Keys that exclude each other make one choice, in the place of the first. */
  private entries(path: FieldPath, keys: Keys): Item[] {
    const isWritten = (key: string) => this.at([...path, key]) !== undefined;
    const shown = keys.filter(([key, { synonym }]) => key !== "type" && (!synonym || isWritten(key)));
    return keys.flatMap(([key, { choice, title, description, optional }]) => {
      if (choice && keys.find(([, other]) => other.choice === choice)![0] !== key) return [];
      const rivals = shown.filter(([other, shape]) => (choice ? shape.choice === choice : other === key));
      const places = rivals
        .filter(([key]) => isWritten(key) || !rivals.some(([, { synonym }]) => synonym === key))
        .map(([key, shape]) => waysAt(this.format, [...path, key], shape));
      // A quoted figure is the simpler way, so it comes before the distributions.
      const ways = places.sort((a, b) => a.length - b.length).flat();
      return this.choice(
        { path: [...path, key], label: choice ?? title!, help: description },
        ways,
        optional,
      );
    });
  }

  /** A list of the ways, if there are several, and then the fields of the one that is taken. */
  private choice(place: Labelled, ways: readonly Way[], isOptional = false): Item[] {
    if (ways.length < 2) return ways.map((way) => this.item({ ...way, label: way.label ?? place.label }));
    const isOneKey = ways[0]!.path === ways[1]!.path;
    const isBlank = isOneKey && this.at(place.path) === undefined;
    const taken = isBlank ? ways[0] : ways.find((way) => isTaken(way, this.model));
    const select = {
      ...place,
      path: [...place.path, "#way"],
      help: taken?.shape.properties?.type?.description ?? taken?.shape.description ?? place.help,
      text: taken?.label ?? NONE,
      options: [...(isOptional || !taken ? [NONE] : []), ...ways.map(({ label }) => label)],
      edit: (text: string) =>
        take(
          this.format,
          this.model,
          ways,
          ways.find(({ label }) => label === text),
        ),
    };
    if (!taken) return [select];
    const records = [...taken.path, "data"];
    const item = this.item(isOneKey ? { ...taken, label: "Value" } : taken);
    const fitted = { path: records, label: "Fitted to the records in the text", items: [] };
    const inner = this.at(records) === undefined ? contentsOf(item) : [fitted];
    return [select, ...inner.map((item) => ({ ...item, isInset: true }))];
  }

  private item(way: Way): Item {
    const { path, shape, label } = way;
    const each = shape.items as Shape | undefined;
    const group = { path, label, help: shape.description, open: this.at(path) !== undefined };
    if (shape.properties) return { ...group, items: this.entries(path, keysOf(shape)) };
    if (each?.properties) return { ...group, items: this.list(path, each) };
    if (!shape.additionalProperties) return this.field(way);
    return { ...group, items: this.named(path, { typical: shape.typical, ...shape.additionalProperties }) };
  }

  /** After the last comes an empty one, which is added by filling it in. */
  private list(path: FieldPath, shape: Shape): Item[] {
    const value = this.at(path);
    const items = (Array.isArray(value) ? value : []).map((_, i) =>
      this.removable([...path, i], `No. ${i + 1}`, this.entries([...path, i], keysOf(shape))),
    );
    const next = [...path, items.length];
    const needed = keysOf(shape).filter(([key]) => items.length === 0 || shape.required?.includes(key));
    return [
      ...items,
      { path: next, label: items.length > 0 ? "Another" : "", items: this.entries(next, needed) },
    ];
  }

  private named(above: FieldPath, shape: Shape): Item[] {
    const value = this.at(above);
    const names = Object.keys(isMapping(value) ? value : {});
    const items = names.slice(0, MAX_NAMES).map((label) => {
      const path = [...above, label];
      const items = this.choice({ path, label }, waysAt(this.format, path, shape)).flatMap(contentsOf);
      return items.length === 1
        ? items[0]!
        : this.removable(
            path,
            label,
            items.map((item) => (item.label === label ? { ...item, label: "Kind" } : item)),
          );
    });
    if (names.length > MAX_NAMES)
      items.push({ path: [...above, "#rest"], label: "The rest are in the text", items: [] });
    const start = this.format.starter(this.format.shapesOf(shape)[0]!);
    const edit = (name: string) => (names.includes(name) ? set() : set([[...above, name], start]));
    return [...items, { path: [...above, "#new"], label: "Add", placeholder: "a new name", text: "", edit }];
  }

  private removable(path: FieldPath, label: string, items: readonly Item[]): Group {
    return { path, label, items, remove: this.write(path, undefined) };
  }

  private field({ path, shape, label }: Way): Field {
    const labelled = { path, label, help: shape.description };
    const words = wordsOf(shape);
    if (shape.enum || shape.type === "boolean") {
      const text = textOf(this.at(path) ?? shape.default);
      const edit = (text: string) =>
        this.write(
          path,
          words.find((word) => String(word) === text),
        );
      return { ...labelled, text, options: [...new Set([...words.map(String), text])], edit };
    }
    const shapes = this.format.shapesAt(this.model, path);
    const read = (text: string) =>
      shape.items ? listIn(text, shape) : takesFigure(shapes) && isPlainNumber(text) ? Number(text) : text;
    const timeUnit = textOf(this.at(["timeUnit"]));
    return {
      ...labelled,
      text: textOf(this.at(path)),
      suggestions: [...namesFor(shapes, this.model).map(([name]) => name), ...words.map(String)].slice(
        0,
        MAX_NAMES,
      ),
      placeholder: textOf(shape.default),
      unit: timeUnit && shape.dimension && (shape.dimension === "rate" ? `/${timeUnit}` : timeUnit),
      edit: (text) => this.write(path, text === "" ? undefined : read(text)),
    };
  }

  /** A mapping or a list goes with its last entry, and a list of members makes room for its first setting. */
  private write(path: FieldPath, value: unknown): Edit {
    const [above, key] = [path.slice(0, -1), path.at(-1)!];
    const holder = this.at(above);
    if (Array.isArray(holder) && typeof key === "string") return set([above, { of: holder, [key]: value }]);
    const isLast = value === undefined && Object.keys(holder ?? {}).join() === String(key);
    return isLast && above.length > 0 && !isNamed(above) ? this.write(above, undefined) : set([path, value]);
  }
}

/** `path` is that of a definition, and is empty for the model itself. */
export const formOf = (format: Format, model: unknown, path: FieldPath): Group =>
  new FormMaker(format, model).form(path);
