// What could be written at the cursor, and what the word under it means.
import { type Completion, type CompletionResult, snippetCompletion } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import { isMapping } from "../../model/fields.js";
import { valueAt } from "../edit/data.js";
import {
  type Format,
  familyOf,
  inFlowStyle,
  keysOf,
  mappingsFor,
  namesFor,
  type Shape,
  wordsOf,
} from "./format.js";
import { type Place, placeAt } from "./place.js";

/** Put at the cursor, so that there is a word to find even where nothing is typed yet. */
const MARK = "_";

/** The place of the cursor, once the word that is being typed has what it needs to parse. */
function placeOfCursor(state: EditorState, position: number): Place | undefined {
  const { from, text } = state.doc.lineAt(position);
  const [before, after] = [text.slice(0, position - from), text.slice(position - from)];
  const closing =
    /(^|[\s[{,:])"[^"]*$/.test(before.replace(/"[^"]*"/g, "")) && !after.includes('"') ? '"' : "";
  const withText = (insert: string, ending = "") => {
    const changes = [
      { from: position, insert },
      { from: from + text.length, insert: ending },
    ];
    return placeAt(state.update({ changes }).state, position, 1);
  };
  // A word alone on its line would be read as the end of the value above it.
  const asKey = /^\s*[\w$]*$/.test(before) && /^\s*(#|$)/.test(after) && withText(`${MARK}: `);
  if (asKey && !asKey.inFlow) return { ...asKey, to: position };
  const open = withText(MARK + closing);
  // A bracket that is not yet closed would swallow the rest of the text, and the names in it.
  const place = open?.unclosed ? withText(MARK + closing, open.unclosed) : open;
  return place && { ...place, to: place.to - MARK.length - closing.length };
}

/** The keys that a mapping may still get. Until a distribution has its `type`, that is the only one. */
function freeKeys(shapes: readonly Shape[], value: unknown): [string, Shape][] {
  const has = (key: string) => valueAt(value, [key]) !== undefined;
  const keys = mappingsFor(shapes, value).flatMap(keysOf);
  if (!has("type") && keys.some(([key]) => key === "type")) return [["type", {}]];
  const made = keys.filter(([key]) => has(key)).map(([, { choice }]) => choice);
  return keys.filter(([key, { choice }]) => !has(key) && !(choice && made.includes(choice)));
}

export function completionsAt(format: Format, state: EditorState, position: number): CompletionResult | null {
  const place = placeOfCursor(state, position);
  // Records and fault trees are in the same editor, and are no mappings.
  if (!place || !isMapping(place.model)) return null;
  const { model, isKey, inFlow, from, to } = place;
  const path = isKey ? place.path.slice(0, -1) : place.path;
  const shapes = format.shapesAt(model, path);
  const isQuoted = /["']/.test(state.sliceDoc(from, from + 1)) && from < position;
  const isJson = /^\s*\{\s*"/.test(state.sliceDoc(0, 200));
  const spell = (value: unknown) =>
    isJson || isQuoted
      ? JSON.stringify(value, null, 1).replace(/\n */g, " ")
      : inFlowStyle([value]).slice(2, -2);
  const options = new Map<string, Completion>();
  const offer = (label: string, apply: string, more: Partial<Completion>) => {
    if (options.has(label)) return;
    // The editor matches what is typed, quote and all, against the label.
    const shown = { label: isQuoted ? state.sliceDoc(from, from + 1) + label : label, displayLabel: label };
    const option = { ...shown, sortText: String(1e6 + options.size), ...more, apply };
    options.set(label, apply.includes("#{") && !more.detail ? snippetCompletion(apply, option) : option);
  };

  if (isKey) {
    const colon = /^\s*:/.test(state.sliceDoc(to, state.doc.lineAt(to).to)) ? "" : ": ";
    for (const [key, { description }] of freeKeys(shapes, valueAt(model, path)))
      offer(key, spell(key) + colon, { info: description });
    for (const [name, detail] of namesFor(
      shapes.filter((shape) => shape.additionalProperties),
      model,
    ))
      offer(name, spell(name) + colon, { detail });
  } else {
    for (const [name, detail] of namesFor(shapes, model)) offer(name, spell(name), { detail });
    for (const shape of shapes) {
      for (const word of wordsOf(shape))
        offer(String(word), spell(word), { info: shape.const ? shape.description : undefined });
      const family = familyOf(shape);
      if (family) {
        const template = spell(format.starter(shape)).replace(/(?<=[ [])\d[\d.e-]*/g, "#{$&}");
        offer(family, numbered(template), { info: shape.properties!.type!.description });
      } else if (shape.names || typeof path.at(-1) === "number") {
        const isItemLine = !inFlow && typeof path.at(-1) === "number";
        for (const [key, { description }] of freeKeys([shape], {}))
          offer(key, isItemLine ? `${key}: ` : `{ ${spell(key)}: #{} }`, { info: description });
      }
    }
  }
  return options.size > 0 ? { from, to, options: [...options.values()] } : null;
}

/** Fields of a snippet that have the same text would otherwise be one. */
function numbered(template: string): string {
  let count = 0;
  return template.replaceAll("#{", () => `#{${++count}:`);
}

export interface Help {
  readonly from: number;
  readonly to: number;
  readonly title: string;
  readonly text: string;
}

/** Of a key, its meaning. Of a name, its definition. Of any other value, the meaning of its key. */
export function helpAt(format: Format, state: EditorState, position: number, side: -1 | 1): Help | undefined {
  const place = placeAt(state, position, side);
  if (!place) return undefined;
  const { model, path, isKey, from, to } = place;
  const shapes = format.shapesAt(model, path);
  const name = !isKey && namesFor(shapes, model).find(([name]) => name === valueAt(model, path));
  if (name) {
    const definition = valueAt(model, [name[1], name[0]]);
    const text = inFlowStyle(definition ?? "", { schema: "failsafe" });
    return { from, to, title: name[0], text: text.length > 300 ? `${text.slice(0, 300)}…` : text };
  }
  const { title, description, default: usual } = shapes[0] ?? {};
  if (!title || !description) return undefined;
  return {
    from,
    to,
    title,
    text: usual === undefined ? description : `${description} By default, ${usual}.`,
  };
}
