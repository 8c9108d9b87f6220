// The form of a component, a block or the model: the fields that the schema has for what is written there, and the
// edit that each makes.
import { parse, stringify } from "yaml";
import type { FieldPath } from "../../errors.js";
import { isMapping } from "../../model/fields.js";
import { NUMERAL } from "../../model/numerals.js";
import { valueAt } from "../edit/data.js";
import type { BlockKind, Edit } from "../edit/types.js";
import {
  type Format,
  familyOf,
  isNumber,
  keysOf,
  mappingsFor,
  namesFor,
  type Shape,
  takesFigure,
} from "./format.js";

interface Labelled {
  readonly path: FieldPath;
  readonly label: string;
  readonly help?: string;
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

/** One of the ways to fill a place, or one of the keys that exclude each other. */
interface Way {
  readonly label: string;
  readonly path: FieldPath;
  readonly shape: Shape;
}

const NONE = "None";
/** Blocks of these kinds cannot be made from a list of members, nor turned into one. */
const UNCONVERTIBLE = ["not", "network"];

export function textOf(value: unknown): string {
  if (Array.isArray(value))
    return stringify(value, { collectionStyle: "flow", flowCollectionPadding: false, lineWidth: 0 }).slice(
      1,
      -2,
    );
  if (typeof value === "number" && value !== 0 && Math.abs(value) < 1e-3) return value.toExponential();
  return isMapping(value) ? JSON.stringify(value) : String(value ?? "");
}

export const figureIn = (text: string) => (NUMERAL.test(text) ? Number(text) : text);

/** What cannot be read stays text, for the model to refuse in its own words. */
function listIn(text: string, isOfNames: boolean): unknown {
  try {
    return parse(text.replace(/^\[([^[\]]*)\]$/, "$1").replace(/.*/, "[$&]"), {
      schema: isOfNames ? "failsafe" : "core",
    });
  } catch {
    return text;
  }
}

const set = (...fields: (readonly [FieldPath, unknown])[]): Edit => ({ type: "set", fields });

class FormMaker {
  constructor(
    private readonly format: Format,
    private readonly model: unknown,
  ) {}

  form(path: FieldPath): Group {
    const value = this.at(path);
    const [shape] = mappingsFor(this.format.shapesAt(this.model, path), value);
    const isComponent = path[0] === "components";
    const label = path.length === 0 ? "Model" : isComponent ? "Component" : "Block";
    const items: Item[] = [];
    if (path.length === 2 && (isComponent || path[0] === "blocks")) {
      const edit = (name: string): Edit => ({ type: "rename", definition: path, name });
      const help = "A new name takes the place of the old one throughout the model.";
      items.push({ path: [...path, "#name"], label: "Name", help, text: String(path[1]), edit });
    }
    if (!shape || !(isMapping(value) || isComponent)) return { path, label, items };
    const keys = keysOf(shape);
    const kinds = label === "Block" ? keys.filter(([, { choice }]) => choice) : [];
    const choices = keys.filter(([, { common }]) => common).map(([, { choice }]) => choice);
    const common = keys.filter(([, { common, choice }]) => common || (choice && choices.includes(choice)));
    const more = this.entries(
      path,
      keys.filter((key) => !common.includes(key) && !kinds.includes(key)),
    );
    items.push(...this.kind(path, kinds), ...this.entries(path, common));
    if (more.length > 0) items.push({ path: [...path, "#more"], label: "More", items: more, open: false });
    return { path, label, items };
  }

  private at(path: FieldPath): unknown {
    return valueAt(this.model, path) ?? undefined;
  }

  /** The kind of a block, and the settings of that kind. Its members are the diagram's business. */
  private kind(definition: FieldPath, kinds: [string, Shape][]): Item[] {
    const [key, shape] = kinds.find(([key]) => this.at([...definition, key]) !== undefined) ?? [];
    if (!key || !shape) return [];
    const others = kinds.filter(
      ([other]) => other === key || ![key, other].some((kind) => UNCONVERTIBLE.includes(kind)),
    );
    const path = [...definition, key];
    const [settings] = key === "not" ? [] : mappingsFor(this.format.shapesOf(shape), this.at(path));
    const edit = (label: string): Edit => {
      const [kind] = others.find(([, { title }]) => title === label)!;
      return { type: "convert", definition, kind: kind as BlockKind };
    };
    const options = others.map(([, { title }]) => title!);
    const select = {
      path: [...definition, "#kind"],
      label: "Kind",
      help: shape.description,
      text: shape.title!,
      options,
      edit,
    };
    return [select, ...(settings ? this.entries(path, keysOf(settings)) : [])];
  }

