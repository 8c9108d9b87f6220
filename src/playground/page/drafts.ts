// Keeps the text through a reload. Each tab has its own draft, and the last one that was edited in any tab is kept
// as well: a new tab starts with it, and it stays in the gallery when an example or a link takes its place.
import * as v from "valibot";
import type { Draft } from "../messages.js";
import { FILE_SETTINGS } from "../wording.js";

const KEY = "bathtub.draft";

type Store = "sessionStorage" | "localStorage";

const words = v.array(v.string());
const answer = v.object({ chosen: v.pipe(words, v.minLength(1)), among: words });
const answers = v.optional(v.record(v.picklist(Object.keys(FILE_SETTINGS)), answer));
const file = v.object({ name: v.string(), text: v.string(), answers });
const draftSchema = v.object({ ...file.entries, others: v.optional(v.array(file)) });

export function asDraft(json: string): Draft | undefined {
  const { success, output } = v.safeParse(draftSchema, JSON.parse(json));
  return success ? (output as Draft) : undefined;
}

function read(store: Store): Draft | undefined {
  try {
    return asDraft(window[store].getItem(KEY) ?? "null");
  } catch {
    return undefined; // storage is forbidden, or holds something else
  }
}

/** False where storage is forbidden or full. */
function write(store: Store, draft: Draft): boolean {
  try {
    window[store].setItem(KEY, JSON.stringify(draft));
    return true;
  } catch {
    return false;
  }
}

export const lastEdit = () => read("localStorage");
export const restoreDraft = () => read("sessionStorage") ?? lastEdit();

/** Returns whether a reload would bring it back. */
export function keepDraft(draft: Draft, edited: boolean): boolean {
  if (edited) write("localStorage", draft);
  return write("sessionStorage", draft);
}
