import { parseDocument } from "yaml";
import { InputError } from "../../errors.js";
import type { Edit, Edited } from "./types.js";

/** Throws an InputError where the edit cannot be made. */
export function applyEdit(text: string, edit: Edit): Edited {
  if (edit.type !== "set") throw new InputError("Make this change in the text.");
  const document = parseDocument(text);
  for (const [path, value] of edit.fields) {
    if (value === undefined) document.deleteIn(path);
    else document.setIn(path, value);
  }
  return { changes: [{ from: 0, to: text.length, insert: document.toString({ lineWidth: 0 }) }] };
}