  private entries(path: FieldPath, keys: [string, Shape][], isNeeded = false): Item[] {
    return keys.flatMap(([key, shape], index) => {
      const rivals = shape.choice ? keys.filter(([, { choice }]) => choice === shape.choice) : [keys[index]!];
      if (key === "type" || rivals[0]![0] !== key) return [];
      const offered = rivals.filter(
        ([key, { synonym }]) => !synonym || this.at([...path, key]) !== undefined,
      );
      const written = offered.filter(([, { synonym }]) => synonym);
      const places = (written.length > 0 && rivals.length === 2 ? written : offered).map(([key, shape]) =>
        this.ways([...path, key], shape),
      );
      // A quoted figure is the simpler way, so it comes before the distributions.
      const ways = places.sort((a, b) => a.length - b.length).flat();
      return this.choice(
        { path: [...path, key], label: shape.choice ?? shape.title!, help: shape.description },
        ways,
        isNeeded,
      );
    });
  }

  /** None where the place is for the text or the diagram alone. */
  private ways(path: FieldPath, schema: Shape): Way[] {
    const shapes = this.format.shapesOf(schema);
    const inner = shapes.flatMap(({ items }) =>
      [items ?? []].flat().flatMap((item) => this.format.shapesOf(item)),
    );
    if (schema.textOnly || [...shapes, ...inner].some(({ properties }) => properties?.series)) return [];
    const mappings = shapes.filter((shape) => shape.type === "object" && !shape.properties?.data);
    const plain = shapes.find(({ type }) => type !== "object");
    return [...(plain ? [plain] : []), ...mappings].map((shape) => {
      const kind = shape === plain ? "One figure" : "By name";
      return {
        path,
        shape,
        label: shape.properties?.type?.title ?? (mappings.length > 0 ? kind : schema.title!),
      };
    });
  }

  /** A list of the ways, if there are several, and then the fields of the one that is taken. */
  private choice(place: Labelled, ways: Way[], isNeeded: boolean): Item[] {
    if (ways.length < 2)
      return ways.map((way) => this.item({ ...way, label: way.shape.title ?? place.label }));
    const written = ways.filter(({ path }) => this.at(path) !== undefined);
    const value = written[0] && this.at(written[0].path);
    const type = String(valueAt(value, ["type"])).toLowerCase();
    const isOneKey = ways.every(({ path }) => path === ways[0]!.path);
    const taken = isMapping(value)
      ? written.find(({ shape }) => shape.additionalProperties || familyOf(shape) === type)
      : (written[0] ?? ways[0]!).shape.type !== "object"
        ? (written[0] ?? (isOneKey ? ways[0] : undefined))
        : undefined;
    const isFitted = valueAt(value, ["data"]) !== undefined;
    const [shape] =
      taken && isFitted ? mappingsFor(this.format.shapesAt(this.model, taken.path), value) : [taken?.shape];
    const edit = (label: string) => {
      const way = ways.find((way) => way.label === label);
      if (way && isFitted && shape?.properties?.type?.anyOf?.[0]?.enum?.includes(familyOf(way.shape)!))
        return set([[...way.path, "type"], familyOf(way.shape)]);
      const others = new Set(written.map(({ path }) => path).filter((path) => path !== way?.path));
      const removals = [...others].map((path) => [path, undefined] as const);
      if (!way) return set(...removals);
      return set([way.path, this.format.starter(way.shape, taken && this.centreOf(taken))], ...removals);
    };
    const isOptional = !isNeeded && place.label !== "Life" && (!isOneKey || ways[0]!.shape.type === "object");
    const options = [...(isOptional || !taken ? [NONE] : []), ...ways.map(({ label }) => label)];
    const help =
      taken?.shape.properties?.type?.description ??
      (taken && !isOneKey ? taken.shape.description : place.help);
    const select = {
      ...place,
      path: [...place.path, "#way"],
      help,
      text: taken?.label ?? NONE,
      options,
      edit,
    };
    if (!taken || !shape) return [select];
    const item = this.item({ ...taken, shape, label: isOneKey ? "Value" : taken.label });
    const records = isFitted
      ? [{ path: [...taken.path, "data"], label: "Fitted to the records in the text", items: [] }]
      : [];
    return [
      select,
      {
        path: [...place.path, "#of"],
        label: "",
        items: [...records, ...("items" in item ? item.items : [item])],
      },
    ];
  }

  private centreOf({ path, shape }: Way): unknown {
    const paths = keysOf(shape).flatMap(([key, { centre }]) => (centre ? [[...path, key]] : []));
    return (shape.centre ? [path] : paths).map((path) => this.at(path)).find((value) => value !== undefined);
  }

  private item(way: Way): Item {
    const { path, shape, label } = way;
    const value = this.at(path);
    const group = { path, label, help: shape.description, open: value !== undefined };
    const removable = (path: FieldPath, label: string, items: Item[]) => ({
      path,
      label,
      items,
      remove: this.write(path, undefined),
    });
    if (shape.properties) return { ...group, items: this.entries(path, keysOf(shape), true) };
    if (shape.additionalProperties) {
      const inner = { typical: shape.typical, ...shape.additionalProperties };
      const names = Object.keys(isMapping(value) ? value : {});
      const items = names.map((name) => {
        const place = { path: [...path, name], label: name };
        const items = this.choice(place, this.ways(place.path, inner), true);
        const [first] = items;
        return first && "items" in first
          ? removable(place.path, name, [...first.items])
          : items.length > 1
            ? removable(place.path, name, items)
            : first!;
      });
      const start = this.format.starter(this.format.shapesOf(inner)[0]!);
      const edit = (name: string) => (names.includes(name) ? set() : set([[...path, name], start]));
      return {
        ...group,
        items: [
          ...items,
          { path: [...path, "#new"], label: "Add", placeholder: "a new name", text: "", edit },
        ],
      };
    }
    const each = shape.items as Shape | undefined;
    if (!each?.properties) return this.field(way);
    const list = Array.isArray(value) ? value : [];
    const items: Item[] = list.map((_, i) =>
      removable([...path, i], `No. ${i + 1}`, this.entries([...path, i], keysOf(each))),
    );
    const first = keysOf(each).filter(([key]) => each.required?.includes(key));
    items.push({
      path: [...path, list.length],
      label: list.length > 0 ? "Another" : "",
      items: this.entries([...path, list.length], first),
    });
    return { ...group, items };
  }

  private field({ path, shape, label }: Way): Field {
    const shapes = this.format.shapesAt(this.model, path);
    const common = {
      path,
      label,
      help: shape.description,
      text: textOf(this.at(path) ?? (shape.enum && shape.default)),
    };
    if (shape.type === "boolean") {
      const edit = (text: string) => this.write(path, text === "Yes" || undefined);
      return { ...common, text: this.at(path) ? "Yes" : "No", options: ["No", "Yes"], edit };
    }
    if (shape.enum)
      return {
        ...common,
        options: [...new Set([...shape.enum, common.text])],
        edit: (text) => this.write(path, text),
      };
    const read = (text: string) =>
      shape.items ? listIn(text, Boolean(shape.names)) : takesFigure(shapes) ? figureIn(text) : text;
    const timeUnit = textOf(this.at(["timeUnit"]));
    const words = isNumber(shape) || shape.items ? [] : (shape.examples ?? []).map(String);
    return {
      ...common,
      suggestions: [...namesFor(shapes, this.model).map(([name]) => name), ...words],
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
    const isNamed = above.length === 2 && ["components", "blocks"].includes(above[0] as string);
    const isLast = value === undefined && Object.keys(holder ?? {}).join() === String(key);
    return isLast && above.length > 0 && !isNamed ? this.write(above, undefined) : set([path, value]);
  }
}

/** `path` is that of a definition, and is empty for the model itself. */
export const formOf = (format: Format, model: unknown, path: FieldPath): Group =>
  new FormMaker(format, model).form(path);
